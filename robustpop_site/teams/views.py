"""A team's members."""

from uuid import UUID

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from robustpop_site.api.paging import PageQuery, containing, paged
from robustpop_site.api.views import ApiView
from robustpop_site.teams import access
from robustpop_site.teams.models import Membership, Role, Team
from robustpop_site.teams.serializers import (
    HandOverSerializer,
    MemberSerializer,
    RoleSerializer,
)
from robustpop_site.teams.services import members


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
