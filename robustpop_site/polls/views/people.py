"""A poll's people and supervisors, and lists entered on their behalf."""

from uuid import UUID

from django.db.models import Q
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from robustpop_site.api.paging import containing, paged
from robustpop_site.jobs.offloading.kinds import Change
from robustpop_site.polls import lists
from robustpop_site.polls.ballots import Ballot
from robustpop_site.polls.models import Mail, MailState, Place, Poll
from robustpop_site.polls.serializers import requests
from robustpop_site.polls.serializers.replies import ParticipantSerializer, PollBallotSerializer
from robustpop_site.polls.services import answers, changes, roster
from robustpop_site.polls.views.ballots import show_ballot
from robustpop_site.polls.views.base import PollView
from robustpop_site.teams import access

FILTERS = {
    "all": Q(),
    "answered": Q(answered_at__isnull=False),
    "waiting": Q(answered_at=None),
    "affected": ~Q(lost=[]),
    "failed": Q(pk__in=Mail.objects.filter(state=MailState.FAILED).values("participant")),
}


class People(PollView):
    job_kinds = {"POST": Change}
    rate_limits = {"POST": "upload"}

    @extend_schema(
        summary="List a poll's people or supervisors",
        parameters=[requests.ParticipantQuery],
        responses=paged(ParticipantSerializer),
    )
    def get(self, request: Request, id: UUID) -> Response:
        poll, query = access.get(self.user, Poll, id), self.query(requests.ParticipantQuery)
        rows = poll.participants.filter(
            FILTERS[query["show"]], containing(query["search"], "name", "email"), side=query["side"]
        )
        rows = rows.order_by(query["ordering"], "position").prefetch_related("mails")
        if "place" not in query:
            return self.page(rows, ParticipantSerializer, query)
        place = access.get(self.user, Place.objects.filter(poll=poll), query["place"])
        holders = [row for row in rows if place.name in lists.names_in(row.ranking)]
        return self.page(holders, ParticipantSerializer, query)

    @extend_schema(
        summary="Add people",
        request=requests.NewPollPeopleSerializer,
        responses={201: paged(ParticipantSerializer)},
    )
    def post(self, request: Request, id: UUID) -> Response:
        poll = self.editable(id)
        self.announce_body(poll)
        added = roster.add_people(poll=poll, user=self.user, **self.body(requests.NewPollPeopleSerializer))
        rows = poll.people.filter(position__range=(added[0].position, added[-1].position))
        shown = ParticipantSerializer(rows.prefetch_related("mails"), many=True).data
        return Response({"count": len(shown), "results": shown}, status=201)


class ParticipantDetail(PollView):
    @extend_schema(
        summary="Change a person or supervisor",
        request=requests.ParticipantChangeSerializer,
        responses=ParticipantSerializer,
    )
    def patch(self, request: Request, id: UUID) -> Response:
        """If their link has been mailed, a new address replaces the link."""
        row = self.editable_participant(id)
        changes.edit_participant(
            participant=row, user=self.user, **self.body(requests.ParticipantChangeSerializer)
        )
        return Response(ParticipantSerializer(row).data)

    @extend_schema(summary="Withdraw a person", responses={204: None})
    def delete(self, request: Request, id: UUID) -> Response:
        changes.withdraw_person(person=self.editable_participant(id), user=self.user)
        return Response(status=204)


class OnBehalf(PollView):
    @extend_schema(summary="Read someone's ballot, as they see it", responses=PollBallotSerializer)
    def get(self, request: Request, id: UUID) -> Response:
        return show_ballot(Ballot(self.editable_participant(id)), to_organiser=True)

    @extend_schema(
        summary="Enter a list for them", request=requests.AnswerSerializer, responses=PollBallotSerializer
    )
    def put(self, request: Request, id: UUID) -> Response:
        """It is marked as entered on their behalf. This works after the close too."""
        row = self.editable_participant(id)
        body = self.body(requests.AnswerSerializer)
        ballot = answers.answer_on_behalf(
            participant=row, user=self.user, ranking=body["list"], revision=body.get("revision")
        )
        return show_ballot(ballot, to_organiser=True)
