"""What polls give: to their team, and in `PollBallotSerializer` to the holder of a link."""

from typing import Any

from django.conf import settings
from django.utils import timezone
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from robustpop_site.api.fields import ModelChoiceField, PairsField, RankedListField
from robustpop_site.imports.serializers import ReaderQuestionSerializer
from robustpop_site.polls import overview, slots
from robustpop_site.polls.models import MailKind, MailState, Poll, PollState, Publication, Side
from robustpop_site.polls.serializers import requests
from robustpop_site.runs.serializers import PinsField, RoundOptionsSerializer
from robustpop_site.teams import access
from robustpop_site.teams.models import Role


def _texts(**options: Any) -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), **options)


class PollRowSerializer(serializers.Serializer):
    """A poll in a list. Its times have the offset of its own time zone."""

    id = serializers.UUIDField()
    team = serializers.UUIDField(source="team_id")
    team_name = serializers.CharField(source="team.name")
    role = serializers.SerializerMethodField()
    name = serializers.CharField()
    state = serializers.ChoiceField(PollState.values, help_text="`ranking`: the supervisors' turn.")
    time_zone = serializers.CharField()
    opens_at = serializers.DateTimeField(allow_null=True)
    closes_at = serializers.DateTimeField(allow_null=True)
    closed_at = serializers.DateTimeField(allow_null=True)
    place_count = serializers.IntegerField()
    people_count = serializers.IntegerField()
    answer_count = serializers.IntegerField()
    author = serializers.CharField()
    updated_at = serializers.DateTimeField()
    deletes_at = serializers.DateTimeField(allow_null=True)

    def to_representation(self, instance: Poll) -> dict[str, Any]:
        with timezone.override(instance.zone):
            return super().to_representation(instance)

    @extend_schema_field(serializers.ChoiceField(Role.values))
    def get_role(self, poll: Poll) -> str:
        return access.role_of(poll)


class PollProgressSerializer(serializers.Serializer):
    total = serializers.IntegerField()
    answered = serializers.IntegerField()
    with_address = serializers.IntegerField()
    to_invite = serializers.IntegerField()
    to_remind = serializers.IntegerField()
    mail_queued = serializers.IntegerField()
    mail_failed = serializers.IntegerField()


class PublicationSerializer(serializers.Serializer):
    run = serializers.UUIDField(source="run_id")
    seed = serializers.CharField(allow_blank=True, help_text="Of the draw, if the run is a lottery.")
    author = serializers.CharField()
    created_at = serializers.DateTimeField()


class PollSerializer(PollRowSerializer):
    description = serializers.CharField(allow_blank=True)
    model = ModelChoiceField()
    min_choices = serializers.IntegerField()
    max_choices = serializers.IntegerField(allow_null=True)
    allow_ties = serializers.BooleanField()
    rounds = RoundOptionsSerializer(allow_null=True)
    run_rounds = serializers.SerializerMethodField(
        help_text="`rounds` with its places' seats by time slot and its absences: for a run of its version."
    )
    instance = serializers.UUIDField(
        source="instance.pk", allow_null=True, help_text="Made by the first close."
    )
    version = serializers.SerializerMethodField(help_text="Made by the last close.")
    changed = serializers.BooleanField(help_text="Lists, people or places have changed since that close.")
    seat_count = serializers.SerializerMethodField()
    warnings = serializers.SerializerMethodField()
    mail_enabled = serializers.SerializerMethodField()
    people_progress = serializers.SerializerMethodField()
    supervisor_progress = serializers.SerializerMethodField()
    publication = serializers.SerializerMethodField()

    @extend_schema_field(serializers.UUIDField(allow_null=True))
    def get_version(self, poll: Poll) -> str | None:
        return str(poll.version_id) if poll.instance else None

    @extend_schema_field(RoundOptionsSerializer(allow_null=True))
    def get_run_rounds(self, poll: Poll) -> object:
        return slots.run_rounds(poll)

    def get_seat_count(self, poll: Poll) -> int:
        return overview.seat_count(poll)

    def get_warnings(self, poll: Poll) -> list[str]:
        return overview.warnings(poll)

    def get_mail_enabled(self, poll: Poll) -> bool:
        return settings.MAIL_ENABLED

    @extend_schema_field(PollProgressSerializer)
    def get_people_progress(self, poll: Poll) -> overview.Progress:
        return overview.progress(poll.people)

    @extend_schema_field(PollProgressSerializer)
    def get_supervisor_progress(self, poll: Poll) -> overview.Progress:
        return overview.progress(poll.supervisors)

    @extend_schema_field(PublicationSerializer(allow_null=True))
    def get_publication(self, poll: Poll) -> object:
        publication = Publication.of(poll)
        return publication and PublicationSerializer(publication).data


class PollPlaceSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    name = serializers.CharField()
    description = serializers.CharField(allow_blank=True)
    capacity = serializers.IntegerField()
    slot_seats = serializers.DictField(child=serializers.IntegerField(), allow_null=True)
    minimum = serializers.IntegerField()
    may_close = serializers.BooleanField()
    supervisor = serializers.CharField(allow_null=True)
    first = serializers.IntegerField(help_text="How many put it first, alone or in a tie.")
    listed = serializers.IntegerField(help_text="How many list it at all.")


class PollMailSerializer(serializers.Serializer):
    kind = serializers.ChoiceField(MailKind.values)
    state = serializers.ChoiceField(MailState.values)
    error = serializers.CharField(allow_blank=True)
    changed_at = serializers.DateTimeField()


class ParticipantSerializer(serializers.Serializer):
    """A person or a supervisor. Their link is not here, because viewers may read this."""

    id = serializers.UUIDField()
    side = serializers.ChoiceField(Side.values)
    name = serializers.CharField()
    email = serializers.CharField(allow_blank=True)
    priority = serializers.IntegerField()
    excluded = _texts()
    absent = _texts()
    capacity = serializers.IntegerField(allow_null=True)
    minimum = serializers.IntegerField()
    list = RankedListField(source="ranking")
    answered_at = serializers.DateTimeField(allow_null=True)
    on_behalf = serializers.BooleanField(help_text="An organiser entered the list.")
    lost = _texts(help_text="Places that were withdrawn from the list since it was saved.")
    mails = PollMailSerializer(many=True, help_text="The last of each kind, oldest first.")


class WithdrawalSerializer(serializers.Serializer):
    affected = _texts(help_text="The people whose lists held the place.")


class PollLinkSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    name = serializers.CharField()
    email = serializers.CharField(allow_blank=True)
    token = serializers.CharField()
    url = serializers.CharField()


class PollLinksSerializer(serializers.Serializer):
    count = serializers.IntegerField()
    results = PollLinkSerializer(many=True, help_text="Every person's.")
    supervisors = PollLinkSerializer(many=True, help_text="Empty unless the poll is two-sided.")


class MailedSerializer(serializers.Serializer):
    queued = serializers.IntegerField(help_text="Messages that a worker will send.")


class RosterSerializer(serializers.Serializer):
    """Parts of the body of a new poll."""

    places = requests.NewPollPlaceSerializer(many=True)
    supervisors = requests.NewPollSupervisorSerializer(many=True)
    people = requests.NewPollPersonSerializer(many=True)
    slots = _texts(required=False, help_text="The time slots that the places' `slot_seats` are for.")
    warnings = _texts()
    questions = ReaderQuestionSerializer(many=True, help_text="Answer them in `options`.")


class PollMoveSerializer(serializers.Serializer):
    name = serializers.CharField()
    before = serializers.CharField(allow_null=True)
    after = serializers.CharField(allow_null=True)


class PublishingPreviewSerializer(serializers.Serializer):
    draw = serializers.IntegerField(allow_null=True, help_text="Send it back, to publish just what you saw.")
    first = serializers.BooleanField(help_text="There is no earlier allocation to compare with.")
    placed = serializers.IntegerField()
    unplaced = serializers.IntegerField()
    moves = PollMoveSerializer(many=True)
    to_mail = serializers.IntegerField()
    warnings = _texts()


class LateChangeSerializer(serializers.Serializer):
    run = serializers.UUIDField(
        allow_null=True, help_text="From before the last close; null if there is none."
    )
    stands = serializers.BooleanField(help_text="Its allocation is proved to hold after that close too.")
    pins = PinsField(help_text="The run's, where their people and places are still in the poll.")
    bans = PairsField()


class SlotSeatsSerializer(serializers.Serializer):
    slot = serializers.CharField()
    seats = serializers.IntegerField()


class BallotOptionSerializer(serializers.Serializer):
    name = serializers.CharField()
    description = serializers.CharField(allow_blank=True)
    capacity = serializers.IntegerField(allow_null=True)
    slots = SlotSeatsSerializer(many=True, allow_null=True, help_text="When it runs, unless that is always.")
    supervisor = serializers.CharField(allow_blank=True)


class MissedChoiceSerializer(serializers.Serializer):
    place = serializers.CharField()
    rank = serializers.IntegerField()
    reason = serializers.CharField()


class BallotChanceSerializer(serializers.Serializer):
    place = serializers.CharField(allow_null=True)
    chance = serializers.FloatField(help_text="From 0 to 1.")


class BallotBookingSerializer(serializers.Serializer):
    slot = serializers.CharField(allow_null=True, help_text="Null unless there are time slots.")
    place = serializers.CharField(allow_null=True)
    rank = serializers.IntegerField(allow_null=True)
    leftover = serializers.BooleanField(help_text="The seat was free, and not their choice.")
    missed = MissedChoiceSerializer(many=True, help_text="Their higher choices, and why they got none here.")


class BallotResultSerializer(serializers.Serializer):
    how = serializers.ChoiceField(["chosen", "leftover", "assigned", "unplaced", "absent"])
    place = serializers.CharField(allow_null=True)
    rank = serializers.IntegerField(allow_null=True)
    summary = serializers.CharField(allow_blank=True)
    method = serializers.CharField(allow_blank=True)
    missed = MissedChoiceSerializer(many=True, help_text="Their higher choices, and why they got none.")
    chances = BallotChanceSerializer(many=True, allow_null=True, help_text="Null unless it was a lottery.")
    timetable = BallotBookingSerializer(
        many=True,
        allow_null=True,
        help_text="All their places, if they were to get several. `place` is the first.",
    )


class PollBallotSerializer(serializers.Serializer):
    title = serializers.CharField()
    on_offer = serializers.CharField(
        allow_blank=True, help_text="What they are to get, unless it is one place."
    )
    description = serializers.CharField(allow_blank=True)
    name = serializers.CharField()
    side = serializers.ChoiceField(Side.values)
    state = serializers.ChoiceField(["scheduled", "open", "closed"], help_text="For this participant.")
    opens_at = serializers.DateTimeField(allow_null=True)
    closes_at = serializers.DateTimeField(allow_null=True)
    min_choices = serializers.IntegerField()
    max_choices = serializers.IntegerField(allow_null=True)
    allow_ties = serializers.BooleanField()
    options = BallotOptionSerializer(many=True)
    list = RankedListField()
    revision = serializers.IntegerField()
    answered_at = serializers.DateTimeField(allow_null=True)
    on_behalf = serializers.BooleanField()
    lost = _texts()
    place = serializers.CharField(allow_null=True, help_text="Null until published, and for no place.")
    result = BallotResultSerializer(allow_null=True, help_text="Null until published.")
