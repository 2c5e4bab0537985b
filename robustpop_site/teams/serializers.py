"""Teams, members, invitations and activity, as JSON."""

from rest_framework import serializers

from robustpop_site.api.paging import PageQuery
from robustpop_site.teams.models import (
    LONGEST_RETENTION_DAYS,
    NOTICE,
    Activity,
    Invitation,
    Membership,
    Role,
    Team,
)


class TeamNameSerializer(serializers.ModelSerializer):
    class Meta:
        model = Team
        fields = ["id", "name"]


class TeamSerializer(serializers.ModelSerializer):
    role = serializers.ChoiceField(Role.values, source="my_role", help_text="The caller's.")
    personal = serializers.BooleanField(help_text="Whether this is the caller's personal team.")
    member_count = serializers.IntegerField()
    instance_count = serializers.IntegerField()

    class Meta:
        model = Team
        fields = [
            *("id", "name", "role", "personal", "member_count", "instance_count", "created_at"),
            "retention_days",
        ]


class RetentionSerializer(serializers.Serializer):
    days = serializers.IntegerField(
        min_value=NOTICE.days,
        max_value=LONGEST_RETENTION_DAYS,
        allow_null=True,
        help_text="Instances are deleted for good this long after their last change. Null keeps them.",
    )


class RetentionQuery(PageQuery):
    days = serializers.IntegerField(
        min_value=NOTICE.days,
        max_value=LONGEST_RETENTION_DAYS,
        required=False,
        help_text="A retention time to try out. By default, the team's.",
    )


class DeletionSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    name = serializers.CharField()
    deletes_at = serializers.DateTimeField()


class MemberSerializer(serializers.ModelSerializer):
    name = serializers.CharField(source="user")
    email = serializers.CharField(source="user.email")
    is_me = serializers.SerializerMethodField()

    class Meta:
        model = Membership
        fields = ["id", "name", "email", "role", "is_me", "created_at"]

    def get_is_me(self, member: Membership) -> bool:
        return member.user_id == self.context["request"].user.pk


class RoleSerializer(serializers.Serializer):
    role = serializers.ChoiceField(Role.values)


class HandOverSerializer(serializers.Serializer):
    member = serializers.UUIDField(help_text="The id of the new owner's membership.")


class NewInvitationSerializer(RoleSerializer):
    email = serializers.EmailField(
        max_length=254, allow_blank=True, default="", help_text="Where to mail the link, if mail is set up."
    )
    days = serializers.IntegerField(min_value=1, max_value=90, required=False, help_text="Until it expires.")


class InvitationSerializer(serializers.ModelSerializer):
    author = serializers.CharField()

    class Meta:
        model = Invitation
        fields = ["id", "role", "email", "author", "created_at", "expires_at"]


class CreatedInvitationSerializer(serializers.Serializer):
    invitation = InvitationSerializer()
    token = serializers.CharField(help_text="Shown this once.")
    url = serializers.CharField(help_text="The page that accepts it.")
    mailed = serializers.BooleanField()


class InvitationTokenSerializer(serializers.Serializer):
    token = serializers.CharField(max_length=200)


class InvitationPreviewSerializer(serializers.ModelSerializer):
    team = TeamNameSerializer()
    author = serializers.CharField()

    class Meta:
        model = Invitation
        fields = ["team", "role", "author", "expires_at"]


class ActivityQuery(PageQuery):
    instance = serializers.UUIDField(required=False)


class ActivitySerializer(serializers.ModelSerializer):
    author = serializers.CharField()
    instance = serializers.UUIDField(
        source="open_instance", allow_null=True, help_text="Null unless it is still in this team's library."
    )
    imported = serializers.SerializerMethodField(help_text="Whether it came in an archive.")

    class Meta:
        model = Activity
        fields = ["id", "author", "action", "text", "instance", "imported", "created_at"]

    def get_imported(self, line: Activity) -> bool:
        return bool(line.imported_author)
