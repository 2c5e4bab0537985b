"""Downloading and importing a team's archive."""

import re
import tempfile
from functools import partial
from typing import Any
from uuid import UUID

from django.conf import settings
from django.core.exceptions import ObjectDoesNotExist
from django.http import FileResponse
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from robustpop_site.api.errors import Conflict
from robustpop_site.archive import members, services, writing
from robustpop_site.jobs.offloading import threads
from robustpop_site.jobs.offloading.base import Basis, OffloadingView
from robustpop_site.jobs.offloading.kinds import Change, Download
from robustpop_site.runs.models import Run
from robustpop_site.teams import access
from robustpop_site.teams.models import Role, Team


class ArchiveUploadSerializer(serializers.Serializer):
    file = serializers.FileField()


class ArchiveCountsSerializer(serializers.Serializer):
    instances = serializers.IntegerField()
    versions = serializers.IntegerField()
    runs = serializers.IntegerField()


class Archive(OffloadingView):
    job_kinds = {"GET": Download, "POST": Change}
    parser_classes = [MultiPartParser]
    rate_limits = {"GET": "archive", "POST": "archive"}

    def perform_authentication(self, request: Request) -> None:
        """The CSRF check parses the body, so its length is looked at first."""
        declared = str(request.META.get("CONTENT_LENGTH", ""))
        if declared.isdecimal() and int(declared[:20]) > settings.MAX_ARCHIVE_BYTES:
            raise members.too_large()
        super().perform_authentication(request)

    @extend_schema(
        summary="Download the team's whole library", responses={(200, "application/zip"): OpenApiTypes.BINARY}
    )
    def get(self, request: Request, id: UUID) -> FileResponse:
        team = access.get(self.user, Team, id, need=Role.EDITOR)
        file = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
        try:
            writing.write(team, file)
        except ObjectDoesNotExist:
            file.close()
            raise Conflict("Something was deleted while the archive was being made. Try again.") from None
        file.seek(0)
        name = "-".join(["robustpop", *re.findall(r"\w+", team.name[:60]), f"{timezone.now():%Y-%m-%d}.zip"])
        return FileResponse(file, as_attachment=True, filename=name, content_type="application/zip")

    @extend_schema(
        summary="Import an archive into the team",
        request=ArchiveUploadSerializer,
        responses={201: ArchiveCountsSerializer},
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Everything in it is added, with new ids, or else nothing is."""
        team = access.get(self.user, Team, id, need=Role.EDITOR)
        source = self.body(ArchiveUploadSerializer)["file"]
        return Response(services.import_archive(source=source, team=team, user=self.user), status=201)

    def basis(self) -> Basis:
        team = access.get(self.user, Team, self.kwargs["id"], need=Role.EDITOR)
        instances = list(team.instances.order_by("pk"))
        runs = Run.objects.filter(instance__team=team).only("pk").order_by("pk")
        sources = [*instances, *runs, *team.polls.order_by("pk")]
        return Basis(team.pk, sources, writing.fingerprint(team, instances), query=())

    def finalize_response(self, request: Request, response: Response, *args: Any, **kwargs: Any) -> Response:
        """Each download is noted, be the file new or stored."""
        if request.method == "GET" and response.status_code == 200 and self.job is None:
            threads.query(partial(services.note_download, team_id=kwargs["id"], user=self.user))
        return super().finalize_response(request, response, *args, **kwargs)
