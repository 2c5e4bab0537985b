"""Instances and versions, as JSON."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

import solver
from robustpop_site.api.fields import RANKED_LIST, ModelChoiceField, NameField, RankedListField
from robustpop_site.api.paging import PageQuery, ordering_field
from robustpop_site.library.models import NAME_LENGTH, TAG_LENGTH, Instance, Version
from robustpop_site.teams.models import Role
from robustpop_site.teams.serializers import TeamNameSerializer
from solver.model import MOST_WEIGHT

TEXT_LENGTH = 10_000
MOST_TAGS = 30
CAPACITY = {"type": "integer", "minimum": 0}
SEATS = {"capacity": CAPACITY, "minimum": CAPACITY, "ranking": RANKED_LIST}


def title_field(**options: Any) -> serializers.CharField:
    return serializers.CharField(max_length=NAME_LENGTH, required=False, **options)


def text_field() -> serializers.CharField:
    return serializers.CharField(max_length=TEXT_LENGTH, required=False, allow_blank=True)


def tags_field() -> serializers.ListField:
    tag = serializers.CharField(max_length=TAG_LENGTH)
    return serializers.ListField(child=tag, max_length=MOST_TAGS, required=False)


def by_name(value: dict[str, Any]) -> serializers.Field:
    """An object keyed by names. The solver validates it, and says more than a serializer could."""

    @extend_schema_field({"type": "object", "additionalProperties": value})
    class ByNameField(serializers.Field):
        def to_internal_value(self, data: Any) -> Any:
            return data

    return ByNameField(required=value is RANKED_LIST)


class DocumentSerializer(serializers.Serializer):
    """Preferences in RobustPop's JSON format. The order of the keys is kept."""

    model = ModelChoiceField(required=False)
    agents = by_name(RANKED_LIST)
    jobs = by_name({"type": "object", "properties": {**SEATS, "may_close": {"type": "boolean"}}})
    groups = by_name(
        {"type": "object", "properties": {**SEATS, "jobs": {"type": "array", "items": {"type": "string"}}}}
    )
    weights = by_name({"type": "integer", "minimum": 1, "maximum": MOST_WEIGHT})
    assigned = by_name({"type": "string"})

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        # Unknown keys go to the solver too, which refuses a misspelt `groups` instead of dropping it.
        details = set(self.fields) - set(DocumentSerializer().fields)
        document = {key: value for key, value in self.initial_data.items() if key not in details}
        if "default_model" in self.context:
            document.setdefault("model", self.context["default_model"])
        kept = {key: value for key, value in attrs.items() if key in details}
        return {**kept, "contents": solver.Instance.from_dict(document)}


class NewInstanceSerializer(DocumentSerializer):
    name = title_field(allow_blank=True)
    team = serializers.UUIDField(required=False, allow_null=True, help_text="Your personal team if left out.")
    description = text_field()
    tags = tags_field()
    version_name = title_field(allow_blank=True)


class NewVersionSerializer(DocumentSerializer):
    name = title_field(allow_blank=True, help_text="A name that is taken gets a number.")
    note = text_field()


class InstanceEditSerializer(serializers.Serializer):
    revision = serializers.IntegerField(
        min_value=1, max_value=2**31 - 1, help_text="As last read. If it has moved on, the answer is 409."
    )
    name = title_field()
    description = text_field()
    tags = tags_field()
    model = ModelChoiceField(required=False)


class InstanceSerializer(serializers.ModelSerializer):
    team = TeamNameSerializer()
    role = serializers.ChoiceField(Role.values, source="my_role", help_text="The caller's.")
    model = ModelChoiceField()
    tags = serializers.SerializerMethodField()
    author = serializers.CharField()
    version_count = serializers.IntegerField()
    run_count = serializers.IntegerField()
    latest_version = serializers.UUIDField()
    agent_count = serializers.IntegerField(help_text="In the latest version.")
    job_count = serializers.IntegerField(help_text="In the latest version.")
    deletes_at = serializers.DateTimeField(
        allow_null=True, help_text="When the team's retention time will delete it, unless it changes."
    )

    class Meta:
        model = Instance
        fields = [
            *("id", "name", "description", "tags", "model", "team", "role", "revision", "author"),
            *("created_at", "updated_at", "binned_at", "deletes_at"),
            *("version_count", "run_count", "latest_version", "agent_count", "job_count"),
        ]

    def get_tags(self, instance: Instance) -> list[str]:
        return [tag.name for tag in instance.tags.all()]


class TeamFilter(PageQuery):
    team = serializers.UUIDField(required=False)


class LibraryQuery(TeamFilter):
    tag = serializers.ListField(
        child=serializers.CharField(),
        max_length=MOST_TAGS,
        required=False,
        help_text="Repeat it to require several.",
    )
    ordering = ordering_field(
        *("updated_at", "created_at", "binned_at", "name", "agent_count", "version_count", "run_count"),
        default="-updated_at",
    )


class TagSerializer(serializers.Serializer):
    name = serializers.CharField()
    count = serializers.IntegerField()


class CopySerializer(serializers.Serializer):
    team = serializers.UUIDField(required=False, help_text="The same team if left out.")
    name = title_field(allow_blank=True)


class MoveSerializer(serializers.Serializer):
    team = serializers.UUIDField()
    with_linked = serializers.BooleanField(
        default=False, help_text="Also move the instances that share a run with this one, instead of a 409."
    )


class RuleCountsSerializer(serializers.Serializer):
    """How many agents, jobs or groups have each rule."""

    replies_in_full = True

    minimum = serializers.IntegerField(default=0)
    may_close = serializers.IntegerField(default=0)
    group_minimum = serializers.IntegerField(default=0)
    weights = serializers.IntegerField(default=0)
    assigned = serializers.IntegerField(default=0)
    group_rankings = serializers.IntegerField(default=0)


class VersionSerializer(serializers.ModelSerializer):
    rule_counts = RuleCountsSerializer()
    model = ModelChoiceField()
    author = serializers.CharField()

    class Meta:
        model = Version
        fields = [
            *("id", "instance", "number", "name", "note", "based_on", "model", "author", "created_at"),
            *("agent_count", "job_count", "group_count", "seat_count", "pair_count", "has_rankings"),
            "rule_counts",
        ]


class VersionQuery(PageQuery):
    ordering = ordering_field("number", "name")


class AgentQuery(PageQuery):
    name = NameField(required=False, help_text="Exactly this name.")
    ordering = ordering_field("position", "name", "choices", "weight", "assigned")


class JobQuery(AgentQuery):
    ordering = ordering_field(
        "position", "name", "capacity", "minimum", "group", "listed_by", "first_choices"
    )


class GroupQuery(AgentQuery):
    ordering = ordering_field("position", "name", "capacity", "minimum", "job_count")


class VersionAgentSerializer(serializers.Serializer):
    """The optional keys are present if the version has rules."""

    name = NameField()
    preferences = RankedListField()
    weight = serializers.IntegerField(required=False, help_text="How many votes it casts.")
    assigned = NameField(required=False, allow_null=True, help_text="The job that it is fixed to.")


class VersionJobSerializer(serializers.Serializer):
    """The optional keys are present if the version has rules."""

    name = NameField()
    capacity = serializers.IntegerField()
    minimum = serializers.IntegerField(required=False)
    may_close = serializers.BooleanField(required=False)
    group = NameField(allow_null=True)
    group_capacity = serializers.IntegerField(allow_null=True)
    group_minimum = serializers.IntegerField(required=False, allow_null=True)
    listed_by = serializers.IntegerField(help_text="How many agents list it.")
    first_choices = serializers.IntegerField(help_text="How many put it first, alone or tied.")
    ranking = RankedListField(allow_null=True, help_text="Its own, or else its group's.")


class VersionGroupSerializer(serializers.Serializer):
    name = NameField()
    capacity = serializers.IntegerField()
    minimum = serializers.IntegerField()
    job_count = serializers.IntegerField()
    ranking = RankedListField(allow_null=True)
