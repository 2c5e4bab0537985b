"""A timetable's summary, tables and files. Its rounds are read by the views of any other result."""

from dataclasses import replace
from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from robustpop_site.api.errors import Conflict
from robustpop_site.api.paging import PageQuery, page_slice, paged
from robustpop_site.jobs.offloading.base import Basis
from robustpop_site.jobs.offloading.kinds import Download
from robustpop_site.results import timetable_serializers as serializers
from robustpop_site.results.views.base import TimetableView
from robustpop_site.results.views.downloads import FILES, file_response
from solver.rounds import TIMETABLE_FORMATS, TimetableReport


class TimetableSummary(TimetableView):
    @extend_schema(responses=serializers.TimetableSerializer)
    def get(self, request: Request, **route: Any) -> Response:
        """The verdict, and what each round claims. It is small at any size."""
        return Response(serializers.TimetableSerializer({**self.result.summary, **self.result.heading}).data)


class TimetablePeople(TimetableView):
    @extend_schema(
        parameters=[serializers.TimetablePeopleQuery], responses=paged(serializers.TimetablePersonSerializer)
    )
    def get(self, request: Request, **route: Any) -> Response:
        """A row a person, with their place in each round."""
        query, listing = self.query(serializers.TimetablePeopleQuery), self.result.listing
        found = listing.find_people(query["search"], short=query["show"] == "short")
        return Response({"count": len(found), "results": [*map(listing.bookings, found[page_slice(query)])]})


class TimetablePlaces(TimetableView):
    @extend_schema(parameters=[PageQuery], responses=paged(serializers.TimetablePlaceSerializer))
    def get(self, request: Request, **route: Any) -> Response:
        """A row for each place and time slot, with its people."""
        query, listing = self.query(PageQuery), self.result.listing
        found = listing.find_places(query["search"])
        return Response({"count": len(found), "results": [*map(listing.place, found[page_slice(query)])]})


class TimetableMoves(TimetableView):
    @extend_schema(parameters=[PageQuery], responses=paged(serializers.TimetableMoveSerializer))
    def get(self, request: Request, **route: Any) -> Response:
        """Who was moved after a vote, to leave later rounds what they need."""
        query = self.query(PageQuery)
        return self.page(
            self.result.listing.find_moves(query["search"]), serializers.TimetableMoveSerializer, query
        )


class TimetableExport(TimetableView):
    job_kinds = {"GET": Download}
    differs_by_role = False
    rate_limits = {"GET": "export"}

    @extend_schema(parameters=[serializers.TimetableExportQuery], responses=FILES)
    def get(self, request: Request, **route: Any) -> HttpResponse:
        """The timetable as CSV, a workbook, JSON, or a page to print."""
        query, result = self.query(serializers.TimetableExportQuery), self.result
        key, view = query["format"], query["by"]
        if key in ("csv", "xlsx") and not result.run.has_timetable:
            raise Conflict(
                "This run has no whole timetable to list. The other formats say why.", "no_allocation"
            )
        report = TimetableReport(result.title, result.listing.timetable, view)
        return file_response(key, TIMETABLE_FORMATS[key](report), result.title, f"timetable-{view}")

    def basis(self) -> Basis:
        return replace(super().basis(), query=self.query(serializers.TimetableExportQuery))
