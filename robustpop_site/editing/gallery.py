"""Instances that need no file: the bundled examples and the generator."""

from collections.abc import Sequence
from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.exceptions import NotFound
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

import solver
from robustpop_site.accounts.models import User
from robustpop_site.api.errors import TooLarge
from robustpop_site.api.fields import ModelChoiceField, NameField, RankedListField
from robustpop_site.api.paging import PageQuery, paged
from robustpop_site.api.views import ApiView
from robustpop_site.editing import conf, services
from robustpop_site.jobs import allowance
from robustpop_site.jobs.offloading.base import OffloadingView
from robustpop_site.jobs.offloading.kinds import Change
from robustpop_site.library.models import Instance
from robustpop_site.library.serializers import title_field
from robustpop_site.teams.services import destination_team
from solver import GOALS
from solver.examples import MOST_SKEW, SECTIONS, Example, examples, generate

PREVIEWED_AGENTS = 5


class ExampleListsSerializer(serializers.Serializer):
    name = NameField()
    side = serializers.ChoiceField(["agent", "job"])
    lists = serializers.ListField(
        child=RankedListField(), help_text="One a version, or one if it never changes."
    )


class ExampleSerializer(serializers.Serializer):
    slug = serializers.CharField()
    section = serializers.ChoiceField(SECTIONS)
    title = serializers.CharField()
    summary = serializers.CharField()
    lesson = serializers.CharField()
    goal = serializers.ChoiceField(GOALS)
    version_names = serializers.ListField(child=serializers.CharField())
    model = serializers.SerializerMethodField()
    agent_count = serializers.SerializerMethodField()
    job_count = serializers.SerializerMethodField()
    preview = serializers.SerializerMethodField(help_text="Every list, if the example is tiny.")

    @extend_schema_field(ModelChoiceField())
    def get_model(self, example: Example) -> str:
        return example.versions[0].model

    def get_agent_count(self, example: Example) -> int:
        return len(example.versions[0].agents)

    def get_job_count(self, example: Example) -> int:
        return len(example.versions[0].jobs)

    @extend_schema_field(ExampleListsSerializer(many=True))
    def get_preview(self, example: Example) -> list[dict[str, Any]]:
        first = example.versions[0]
        if len(first.agents) > PREVIEWED_AGENTS:
            return []
        rows = [
            ("agent", name, [v.agent_list(i) for v in example.versions])
            for i, name in enumerate(first.agents)
        ]
        if first.rankings is not None:
            rows += [
                ("job", name, [v.job_list(j) for v in example.versions]) for j, name in enumerate(first.jobs)
            ]
        return [
            {"name": name, "side": side, "lists": lists[:1] if lists.count(lists[0]) == len(lists) else lists}
            for side, name, lists in rows
        ]


class DestinationSerializer(serializers.Serializer):
    team = serializers.UUIDField(required=False, allow_null=True, help_text="Your personal team if left out.")
    name = title_field(allow_blank=True)


class GeneratorSerializer(DestinationSerializer):
    agents = serializers.IntegerField(min_value=1, max_value=1_000_000)
    jobs = serializers.IntegerField(
        min_value=1, max_value=2_000_000, required=False, help_text="By default, as many."
    )
    model = ModelChoiceField(default="one-sided")
    list_length = serializers.IntegerField(min_value=1, max_value=100, default=5)
    skew = serializers.FloatField(
        min_value=0, max_value=MOST_SKEW, default=0, help_text="Job k weighs k ** -skew."
    )
    ties = serializers.FloatField(min_value=0, max_value=1, default=0, help_text="The chance of each tie.")
    job_ties = serializers.FloatField(min_value=0, max_value=1, default=0)
    longest_tie = serializers.IntegerField(min_value=1, max_value=1_000_000, required=False)
    capacity = serializers.IntegerField(min_value=0, max_value=1_000_000, default=1)
    max_capacity = serializers.IntegerField(min_value=0, max_value=1_000_000, required=False)
    versions = serializers.IntegerField(min_value=1, max_value=20, default=1)
    changing = serializers.IntegerField(
        min_value=1, max_value=1_000_000, default=1, help_text="Agents who swap."
    )
    swaps = serializers.IntegerField(min_value=1, max_value=100, default=1)
    seed = serializers.IntegerField(min_value=0, max_value=2**31 - 1, default=0)


class MadeInstanceSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    name = serializers.CharField()
    versions = serializers.SerializerMethodField(help_text="Ready for `POST runs/`.")

    @extend_schema_field(serializers.ListField(child=serializers.UUIDField()))
    def get_versions(self, instance: Instance) -> list[Any]:
        return list(instance.versions.values_list("pk", flat=True))


class Examples(ApiView):
    permission_classes = [AllowAny]

    @extend_schema(
        summary="List the bundled examples", parameters=[PageQuery], responses=paged(ExampleSerializer)
    )
    def get(self, request: Request) -> Response:
        query = self.query(PageQuery)
        found = [one for one in examples().values() if query["search"].casefold() in one.title.casefold()]
        return self.page(found, ExampleSerializer, query)


class OpenExample(ApiView):
    rate_limits = {"POST": "upload"}

    @extend_schema(
        summary="Copy an example into a library",
        request=DestinationSerializer,
        responses={201: MadeInstanceSerializer},
    )
    def post(self, request: Request, slug: str) -> Response:
        example = examples().get(slug)
        if example is None:
            raise NotFound("There is no such example.")
        body = self.body(DestinationSerializer)
        return _store(
            self.user,
            example.versions,
            example.version_names,
            team=destination_team(self.user, body.get("team")),
            name=body.get("name") or example.title,
            description=f"{example.summary} {example.lesson}",
            tags=["example", "paper"] if example.from_paper else ["example"],
        )


class Generate(OffloadingView):
    job_kinds = {"POST": Change}
    rate_limits = {"POST": "upload"}

    @extend_schema(
        summary="Generate a random instance",
        request=GeneratorSerializer,
        responses={201: MadeInstanceSerializer},
    )
    def post(self, request: Request) -> Response:
        """The same settings and seed give the same instance."""
        options = self.body(GeneratorSerializer)
        team, name = destination_team(self.user, options.pop("team", None)), options.pop("name", "")
        agents, jobs = options["agents"], options.get("jobs", options["agents"])
        size = options["versions"] * max(jobs, agents * min(jobs, options["list_length"]))
        if size > conf.GENERATED_PAIRS:
            raise TooLarge(
                f"That is {size:,} listed pairs or places in all, and this server generates at most "
                f"{conf.GENERATED_PAIRS:,}. Ask for fewer, or use the command line."
            )
        allowance.spend(size)
        versions = generate(**options)
        settings = ", ".join(f"{key.replace('_', ' ')} {value}" for key, value in options.items())
        return _store(
            self.user,
            versions,
            [f"Version {number}" for number in range(1, len(versions) + 1)],
            team=team,
            name=name or f"Random {agents:,} × {jobs:,}, seed {options['seed']}",
            description=f"Generated with {settings}.",
            tags=["generated"],
        )


def _store(user: User, versions: Sequence[solver.Instance], names: Sequence[str], **details: Any) -> Response:
    instance = services.store_versions(user=user, versions=versions, names=names, **details)
    return Response(MadeInstanceSerializer(instance).data, status=201)
