"""Teams, their members and their activity."""

from uuid import UUID

from django.db.models import Case, F, When
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from robustpop_site.api.paging import PageQuery, containing, paged
from robustpop_site.api.views import ApiView
from robustpop_site.teams import access, members, services
from robustpop_site.teams.models import Membership, Role, Team
from robustpop_site.teams.queries import teams_of
from robustpop_site.teams.serializers import (
    ActivityQuery,
    ActivitySerializer,
    HandOverSerializer,
    MemberSerializer,
    RoleSerializer,
    TeamNameSerializer,
    TeamSerializer,
)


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
        services.delete_team(team=access.get(self.user, Team, id, need=Role.OWNER))
        return Response(status=204)


class Members(ApiView):
    @extend_schema(summary="List a team's members", parameters=[PageQuery], responses=paged(MemberSerializer))
    def get(self, request: Request, id: UUID) -> Response:
        team = access.get(self.user, Team, id)
        query = self.query(PageQuery)
        found = team.memberships.filter(containing(query["search"], "user__name", "user__email"))
        return self.page(found.select_related("user").order_by("created_at", "pk"), MemberSerializer, query)


@extend_schema(tags=["teams"])
class MemberDetail(ApiView):
    @extend_schema(summary="Change a member's role", request=RoleSerializer, responses=MemberSerializer)
    def patch(self, request: Request, id: UUID) -> Response:
        member = access.get(self.user, Membership, id, need=Role.OWNER)
        members.change_role(member=member, user=self.user, **self.body(RoleSerializer))
        return Response(MemberSerializer(member, context={"request": request}).data)

    @extend_schema(summary="Remove a member", responses={204: None})
    def delete(self, request: Request, id: UUID) -> Response:
        members.remove(member=access.get(self.user, Membership, id, need=Role.OWNER), user=self.user)
        return Response(status=204)


class Leave(ApiView):
    @extend_schema(summary="Leave a team", request=None, responses={204: None})
    def post(self, request: Request, id: UUID) -> Response:
        """The only owner gets a 409."""
        team = access.get(self.user, Team, id)
        members.remove(member=get_object_or_404(team.memberships, user=self.user), user=self.user)
        return Response(status=204)


class HandOver(ApiView):
    @extend_schema(
        summary="Make someone the owner in your place", request=HandOverSerializer, responses={204: None}
    )
    def post(self, request: Request, id: UUID) -> Response:
        """You stay in the team as an editor."""
        team = access.get(self.user, Team, id, need=Role.OWNER)
        member = access.get(self.user, team.memberships.all(), self.body(HandOverSerializer)["member"])
        members.hand_over(to=member, user=self.user)
        return Response(status=204)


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
            lines = lines.filter(instance=query["instance"])
        still_here = When(instance__team=team, instance__binned_at__isnull=True, then=F("instance"))
        lines = lines.annotate(open_instance=Case(still_here)).select_related("created_by")
        return self.page(lines.order_by("-created_at", "pk"), ActivitySerializer, query)
