"""Getting links to their owners. A link opens a ballot, so only editors see one."""

from uuid import UUID

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from robustpop_site.polls.links import link_to, mail_merge
from robustpop_site.polls.models import Participant, Side
from robustpop_site.polls.overview import due_for
from robustpop_site.polls.serializers.replies import MailedSerializer, PollLinkSerializer, PollLinksSerializer
from robustpop_site.polls.serializers.requests import LinkChangeSerializer, MailingSerializer, SideQuery
from robustpop_site.polls.services import changes, mailing
from robustpop_site.polls.views.base import PollView
from robustpop_site.teams import access


def _link(row: Participant, site: str) -> dict[str, object]:
    return {"id": row.pk, "name": row.name, "email": row.email, "token": row.token, "url": link_to(row, site)}


class Links(PollView):
    @extend_schema(summary="Get everyone's link", request=None, responses=PollLinksSerializer)
    def post(self, request: Request, id: UUID) -> Response:
        """They are the same each time, unless one has been replaced. Nothing is mailed."""
        poll, site = self.editable(id), self.site
        results = [_link(row, site) for row in poll.people]
        supervisors = [_link(row, site) for row in poll.supervisors] if poll.two_sided else []
        return Response({"count": len(results), "results": results, "supervisors": supervisors})


class LinksFile(PollView):
    rate_limits = {"GET": "export"}

    @extend_schema(
        summary="Download the links, for a mail merge",
        parameters=[SideQuery],
        responses={(200, "text/csv"): OpenApiTypes.BINARY},
    )
    def get(self, request: Request, id: UUID) -> HttpResponse:
        poll, side = self.editable(id), self.query(SideQuery)["side"]
        name = "links.csv" if side == Side.PERSON else "supervisors-links.csv"
        return HttpResponse(
            mail_merge(poll.participants.filter(side=side), self.site),
            content_type="text/csv; charset=utf-8",
            headers={"Content-Disposition": content_disposition_header(True, name)},
        )


class OneLink(PollView):
    @extend_schema(
        summary="Get or replace one link", request=LinkChangeSerializer, responses=PollLinkSerializer
    )
    def post(self, request: Request, id: UUID) -> Response:
        row = self.editable_participant(id)
        if self.body(LinkChangeSerializer)["replace"]:
            changes.replace_link(participant=row, user=self.user)
        return Response(_link(row, self.site))


class Mailings(PollView):
    @extend_schema(
        summary="Invite, remind, or mail results", request=MailingSerializer, responses=MailedSerializer
    )
    def post(self, request: Request, id: UUID) -> Response:
        """A worker sends them. Each person's `mails` then say how it went."""
        poll = self.editable(id)
        body = self.body(MailingSerializer)
        kind = body["kind"]
        if kind == "failed":
            letters = mailing.failed_letters(poll)
        elif "to" in body:
            named = access.get_many(self.user, poll.participants.all(), set(body["to"]))
            letters = [(row, kind) for row in named]
        else:
            letters = [(row, kind) for row in due_for(kind, poll.participants.filter(side=body["side"]))]
        queued = mailing.send_or_refuse(poll=poll, user=self.user, letters=letters, site=self.site)
        return Response({"queued": queued})
