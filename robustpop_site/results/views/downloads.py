"""A result as a file."""

import base64
import hashlib
import re
from dataclasses import replace
from typing import Any

from django.http import HttpResponse
from django.utils import timezone
from django.utils.http import content_disposition_header
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.permissions import AllowAny
from rest_framework.request import Request

from robustpop_site.api.errors import Conflict
from robustpop_site.api.views import ApiView
from robustpop_site.imports.extras import extra_columns
from robustpop_site.jobs.offloading.base import Basis
from robustpop_site.jobs.offloading.kinds import Download
from robustpop_site.results.serializers import ResultExportQuery
from robustpop_site.results.views.base import ResultView
from robustpop_site.runs.draws import count_other_draws
from solver.reports import FORMATS, STYLE, DrawRecord, Extras, Report, verifier_source

STYLE_HASH = base64.b64encode(hashlib.sha256(STYLE.encode()).digest()).decode()
REPORT_POLICY = (
    f"default-src 'none'; style-src 'sha256-{STYLE_HASH}'; img-src data:; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
FILES = {
    (200, form.media_type.partition(";")[0]): OpenApiTypes.OBJECT if key == "json" else OpenApiTypes.BINARY
    for key, form in FORMATS.items()
}


def file_response(key: str, body: bytes, title: str, what: str) -> HttpResponse:
    """`body`, in the format `key`, as a download or a page to print."""
    form = FORMATS[key]
    # Letters, digits and hyphens alone, so that no title can break a header or name a path.
    name = "-".join([*re.findall(r"\w+", title[:60]), what]) + form.suffix
    response = HttpResponse(body, content_type=form.media_type)
    response["Content-Disposition"] = content_disposition_header(key != "html", name) or "inline"
    if key == "html":
        response["Content-Security-Policy"] = REPORT_POLICY
    return response


class Export(ResultView):
    job_kinds = {"GET": Download}
    differs_by_role = False
    rate_limits = {"GET": "export"}

    @extend_schema(parameters=[ResultExportQuery], responses=FILES)
    def get(self, request: Request, **route: Any) -> HttpResponse:
        """The result as CSV, a workbook, JSON with the certificate, or a report to print."""
        key, result = self.query(ResultExportQuery)["format"], self.result
        if key == "csv" and result.matching is None and result.chances is None:
            raise Conflict(
                "This result has no allocation to list. The other formats say why.", "no_allocation"
            )
        report = Report(
            title=result.title,
            names=result.names,
            versions=result.versions,
            solution=result.solution,
            date=result.run.finished_at or timezone.now(),
            extras=self._extras() if key in ("csv", "xlsx") else Extras(),
            pins=result.pins,
            bans=result.bans,
            draws=[DrawRecord(draw.author or "", draw.created_at, draw.seed) for draw in result.draws],
            other_draw_count=count_other_draws(result.run),
        )
        return file_response(key, FORMATS[key].render(report), result.title, "result")

    def _extras(self) -> Extras:
        """They hold such things as addresses, so they are the team's alone, whatever a link shows."""
        if self.result.link:
            return Extras()
        return Extras(*extra_columns(version.pk for version in self.result.rows))

    def basis(self) -> Basis:
        return replace(super().basis(), query=self.query(ResultExportQuery))


class Verifier(ApiView):
    authentication_classes = []
    permission_classes = [AllowAny]

    @extend_schema(responses={(200, "text/x-python"): OpenApiTypes.STR})
    def get(self, request: Request) -> HttpResponse:
        """`verify.py`, which checks a result's JSON download with Python's standard library alone."""
        headers = {"Content-Disposition": content_disposition_header(True, "verify.py")}
        return HttpResponse(verifier_source(), content_type="text/x-python; charset=utf-8", headers=headers)
