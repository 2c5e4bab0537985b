"""Versions, and their agents and jobs."""

from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from robustpop_site.api.paging import containing, paged
from robustpop_site.api.views import ApiView
from robustpop_site.jobs.offloading.base import Basis, OffloadingView
from robustpop_site.jobs.offloading.kinds import Change, Table
from robustpop_site.library import rows, services
from robustpop_site.library.contents import load_version
from robustpop_site.library.models import Instance, Version
from robustpop_site.library.serializers import (
    AgentQuery,
    GroupQuery,
    JobQuery,
    NewVersionSerializer,
    VersionAgentSerializer,
    VersionGroupSerializer,
    VersionJobSerializer,
    VersionQuery,
    VersionSerializer,
)
from robustpop_site.teams import access
from robustpop_site.teams.models import Role


@extend_schema(tags=["versions"])
class Versions(OffloadingView):
    job_kinds = {"POST": Change}
    rate_limits = {"POST": "upload"}

    @extend_schema(
        summary="List an instance's versions", parameters=[VersionQuery], responses=paged(VersionSerializer)
    )
    def get(self, request: Request, id: UUID) -> Response:
        instance = access.get(self.user, Instance, id)
        query = self.query(VersionQuery)
        found = instance.versions.filter(containing(query["search"], "name", "note")).select_related(
            "created_by"
        )
        return self.page(found.order_by(query["ordering"]), VersionSerializer, query)

    @extend_schema(
        summary="Add a version from JSON", request=NewVersionSerializer, responses={201: VersionSerializer}
    )
    def post(self, request: Request, id: UUID) -> Response:
        """A file in RobustPop's JSON format is a valid body. Without `model`, the instance's is used."""
        instance = access.get(self.user, Instance, id, need=Role.EDITOR)
        body = self.body(NewVersionSerializer, default_model=instance.model)
        version = services.add_version(instance=instance, user=self.user, **body)
        return Response(VersionSerializer(version).data, status=201)


class VersionDetail(ApiView):
    @extend_schema(summary="Read a version's details", responses=VersionSerializer)
    def get(self, request: Request, id: UUID) -> Response:
        return Response(VersionSerializer(access.get(self.user, Version, id)).data)


class VersionView(OffloadingView):
    """Reads the contents of the version in its path."""

    job_kinds = {"GET": Table}

    def basis(self) -> Basis:
        version = access.get(self.user, Version, self.kwargs["id"])
        return Basis(version.instance.team_id, [version], facts=version.instance.name)


class Agents(VersionView):
    @extend_schema(
        summary="List a version's agents", parameters=[AgentQuery], responses=paged(VersionAgentSerializer)
    )
    def get(self, request: Request, id: UUID) -> Response:
        version = access.get(self.user, Version, id)
        return Response(rows.agents(load_version(version), self.query(AgentQuery)))


class Jobs(VersionView):
    @extend_schema(
        summary="List a version's jobs", parameters=[JobQuery], responses=paged(VersionJobSerializer)
    )
    def get(self, request: Request, id: UUID) -> Response:
        version = access.get(self.user, Version, id)
        return Response(rows.jobs(load_version(version), self.query(JobQuery)))


class Groups(VersionView):
    @extend_schema(
        summary="List a version's groups", parameters=[GroupQuery], responses=paged(VersionGroupSerializer)
    )
    def get(self, request: Request, id: UUID) -> Response:
        version = access.get(self.user, Version, id)
        return Response(rows.groups(load_version(version), self.query(GroupQuery)))
