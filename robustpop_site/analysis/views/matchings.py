"""The matchings that there are to compare, and those that people save."""

from collections.abc import Mapping
from typing import Any, TypedDict
from uuid import UUID

import numpy as np
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from robustpop_site.analysis import catalogue, conf, services
from robustpop_site.analysis.explanations import ordered
from robustpop_site.analysis.models import Origin, SavedMatching
from robustpop_site.analysis.scope import Scope
from robustpop_site.analysis.serializers import queries
from robustpop_site.analysis.serializers import votes as schemas
from robustpop_site.analysis.views.base import ScopedView
from robustpop_site.api.paging import PageQuery, page_slice, paged
from robustpop_site.jobs.offloading.base import OffloadingView
from robustpop_site.jobs.offloading.kinds import Table
from robustpop_site.library.rows import Ranking
from robustpop_site.presentation.listing import fold
from robustpop_site.teams import access
from robustpop_site.teams.models import Role
from solver import explain
from solver.model import index_of, pick


class Assignment(TypedDict):
    name: str
    job: str | None
    list: Ranking


class Standing(TypedDict):
    size: int
    versions: list[explain.MatrixCell]


class MatrixRow(Standing):
    matching: catalogue.EntryDocument


def assignment(scope: Scope, matching: Mapping[str, str], agent: str) -> Assignment:
    version = next(version for version in scope.versions if agent in version.agent_index)
    return {"name": agent, "job": matching.get(agent), "list": version.agent_list(version.agent_index[agent])}


def _drafted(scope: Scope, body: dict[str, Any]) -> dict[str, str]:
    base = catalogue.resolve(scope, body["base"]).matching(scope) if "base" in body else {}
    return services.changed(base, body["pairs"], scope.versions)


def _standing(scope: Scope, matching: Mapping[str, str]) -> Standing:
    rows = scope.remember("matrix", lambda: explain.MatrixRows(scope.versions, place=scope.place))
    row = rows.row("", matching)
    return {"size": row["size"], "versions": row["versions"]}


class Matchings(ScopedView):
    @extend_schema(parameters=[PageQuery], responses=paged(schemas.MatchingEntrySerializer))
    def get(self, request: Request, **route: Any) -> Response:
        """Results, saved allocations and baselines, each with its key. A link shows only its result's."""
        query = self.query(PageQuery)
        found = [
            entry for entry in catalogue.entries(self.scope) if fold(query["search"]) in fold(entry.name)
        ]
        return Response({"count": len(found), "results": [e.to_dict() for e in found[page_slice(query)]]})


class SavableMatchings(Matchings):
    rate_limits = {"GET": "analysis", "POST": "upload"}
    writes = ("POST",)

    @extend_schema(request=queries.NewMatchingSerializer, responses={201: schemas.MatchingEntrySerializer})
    def post(self, request: Request, **route: Any) -> Response:
        """Keep an allocation with this instance: one of your own, or another one with some pairs changed."""
        scope, body = self.scope, self.body(queries.NewMatchingSerializer)
        saved = services.save_matching(
            instance=scope.instance,
            user=self.user,
            name=body["name"],
            origin=Origin.EDITED if "base" in body else Origin.UPLOADED,
            matching=_drafted(scope, body),
        )
        return Response(catalogue.saved_entry(saved, scope.instance.pk).to_dict(), status=201)


class Assignments(ScopedView):
    @extend_schema(parameters=[queries.AssignmentsQuery], responses=paged(schemas.AssignmentSerializer))
    def get(self, request: Request, **route: Any) -> Response:
        """Each agent with its list and its job in one matching. `search` finds agents and their jobs."""
        scope, query = self.scope, self.query(queries.AssignmentsQuery)
        matching = catalogue.resolve(scope, query["matching"]).matching(scope) if "matching" in query else {}
        agents, searchable = scope.side("agents")
        jobs, places = scope.side("jobs")
        index = index_of(jobs)
        job = np.fromiter(
            (index.get(matching[agent], -1) if agent in matching else -1 for agent in agents),
            np.int64,
            len(agents),
        )
        hits = searchable.containing(query["search"]) | pick(places.containing(query["search"]), job, False)
        match query["ordering"].removeprefix("-"):
            case "name":
                key = searchable.position
            case "job":
                key = pick(places.position, job, len(jobs))
            case _:
                key = np.arange(len(agents))
        found = ordered(np.flatnonzero(hits), key, query["ordering"])
        rows = [assignment(scope, matching, agents[agent]) for agent in found[page_slice(query)]]
        return Response({"count": len(found), "results": rows})


class DraftCheck(ScopedView):
    @extend_schema(request=queries.DraftMatchingSerializer, responses=schemas.StandingSerializer)
    def post(self, request: Request, **route: Any) -> Response:
        """How an allocation would stand in each version. Nothing is saved."""
        return Response(
            _standing(self.scope, _drafted(self.scope, self.body(queries.DraftMatchingSerializer)))
        )


class Matrix(ScopedView):
    @extend_schema(parameters=[queries.MatrixQuery], responses=schemas.MatrixSerializer)
    def get(self, request: Request, **route: Any) -> Response:
        """Matchings down, versions across: popular, beaten by so many, or not feasible."""
        scope, keys = self.scope, self.query(queries.MatrixQuery).get("matching", ())
        chosen = [catalogue.resolve(scope, key) for key in keys] or catalogue.entries(scope)[
            : conf.MOST_MATRIX_ROWS
        ]
        return Response({"versions": scope.names, "rows": [self._row(entry) for entry in chosen]})

    def _row(self, entry: catalogue.Entry) -> MatrixRow:
        scope = self.scope
        row = scope.remember(
            ("standing", entry.cache_key), lambda: _standing(scope, entry.matching(scope)), weight=1000
        )
        return {"matching": entry.to_dict(), **row}

    def other_matchings(self) -> list[catalogue.Entry]:
        if self.query(queries.MatrixQuery).get("matching"):
            return super().other_matchings()
        return catalogue.entries(self.scope)[: conf.MOST_MATRIX_ROWS]


class SavedMatchingDetail(OffloadingView):
    job_kinds = {"GET": Table}

    @extend_schema(responses=schemas.SavedMatchingSerializer)
    def get(self, request: Request, id: UUID) -> Response:
        """A saved allocation with all its pairs."""
        saved = access.get(self.user, SavedMatching, id)
        entry = catalogue.saved_entry(saved, saved.instance_id).to_dict()
        return Response({**entry, "id": saved.pk, "pairs": list(saved.matching().items())})

    @extend_schema(request=queries.MatchingNameSerializer, responses=schemas.MatchingEntrySerializer)
    def put(self, request: Request, id: UUID) -> Response:
        """Rename it. Its pairs never change: save an edited copy instead."""
        saved = access.get(self.user, SavedMatching.objects.defer("blob"), id, need=Role.EDITOR)
        services.rename_matching(saved=saved, **self.body(queries.MatchingNameSerializer))
        return Response(catalogue.saved_entry(saved, saved.instance_id).to_dict())

    @extend_schema(responses={204: None})
    def delete(self, request: Request, id: UUID) -> Response:
        saved = access.get(self.user, SavedMatching.objects.defer("blob"), id, need=Role.EDITOR)
        services.delete_matching(saved=saved, user=self.user)
        return Response(status=204)
