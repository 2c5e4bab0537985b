"""Teams with their counts, and their activity."""

from uuid import UUID

from django.db.models import OuterRef, Subquery
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from robustpop_site.api.paging import PageQuery, containing, paged
from robustpop_site.api.views import ApiView
from robustpop_site.library.models import Instance
from robustpop_site.teams import access, services
from robustpop_site.teams.models import Role, Team
from robustpop_site.teams.serializers import (
    ActivityQuery,
    ActivitySerializer,
    DeletionSerializer,
    InvitationTokenSerializer,
    RetentionQuery,
    RetentionSerializer,
    TeamNameSerializer,
    TeamSerializer,
)
from robustpop_site.teams.services import invitations, retention
from robustpop_site.workspace.queries import teams_of
from robustpop_site.workspace.services.accounts import delete_team


class Teams(ApiView):
    @extend_schema(summary="List your teams", parameters=[PageQuery], responses=paged(TeamSerializer))
    def get(self, request: Request) -> Response:
        query = self.query(PageQuery)
        return self.page(
            teams_of(self.user).filter(containing(query["search"], "name")), TeamSerializer, query
        )

    @extend_schema(summary="Make a team", request=TeamNameSerializer, responses={201: TeamSerializer})
    def post(self, request: Request) -> Response:
        team = services.create_team(user=self.user, **self.body(TeamNameSerializer))
        return Response(TeamSerializer(teams_of(self.user).get(pk=team.pk)).data, status=201)


class TeamDetail(ApiView):
    @extend_schema(summary="Read a team", responses=TeamSerializer)
    def get(self, request: Request, id: UUID) -> Response:
        return Response(TeamSerializer(access.get(self.user, teams_of(self.user), id)).data)

    @extend_schema(summary="Rename a team", request=TeamNameSerializer, responses=TeamSerializer)
    def patch(self, request: Request, id: UUID) -> Response:
        team = access.get(self.user, Team, id, need=Role.OWNER)
        services.rename_team(team=team, user=self.user, **self.body(TeamNameSerializer))
        return self.get(request, id)

    @extend_schema(summary="Delete a team whose library and bin are empty", responses={204: None})
    def delete(self, request: Request, id: UUID) -> Response:
        delete_team(team=access.get(self.user, Team, id, need=Role.OWNER))
        return Response(status=204)


class Retention(ApiView):
    @extend_schema(
        summary="List when each instance and poll will be deleted, soonest first",
        parameters=[RetentionQuery],
        responses=paged(DeletionSerializer),
    )
    def get(self, request: Request, id: UUID) -> Response:
        """Those in the bin are included. The list is empty if the team keeps its work for ever."""
        team = access.get(self.user, Team, id)
        query = self.query(RetentionQuery)
        if query.get("days", team.retention_days) != team.retention_days:
            # The team is not saved: its instances only work out their dates from it.
            team.retention_days, team.retention_set_at = query["days"], timezone.now()
        named = containing(query["search"], "name")
        work = [*team.instances.filter(named), *team.polls.filter(named)] if team.retention_days else []
        return self.page(sorted(work, key=lambda row: (row.updated_at, row.pk)), DeletionSerializer, query)

    @extend_schema(summary="Set the retention time", request=RetentionSerializer, responses=TeamSerializer)
    def put(self, request: Request, id: UUID) -> Response:
        """Nothing is deleted until seven days after the team has been given notice of it."""
        team = access.get(self.user, teams_of(self.user), id, need=Role.OWNER)
        retention.set_retention(team=team, user=self.user, **self.body(RetentionSerializer))
        return Response(TeamSerializer(team).data)


class TeamActivity(ApiView):
    @extend_schema(
        summary="List what has happened, newest first",
        parameters=[ActivityQuery],
        responses=paged(ActivitySerializer),
    )
    def get(self, request: Request, id: UUID) -> Response:
        team = access.get(self.user, Team, id)
        query = self.query(ActivityQuery)
        lines = team.activity.filter(
            containing(query["search"], "text", "created_by__name", "imported_author")
        )
        if "instance" in query:
            lines = lines.filter(instance_id=query["instance"])
        still_here = Instance.objects.filter(pk=OuterRef("instance_id"), team=team, binned_at=None)
        lines = lines.annotate(open_instance=Subquery(still_here.values("pk"))).select_related("created_by")
        return self.page(lines.order_by("-created_at", "pk"), ActivitySerializer, query)


class AcceptInvitation(ApiView):
    rate_limits = {"POST": "shared"}

    @extend_schema(summary="Join a team", request=InvitationTokenSerializer, responses=TeamSerializer)
    def post(self, request: Request) -> Response:
        team = invitations.accept(user=self.user, secret=self.body(InvitationTokenSerializer)["token"])
        return Response(TeamSerializer(teams_of(self.user).get(pk=team.pk)).data)
