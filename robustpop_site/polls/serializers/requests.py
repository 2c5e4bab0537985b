"""The bodies and queries that polls take."""

from contextlib import suppress
from datetime import UTC, date, datetime
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

from django.utils import timezone
from rest_framework import serializers

from robustpop_site.api.fields import ModelChoiceField, NameField, RankedListField, Strict
from robustpop_site.api.paging import PageQuery, ordering_field
from robustpop_site.imports.inputs import ReadOptionsSerializer, SourceField
from robustpop_site.library.models import NAME_LENGTH
from robustpop_site.polls.lists import Ranking, names_in
from robustpop_site.polls.models import LONG_NAME, MOST_PEOPLE, MOST_PLACES, MailKind, Side
from robustpop_site.runs.serializers import RoundOptionsSerializer
from solver.rounds import MOST_ROUNDS

TEXT_LENGTH = 10_000
MOST_SEATS = 10**9
ZONES = frozenset(available_timezones())
# A time in the first or last year that Python knows cannot be put in every time zone.
EARLIEST, LATEST = datetime(1900, 1, 1, tzinfo=UTC), datetime(9000, 1, 1, tzinfo=UTC)


def _not_blank(name: str) -> None:
    if not name.strip():
        raise serializers.ValidationError("A name may not be blank.")


def _name(length: int = LONG_NAME, **options: Any) -> NameField:
    return NameField(max_length=length, validators=[_not_blank], **options)


def _count(least: int = 0, **options: Any) -> serializers.IntegerField:
    return serializers.IntegerField(min_value=least, max_value=MOST_SEATS, required=False, **options)


class AddressField(serializers.EmailField):
    """A mail address. Null and the empty text both mean that there is none."""

    def __init__(self, **options: Any) -> None:
        super().__init__(max_length=254, required=False, allow_blank=True, allow_null=True, **options)

    def run_validation(self, data: Any = serializers.empty) -> str:
        return super().run_validation(data) or ""


class TimeZoneField(serializers.CharField):
    def to_internal_value(self, data: Any) -> str:
        if (name := super().to_internal_value(data)) not in ZONES:
            raise serializers.ValidationError("There is no such time zone. Name one like Europe/London.")
        return name


class ClockTimeField(serializers.DateTimeField):
    def to_internal_value(self, value: Any) -> datetime:
        """A day alone would be read as its first moment, and a poll would close a day sooner than meant."""
        with suppress(TypeError, ValueError):
            day = date.fromisoformat(value)
            raise serializers.ValidationError(f"Give the time of day too, as in {day}T17:00.")
        return super().to_internal_value(value)

    def enforce_timezone(self, value: datetime) -> datetime:
        instant = value if value.tzinfo else value.replace(tzinfo=timezone.get_current_timezone())
        if not EARLIEST <= instant < LATEST:
            raise serializers.ValidationError(f"Give a year from {EARLIEST.year} to {LATEST.year - 1}.")
        aware = super().enforce_timezone(value)
        if value.tzinfo is None and aware.utcoffset() != aware.replace(fold=1).utcoffset():
            text = f"The clocks change then in {aware.tzinfo}, so that time is not clear. Choose another."
            raise serializers.ValidationError(text)
        return aware


class InPollTime(Strict):
    """Times without an offset are in the body's `time_zone`, or else in the context's."""

    def to_internal_value(self, data: Any) -> Any:
        given = data.get("time_zone") if isinstance(data, dict) else None
        zone = given if isinstance(given, str) and given in ZONES else self.context.get("time_zone", "UTC")
        with timezone.override(ZoneInfo(zone)):
            return super().to_internal_value(data)


class PollPlaceChangeSerializer(Strict):
    name = _name(required=False)
    description = serializers.CharField(max_length=TEXT_LENGTH, required=False, allow_blank=True)
    capacity = _count(help_text="Its seats; by default 1.")
    slot_seats = serializers.DictField(
        child=_count(),
        required=False,
        allow_null=True,
        help_text="Its seats in each time slot in which it runs; `capacity` is then the most of these. "
        "Null: it runs in them all, with `capacity` seats.",
    )
    minimum = _count()
    may_close = serializers.BooleanField(required=False, help_text="It may stay empty, despite its minimum.")
    supervisor = NameField(max_length=LONG_NAME, required=False, allow_blank=True)


class NewPollPlaceSerializer(PollPlaceChangeSerializer):
    name = _name()


class NewPollSupervisorSerializer(Strict):
    name = _name()
    email = AddressField()
    capacity = _count(allow_null=True, help_text="The most people over all their places.")
    minimum = _count()


class NewPollPersonSerializer(Strict):
    name = _name(NAME_LENGTH, help_text="People who share a name get their address added to it.")
    email = AddressField()
    priority = serializers.IntegerField(min_value=1, max_value=100, required=False, help_text="Their votes.")
    excluded = serializers.ListField(
        child=_name(), max_length=MOST_PLACES, required=False, help_text="Places that they may not choose."
    )

    absent = serializers.ListField(
        child=_name(), max_length=MOST_ROUNDS, required=False, help_text="Time slots that they miss."
    )

    def validate_excluded(self, names: list[str]) -> list[str]:
        return list(dict.fromkeys(names))

    validate_absent = validate_excluded


class ParticipantChangeSerializer(NewPollPersonSerializer, NewPollSupervisorSerializer):
    name = _name(required=False)


class NewPollPlacesSerializer(Strict):
    places = serializers.ListField(child=NewPollPlaceSerializer(), min_length=1, max_length=MOST_PLACES)
    supervisors = serializers.ListField(
        child=NewPollSupervisorSerializer(),
        max_length=MOST_PLACES,
        required=False,
        help_text="Addresses and totals, for those of the places' supervisors who have any.",
    )


class NewPollPeopleSerializer(Strict):
    people = serializers.ListField(child=NewPollPersonSerializer(), min_length=1, max_length=MOST_PEOPLE)


class ReopeningSerializer(InPollTime):
    closes_at = ClockTimeField(required=False, allow_null=True, help_text="Null: when you close it.")


class PollSettingsSerializer(ReopeningSerializer):
    name = serializers.CharField(max_length=NAME_LENGTH, required=False)
    description = serializers.CharField(max_length=TEXT_LENGTH, required=False, allow_blank=True)
    time_zone = TimeZoneField(
        required=False, help_text="Of times without an offset, and in mail. By default UTC."
    )
    opens_at = ClockTimeField(required=False, allow_null=True, help_text="Null: at once.")
    min_choices = _count(help_text="By default 1.")
    max_choices = _count(1, allow_null=True)
    allow_ties = serializers.BooleanField(required=False, help_text="By default, true.")
    rounds = RoundOptionsSerializer(
        required=False,
        allow_null=True,
        help_text="Several places `each`, or time `slots`. Null for one place.",
    )


class NewPollSerializer(PollSettingsSerializer, NewPollPlacesSerializer, NewPollPeopleSerializer):
    name = serializers.CharField(max_length=NAME_LENGTH)
    team = serializers.UUIDField(required=False, allow_null=True, help_text="By default, your personal team.")
    model = ModelChoiceField(required=False, help_text="In two-sided, supervisors rank after the close.")


class ExamplePollSerializer(Strict):
    team = serializers.UUIDField(required=False, allow_null=True)
    time_zone = TimeZoneField(required=False)


class RosterSourceSerializer(serializers.Serializer):
    kind = serializers.ChoiceField(["places", "people"])
    file = SourceField(help_text="A spreadsheet or CSV file, or text with a name on each line.")
    options = ReadOptionsSerializer(required=False)


class AnswerSerializer(serializers.Serializer):
    list = RankedListField()
    revision = serializers.IntegerField(
        min_value=0,
        required=False,
        allow_null=True,
        help_text="As you read it. If the list has changed since, the answer is 409 and nothing is saved.",
    )

    def validate_list(self, ranking: Ranking) -> Ranking:
        """Its names are looked up while the poll is locked, so their number is bounded first."""
        if max(len(ranking), len(names_in(ranking))) > MOST_PEOPLE:
            raise serializers.ValidationError("This list is longer than any poll’s options.")
        return ranking


class LinkChangeSerializer(Strict):
    replace = serializers.BooleanField(default=False, help_text="Make a new link, and end the old one.")


class MailingSerializer(Strict):
    kind = serializers.ChoiceField([*MailKind.values, "failed"], help_text="`failed` sends failures again.")
    side = serializers.ChoiceField(Side.values, default=Side.PERSON)
    to = serializers.ListField(
        child=serializers.UUIDField(),
        max_length=1000,
        required=False,
        help_text="By default the uninvited are invited, the silent reminded, and all get their result.",
    )


class AllocationChoice(serializers.Serializer):
    run = serializers.UUIDField()
    draw = _count(1, help_text="For a lottery, the `number` of a draw; by default the last.")


class PublishingSerializer(AllocationChoice, Strict):
    mail = serializers.BooleanField(default=False, help_text="Mail those for whom it is news.")


class PollQuery(PageQuery):
    instance = serializers.UUIDField(required=False, help_text="Only the poll that made this instance.")
    team = serializers.UUIDField(required=False)
    ordering = ordering_field("updated_at", "name", default="-updated_at")


class PollPlaceQuery(PageQuery):
    ordering = ordering_field("position", "name", "capacity", "first", "listed")


class SideQuery(serializers.Serializer):
    side = serializers.ChoiceField(Side.values, default=Side.PERSON)


class ParticipantQuery(PageQuery, SideQuery):
    show = serializers.ChoiceField(["all", "answered", "waiting", "affected", "failed"], default="all")
    place = serializers.UUIDField(required=False, help_text="Only those who list this place.")
    ordering = ordering_field("position", "name", "answered_at")
