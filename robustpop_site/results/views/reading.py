"""A result's summary, tables and picture."""

from typing import Any

import numpy as np
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from robustpop_site.api.paging import PageQuery, page_slice, paged
from robustpop_site.results import picture, serializers
from robustpop_site.results.summary import FIRST_ROWS
from robustpop_site.results.views.base import OutcomeView
from solver import InputError, Problem
from solver.model import Mask

RULES_SHOWN = 20


def _find(kind: str, query: dict[str, Any], index: dict[str, int]) -> int:
    if query[kind] not in index:
        raise InputError(Problem(f"This result has no {kind} of that name.", kind))
    return index[query[kind]]


class ResultSummary(OutcomeView):
    @extend_schema(responses=serializers.ResultSerializer)
    def get(self, request: Request, **route: Any) -> Response:
        """The verdict, each version's check, and how the result was made. It is small at any size."""
        outcome = self.outcome
        described = {
            **outcome.summary,
            "title": outcome.title,
            "version_names": outcome.names,
            "finished_at": outcome.run.finished_at,
            "final": hasattr(outcome.run, "final"),
            "names_hidden": outcome.hidden,
            "expires_at": outcome.link and outcome.link.expires_at,
            "pins": outcome.pins[:RULES_SHOWN],
            "pin_count": len(outcome.pins),
            "bans": outcome.bans[:RULES_SHOWN],
            "ban_count": len(outcome.bans),
        }
        return Response(serializers.ResultSerializer(described).data)


class PersonRows(OutcomeView):
    @extend_schema(parameters=[serializers.PeopleQuery], responses=paged(serializers.PersonRowSerializer))
    def get(self, request: Request, **route: Any) -> Response:
        """A row a person, by default in the instance's order. `search` looks in person and place."""
        query = self.query(serializers.PeopleQuery)
        version, page = self.version_index(query["version"]), page_slice(query)
        search, ordering = query["search"], query.get("ordering", "")
        everyone = query["show"] == "all" and "place" not in query
        if everyone and not (search or ordering or version) and page.stop <= FIRST_ROWS:
            summary = self.outcome.summary
            return Response({"count": summary["people"], "results": summary["first_rows"][page]})
        listing = self.outcome.listing
        among = self._among(query["show"])
        if "place" in query:
            among &= listing.allocation.job_of == _find("place", query, listing.allocation.job_index)
        rows = listing.find_people(version=version, search=search, ordering=ordering, among=among)
        return Response({"count": len(rows), "results": listing.people(rows[page].tolist(), version)})

    def _among(self, show: str) -> Mask:
        allocation = self.outcome.listing.allocation
        if show == "clash":
            named = (self.outcome.solution.get("reason") or {}).get("agents", [])
            among = np.zeros(len(allocation.agents), bool)
            among[[allocation.agent_index[name] for name in named]] = True
            return among
        placed = allocation.job_of >= 0
        return {"all": np.ones_like(placed), "placed": placed, "unmatched": ~placed}[show]


class PlaceRows(OutcomeView):
    @extend_schema(parameters=[serializers.PlacesQuery], responses=paged(serializers.PlaceRowSerializer))
    def get(self, request: Request, **route: Any) -> Response:
        """A row a place, with its first few people."""
        query = self.query(serializers.PlacesQuery)
        version, listing = self.version_index(query["version"]), self.outcome.listing
        rows = listing.find_places(
            version=version, search=query["search"], ordering=query.get("ordering", "")
        )
        return Response(
            {"count": len(rows), "results": listing.places(rows[page_slice(query)].tolist(), version)}
        )


class Names(OutcomeView):
    @extend_schema(parameters=[PageQuery], responses=paged(serializers.ResultNameSerializer))
    def get(self, request: Request, **route: Any) -> Response:
        """The people and places whose names contain `search`, the shortest first."""
        query = self.query(PageQuery)
        found = self.outcome.listing.find_names(query["search"])
        rows = [{"kind": kind, "name": name} for kind, name in found[page_slice(query)]]
        return Response({"count": len(found), "results": rows})


class Picture(OutcomeView):
    @extend_schema(parameters=[serializers.PictureQuery], responses=serializers.PictureSerializer)
    def get(self, request: Request, **route: Any) -> Response:
        """What to draw: everyone by name if they are few, else counts; or one person's or place's part."""
        query = self.query(serializers.PictureQuery)
        version = self.version_index(query["version"])
        if "person" not in query and "place" not in query and version == 0:
            return Response(self.outcome.summary["picture"])
        allocation = self.outcome.listing.allocation
        if "person" in query:
            return Response(
                picture.around_person(allocation, version, _find("person", query, allocation.agent_index))
            )
        if "place" in query:
            return Response(
                picture.around_place(allocation, version, _find("place", query, allocation.job_index))
            )
        return Response(picture.whole(allocation, version))
