"""The caller's account and tokens, as JSON."""

from rest_framework import serializers

from robustpop_site.accounts.models import Token, User
from robustpop_site.teams.serializers import TeamSerializer


class UserSerializer(serializers.ModelSerializer):
    has_password = serializers.BooleanField(source="has_usable_password", read_only=True)

    class Meta:
        model = User
        fields = ["id", "email", "name", "is_staff", "has_password"]
        read_only_fields = ["email", "is_staff"]


class MeSerializer(serializers.Serializer):
    user = UserSerializer(allow_null=True, help_text="Null when nobody is signed in.")
    teams = TeamSerializer(many=True)
    signup_open = serializers.BooleanField()
    mail_enabled = serializers.BooleanField()
    single_sign_on = serializers.BooleanField()


class PasswordChangeSerializer(serializers.Serializer):
    password = serializers.CharField(trim_whitespace=False, help_text="The current password.")
    new_password = serializers.CharField(trim_whitespace=False, max_length=1000)


class AccountDeletionSerializer(serializers.Serializer):
    email = serializers.CharField(help_text="The account's address, as confirmation.")
    password = serializers.CharField(
        trim_whitespace=False, allow_blank=True, default="", help_text="Needed if the account has one."
    )


class TokenSerializer(serializers.ModelSerializer):
    class Meta:
        model = Token
        fields = ["id", "name", "hint", "created_at", "last_used_at"]
        read_only_fields = ["created_at", "last_used_at"]


class CreatedTokenSerializer(TokenSerializer):
    token = serializers.SerializerMethodField(help_text="Shown this once.")

    class Meta(TokenSerializer.Meta):
        fields = [*TokenSerializer.Meta.fields, "token"]

    def get_token(self, token: Token) -> str:
        return self.context["secret"]
