"""Polls as wholes: making, reading, changing, closing and deleting them."""

from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from robustpop_site.api.paging import containing, paged
from robustpop_site.jobs.offloading.kinds import Change
from robustpop_site.polls.example import create_example
from robustpop_site.polls.models import Poll
from robustpop_site.polls.overview import polls_to_show
from robustpop_site.polls.serializers import requests
from robustpop_site.polls.serializers.replies import PollRowSerializer, PollSerializer
from robustpop_site.polls.services import closing, polls
from robustpop_site.polls.views.base import PollView
from robustpop_site.teams import access
from robustpop_site.teams.models import Role, Team
from robustpop_site.teams.services import destination_team


class Polls(PollView):
    job_kinds = {"POST": Change}
    rate_limits = {"POST": "upload"}

    @extend_schema(summary="List polls", parameters=[requests.PollQuery], responses=paged(PollRowSerializer))
    def get(self, request: Request) -> Response:
        query = self.query(requests.PollQuery)
        rows = access.visible(self.user, polls_to_show()).filter(containing(query["search"], "name"))
        if "team" in query:
            rows = rows.filter(team=access.get(self.user, Team, query["team"]))
        if "instance" in query:
            rows = rows.filter(version__instance=query["instance"])
        return self.page(rows.order_by(query["ordering"], "pk"), PollRowSerializer, query)

    @extend_schema(summary="Make a poll", request=requests.NewPollSerializer, responses={201: PollSerializer})
    def post(self, request: Request) -> Response:
        """With no dates it is open until it is closed. Nothing is mailed until you ask."""
        self.announce_body()
        body = self.body(requests.NewPollSerializer)
        team = destination_team(self.user, body.pop("team", None))
        return self.show(polls.create_poll(team=team, user=self.user, **body).pk, status=201)


class Example(PollView):
    rate_limits = {"POST": "upload"}

    @extend_schema(
        summary="Make the example poll",
        request=requests.ExamplePollSerializer,
        responses={201: PollSerializer},
    )
    def post(self, request: Request) -> Response:
        body = self.body(requests.ExamplePollSerializer)
        team = destination_team(self.user, body.pop("team", None))
        return self.show(create_example(team=team, user=self.user, **body).pk, status=201)


class PollDetail(PollView):
    @extend_schema(summary="Read a poll", responses=PollSerializer)
    def get(self, request: Request, id: UUID) -> Response:
        return self.show(id)

    @extend_schema(
        summary="Change its settings", request=requests.PollSettingsSerializer, responses=PollSerializer
    )
    def patch(self, request: Request, id: UUID) -> Response:
        poll = self.editable(id)
        settings = self.body(requests.PollSettingsSerializer, time_zone=poll.time_zone)
        polls.edit_poll(poll=poll, user=self.user, **settings)
        return self.show(id)

    @extend_schema(summary="Delete a poll for good", responses={204: None})
    def delete(self, request: Request, id: UUID) -> Response:
        """Its people, addresses, links and ballots go with it. The instance that it made stays."""
        polls.delete_poll(poll=access.get(self.user, Poll, id, need=Role.OWNER), user=self.user)
        return Response(status=204)


class Close(PollView):
    job_kinds = {"POST": Change}
    rate_limits = {"POST": "upload"}

    @extend_schema(
        summary="Close a poll, and make a version",
        parameters=[requests.SideQuery],
        request=None,
        responses=PollSerializer,
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Close it again after a late change. In a two-sided poll, `side=supervisor` ends their ranking."""
        poll = self.editable(id)
        self.announce_everyone(poll)
        closing.close(poll=poll, user=self.user, side=self.query(requests.SideQuery)["side"])
        return self.show(id)


class Reopen(PollView):
    @extend_schema(summary="Open it again", request=requests.ReopeningSerializer, responses=PollSerializer)
    def post(self, request: Request, id: UUID) -> Response:
        poll = self.editable(id)
        closing.reopen(
            poll=poll, user=self.user, **self.body(requests.ReopeningSerializer, time_zone=poll.time_zone)
        )
        return self.show(id)
