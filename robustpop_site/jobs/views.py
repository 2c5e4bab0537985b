"""Following and cancelling a job that a request was answered with."""

from uuid import UUID

from django.http import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.exceptions import NotAuthenticated, NotFound
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from robustpop_site.api.views import ApiView
from robustpop_site.jobs.models import Ticket
from robustpop_site.jobs.offloading import delivery
from robustpop_site.jobs.serializers import BackgroundJobSerializer
from robustpop_site.jobs.services import tickets


class TicketView(ApiView):
    """A member's ticket opens for that member alone. One that was issued under a link needs no account."""

    permission_classes = [AllowAny]

    def ticket(self, id: UUID) -> Ticket:
        ticket = Ticket.objects.select_related("job").filter(pk=id).first()
        if ticket and ticket.user_id and not self.request.user.is_authenticated:
            raise NotAuthenticated
        if ticket is None or ticket.user_id not in (None, self.request.user.pk):
            raise NotFound("There is no such job. It may have been cancelled, or have ended long ago.")
        return ticket


class JobDetail(TicketView):
    @extend_schema(summary="See how far a job has come", responses=BackgroundJobSerializer)
    def get(self, request: Request, id: UUID) -> Response:
        return Response(BackgroundJobSerializer(self.ticket(id)).data)

    @extend_schema(summary="Give up on a job", responses={204: None})
    def delete(self, request: Request, id: UUID) -> Response:
        """The work stops, unless someone else is waiting for the same answer."""
        tickets.withdraw(ticket=self.ticket(id))
        return Response(status=204)


class JobOutput(TicketView):
    @extend_schema(summary="Collect a job's answer", responses=OpenApiTypes.ANY)
    def get(self, request: Request, id: UUID) -> HttpResponseBase:
        """The status and body that the request would have had. Come here only if `output` says so."""
        job = self.ticket(id).job
        if job.key:
            raise NotFound("This answer is at the address that the job's `output` gives.")
        return delivery.response_of(job)
