"""A result's summary, tables and picture."""

from typing import Any

import numpy as np
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from robustpop_site.api.paging import PageQuery, page_slice, paged
from robustpop_site.presentation import picture
from robustpop_site.presentation.summary import FIRST_ROWS
from robustpop_site.results import serializers
from robustpop_site.results.views.base import ResultView
from robustpop_site.runs.draws import count_other_draws
from solver import InputError, Problem
from solver.model import Mask

RULES_SHOWN = 20


def _find(kind: str, name: str, index: dict[str, int]) -> int:
    if name not in index:
        raise InputError(Problem(f"This result has no {kind} of that name.", kind))
    return index[name]


class ResultSummary(ResultView):
    @extend_schema(responses=serializers.ResultSerializer)
    def get(self, request: Request, **route: Any) -> Response:
        """The verdict, each version's check, and how the result was made. It is small at any size."""
        result = self.result
        described = {
            **result.summary,
            **result.heading,
            "version_names": result.names,
            "pins": result.pins[:RULES_SHOWN],
            "pin_count": len(result.pins),
            "bans": result.bans[:RULES_SHOWN],
            "ban_count": len(result.bans),
            "draws": result.draws,
            "other_draw_count": count_other_draws(result.run),
        }
        return Response(serializers.ResultSerializer(described).data)


class PersonRows(ResultView):
    @extend_schema(parameters=[serializers.PeopleQuery], responses=paged(serializers.PersonRowSerializer))
    def get(self, request: Request, **route: Any) -> Response:
        """A row a person, by default in the instance's order. `search` looks in person and place."""
        query = self.query(serializers.PeopleQuery)
        version, page = self.version_index(query["version"]), page_slice(query)
        search, ordering = query["search"], query.get("ordering", "")
        everyone = query["show"] == "all" and "place" not in query
        if everyone and not (search or ordering or version) and page.stop <= FIRST_ROWS:
            summary = self.result.summary
            return Response({"count": summary["people"], "results": summary["first_rows"][page]})
        listing = self.result.listing
        among = self._among(query["show"])
        if "place" in query:
            among &= listing.seat_of == _find("place", query["place"], listing.allocation.job_index)
        rows = listing.find_people(version=version, search=search, ordering=ordering, among=among)
        return Response({"count": len(rows), "results": listing.people(rows[page].tolist(), version)})

    def _among(self, show: str) -> Mask:
        allocation = self.result.listing.allocation
        if show == "clash":
            reason = self.result.solution["reason"]
            named = reason["agents"] if reason else []
            among = np.zeros(len(allocation.agents), bool)
            among[[allocation.agent_index[name] for name in named]] = True
            return among
        placed = allocation.job_of >= 0
        return {
            "all": np.ones_like(placed),
            "placed": placed,
            "unmatched": ~placed,
            "assigned": allocation.assigned,
            "voting": ~allocation.assigned,
        }[show]


class PlaceRows(ResultView):
    @extend_schema(parameters=[serializers.PlacesQuery], responses=paged(serializers.PlaceRowSerializer))
    def get(self, request: Request, **route: Any) -> Response:
        """A row a place, with its first few people."""
        query = self.query(serializers.PlacesQuery)
        version, listing = self.version_index(query["version"]), self.result.listing
        rows = listing.find_places(
            version=version, search=query["search"], ordering=query.get("ordering", "")
        )
        return Response(
            {"count": len(rows), "results": listing.places(rows[page_slice(query)].tolist(), version)}
        )


class Names(ResultView):
    @extend_schema(parameters=[PageQuery], responses=paged(serializers.ResultNameSerializer))
    def get(self, request: Request, **route: Any) -> Response:
        """The people and places whose names contain `search`, the shortest first."""
        query = self.query(PageQuery)
        found = self.result.listing.find_names(query["search"])
        rows = [{"kind": kind, "name": name} for kind, name in found[page_slice(query)]]
        return Response({"count": len(found), "results": rows})


class Picture(ResultView):
    @extend_schema(parameters=[serializers.PictureQuery], responses=serializers.PictureSerializer)
    def get(self, request: Request, **route: Any) -> Response:
        """What to draw: everyone by name if they are few, else counts; or one person's or place's part."""
        query = self.query(serializers.PictureQuery)
        version = self.version_index(query["version"])
        if "person" not in query and "place" not in query and version == 0:
            return Response(self.result.summary["picture"])
        allocation = self.result.listing.allocation
        if "person" in query:
            return Response(
                picture.around_person(
                    allocation, version, _find("person", query["person"], allocation.agent_index)
                )
            )
        if "place" in query:
            return Response(
                picture.around_place(
                    allocation, version, _find("place", query["place"], allocation.job_index)
                )
            )
        return Response(picture.whole(allocation, version))
