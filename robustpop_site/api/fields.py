"""Serializer fields for names, matchings and ranked lists, and the serializer that refuses unknown keys."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from solver import MODELS

RANKED_LIST = {
    "type": "array",
    "description": "Best first; an inner list is a tie.",
    "items": {"oneOf": [{"type": "string"}, {"type": "array", "items": {"type": "string"}}]},
}


class Strict(serializers.Serializer):
    # A misspelt key would otherwise be dropped in silence, and change the answer.
    key_noun = "key"

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, dict) and (unknown := [key for key in data if key not in self.fields]):
            hint = f"There is no such {self.key_noun}. The {self.key_noun}s are {', '.join(self.fields)}."
            raise serializers.ValidationError({key: [hint] for key in unknown})
        return super().to_internal_value(data)


class NameField(serializers.CharField):
    """An agent's, job's or group's name, exactly as given: never trimmed, never made from a number."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**{"trim_whitespace": False, **kwargs})

    def to_internal_value(self, data: Any) -> str:
        if not isinstance(data, str):
            self.fail("invalid")
        return data


class ModelChoiceField(serializers.ChoiceField):
    """One of the solver's models."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(choices=list(MODELS), **kwargs)


@extend_schema_field(
    {"type": "array", "items": {"type": "array", "items": {"type": "string"}, "minItems": 2, "maxItems": 2}}
)
class PairsField(serializers.Field):
    """`[[agent, job], ...]`, validated to a list of tuples. A dict is accepted for output."""

    def to_internal_value(self, data: Any) -> list[tuple[str, str]]:
        if not isinstance(data, list):
            raise serializers.ValidationError("Expected a list of [agent, job] pairs.")
        for index, pair in enumerate(data):
            if not (isinstance(pair, list) and len(pair) == 2 and all(isinstance(x, str) for x in pair)):
                raise serializers.ValidationError(f"Item {index + 1} is not an [agent, job] pair of names.")
        return [(agent, job) for agent, job in data]

    def to_representation(self, value: Any) -> list[list[str]]:
        return [list(pair) for pair in (value.items() if isinstance(value, dict) else value)]


@extend_schema_field(RANKED_LIST)
class RankedListField(serializers.Field):
    """`["Robot", ["Bridge", "Garden"]]`."""

    def to_internal_value(self, data: Any) -> list[str | list[str]]:
        if not isinstance(data, list) or not all(
            isinstance(name, str)
            for entry in data
            for name in (entry if isinstance(entry, list) else [entry])
        ):
            raise serializers.ValidationError("Expected a list of names, with an inner list for each tie.")
        return data

    def to_representation(self, value: Any) -> Any:
        return value
