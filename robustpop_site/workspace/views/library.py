"""The library and the bin."""

from uuid import UUID

from django.db.models import Count, F, Q
from django.db.models.functions import Lower
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from robustpop_site.api.paging import containing, paged
from robustpop_site.api.views import ApiView
from robustpop_site.jobs.offloading.base import OffloadingView
from robustpop_site.jobs.offloading.kinds import Change
from robustpop_site.library import services
from robustpop_site.library.models import Instance, Tag
from robustpop_site.library.serializers import (
    CopySerializer,
    InstanceEditSerializer,
    InstanceSerializer,
    LibraryQuery,
    MoveSerializer,
    NewInstanceSerializer,
    TagSerializer,
    TeamFilter,
)
from robustpop_site.teams import access
from robustpop_site.teams.models import Role, Team
from robustpop_site.teams.services import destination_team
from robustpop_site.workspace.queries import instances_to_show
from robustpop_site.workspace.services import instances as lifecycle


class LibraryView(ApiView):
    def show(self, id: UUID, status: int = 200) -> Response:
        return Response(
            InstanceSerializer(access.get(self.user, instances_to_show(), id)).data, status=status
        )

    def listing(self, *, binned: bool) -> Response:
        query = self.query(LibraryQuery)
        found = access.visible(self.user, instances_to_show(), binned=binned)
        if "team" in query:
            found = found.filter(team=access.get(self.user, Team, query["team"]))
        for tag in query.get("tag", []):
            found = found.filter(pk__in=Tag.objects.filter(name=tag).values("instance"))
        for word in query["search"].split()[:10]:
            tagged = Tag.objects.filter(containing(word, "name")).values("instance")
            found = found.filter(containing(word, "name", "description") | Q(pk__in=tagged))
        by = query["ordering"].lstrip("-")
        key = Lower("name") if by == "name" else F(by)
        ordered = found.order_by(key.desc() if query["ordering"].startswith("-") else key.asc(), "pk")
        return self.page(ordered, InstanceSerializer, query)


class Instances(LibraryView, OffloadingView):
    job_kinds = {"POST": Change}
    rate_limits = {"POST": "upload"}

    @extend_schema(
        summary="Search the library", parameters=[LibraryQuery], responses=paged(InstanceSerializer)
    )
    def get(self, request: Request) -> Response:
        """Each word of `search` must be in the name, the description or a tag."""
        return self.listing(binned=False)

    @extend_schema(
        summary="Make an instance from JSON",
        request=NewInstanceSerializer,
        responses={201: InstanceSerializer},
    )
    def post(self, request: Request) -> Response:
        """A file in RobustPop's JSON format is a valid body. Other formats go to `uploads/`."""
        body = self.body(NewInstanceSerializer)
        team = destination_team(self.user, body.pop("team", None))
        instance = services.create_instance(team=team, user=self.user, name=body.pop("name", ""), **body)
        return self.show(instance.pk, status=201)


class InstanceDetail(LibraryView):
    @extend_schema(summary="Read an instance", responses=InstanceSerializer)
    def get(self, request: Request, id: UUID) -> Response:
        return self.show(id)

    @extend_schema(
        summary="Edit an instance's details", request=InstanceEditSerializer, responses=InstanceSerializer
    )
    def patch(self, request: Request, id: UUID) -> Response:
        instance = access.get(self.user, Instance, id, need=Role.EDITOR)
        services.edit_instance(instance=instance, user=self.user, **self.body(InstanceEditSerializer))
        return self.show(id)

    @extend_schema(summary="Put an instance in the bin", responses={204: None})
    def delete(self, request: Request, id: UUID) -> Response:
        lifecycle.put_in_bin(instance=access.get(self.user, Instance, id, need=Role.EDITOR), user=self.user)
        return Response(status=204)


class Copy(LibraryView):
    rate_limits = {"POST": "upload"}

    @extend_schema(
        summary="Duplicate an instance, or copy it to another team",
        request=CopySerializer,
        responses={201: InstanceSerializer},
    )
    def post(self, request: Request, id: UUID) -> Response:
        """The copy has every version and no runs. You must be an editor where it goes."""
        instance = access.get(self.user, Instance, id)
        body = self.body(CopySerializer)
        team = destination_team(self.user, body.pop("team", instance.team_id))
        return self.show(lifecycle.copy(instance=instance, user=self.user, team=team, **body).pk, status=201)


class Move(LibraryView):
    @extend_schema(
        summary="Move an instance to another team", request=MoveSerializer, responses=InstanceSerializer
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Runs, comments and share links go with it. You must own its team and be an editor where it goes."""
        instance = access.get(self.user, Instance, id, need=Role.OWNER)
        body = self.body(MoveSerializer)
        team = destination_team(self.user, body.pop("team"))
        lifecycle.move(instance=instance, user=self.user, team=team, **body)
        return self.show(id)


@extend_schema(tags=["instances"])
class Tags(ApiView):
    @extend_schema(
        summary="List tags, the most used first", parameters=[TeamFilter], responses=paged(TagSerializer)
    )
    def get(self, request: Request) -> Response:
        query = self.query(TeamFilter)
        instances = access.visible(self.user, Instance)
        if "team" in query:
            instances = instances.filter(team=access.get(self.user, Team, query["team"]))
        tags = Tag.objects.filter(containing(query["search"], "name"), instance__in=instances.values("pk"))
        counted = tags.values("name").annotate(count=Count("pk")).order_by("-count", "name")
        return self.page(counted, TagSerializer, query)


class Bin(LibraryView):
    @extend_schema(
        summary="List what is in the bin", parameters=[LibraryQuery], responses=paged(InstanceSerializer)
    )
    def get(self, request: Request) -> Response:
        return self.listing(binned=True)


class BinnedInstance(ApiView):
    @extend_schema(summary="Delete an instance in the bin for good", responses={204: None})
    def delete(self, request: Request, id: UUID) -> Response:
        instance = access.get(self.user, Instance, id, need=Role.OWNER, binned=True)
        lifecycle.purge(instances=Instance.objects.filter(pk=id, team=instance.team_id), user=self.user)
        return Response(status=204)


class Restore(LibraryView):
    @extend_schema(summary="Take an instance out of the bin", request=None, responses=InstanceSerializer)
    def post(self, request: Request, id: UUID) -> Response:
        instance = access.get(self.user, Instance, id, need=Role.EDITOR, binned=True)
        lifecycle.restore(instance=instance, user=self.user)
        return self.show(id)


@extend_schema(tags=["bin"])
class TeamBin(ApiView):
    @extend_schema(summary="Empty a team's bin for good", responses={204: None})
    def delete(self, request: Request, id: UUID) -> Response:
        team = access.get(self.user, Team, id, need=Role.OWNER)
        lifecycle.purge(instances=team.instances.all(), user=self.user)
        return Response(status=204)
