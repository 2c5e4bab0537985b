"""Who waits for a job. It is cancelled only when the last of them gives up."""

from django.db import transaction

from robustpop_site.accounts.models import User
from robustpop_site.api.errors import Conflict
from robustpop_site.jobs.kinds import kind_of
from robustpop_site.jobs.models import Job, State, Ticket
from robustpop_site.jobs.services import dispatch, lifecycle


@transaction.atomic
def issue(*, job: Job, user: User | None) -> Ticket | None:
    """None if the job has just been deleted, or cancelled by the last of those who waited for it."""
    if not Job.objects.select_for_update().filter(pk=job.pk).exclude(state=State.CANCELLED):
        return None
    return Ticket.objects.create(job=job, user=user)


def withdraw(*, ticket: Ticket) -> None:
    """Stop waiting. A job that has changed data is past cancelling."""
    row = Job.objects.filter(pk=ticket.job_id)
    with transaction.atomic():
        if any(job.has_written for job in row.select_for_update()):
            raise Conflict("It is too late to cancel: the change has been made.", "too_late")
        ticket.delete()
        if not ticket.job.tickets.exists():
            lifecycle.cancel(row)
    dispatch.advance(kind_of(ticket.job), ticket.job.team_id)
