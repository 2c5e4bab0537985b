"""Finding runs whose worker or message was lost, and setting them going again."""

import logging
from datetime import timedelta

from django.db import Error as DatabaseError
from django.db.models import QuerySet
from django.db.models.functions import Now

from robustpop_site.jobs import broker, conf, processes
from robustpop_site.runs import dispatch
from robustpop_site.runs.lifecycle import Attempt
from robustpop_site.runs.models import Run, State

log = logging.getLogger(__name__)


def sweep() -> None:
    silent = _running().filter(heartbeat_at__lt=Now() - timedelta(seconds=conf.STALE_SECONDS))
    for pk, number, losses in [*silent.values_list("pk", "attempt", "losses"), *_dead_here()]:
        if Attempt(pk, number).lose(losses):
            log.warning("Run %s lost its worker.", pk)
    if (status := broker.status(fresh=True)).up:
        for lane in conf.LANES:
            _notice_lost_messages(lane, status.waiting[lane])
        unsent = Run.objects.filter(state=State.QUEUED, sent_at=None)
        for team_id in unsent.values_list("instance__team", flat=True).distinct():
            dispatch.advance(team_id)


def release_stopped_runs() -> None:
    """After an orderly stop: queue the runs that it cut short, and hold it against none of them."""
    try:
        for pk, number, _ in _dead_here():
            Attempt(pk, number).requeue()
    except DatabaseError as error:
        log.warning("Unfinished runs are left for the next sweep: %s", error)


def _running() -> QuerySet[Run]:
    return Run.objects.filter(state=State.RUNNING)


def _dead_here() -> list[tuple]:
    """On this machine there is no need to wait for a heartbeat that cannot come."""
    here = _running().filter(machine=processes.machine()).values_list("pk", "attempt", "losses", "pid")
    return [(pk, number, losses) for pk, number, losses, pid in here if pid and not processes.is_alive(pid)]


def _notice_lost_messages(lane: str, waiting: int) -> None:
    """The queue is first in, first out: if it holds fewer messages than were sent, the oldest are gone.

    A wrong guess costs one spare message, which a worker drops.
    """
    settled = Now() - timedelta(seconds=conf.SWEEP_SECONDS)
    sent = Run.objects.filter(state=State.QUEUED, lane=lane, sent_at__isnull=False)
    if lost := list(sent.order_by("-sent_at").values_list("pk", flat=True)[waiting:]):
        sent.filter(pk__in=lost, sent_at__lt=settled).update(sent_at=None)
