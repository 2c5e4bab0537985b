"""Queueing jobs, and deciding which of them go to the broker.

A team has at most `TEAM_RUNNING` admitted jobs of each kind in each lane, and only those get a message. So
the broker's queue stays short, and a team with a hundred jobs waiting takes turns with everyone else.
"""

from collections.abc import Iterable, Mapping
from datetime import timedelta
from typing import Any
from uuid import UUID

from django.db import transaction
from django.db.models import Model, QuerySet
from django.db.models.functions import Now

from robustpop_site.accounts.models import User
from robustpop_site.jobs import broker, conf
from robustpop_site.jobs.kinds import Kind, all_kinds
from robustpop_site.jobs.models import ACTIVE, USABLE, AbstractJob, Job, Part, Source, State
from robustpop_site.jobs.services import parts
from robustpop_site.teams.models import Team


def enqueue(
    kind: str,
    *,
    team_id: UUID,
    arguments: Mapping[str, object],
    sources: Iterable[Model] = (),
    user: User | None = None,
    key: str = "",
    lane: str | None = None,
    data: Iterable[bytes] = (),
) -> Job:
    """Queue a job, or give the one that has this `key` already. It needs no broker.

    The job is deleted with any of `sources`, whose models have a `DependentJobs` field. `data` is an
    input too large for `arguments`. Call this after the commit that the work depends on.
    """
    registered = all_kinds()[kind]
    fields = {
        "kind": kind,
        "team_id": team_id,
        "created_by": user,
        "arguments": arguments,
        "lane": _served_lane(lane or registered.lane),
    }
    with transaction.atomic():
        if key:
            job, made = Job.objects.get_or_create(key=key, state__in=USABLE, defaults=fields)
        else:
            job, made = Job.objects.create(**fields), True
        if made:
            Source.objects.bulk_create(Source(job=job, row=row) for row in set(sources))
            parts.write(job.pk, Part.INPUT, data)
    advance(registered, team_id)
    return job


def advance(kind: Kind[Any], team_id: UUID) -> None:
    """Admit the team's oldest waiting jobs of one kind, as far as its cap allows, and send them."""
    active = kind.rows().filter(**{kind.team_lookup: team_id}, state__in=ACTIVE)
    if _next_in_line(active):
        with transaction.atomic():
            # One admission at a time for a team. On SQLite the transaction itself is that lock.
            list(Team.objects.select_for_update(no_key=True).filter(pk=team_id).values("pk"))
            kind.rows().filter(pk__in=_next_in_line(active)).update(admitted=True)
    for job in active.filter(state=State.QUEUED, admitted=True, sent_at=None).order_by("created_at"):
        _send(kind, job)


def send_missing(status: broker.Status) -> None:
    """Send a message for every job that should have one in the broker's queues, and has none."""
    kinds = [kind for kind in all_kinds().values() if kind.rows().filter(state=State.QUEUED).exists()]
    for lane in conf.LANES:
        queued = [kind.rows().filter(state=State.QUEUED, lane=lane) for kind in kinds]
        if (served := _served_lane(lane)) != lane:
            for jobs in queued:
                jobs.update(lane=served, admitted=False, sent_at=None)
        _notice_lost_messages(queued, status.waiting[lane])
    for kind in kinds:
        unsent = kind.rows().filter(state=State.QUEUED, sent_at=None)
        for team_id in unsent.values_list(kind.team_lookup, flat=True).distinct():
            advance(kind, team_id)


def _served_lane(lane: str) -> str:
    """A server that runs no worker for requests leaves them to its long lane."""
    if lane != conf.REQUESTS:
        return lane
    workers = broker.status().workers
    return conf.LONG if workers[conf.LONG] and not workers[lane] else lane


def _next_in_line(active: QuerySet[Any]) -> list[UUID]:
    rows = list(active.order_by("created_at").values_list("pk", "lane", "admitted"))
    chosen = []
    for lane in conf.LANES:
        room = conf.TEAM_RUNNING - sum(admitted for _, its, admitted in rows if its == lane)
        chosen += [pk for pk, its, admitted in rows if its == lane and not admitted][: max(room, 0)]
    return chosen


def _send(kind: Kind[Any], job: AbstractJob) -> None:
    queued = kind.rows().filter(pk=job.pk, state=State.QUEUED, lane=job.lane)
    if queued.filter(sent_at=None).update(sent_at=Now()):
        allowed = kind.seconds_allowed(job)
        if not broker.publish(kind.task, str(job.pk), job.lane, lane=job.lane, time_limit=allowed):
            queued.update(sent_at=None)


def _notice_lost_messages(queued: list[QuerySet[Any]], waiting: int) -> None:
    """A queue is first in, first out: if it holds fewer messages than were sent, the oldest are gone.

    A wrong guess costs one spare message, which a worker drops.
    """
    sent = [row for jobs in queued for row in jobs.exclude(sent_at=None).values_list("sent_at", "pk")]
    if lost := [pk for _, pk in sorted(sent, reverse=True)[waiting:]]:
        settled = Now() - timedelta(seconds=conf.SWEEP_SECONDS)
        for jobs in queued:
            jobs.filter(pk__in=lost, sent_at__lt=settled).update(sent_at=None)
