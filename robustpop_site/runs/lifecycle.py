"""A run's changes of state, each one conditional UPDATE.

    queued ⇄ running → finished, failed
       └────────┴────→ cancelled

Claiming a run raises its attempt number, and every later write names that number. So a message delivered
twice, or a worker that wakes after it was given up for dead, changes nothing, and a run ends exactly once.
"""

import os
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.db import transaction
from django.db.models import F, QuerySet
from django.db.models.functions import Now

from robustpop_site.jobs import conf, processes
from robustpop_site.presentation.summary import Brief, Summary
from robustpop_site.runs.models import ACTIVE, Failure, Result, Run, State
from solver import __version__


@dataclass(frozen=True)
class Attempt:
    """One worker's hold on a run. Each method does nothing, and returns False, once the hold is gone."""

    run_id: UUID
    number: int

    @property
    def row(self) -> QuerySet[Run]:
        return Run.objects.filter(pk=self.run_id, state=State.RUNNING, attempt=self.number)

    def beat(self, **progress: Any) -> bool:
        return bool(self.row.update(heartbeat_at=Now(), **progress))

    def finish(self, *, verdict: Brief, summary: Summary, blob: bytes) -> bool:
        with transaction.atomic():
            if ended := _end(self.row, State.FINISHED, verdict=verdict):
                Result.objects.create(run_id=self.run_id, summary=summary, blob=blob)
        return ended

    def fail(self, failure: Failure, reason: str) -> bool:
        return _end(self.row, State.FAILED, failure=failure, error=storable(reason))

    def requeue(self, **changes: Any) -> bool:
        cleared = {"sent_at": None, "heartbeat_at": None, "machine": "", "pid": None}
        return bool(self.row.update(state=State.QUEUED, stage="", message="", **cleared, **changes))

    def move_to_long_lane(self) -> bool:
        return self.requeue(lane=conf.LONG, admitted=False)

    def lose(self, losses: int) -> bool:
        """Its worker is gone, after `losses` others went before. Try again, unless that is too many."""
        if losses + 1 < conf.ATTEMPTS:
            return self.requeue(losses=F("losses") + 1)
        times = "" if conf.ATTEMPTS == 1 else f", {losses + 1} times"
        return self.fail(
            Failure.WORKER_LOST,
            f"The worker stopped in the middle of this run{times}. Its machine may have run out of memory.",
        )


def claim(run_id: UUID | str, lane: str) -> Run | None:
    """Take a queued run for this process, or None if it is not there to be taken."""
    queued = Run.objects.filter(pk=run_id, state=State.QUEUED, admitted=True, lane=lane)
    run = queued.select_related("instance").first()
    if run is None:
        return None
    claimed = queued.filter(attempt=run.attempt).update(
        state=State.RUNNING,
        attempt=run.attempt + 1,
        stage="loading",
        message="Loading the lists",
        started_at=run.started_at or Now(),
        heartbeat_at=Now(),
        machine=processes.machine(),
        pid=os.getpid(),
        solver_version=__version__,
    )
    run.attempt += 1
    return run if claimed else None


def cancel(run_id: UUID) -> bool:
    return _end(Run.objects.filter(pk=run_id, state__in=ACTIVE), State.CANCELLED)


def storable(text: str) -> str:
    """`text` without the characters that a database refuses."""
    return text.replace("\0", "\ufffd").encode(errors="replace").decode()


def _end(row: QuerySet[Run], state: State, **changes: Any) -> bool:
    return bool(row.update(state=state, finished_at=Now(), stage="", message="", **changes))
