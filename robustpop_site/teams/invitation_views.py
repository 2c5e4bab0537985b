"""Making, previewing and withdrawing invitations."""

from uuid import UUID

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from robustpop_site.api.links import public_url
from robustpop_site.api.paging import PageQuery, containing, paged
from robustpop_site.api.views import ApiView
from robustpop_site.teams import access
from robustpop_site.teams.models import Invitation, Role, Team
from robustpop_site.teams.serializers import (
    CreatedInvitationSerializer,
    InvitationPreviewSerializer,
    InvitationSerializer,
    InvitationTokenSerializer,
    NewInvitationSerializer,
)
from robustpop_site.teams.services import invitations


@extend_schema(tags=["invitations"])
class Invitations(ApiView):
    rate_limits = {"POST": "invitation"}

    @extend_schema(
        summary="List open invitations", parameters=[PageQuery], responses=paged(InvitationSerializer)
    )
    def get(self, request: Request, id: UUID) -> Response:
        team = access.get(self.user, Team, id, need=Role.OWNER)
        query = self.query(PageQuery)
        found = team.invitations.filter(containing(query["search"], "email"), expires_at__gt=timezone.now())
        return self.page(
            found.select_related("created_by").order_by("-created_at"), InvitationSerializer, query
        )

    @extend_schema(
        summary="Invite someone",
        request=NewInvitationSerializer,
        responses={201: CreatedInvitationSerializer},
    )
    def post(self, request: Request, id: UUID) -> Response:
        team = access.get(self.user, Team, id, need=Role.OWNER)
        invitation, secret = invitations.invite(
            team=team, user=self.user, **self.body(NewInvitationSerializer)
        )
        url = public_url(request, f"/invite/{secret}")
        made = {
            "invitation": invitation,
            "token": secret,
            "url": url,
            "mailed": invitations.mail(invitation, url),
        }
        return Response(CreatedInvitationSerializer(made).data, status=201)


class InvitationDetail(ApiView):
    @extend_schema(summary="Withdraw an invitation", responses={204: None})
    def delete(self, request: Request, id: UUID) -> Response:
        invitations.withdraw(
            invitation=access.get(self.user, Invitation, id, need=Role.OWNER), user=self.user
        )
        return Response(status=204)


class Preview(ApiView):
    permission_classes = [AllowAny]
    rate_limits = {"GET": "shared"}

    @extend_schema(
        summary="See what an invitation offers",
        parameters=[InvitationTokenSerializer],
        responses=InvitationPreviewSerializer,
    )
    def get(self, request: Request) -> Response:
        invitation = invitations.find(self.query(InvitationTokenSerializer)["token"])
        return Response(InvitationPreviewSerializer(invitation).data)
