"""A participant's own ballot, which needs no account, and the page that shows it."""

from allauth.account.adapter import get_adapter
from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from drf_spectacular.utils import extend_schema
from rest_framework.exceptions import NotFound, Throttled
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from robustpop_site.accounts.services import count_request
from robustpop_site.api.errors import TooLarge
from robustpop_site.api.pages import built_page
from robustpop_site.api.parsers import JSONParser
from robustpop_site.api.views import ApiView
from robustpop_site.jobs.offloading.base import INLINE_JSON_BYTES
from robustpop_site.polls.ballots import Ballot
from robustpop_site.polls.models import Participant, PollState, Publication, Side
from robustpop_site.polls.serializers.replies import PollBallotSerializer
from robustpop_site.polls.serializers.requests import AnswerSerializer
from robustpop_site.polls.services import answers
from robustpop_site.polls.slots import on_offer
from robustpop_site.polls.timetable_outcomes import published_outcome

PRIVATE = {"Referrer-Policy": "no-referrer", "X-Robots-Tag": "noindex"}


class BallotParser(JSONParser):
    """A ballot has no rate limit and never goes to a worker, so it must be cheap to read."""

    def limit(self) -> int:
        return min(super().limit(), INLINE_JSON_BYTES)

    def too_large(self) -> TooLarge:
        return TooLarge("This list is too long to be saved.")


@require_safe
@never_cache
def page(request: HttpRequest) -> HttpResponse:
    """The same for everyone, and it sets no cookie."""
    response = built_page(request, settings.FRONTEND_INDEX.with_name("ballot.html"))
    for name, value in PRIVATE.items():
        response[name] = value
    return response


def show_ballot(ballot: Ballot, *, to_organiser: bool = False) -> Response:
    row, poll = ballot.participant, ballot.participant.poll
    is_person = row.side == Side.PERSON
    publication = Publication.of(poll) if is_person else None
    result = published_outcome(publication, row) if publication else None
    is_early = poll.state in (PollState.SCHEDULED, PollState.OPEN)
    state = "open" if poll.is_open_to(row.side) else "scheduled" if is_early else "closed"
    # Before their turn, supervisors do not see who is choosing them.
    is_hidden = not is_person and not to_organiser and (is_early or not poll.two_sided)
    return Response(
        {
            "title": poll.name,
            "description": poll.description if is_person else "",
            "on_offer": on_offer(row) if is_person else "",
            "name": row.name,
            "side": row.side,
            "state": state,
            "opens_at": poll.opens_at if is_person else poll.closes_at,
            "closes_at": poll.closes_at if is_person else None,
            "min_choices": ballot.min_choices,
            "max_choices": ballot.max_choices,
            "allow_ties": ballot.allow_ties,
            "options": [] if is_hidden else ballot.options,
            "list": [] if is_hidden else ballot.ranking,
            "revision": row.revision,
            "answered_at": row.answered_at,
            "on_behalf": row.on_behalf,
            "lost": row.lost,
            "place": result and result["place"],
            "result": result,
        },
        headers=PRIVATE,
    )


class OwnBallot(ApiView):
    """The token is the only credential, so a session counts for nothing and needs no CSRF check."""

    authentication_classes = ()
    permission_classes = (AllowAny,)
    parser_classes = (BallotParser,)

    @extend_schema(
        summary="Read your ballot, and your place once it is published", responses=PollBallotSerializer
    )
    def get(self, request: Request, token: str) -> Response:
        return show_ballot(Ballot(self._holder(token)))

    @extend_schema(summary="Save your list", request=AnswerSerializer, responses=PollBallotSerializer)
    def put(self, request: Request, token: str) -> Response:
        """A list that is answered with 200 is in the version that the close makes."""
        participant = self._holder(token)
        body = self.body(AnswerSerializer)
        ballot = answers.answer(participant=participant, ranking=body["list"], revision=body.get("revision"))
        return show_ballot(ballot)

    def _holder(self, token: str) -> Participant:
        """Only wrong tokens count against an address, since a whole school may share one."""
        rows = Participant.objects.select_related("poll")
        if token.isascii() and token.isprintable() and (participant := rows.filter(token=token).first()):
            return participant
        if rate := settings.RATE_LIMITS.get("wrong_link"):
            key = f"wrong_link:{get_adapter().get_client_ip(self.request)}"
            if seconds := count_request(key=key, rate=rate):
                raise Throttled(seconds, answers.NO_SUCH_LINK)
        raise NotFound(answers.NO_SUCH_LINK)
