"""Head to head: the tallies, the voters and the chains of one comparison."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from robustpop_site.analysis import catalogue
from robustpop_site.analysis.explanations import Columns, alphabetical, containing, ordered
from robustpop_site.analysis.scope import Scope
from robustpop_site.analysis.serializers import queries
from robustpop_site.analysis.serializers import votes as schemas
from robustpop_site.analysis.views.base import ScopedView
from robustpop_site.api.errors import Conflict
from robustpop_site.api.paging import page_slice, paged
from solver import explain
from solver.explain import HeadToHead


@dataclass(frozen=True)
class Contest:
    matching: catalogue.Entry
    rival: catalogue.Entry
    result: HeadToHead
    columns: Columns


def contest(scope: Scope, query: dict[str, Any]) -> Contest:
    matching = catalogue.resolve(scope, query["matching"])
    rival = catalogue.resolve(scope, query["rival"], against=matching)

    def work() -> tuple[HeadToHead, Columns]:
        sides = matching.matching(scope), rival.matching(scope)
        result = explain.head_to_head(scope.versions, *sides, names=scope.names, place=scope.place)
        return result, Columns(result.tallies[0].market)

    return Contest(matching, rival, *scope.remember(("votes", matching.cache_key, rival.cache_key), work))


class Votes(ScopedView):
    @extend_schema(parameters=[queries.VotesQuery], responses=schemas.HeadToHeadSerializer)
    def get(self, request: Request, **route: Any) -> Response:
        """The vote between two matchings in each version, agents and jobs apart."""
        found = contest(self.scope, self.query(queries.VotesQuery))
        sides = {"matching": found.matching.to_dict(), "rival": found.rival.to_dict()}
        scope = self.scope
        setting = {
            "model": scope.model,
            "place": scope.place,
            "has_rules": any(row.rule_counts for row in scope.rows),
        }
        return Response({**sides, **setting, **found.result.summary()})


class Voters(ScopedView):
    @extend_schema(parameters=[queries.VotersQuery], responses=paged(schemas.VoterSerializer))
    def get(self, request: Request, **route: Any) -> Response:
        """Each voter's vote in each version, with the two ranks behind it."""
        query = self.query(queries.VotersQuery)
        found = contest(self.scope, query)
        voters, own, other = found.result.agents, found.columns.agents, found.columns.jobs
        if query["side"] == "seats":
            voters, own, other = found.result.seats, other, own
        keep = {
            "all": np.ones(len(voters), bool),
            "moved": voters.moved,
            "for": (voters.votes < 0).any(axis=0),
            "against": (voters.votes > 0).any(axis=0),
            "flips": voters.flips,
        }[query["show"]]
        if text := query["search"]:
            partner = containing(other, text)
            keep = keep & (
                containing(own, text)[voters.who] | partner[voters.before] | partner[voters.after].any(axis=0)
            )
        match query["ordering"].removeprefix("-"):
            case "position":
                key = np.arange(len(voters))
            case "name":
                key = alphabetical(own)[voters.who]
            case "matching":
                key = alphabetical(other)[voters.before]
            case "rival":
                key = alphabetical(other)[voters.after[voters.held.argmax()]]
            case column:
                key = voters.votes[self.scope.index(int(column.removeprefix("vote")))]
        rows = ordered(np.flatnonzero(keep), key, query["ordering"])
        return Response(
            {"count": len(rows), "results": [voters.describe(row) for row in rows[page_slice(query)]]}
        )


class Chains(ScopedView):
    @extend_schema(parameters=[queries.ChainsQuery], responses=schemas.ChainPageSerializer)
    def get(self, request: Request, **route: Any) -> Response:
        """The difference in one version as alternating paths and cycles, the most decisive first."""
        query = self.query(queries.ChainsQuery)
        found = contest(self.scope, query)
        chains = found.result.chains(self.scope.index(query["version"]))
        if chains is None:
            raise Conflict(
                "There is no vote in this version: one of the two is not feasible.", "not_feasible"
            )
        lead = chains.lead
        keep = {"all": np.ones(len(lead), bool), "for": lead < 0, "against": lead > 0, "tied": lead == 0}[
            query["show"]
        ]
        skip = np.zeros(len(lead), np.int64)
        if text := query["search"]:
            place = containing(found.columns.jobs, text)
            named = containing(found.columns.agents, text)[:-1] | place[chains.match] | place[chains.rival]
            hits = np.flatnonzero(named[chains.agent])
            having, first = np.unique(chains.chain_of_move[hits], return_index=True)
            keep = keep & np.isin(np.arange(len(lead)), having)
            skip[having] = hits[first] - chains.start[having] - query["moves"] // 2
        skip = np.maximum(np.minimum(query.get("skip", skip), chains.lengths - query["moves"]), 0)
        rows = chains.order[keep[chains.order]]
        leads, counts = np.unique(lead, return_counts=True)
        return Response(
            {
                "count": len(rows),
                "results": [
                    {**chains.describe(row, skip[row], query["moves"]), "skipped": int(skip[row])}
                    for row in rows[page_slice(query)]
                ],
                "paths": int((~chains.closed).sum()),
                "cycles": int(chains.closed.sum()),
                "longest": int(chains.lengths.max(initial=0)),
                "leads": [
                    {"lead": a, "chains": b} for a, b in zip(leads.tolist(), counts.tolist(), strict=True)
                ],
            }
        )
