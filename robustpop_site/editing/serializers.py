"""Edits, what-if verdicts and differences, as JSON."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from robustpop_site.api.fields import RANKED_LIST, ModelChoiceField, NameField, PairsField, RankedListField
from robustpop_site.api.paging import PageQuery, ordering_field
from robustpop_site.library.serializers import CAPACITY, text_field, title_field
from robustpop_site.runs.serializers import PinsField
from solver import PLACE_OPTIONS
from solver.editing import OPERATIONS, SIDES

MOST_EDITS = 10_000


_NAME_OR_NULL = {"type": "string", "nullable": True}
_VALUE_SCHEMAS = {
    "list": RANKED_LIST,
    "capacity": CAPACITY,
    "minimum": CAPACITY,
    "weight": {"type": "integer", "minimum": 1, "maximum": 100},
    "may_close": {"type": "boolean"},
    "job": _NAME_OR_NULL,
    "group": _NAME_OR_NULL,
}


def _edit_schema(op: str, side: str, field: str | None) -> dict[str, Any]:
    properties = {
        "op": {"type": "string", "enum": [op]},
        side: {"type": "string"},
        **({field: _VALUE_SCHEMAS[field]} if field else {}),
    }
    return {
        "type": "object",
        "properties": properties,
        "required": list(properties),
        "additionalProperties": False,
    }


@extend_schema_field(
    {
        "type": "array",
        "maxItems": MOST_EDITS,
        "items": {"oneOf": [_edit_schema(op, *keys) for op, keys in OPERATIONS.items()]},
    }
)
class EditsField(serializers.Field):
    """The solver validates each edit, against the version."""

    def to_internal_value(self, data: Any) -> list[Any]:
        if not isinstance(data, list) or len(data) > MOST_EDITS:
            raise serializers.ValidationError(f"Expected a list of at most {MOST_EDITS:,} edits.")
        return data


class EditedVersionSerializer(serializers.Serializer):
    edits = EditsField(help_text="Taken in order. Capacity 0 closes a place or a group.")
    name = title_field(allow_blank=True, help_text="A name that is taken gets a number.")
    note = text_field()


class WhatIfSerializer(serializers.Serializer):
    edits = EditsField(default=list)
    run = serializers.UUIDField(required=False, help_text="Test this finished run's allocation.")
    matching = PairsField(required=False, help_text="Or test these pairs.")
    model = ModelChoiceField(required=False, help_text="By default the run's, or else the instance's.")
    place = serializers.ChoiceField(
        PLACE_OPTIONS, required=False, help_text="By default the run's, or else any."
    )
    pins = PinsField(default=list)
    bans = PairsField(default=list)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if ("run" in attrs) == ("matching" in attrs):
            raise serializers.ValidationError("Give either `run` or `matching`.")
        return attrs


class WhatIfMoveSerializer(serializers.Serializer):
    agent = NameField()
    job = NameField(allow_null=True, help_text="In the allocation.")
    rival_job = NameField(allow_null=True)
    vote = serializers.ChoiceField(["for", "against", "abstain"], help_text="On the allocation.")


class WhatIfVerdictSerializer(serializers.Serializer):
    headline = serializers.CharField()
    detail = serializers.CharField()
    model = ModelChoiceField()
    feasible = serializers.BooleanField()
    problems = serializers.ListField(child=serializers.CharField(), help_text="Why it is not feasible.")
    popular = serializers.BooleanField()
    margin = serializers.IntegerField(allow_null=True)
    factor = serializers.CharField(allow_null=True)
    stable = serializers.BooleanField(allow_null=True)
    blocking_pairs = serializers.IntegerField(allow_null=True)
    blocking = PairsField(help_text="The first few blocking pairs.")
    votes_for = serializers.IntegerField(help_text="Against the strongest rival; 0 if there is none.")
    votes_against = serializers.IntegerField()
    move_count = serializers.IntegerField(help_text="How many agents that rival moves.")
    moves = WhatIfMoveSerializer(many=True, help_text="The first few of them.")
    broken_pins = PinsField()
    broken_bans = PairsField()


class HeldQuery(PageQuery):
    agent = NameField(required=False, allow_blank=True, help_text="Exactly this agent.")
    job = NameField(required=False, allow_blank=True, help_text="Exactly this job.")


class HeldPairSerializer(serializers.Serializer):
    agent = NameField()
    job = NameField()


class DifferencesQuery(PageQuery):
    since = serializers.UUIDField(help_text="The version to compare with. It may be of another instance.")
    side = serializers.ChoiceField(SIDES, default="agent")
    ordering = ordering_field("position", "name")


class DifferenceStateSerializer(serializers.Serializer):
    list = RankedListField(allow_null=True, help_text="A person's list, or a place's or group's ranking.")
    capacity = serializers.IntegerField(allow_null=True)
    group = NameField(allow_null=True)
    minimum = serializers.IntegerField(allow_null=True)
    may_close = serializers.BooleanField(allow_null=True)
    weight = serializers.IntegerField(allow_null=True)
    assigned = NameField(allow_null=True)


class DifferenceSerializer(serializers.Serializer):
    name = NameField()
    change = serializers.ChoiceField(["added", "removed", "changed"])
    text = serializers.CharField()
    moved = serializers.ListField(child=NameField(), help_text="The list entries that `text` is about.")
    before = DifferenceStateSerializer(allow_null=True)
    after = DifferenceStateSerializer(allow_null=True)


class DifferenceTotalsSerializer(serializers.Serializer):
    agent = serializers.IntegerField()
    job = serializers.IntegerField()
    group = serializers.IntegerField()


class DifferencesSerializer(serializers.Serializer):
    totals = DifferenceTotalsSerializer(help_text="How many differ on each side, whatever the search.")
    count = serializers.IntegerField()
    results = DifferenceSerializer(many=True)
