"""Publishing an allocation to a poll's links."""

from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from robustpop_site.jobs.offloading.kinds import Analysis, Change, Table
from robustpop_site.polls.models import MailKind, Poll
from robustpop_site.polls.serializers.replies import (
    LateChangeSerializer,
    PollSerializer,
    PublishingPreviewSerializer,
)
from robustpop_site.polls.serializers.requests import AllocationChoice, PublishingSerializer
from robustpop_site.polls.services import mailing, publishing
from robustpop_site.polls.views.base import PollView
from robustpop_site.runs.models import Run
from robustpop_site.teams import access


class Publish(PollView):
    job_kinds = {"GET": Table, "POST": Change}

    @extend_schema(
        summary="See whose place would change",
        parameters=[AllocationChoice],
        responses=PublishingPreviewSerializer,
    )
    def get(self, request: Request, id: UUID) -> Response:
        poll, query = access.get(self.user, Poll, id), self.query(AllocationChoice)
        run = access.get(self.user, Run, query["run"])
        self.announce_everyone(poll)
        draw = publishing.draw_of(run, query.get("draw"))
        return Response(publishing.preview(poll=poll, run=run, draw=draw))

    @extend_schema(summary="Publish a run or a draw", request=PublishingSerializer, responses=PollSerializer)
    def post(self, request: Request, id: UUID) -> Response:
        """Each link then shows its holder's place. It replaces whatever was published before."""
        poll = self.editable(id)
        self.announce_everyone(poll)
        body = self.body(PublishingSerializer)
        run = access.get(self.user, Run, body["run"])
        if body["mail"]:
            mailing.require_mail()
        draw = publishing.draw_of(run, body.get("draw"))
        changed = publishing.publish(poll=poll, user=self.user, run=run, draw=draw)
        if body["mail"]:
            letters = [(person, MailKind.RESULT.value) for person in changed]
            mailing.send(poll=poll, user=self.user, letters=letters, site=self.site)
        return self.show(id)

    @extend_schema(summary="Withdraw the published result", responses={204: None})
    def delete(self, request: Request, id: UUID) -> Response:
        publishing.withdraw(poll=self.editable(id), user=self.user)
        return Response(status=204)


class LateChange(PollView):
    job_kinds = {"GET": Analysis}

    @extend_schema(summary="Ask whether a late change upsets the allocation", responses=LateChangeSerializer)
    def get(self, request: Request, id: UUID) -> Response:
        poll = access.get(self.user, Poll, id)
        self.announce_everyone(poll)
        if (earlier := publishing.earlier_allocation(poll)) is None:
            return Response({"run": None, "stands": False, "pins": [], "bans": []})
        rules = publishing.rules_that_carry_over(poll, earlier.run)
        return Response({"run": earlier.run.pk, "stands": publishing.still_stands(poll, earlier), **rules})
