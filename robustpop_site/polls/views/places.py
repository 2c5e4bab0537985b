"""A poll's places, with the demand for each."""

from collections.abc import Iterable
from operator import attrgetter
from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from robustpop_site.api.paging import paged
from robustpop_site.jobs.offloading.kinds import Change
from robustpop_site.polls.models import Place, Poll
from robustpop_site.polls.overview import with_demand
from robustpop_site.polls.serializers import requests
from robustpop_site.polls.serializers.replies import PollPlaceSerializer, WithdrawalSerializer
from robustpop_site.polls.services import changes, roster
from robustpop_site.polls.views.base import PollView
from robustpop_site.teams import access
from robustpop_site.teams.models import Role


def _shown(poll: Poll, places: Iterable[Place]) -> list[object]:
    wanted = set(places)
    return [PollPlaceSerializer(place).data for place in with_demand(poll) if place in wanted]


class Places(PollView):
    job_kinds = {"POST": Change}
    rate_limits = {"POST": "upload"}

    @extend_schema(
        summary="List a poll's places",
        parameters=[requests.PollPlaceQuery],
        responses=paged(PollPlaceSerializer),
    )
    def get(self, request: Request, id: UUID) -> Response:
        poll, query = access.get(self.user, Poll, id), self.query(requests.PollPlaceQuery)
        wanted, ordering = query["search"].casefold(), query["ordering"]
        places = [row for row in with_demand(poll) if wanted in f"{row}\n{row.supervisor or ''}".casefold()]
        places.sort(key=attrgetter(ordering.lstrip("-")), reverse=ordering.startswith("-"))
        return self.page(places, PollPlaceSerializer, query)

    @extend_schema(
        summary="Add places",
        request=requests.NewPollPlacesSerializer,
        responses={201: paged(PollPlaceSerializer)},
    )
    def post(self, request: Request, id: UUID) -> Response:
        poll = self.editable(id)
        self.announce_body(poll)
        added = roster.add_places(poll=poll, user=self.user, **self.body(requests.NewPollPlacesSerializer))
        return Response({"count": len(added), "results": _shown(poll, added)}, status=201)


class PlaceDetail(PollView):
    @extend_schema(
        summary="Change a place", request=requests.PollPlaceChangeSerializer, responses=PollPlaceSerializer
    )
    def patch(self, request: Request, id: UUID) -> Response:
        place = access.get(self.user, Place, id, need=Role.EDITOR)
        changes.edit_place(place=place, user=self.user, **self.body(requests.PollPlaceChangeSerializer))
        return Response(_shown(place.poll, [place])[0])

    @extend_schema(summary="Withdraw a place", responses={200: WithdrawalSerializer})
    def delete(self, request: Request, id: UUID) -> Response:
        """It leaves every list that holds it."""
        place = access.get(self.user, Place, id, need=Role.EDITOR)
        return Response(
            {"affected": [row.name for row in changes.withdraw_place(place=place, user=self.user)]}
        )
