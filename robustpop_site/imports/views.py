"""Uploads: send files, look at what was understood, answer questions, and save."""

from typing import Any
from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

import solver
from robustpop_site.api.paging import paged
from robustpop_site.api.parsers import JSONParser
from robustpop_site.imports import blobs, inputs, services
from robustpop_site.imports.models import State, Upload, UploadResult
from robustpop_site.imports.parsers import FileParser
from robustpop_site.imports.serializers import RepairSerializer, UploadSerializer
from robustpop_site.imports.services import saving
from robustpop_site.imports.services.uploads import Naming
from robustpop_site.jobs import allowance
from robustpop_site.jobs.offloading.base import Basis, OffloadingView
from robustpop_site.jobs.offloading.kinds import Change, Table
from robustpop_site.library import rows
from robustpop_site.library.models import Instance
from robustpop_site.library.serializers import (
    AgentQuery,
    JobQuery,
    VersionAgentSerializer,
    VersionJobSerializer,
)
from robustpop_site.teams import access
from robustpop_site.teams.models import Role
from robustpop_site.teams.services import destination_team


def matching_repairs(blob: bytes | memoryview | None, query: dict[str, Any]) -> list[blobs.StoredRepair]:
    repairs = blobs.unpack_repairs(blob) if blob else []
    text = query["search"].casefold()
    return [
        r for r in repairs if query.get("kind", r["kind"]) == r["kind"] and text in r["message"].casefold()
    ]


def announce_loading(upload: Upload) -> None:
    if upload.state == State.READY:
        counts = upload.report["summary"]
        allowance.spend(max(counts["pair_count"], counts["agent_count"], counts["job_count"]), on=upload)


class UploadView(OffloadingView):
    """Drafts are for those who may edit."""

    def upload(self, id: UUID) -> Upload:
        upload = access.get(self.user, Upload, id)
        if upload.instance_id:  # It may have been binned, or moved to another team.
            access.get(self.user, Instance, upload.instance_id)
        access.require(upload, Role.EDITOR)
        return upload

    def part(self, id: UUID, field: str) -> bytes | None:
        """None unless the upload is ready to save. Its previews are then empty."""
        upload = self.upload(id)
        announce_loading(upload)
        return UploadResult.objects.filter(upload=upload).values_list(field, flat=True).first()

    def contents(self, id: UUID) -> solver.Instance:
        if blob := self.part(id, "contents"):
            return solver.Instance.from_bytes(bytes(blob))
        return solver.Instance.from_dict({"model": "one-sided", "agents": {}})

    def show(self, id: UUID, status: int = 200) -> Response:
        return Response(UploadSerializer(self.upload(id)).data, status=status)

    def basis(self) -> Basis:
        upload = self.upload(self.kwargs["id"])
        return Basis(upload.team_id, [upload], facts=[upload.revision, upload.state])


class Uploads(UploadView):
    parser_classes = [FileParser, JSONParser]
    rate_limits = {"POST": "upload"}

    @extend_schema(
        summary="Upload or paste preferences",
        request=inputs.NewUploadSerializer,
        responses={201: UploadSerializer},
    )
    def post(self, request: Request) -> Response:
        """Small files are read at once. A large one is `queued`: ask for it until its state moves on."""
        body = self.body(inputs.NewUploadSerializer)
        instance = None
        if body.get("instance"):
            instance = access.get(self.user, Instance, body["instance"], need=Role.EDITOR)
        team = destination_team(self.user, body.get("team"))
        naming = Naming(name=body.get("name", ""), version_name=body.get("version_name", ""))
        upload = services.create(
            user=self.user,
            team=instance.team if instance else team,
            instance=instance,
            files=body["files"],
            options=body.get("options", {}) | ({"model": body["model"]} if "model" in body else {}),
            save_as=naming if body["save"] else None,
        )
        upload = self.upload(upload.pk)
        if body["save"] and upload.state in (State.QUESTION, State.INVALID):
            services.discard(upload=upload)
            raise solver.InputError(solver.Problem(**problem) for problem in upload.report["problems"])
        return Response(UploadSerializer(upload).data, status=201)


class UploadDetail(UploadView):
    parser_classes = [FileParser, JSONParser]
    rate_limits = {"PATCH": "upload"}

    @extend_schema(summary="See how an upload was read", responses=UploadSerializer)
    def get(self, request: Request, id: UUID) -> Response:
        return self.show(id)

    @extend_schema(
        summary="Change an upload's files or options",
        request=inputs.UploadChangeSerializer,
        responses=UploadSerializer,
    )
    def patch(self, request: Request, id: UUID) -> Response:
        upload, body = self.upload(id), self.body(inputs.UploadChangeSerializer)
        services.revise(
            upload=upload, files=body["files"], remove=body.get("remove", ()), options=body.get("options")
        )
        return self.show(id)

    @extend_schema(summary="Discard an upload", responses={204: None})
    def delete(self, request: Request, id: UUID) -> Response:
        """A version that was saved from it stays."""
        services.discard(upload=self.upload(id))
        return Response(status=204)


class UploadSave(UploadView):
    job_kinds = {"POST": Change}

    @extend_schema(
        summary="Save an upload as an instance or a version",
        request=inputs.UploadSaveSerializer,
        responses=UploadSerializer,
    )
    def post(self, request: Request, id: UUID) -> Response:
        upload = self.upload(id)
        announce_loading(upload)
        saving.save(upload=upload, user=self.user, **self.body(inputs.UploadSaveSerializer))
        return self.show(id)


class UploadAgents(UploadView):
    job_kinds = {"GET": Table}

    @extend_schema(
        summary="Preview an upload's agents", parameters=[AgentQuery], responses=paged(VersionAgentSerializer)
    )
    def get(self, request: Request, id: UUID) -> Response:
        contents, query = self.contents(id), self.query(AgentQuery)
        return Response(rows.agents(contents, query))


class UploadJobs(UploadView):
    job_kinds = {"GET": Table}

    @extend_schema(
        summary="Preview an upload's jobs", parameters=[JobQuery], responses=paged(VersionJobSerializer)
    )
    def get(self, request: Request, id: UUID) -> Response:
        contents, query = self.contents(id), self.query(JobQuery)
        return Response(rows.jobs(contents, query))


class UploadRepairs(UploadView):
    job_kinds = {"GET": Table}

    @extend_schema(
        summary="List an upload's repairs", parameters=[inputs.RepairQuery], responses=paged(RepairSerializer)
    )
    def get(self, request: Request, id: UUID) -> Response:
        blob, query = self.part(id, "repairs"), self.query(inputs.RepairQuery)
        return self.page(matching_repairs(blob, query), RepairSerializer, query)
