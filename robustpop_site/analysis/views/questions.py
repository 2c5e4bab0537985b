"""Questions about one result: why not, and how fragile."""

from typing import Any

import numpy as np
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from robustpop_site.analysis import catalogue, conf, explanations
from robustpop_site.analysis.explanations import alphabetical, containing, ordered
from robustpop_site.analysis.serializers import explanations as schemas
from robustpop_site.analysis.serializers import queries
from robustpop_site.analysis.views.base import RunView
from robustpop_site.analysis.views.matchings import assignment
from robustpop_site.api.paging import page_slice, paged
from robustpop_site.teams import access
from robustpop_site.teams.models import Role

NAMES_SHOWN = 50


class Analysed(RunView):
    @extend_schema(responses=schemas.AnalysedRunSerializer)
    def get(self, request: Request, **route: Any) -> Response:
        """What the explanations of this run are about: its versions, and its allocation's margin in each."""
        scope, run = self.scope, self.result.run
        # A round's lists are no stored version, so nothing leads from them to the editor.
        member = scope.user is not None and not self.result.is_round
        reports = self.result.summary["reports"]
        return Response(
            {
                "model": run.model,
                "goal": run.goal,
                "place": run.place,
                "has_allocation": bool(reports),
                "has_rules": bool(self.result.pins or self.result.bans),
                "binds_rivals": run.place == "most" or any(row.rule_counts for row in scope.rows),
                "instance": run.instance_id if member else None,
                "can_edit": member and access.role_of(run) != Role.VIEWER,
                "versions": [
                    {
                        "name": name,
                        "id": row.pk if member else None,
                        "instance": row.instance_id if member else None,
                        "margin": reports[index]["margin"] if reports else None,
                    }
                    for index, (name, row) in enumerate(zip(scope.names, scope.rows, strict=True))
                ],
            }
        )


class AskableNames(RunView):
    @extend_schema(parameters=[queries.NamesQuery], responses=paged(schemas.AskableNameSerializer))
    def get(self, request: Request, **route: Any) -> Response:
        """The agents or jobs of all the run's versions. The closest match to `search` comes first."""
        query = self.query(queries.NamesQuery)
        names, searchable = self.scope.side(query["side"])
        if text := query["search"]:
            found = (names[row] for row in np.flatnonzero(searchable.containing(text)).tolist())
            names = sorted(found, key=lambda name: (name.strip() != text, len(name)))
        matching = self.result.matching or {}
        rows = [
            assignment(self.scope, matching, name)
            if query["side"] == "agents"
            else {"name": name, "job": None, "list": []}
            for name in names[page_slice(query)]
        ]
        return Response({"count": len(names), "results": rows})


class WhyNot(RunView):
    @extend_schema(parameters=[queries.WhyNotQuery], responses=schemas.WhyNotSerializer)
    def get(self, request: Request, **route: Any) -> Response:
        """Who holds this job, and whether any answer to the run's question gives it to this agent."""
        query = self.query(queries.WhyNotQuery)
        pair = query["agent"], query["job"]
        answer = explanations.why_not(self.scope, *pair, query["time_limit"]).to_dict()
        granted = answer["matching"] is not None
        return Response(
            {
                **{key: value for key, value in answer.items() if key != "matching"},
                "holders": answer["holders"][:NAMES_SHOWN],
                "holder_count": len(answer["holders"]),
                "payers": answer["payers"][:NAMES_SHOWN],
                "payer_count": len(answer["payers"]),
                "alternative": catalogue.grant_key(self.scope, *pair) if granted else None,
                "longest_time_limit": int(conf.MOST_SECONDS),
            }
        )


class Fragility(RunView):
    @extend_schema(parameters=[queries.OneVersionQuery], responses=schemas.FragilitySerializer)
    def get(self, request: Request, **route: Any) -> Response:
        """How many agents end popularity by sliding their job so many places. A 409 if it is not popular."""
        index = self.scope.index(self.query(queries.OneVersionQuery)["version"])
        return Response(explanations.fragility(self.scope, index).summary())


class FragileAgents(RunView):
    @extend_schema(parameters=[queries.FragileAgentsQuery], responses=paged(schemas.FragileAgentSerializer))
    def get(self, request: Request, **route: Any) -> Response:
        """Each matched agent's fragility and the list that ends popularity, the most fragile first."""
        query = self.query(queries.FragileAgentsQuery)
        index = self.scope.index(query["version"])
        found = explanations.fragility(self.scope, index)
        names, rows = explanations.columns(self.scope, index, found.market), found.order
        if text := query["search"]:
            rows = rows[
                containing(names.agents, text)[rows] | containing(names.jobs, text)[found.match[rows]]
            ]
        match query["ordering"].removeprefix("-"):
            case "agent":
                key = alphabetical(names.agents)
            case "job":
                key = alphabetical(names.jobs)[found.match]
            case column:
                key = found.ranks if column == "rank" else found.places
        rows = ordered(rows, key, query["ordering"])
        return Response(
            {"count": len(rows), "results": [found.describe(row) for row in rows[page_slice(query)]]}
        )
