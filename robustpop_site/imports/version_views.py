"""A version's files: those it came from, exports of it, and an allocation to hold against it."""

import json
import re
from uuid import UUID

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from robustpop_site.api.paging import paged
from robustpop_site.api.parsers import JSONParser
from robustpop_site.api.views import ApiView
from robustpop_site.imports import inputs
from robustpop_site.imports.allocations import read_allocation
from robustpop_site.imports.extras import extra_columns
from robustpop_site.imports.models import Origin, OriginalFile
from robustpop_site.imports.parsers import FileParser
from robustpop_site.imports.serializers import (
    OriginSerializer,
    OwnNumbersSerializer,
    ReadAllocationSerializer,
    RepairSerializer,
)
from robustpop_site.imports.views import matching_repairs
from robustpop_site.jobs import allowance
from robustpop_site.jobs.offloading.base import Basis, OffloadingView
from robustpop_site.jobs.offloading.kinds import Download, Table
from robustpop_site.library.contents import load_version
from robustpop_site.library.models import Instance, Version
from robustpop_site.library.views import VersionView
from robustpop_site.teams import access
from solver.formats import WRITERS, Extras, own_numbers, write

WARNINGS_HEADER = "X-Export-Warnings"
RECENT_VERSIONS = 20
# An original needs no work. It goes through the store only if it is too large to send in one piece.
BYTES_A_PAIR = 500


def attachment(data: bytes, name: str, media_type: str) -> HttpResponse:
    disposition = content_disposition_header(True, name) or "attachment"
    return HttpResponse(data, content_type=media_type, headers={"Content-Disposition": disposition})


class VersionExport(VersionView):
    job_kinds = {"GET": Download}
    rate_limits = {"GET": "export"}

    @extend_schema(
        summary="Download a version",
        parameters=[
            inputs.VersionExportQuery,
            OpenApiParameter(
                WARNINGS_HEADER,
                str,
                "header",
                response=[200],
                description="A JSON list of what the format cannot hold.",
            ),
        ],
        responses={
            (200, writer.media_type.partition(";")[0]): OpenApiTypes.OBJECT
            if key == "json"
            else OpenApiTypes.BINARY
            for key, writer in WRITERS.items()
        },
    )
    def get(self, request: Request, id: UUID) -> HttpResponse:
        version = access.get(self.user, Version, id)
        written = write(load_version(version), self.query(inputs.VersionExportQuery)["format"])
        name = "-".join(re.findall(r"\w+", f"{version.instance.name[:60]} {version.name[:40]}")) or "instance"
        response = attachment(written.data, name + written.suffix, written.media_type)
        response[WARNINGS_HEADER] = json.dumps([warning[:160] for warning in written.warnings])
        return response


class VersionOrigin(ApiView):
    @extend_schema(summary="See the files that a version came from", responses=OriginSerializer)
    def get(self, request: Request, id: UUID) -> Response:
        version = access.get(self.user, Version, id)
        origin = Origin.objects.filter(version=version).values("options", "report").first()
        files = version.original_files.defer("data")
        return Response(
            OriginSerializer({"files": files, **(origin or {"options": {}, "report": None})}).data
        )


class VersionOwnNumbers(VersionView):
    job_kinds = {"GET": Table}

    @extend_schema(summary="See how many places each person asks for", responses=OwnNumbersSerializer)
    def get(self, request: Request, id: UUID) -> Response:
        """From a column of the version's file with a heading such as `Number of courses`."""
        version = access.get(self.user, Version, id)
        people = load_version(version).agent_index
        headings, rows = extra_columns([version.pk])
        found = own_numbers(Extras(headings, {name: cells for name, cells in rows.items() if name in people}))
        return Response(OwnNumbersSerializer(found).data)


class VersionRepairs(ApiView):
    @extend_schema(
        summary="List the repairs made in reading a version",
        parameters=[inputs.RepairQuery],
        responses=paged(RepairSerializer),
    )
    def get(self, request: Request, id: UUID) -> Response:
        origin = Origin.objects.filter(version=access.get(self.user, Version, id))
        blob, query = origin.values_list("repairs", flat=True).first(), self.query(inputs.RepairQuery)
        return self.page(matching_repairs(blob, query), RepairSerializer, query)


class OriginalDownload(OffloadingView):
    job_kinds = {"GET": Download}
    rate_limits = {"GET": "export"}

    @extend_schema(
        summary="Download an original file",
        responses={(200, "application/octet-stream"): OpenApiTypes.BINARY},
    )
    def get(self, request: Request, id: UUID) -> HttpResponse:
        file = access.get(self.user, OriginalFile.objects.defer("data"), id)
        allowance.spend(file.size // BYTES_A_PAIR)
        name = file.name if "." in file.name else f"{file.name}.txt"
        return attachment(bytes(file.data), name, "application/octet-stream")

    def basis(self) -> Basis:
        version = access.get(self.user, OriginalFile.objects.defer("data"), self.kwargs["id"]).version
        return Basis(version.instance.team_id, [version], query=())


class AllocationFile(OffloadingView):
    job_kinds = {"POST": Table}
    parser_classes = [FileParser, JSONParser]
    rate_limits = {"POST": "upload"}

    @extend_schema(
        summary="Read an allocation from a file",
        request=inputs.AllocationFileSerializer,
        responses=ReadAllocationSerializer,
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Names are matched to those of the instance's recent versions. Nothing is stored."""
        versions = list(access.get(self.user, Instance, id).versions.order_by("-number")[:RECENT_VERSIONS])
        source = self.body(inputs.AllocationFileSerializer)["source"]
        return Response(
            ReadAllocationSerializer(read_allocation(source.data, source.name, versions[::-1])).data
        )
