"""Finding jobs whose worker or message was lost and setting them going again, and clearing old outputs."""

import logging
from datetime import timedelta
from typing import Any

from django.db import Error as DatabaseError
from django.db.models import QuerySet
from django.db.models.functions import Now

from robustpop_site.jobs import broker, conf, processes
from robustpop_site.jobs.kinds import all_kinds
from robustpop_site.jobs.models import AbstractJob, State
from robustpop_site.jobs.services import dispatch, parts
from robustpop_site.jobs.services.lifecycle import Attempt

log = logging.getLogger(__name__)


def sweep() -> None:
    _beat_for_busy_slots()
    for running in _running():
        silent = running.filter(heartbeat_at__lt=Now() - timedelta(seconds=conf.STALE_SECONDS))
        for job in [*silent, *_dead_here(running)]:
            if Attempt(job).lose():
                log.warning("%s lost its worker.", job)
    if (status := broker.status(fresh=True)).up:
        dispatch.send_missing(status)
    parts.tidy()


def release_stopped_jobs() -> None:
    """After an orderly stop: queue the jobs that it cut short, and hold it against none of them."""
    try:
        for running in _running():
            for job in _dead_here(running):
                Attempt(job).requeue()
    except DatabaseError as error:
        log.warning("Unfinished jobs are left for the next sweep: %s", error)


def _beat_for_busy_slots() -> None:
    """Native code that holds Python's lock, as OR-Tools' flows do, silences the slot's own heartbeat.

    Celery's hard time limit ends a slot that computes for ever. A slot with two jobs has left one behind, so
    its being busy shows nothing about either.
    """
    here = [running.filter(machine=processes.machine()) for running in _running()]
    late = Now() - timedelta(seconds=conf.QUIET_SECONDS / 2)
    for job in [job for running in here for job in running.filter(heartbeat_at__lt=late)]:
        is_alone = sum(running.filter(pid=job.pid).count() for running in here) == 1
        if job.pid and is_alone and processes.is_computing(job.pid):
            Attempt(job).beat()


def _running() -> list[QuerySet[Any]]:
    return [kind.rows().filter(state=State.RUNNING) for kind in all_kinds().values()]


def _dead_here(running: QuerySet[Any]) -> list[AbstractJob]:
    """On this machine there is no need to wait for a heartbeat that cannot come."""
    here = running.filter(machine=processes.machine())
    return [job for job in here if job.pid and not processes.is_alive(job.pid)]
