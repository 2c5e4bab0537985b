"""Runs as the API takes and gives them."""

import math
from typing import Any
from uuid import UUID

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from robustpop_site.api.fields import ModelChoiceField, PairsField, Strict
from robustpop_site.api.paging import PageQuery, ordering_field
from robustpop_site.jobs import conf
from robustpop_site.jobs.models import Failure, State
from robustpop_site.jobs.status_message import status_message
from robustpop_site.library.models import NAME_LENGTH
from robustpop_site.presentation.summary import Brief, Interim
from robustpop_site.runs.models import Run
from robustpop_site.teams import access
from robustpop_site.teams.models import Role
from solver import GOALS, PLACE_OPTIONS, PREFERENCES
from solver.rounds import MOST_ROUNDS

MOST_VERSIONS = 100


@extend_schema_field(
    {
        "type": "array",
        "items": {
            "type": "array",
            "items": {"type": "string", "nullable": True},
            "x-prefixItems": [{"type": "string"}, {"type": "string", "nullable": True}],
            "minItems": 2,
            "maxItems": 2,
        },
    }
)
class PinsField(PairsField):
    def to_internal_value(self, data: Any) -> list[Any]:
        if not isinstance(data, list):
            raise serializers.ValidationError("Expected a list of [agent, job] pairs.")
        for index, pin in enumerate(data):
            match pin:
                case [str(), str() | None]:
                    pass
                case _:
                    raise serializers.ValidationError(
                        f"Item {index + 1} is not [agent, job] or [agent, null]."
                    )
        return data


class OptionsSerializer(Strict):
    key_noun = "option"


class RoundOptionsSerializer(OptionsSerializer):
    replies_in_full = True

    each = serializers.IntegerField(
        min_value=1,
        max_value=MOST_ROUNDS,
        allow_null=True,
        default=None,
        help_text="Places for each person, from the seats of one version. By default 1.",
    )
    wanted = serializers.DictField(
        child=serializers.IntegerField(min_value=0, max_value=MOST_ROUNDS),
        default=dict,
        help_text="The people who get a number of their own.",
    )
    slots = serializers.ListField(
        child=serializers.CharField(max_length=NAME_LENGTH),
        max_length=MOST_ROUNDS,
        default=list,
        help_text="The time slots' names. One version then gives each its lists and its seats anew. "
        "Several versions are always time slots, by default under their own names.",
    )
    seats = serializers.DictField(
        child=serializers.DictField(child=serializers.IntegerField(min_value=0, max_value=10**9)),
        default=dict,
        help_text="With one version: for a place that differs, its seats in each time slot that it runs in.",
    )
    absent = serializers.DictField(
        child=serializers.ListField(child=serializers.CharField(), max_length=MOST_ROUNDS),
        default=dict,
        help_text="With one version: for each person who misses some time slots, those.",
    )
    same_twice = serializers.BooleanField(default=False, help_text="Allow one place in several time slots.")


class RunOptionsSerializer(OptionsSerializer):
    replies_in_full = True

    model = ModelChoiceField(required=False, help_text="By default, the instance's.")
    goal = serializers.ChoiceField(GOALS, required=False, help_text="By default, popular.")
    place = serializers.ChoiceField(
        PLACE_OPTIONS,
        required=False,
        help_text="`most` places as many as can be, and rivals must too. By default, any.",
    )
    leftovers = serializers.BooleanField(
        required=False, help_text="Afterwards, give free seats to those with no place. By default, false."
    )
    prefer = serializers.ChoiceField(
        PREFERENCES,
        required=False,
        allow_null=True,
        help_text="Among the largest answers. By default, the least total rank that needs no search.",
    )
    time_limit = serializers.FloatField(
        min_value=0,
        max_value=conf.MAX_TIME_LIMIT,
        required=False,
        help_text="Seconds of search; by default 10. A limit that you give is used in full.",
    )
    until_stalled = serializers.BooleanField(
        required=False,
        help_text="End a search once it stops improving. It is the default if no `time_limit` is given, "
        "and goes with no limit but 10.",
    )
    fallback = serializers.BooleanField(
        required=False, help_text="Seek the least unpopular allocation if none is popular. By default, true."
    )
    seed = serializers.IntegerField(
        min_value=0, max_value=2**31 - 1, required=False, help_text="By default 0."
    )
    pins = PinsField(required=False, help_text="Pairs that must hold. A null job keeps the agent unmatched.")
    bans = PairsField(required=False, help_text="Pairs that must not hold.")
    rounds = RoundOptionsSerializer(
        required=False, allow_null=True, help_text="Give several places a person. The result is a timetable."
    )

    def validate_time_limit(self, seconds: float) -> float:
        if math.isnan(seconds):
            raise serializers.ValidationError("Expected a number of seconds.")
        return seconds


def _versions_field(**kwargs: Any) -> serializers.ListField:
    return serializers.ListField(
        child=serializers.UUIDField(), min_length=1, max_length=MOST_VERSIONS, **kwargs
    )


class RerunSerializer(RunOptionsSerializer):
    versions = _versions_field(required=False)


class NewRunSerializer(RerunSerializer):
    versions = _versions_field(help_text="Solved together. They may come from several instances of one team.")
    instance = serializers.UUIDField(
        required=False, help_text="Where it is listed; by default, with the first version."
    )


class RunQuery(PageQuery):
    instance = serializers.UUIDField(required=False)
    team = serializers.UUIDField(required=False)
    state = serializers.ChoiceField(State.values, required=False)
    ordering = ordering_field("created_at", "state", default="-created_at")


class RunVersionSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    name = serializers.CharField()
    instance = serializers.UUIDField()


class RunInterimSerializer(serializers.Serializer):
    status = serializers.ChoiceField(["found", "none", "undecided"])
    headline = serializers.CharField()
    detail = serializers.CharField(allow_blank=True)
    reason = serializers.CharField(allow_null=True)
    worst_margin = serializers.IntegerField(allow_null=True)
    lower_bound = serializers.IntegerField(allow_null=True)


class RunSummarySerializer(RunInterimSerializer):
    people = serializers.IntegerField()
    placed = serializers.IntegerField()


class RunRowSerializer(serializers.Serializer):
    """A run in a list."""

    id = serializers.UUIDField()
    instance = serializers.UUIDField(source="instance_id")
    instance_name = serializers.CharField(source="instance.name")
    versions = serializers.SerializerMethodField()
    model = ModelChoiceField()
    goal = serializers.ChoiceField(GOALS)
    place = serializers.ChoiceField(PLACE_OPTIONS)
    state = serializers.ChoiceField(State.values)
    stage = serializers.SerializerMethodField(
        help_text="While queued: queued, team_cap, broker_down, no_worker or retrying. While running: the "
        "solver's stage, worker_silent or stopping. After that, the state."
    )
    message = serializers.SerializerMethodField(help_text="What is happening, in plain words.")
    interim = serializers.SerializerMethodField(help_text="The checked answer so far, unless finished.")
    summary = serializers.SerializerMethodField(help_text="The answer in brief, once finished.")
    error = serializers.CharField(allow_blank=True, help_text="Why it failed; otherwise empty.")
    failure = serializers.ChoiceField(Failure.values, allow_blank=True)
    has_allocation = serializers.BooleanField(help_text="For a lottery, whether one has been drawn.")
    in_rounds = serializers.SerializerMethodField(help_text="Whether its result is a timetable.")
    final = serializers.BooleanField(
        source="is_final", help_text="Marked as the instance's final allocation."
    )
    author = serializers.CharField()
    created_at = serializers.DateTimeField()
    started_at = serializers.DateTimeField(allow_null=True)
    finished_at = serializers.DateTimeField(allow_null=True)
    can_edit = serializers.SerializerMethodField()

    @extend_schema_field(RunVersionSerializer(many=True))
    def get_versions(self, run: Run) -> list[dict[str, UUID | str]]:
        return [
            {"id": version.pk, "name": name, "instance": version.instance_id}
            for version, name in zip(run.versions, run.version_names, strict=True)
        ]

    def to_representation(self, instance: Run) -> dict[str, Any]:
        self._status = status_message(instance)
        return super().to_representation(instance)

    def get_stage(self, run: Run) -> str:
        return self._status.stage

    def get_message(self, run: Run) -> str:
        return self._status.message

    @extend_schema_field(RunInterimSerializer(allow_null=True))
    def get_interim(self, run: Run) -> Interim | None:
        return None if run.state == State.FINISHED else run.verdict

    @extend_schema_field(RunSummarySerializer(allow_null=True))
    def get_summary(self, run: Run) -> Brief | None:
        return run.verdict if run.state == State.FINISHED else None

    def get_in_rounds(self, run: Run) -> bool:
        return run.rounds is not None

    def get_can_edit(self, run: Run) -> bool:
        return access.role_of(run) != Role.VIEWER


class RunSerializer(RunRowSerializer):
    options = RunOptionsSerializer(help_text="With `versions`, the body that would start this run again.")
    solver_version = serializers.CharField()
    rerun_of = serializers.UUIDField(source="rerun_of_id", allow_null=True)
