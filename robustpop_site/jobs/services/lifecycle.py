"""A job's changes of state, each one conditional UPDATE.

    queued ⇄ running → finished, failed
       └────────┴────→ cancelled

Claiming a job raises its attempt number, and every later write names that number. So a message delivered
twice, or a worker that wakes after it was given up for dead, changes nothing, and a job ends exactly once.
"""

import os
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.db import transaction
from django.db.models import F, QuerySet
from django.db.models.functions import Now

from robustpop_site.jobs import conf, processes
from robustpop_site.jobs.kinds import J, kind_of
from robustpop_site.jobs.models import ACTIVE, AbstractJob, Failure, State

_ENDED = {"finished_at": Now(), "stage": "", "message": ""}


@dataclass(frozen=True)
class Attempt:
    """One worker's hold on `job`, as it was claimed. Once the hold is gone, each method returns False."""

    job: AbstractJob

    @property
    def row(self) -> QuerySet[Any]:
        return kind_of(self.job).rows().filter(pk=self.job.pk, state=State.RUNNING, attempt=self.job.attempt)

    def beat(self, **progress: Any) -> bool:
        return bool(self.row.update(heartbeat_at=Now(), **progress))

    @transaction.atomic
    def finish(self, store: Callable[[], object] | None = None, **columns: Any) -> bool:
        if (ended := _end(self.row, State.FINISHED, **columns)) and store:
            store()
        return ended

    @transaction.atomic
    def fail(self, failure: Failure, reason: str) -> bool:
        self.job.error = storable(reason)
        if ended := _end(self.row, State.FAILED, failure=failure, error=self.job.error):
            kind_of(self.job).failed(self.job)
        return ended

    def requeue(self, **changes: Any) -> bool:
        cleared = {"sent_at": None, "heartbeat_at": None, "machine": "", "pid": None}
        return bool(self.row.update(state=State.QUEUED, stage="", message="", **cleared, **changes))

    def move_to_long_lane(self) -> bool:
        return self.requeue(lane=conf.LONG, admitted=False)

    def lose(self) -> bool:
        """Its worker is gone. Try again, unless too many have gone before."""
        losses = self.job.losses + 1
        if losses < conf.ATTEMPTS:
            return self.requeue(losses=F("losses") + 1)
        times = "" if conf.ATTEMPTS == 1 else f", {losses} times"
        return self.fail(
            Failure.WORKER_LOST,
            f"The worker stopped in the middle of this {kind_of(self.job).noun}{times}. "
            "Its machine may have run out of memory.",
        )


def claim(jobs: QuerySet[J], job_id: UUID | str, lane: str) -> J | None:
    """Take a queued job for this process, or None if it is not there to be taken."""
    queued = jobs.filter(pk=job_id, state=State.QUEUED, admitted=True, lane=lane)
    job = queued.first()
    if job is None:
        return None
    claimed = queued.filter(attempt=job.attempt).update(
        state=State.RUNNING,
        attempt=job.attempt + 1,
        stage="loading",
        message="Loading the lists",
        started_at=job.started_at or Now(),
        heartbeat_at=Now(),
        machine=processes.machine(),
        pid=os.getpid(),
    )
    job.attempt += 1
    return job if claimed else None


def cancel(jobs: QuerySet[Any]) -> int:
    """End those of `jobs` that have not ended, and count them. Their workers notice within a moment."""
    return jobs.filter(state__in=ACTIVE).update(state=State.CANCELLED, **_ENDED)


def storable(text: str) -> str:
    """`text` without the characters that a database refuses."""
    return text.replace("\0", "\ufffd").encode(errors="replace").decode()


def _end(row: QuerySet[Any], state: State, **changes: Any) -> bool:
    return bool(row.update(state=state, **_ENDED, **changes))
