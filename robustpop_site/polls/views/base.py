"""What the organiser's views share."""

from uuid import UUID

from rest_framework.response import Response

from robustpop_site.api.links import public_url
from robustpop_site.api.views import ApiView
from robustpop_site.polls.models import Participant, Poll
from robustpop_site.polls.overview import polls_to_show
from robustpop_site.polls.serializers.replies import PollSerializer
from robustpop_site.teams import access
from robustpop_site.teams.models import Role


class PollView(ApiView):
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
