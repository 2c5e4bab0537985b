"""What the organiser's views share."""

from uuid import UUID

from rest_framework.response import Response

from robustpop_site.api.links import public_url
from robustpop_site.jobs import allowance
from robustpop_site.jobs.offloading.base import OffloadingView
from robustpop_site.polls.models import Participant, Poll
from robustpop_site.polls.overview import polls_to_show
from robustpop_site.polls.serializers.replies import PollSerializer
from robustpop_site.teams import access
from robustpop_site.teams.models import Role

# What a person's row and list cost, and how much of a body costs as much as one listed pair.
PAIRS_A_PERSON = 10
BYTES_A_PAIR = 4


class PollView(OffloadingView):
    def announce_everyone(self, poll: Poll) -> None:
        """Call it before work on all of a poll's people. What a worker answers is deleted with the poll."""
        allowance.spend(PAIRS_A_PERSON * poll.people.count(), on=poll)

    def announce_body(self, poll: Poll | None = None) -> None:
        """Call it before checking a body that lists people or places."""
        declared = str(self.request.META.get("CONTENT_LENGTH", ""))
        allowance.spend(int(declared[:20]) // BYTES_A_PAIR if declared.isdecimal() else 0, on=poll)

    def show(self, id: UUID, status: int = 200) -> Response:
        return Response(PollSerializer(access.get(self.user, polls_to_show(), id)).data, status=status)

    def editable(self, id: UUID) -> Poll:
        return access.get(self.user, Poll, id, need=Role.EDITOR)

    def editable_participant(self, id: UUID) -> Participant:
        return access.get(self.user, Participant.objects.select_related("poll"), id, need=Role.EDITOR)

    @property
    def site(self) -> str:
        """The address that links begin with."""
        return public_url(self.request, "/")
