"""The API of runs."""

from typing import Any
from uuid import UUID

from django.db.models import Prefetch, Q, QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from robustpop_site.api.errors import Conflict
from robustpop_site.api.paging import containing, paged
from robustpop_site.jobs.models import ACTIVE
from robustpop_site.jobs.offloading.base import OffloadingView
from robustpop_site.jobs.offloading.kinds import Change
from robustpop_site.library.models import Instance, Version
from robustpop_site.runs import services
from robustpop_site.runs.models import Run, RunInput
from robustpop_site.runs.serializers import (
    NewRunSerializer,
    RerunSerializer,
    RunQuery,
    RunRowSerializer,
    RunSerializer,
)
from robustpop_site.teams import access
from robustpop_site.teams.models import Role, Team


def runs_to_show() -> QuerySet[Run]:
    inputs = Prefetch("inputs", RunInput.objects.select_related("version__instance"))
    runs = Run.objects.select_related("instance", "created_by").prefetch_related(inputs)
    return runs.annotate(is_final=Q(final__isnull=False))


class RunView(OffloadingView):
    def show(self, id: UUID, status: int = 200) -> Response:
        return Response(RunSerializer(access.get(self.user, runs_to_show(), id)).data, status=status)

    def editable(self, id: UUID) -> Run:
        return access.get(self.user, runs_to_show(), id, need=Role.EDITOR)

    def submit(self, options: dict[str, Any]) -> Response:
        versions = Version.objects.select_related("instance")
        options["versions"] = access.get_many(self.user, versions, options["versions"], need=Role.EDITOR)
        return self.show(services.submit(user=self.user, **options).pk, status=201)


class Runs(RunView):
    job_kinds = {"POST": Change}
    rate_limits = {"POST": "run"}

    @extend_schema(parameters=[RunQuery], responses=paged(RunRowSerializer))
    def get(self, request: Request) -> Response:
        """Runs, newest first. `search` looks in the instance's name."""
        query = self.query(RunQuery)
        runs = access.visible(self.user, runs_to_show().defer("pins", "bans"))
        if "instance" in query:
            runs = runs.filter(instance=access.get(self.user, Instance, query["instance"]))
        if "team" in query:
            runs = runs.filter(instance__team=access.get(self.user, Team, query["team"]))
        if "state" in query:
            runs = runs.filter(state=query["state"])
        runs = runs.filter(containing(query["search"], "instance__name"))
        return self.page(runs.order_by(query["ordering"], "-created_at", "pk"), RunRowSerializer, query)

    @extend_schema(request=NewRunSerializer, responses={201: RunSerializer})
    def post(self, request: Request) -> Response:
        """Start a run. Read it until its `state` is finished, failed or cancelled."""
        options = self.body(NewRunSerializer)
        if "instance" in options:
            options["instance"] = access.get(self.user, Instance, options["instance"], need=Role.EDITOR)
        return self.submit(options)


class RunDetail(RunView):
    @extend_schema(responses=RunSerializer)
    def get(self, request: Request, id: UUID) -> Response:
        """A run's state, what is happening to it, and its answer so far."""
        return self.show(id)


class Cancel(RunView):
    @extend_schema(request=None, responses=RunSerializer)
    def post(self, request: Request, id: UUID) -> Response:
        """End a queued or running run with no result."""
        services.cancel(run=self.editable(id), user=self.user)
        return self.show(id)


class Stop(RunView):
    @extend_schema(request=None, responses=RunSerializer)
    def post(self, request: Request, id: UUID) -> Response:
        """Cut the search short: the run finishes with the best checked answer so far."""
        services.stop_early(run=self.editable(id))
        return self.show(id)


class Retry(RunView):
    job_kinds = {"POST": Change}
    rate_limits = {"POST": "run"}

    @extend_schema(request=RerunSerializer, responses={201: RunSerializer})
    def post(self, request: Request, id: UUID) -> Response:
        """Start a new run like one that has ended. What the body leaves out is kept, pins and bans too."""
        run = self.editable(id)
        changes = self.body(RerunSerializer)
        if run.state in ACTIVE:
            raise Conflict("This run has not ended yet. Wait for it, or cancel it first.")
        same = run.options | {"versions": [version.pk for version in run.versions]}
        if "time_limit" in changes:
            same["until_stalled"] = False
        return self.submit(same | changes | {"instance": run.instance, "rerun_of": run})
