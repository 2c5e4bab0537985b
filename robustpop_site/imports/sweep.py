"""Sets going again the uploads whose worker or message was lost, and clears away old drafts."""

from datetime import timedelta

from django.db.models import Q
from django.db.models.functions import Now

from robustpop_site.imports import conf
from robustpop_site.imports.models import State, Upload
from robustpop_site.imports.services import reading
from robustpop_site.jobs import conf as jobs_conf
from robustpop_site.jobs import processes


def sweep() -> None:
    busy = Upload.objects.filter(state=State.READING)
    here = busy.filter(machine=processes.machine()).values_list("pid", flat=True)
    dead = Q(
        machine=processes.machine(), pid__in=[pid for pid in here if pid and not processes.is_alive(pid)]
    )
    lost = busy.filter(dead | Q(heartbeat_at__lt=Now() - timedelta(seconds=jobs_conf.STALE_SECONDS)))
    if lost.exists():
        message = "The worker stopped each time it read this, perhaps for lack of memory. Try again later."
        reading.fail(lost.filter(attempt__gte=jobs_conf.ATTEMPTS), message)
        lost.update(state=State.QUEUED, sent_at=None)

    # A spare message costs nothing: only one worker can claim the row.
    overdue = Q(sent_at=None) | Q(sent_at__lt=Now() - timedelta(seconds=jobs_conf.STALE_SECONDS / 3))
    for pk, lane in Upload.objects.filter(overdue, state=State.QUEUED).values_list("pk", "lane"):
        reading.send(pk, lane)

    old = Upload.objects.filter(updated_at__lt=Now() - timedelta(hours=conf.DRAFT_HOURS))
    if (old := old.exclude(state__in=[State.QUEUED, State.READING])).exists():
        old.delete()
