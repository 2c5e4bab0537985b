"""The theory behind one result: levels, classes, f-jobs and r-jobs, and hybrid instances."""

from typing import Any

import numpy as np
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from robustpop_site.analysis import catalogue, conf, explanations
from robustpop_site.analysis.explanations import Columns, alphabetical, containing, ordered
from robustpop_site.analysis.serializers import explanations as schemas
from robustpop_site.analysis.serializers import queries
from robustpop_site.analysis.views.base import RunView
from robustpop_site.api.paging import page_slice, paged
from robustpop_site.presentation.listing import Names
from solver import explain
from solver.explain import Structure, survey
from solver.model import Ints

MOST_AGENTS_DRAWN = 60
MOST_PAIRS_DRAWN = 200
SAMPLE_PAIRS = 40
MOST_JOBS_DRAWN = 130


class HoldingAgent(explain.AgentRow):
    holds: str | None


class TheoryView(RunView):
    def structure(self, query: dict[str, Any]) -> tuple[Structure, Columns]:
        index = self.scope.index(query["version"])
        structure = explanations.structure(self.scope, index)
        return structure, explanations.columns(self.scope, index, structure.market)

    def agent_row(self, structure: Structure, agent: int) -> HoldingAgent:
        row = structure.agent(agent)
        return {**row, "holds": (self.result.matching or {}).get(row["name"])}


class Theory(TheoryView):
    @extend_schema(parameters=[queries.OneVersionQuery], responses=schemas.TheorySerializer)
    def get(self, request: Request, **route: Any) -> Response:
        """One version's levels and Dulmage–Mendelsohn classes, counted. Pins and bans play no part."""
        structure, _ = self.structure(self.query(queries.OneVersionQuery))
        changing, note = self.scope.remember("survey", lambda: survey(self.scope.versions), weight=1)
        return Response({**structure.summary(), "changing_count": changing, "hybrids_note": note})


class TheoryAgents(TheoryView):
    @extend_schema(parameters=[queries.TheoryAgentsQuery], responses=paged(schemas.TheoryAgentSerializer))
    def get(self, request: Request, **route: Any) -> Response:
        """Each agent's class, f-jobs, r-jobs and admitted options."""
        query = self.query(queries.TheoryAgentsQuery)
        structure, names = self.structure(query)
        rows = _found(names.agents, query, dm_class=structure.classes.agents)
        results = [self.agent_row(structure, row) for row in rows[page_slice(query)]]
        return Response({"count": len(rows), "results": results})


class TheoryJobs(TheoryView):
    @extend_schema(parameters=[queries.TheoryJobsQuery], responses=paged(schemas.TheoryJobSerializer))
    def get(self, request: Request, **route: Any) -> Response:
        """Each job's level and class."""
        query = self.query(queries.TheoryJobsQuery)
        structure, names = self.structure(query)
        keys = {"dm_class": structure.classes.jobs, "first_choosers": structure.first_choosers}
        if structure.admission:
            keys["level"] = structure.admission.levels.jobs
        rows = _found(names.jobs, query, **keys)
        return Response(
            {"count": len(rows), "results": [structure.job(row) for row in rows[page_slice(query)]]}
        )


class TheoryGroups(TheoryView):
    @extend_schema(parameters=[queries.TheoryGroupsQuery], responses=paged(schemas.TheoryGroupSerializer))
    def get(self, request: Request, **route: Any) -> Response:
        """Each group's level."""
        query = self.query(queries.TheoryGroupsQuery)
        structure, names = self.structure(query)
        rows = _found(
            names.groups,
            query,
            **({"level": structure.admission.levels.groups} if structure.admission else {}),
        )
        return Response(
            {"count": len(rows), "results": [structure.group(row) for row in rows[page_slice(query)]]}
        )


def _found(names: Names, query: dict[str, Any], **keys: Ints) -> Ints:
    rows, column = np.flatnonzero(names.containing(query["search"])), query["ordering"].removeprefix("-")
    key = alphabetical(names) if column == "name" else keys.get(column, np.arange(len(names.folded)))
    return ordered(rows, key, query["ordering"])


class TheoryPicture(TheoryView):
    @extend_schema(parameters=[queries.TheoryPictureQuery], responses=schemas.TheoryPictureSerializer)
    def get(self, request: Request, **route: Any) -> Response:
        """The admitted pairs (in two-sided, the first choices) of a few agents: all, or those that `search`
        finds by their own name or that of such a job."""
        query = self.query(queries.TheoryPictureQuery)
        structure, names = self.structure(query)
        lists = structure.market.lists
        pairs = structure.admission.pairs if structure.admission else structure.f_pairs
        wanted = containing(names.agents, query["search"])[:-1]
        wanted[lists.owner[pairs & containing(names.jobs, query["search"])[lists.item]]] = True
        found = np.flatnonzero(wanted)
        lines = np.cumsum(np.bincount(lists.owner[pairs], minlength=len(lists))[found].clip(1))
        whole = len(found) <= MOST_AGENTS_DRAWN and (lines <= MOST_PAIRS_DRAWN).all()
        drawn = found if whole else found[: np.searchsorted(lines, SAMPLE_PAIRS) + 1]
        jobs = list(dict.fromkeys(lists.item[pairs & np.isin(lists.owner, drawn)].tolist()))
        return Response(
            {
                "count": len(found),
                "agents": [self.agent_row(structure, agent) for agent in drawn],
                "jobs": [structure.job(job) for job in jobs[:MOST_JOBS_DRAWN]],
            }
        )


class Cases(RunView):
    @extend_schema(parameters=[queries.CasesQuery], responses=schemas.CasesSerializer)
    def get(self, request: Request, **route: Any) -> Response:
        """For each later one-sided version that changes one list: f and r before and after, and the case."""
        scope = self.scope
        entry = catalogue.resolve(scope, self.query(queries.CasesQuery)["matching"])

        def work() -> dict[str, list[explain.CaseEntry]]:
            return explain.first_choice_cases(
                scope.versions, entry.matching(scope), names=scope.names, place=scope.place
            ).to_dict()

        return Response(scope.remember(("cases", entry.cache_key), work, weight=1000))


class Hybrids(RunView):
    @extend_schema(parameters=[queries.HybridsQuery], responses=schemas.HybridsSerializer)
    def get(self, request: Request, **route: Any) -> Response:
        """The changing agent's hybrid instances, and so every job that it can hold in a robust matching."""
        query = self.query(queries.HybridsQuery)
        found = explanations.hybrids(self.scope, query.get("agent"), query["time_limit"])
        return Response({**found, "longest_time_limit": int(conf.MOST_SECONDS)})
