"""The thread beside a running solver: heartbeat, progress, cancellation and the limits on time and memory."""

import contextlib
import logging
import os
import threading
import time
from collections.abc import Iterator
from typing import Any

import psutil
from django.db import Error as DatabaseError
from django.db import connection

from robustpop_site.jobs import conf
from robustpop_site.runs.lifecycle import Attempt, storable
from robustpop_site.runs.models import Failure, Run, State

log = logging.getLogger(__name__)

TICK_SECONDS = 0.2
# Native code may not look up to see that it should stop. After this long, its process is ended.
GRACE_SECONDS = 5
# While others wait for the quick lane, an open-ended search gets only this share of its time there.
CONTESTED_SHARE = 1 / 8
SEARCH_STAGES = ("search", "fallback", "tie-breaks", "reason")


def out_of_memory() -> str:
    return (
        f"This run needed more memory than the {conf.MEMORY_MB:,g} MB that this server allows. "
        "Try fewer versions, or the verdict alone, or ask the operator for a higher limit."
    )


class Watch:
    """Stands between the solver's callbacks, which must return at once, and the run's row."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.attempt = Attempt(run.pk, run.attempt)
        self.stop_requested = run.stop_requested
        self.released_at: float | None = None
        self._solved = False
        self._progress: dict[str, Any] = {}
        self._written = self._progress
        self._done = threading.Event()
        self._started = self._beaten = time.monotonic()
        self._cpu_started = time.process_time()

    def report(self, stage: str, message: str, **more: Any) -> None:
        self._progress = {**self._progress, "stage": stage[:40], "message": storable(message), **more}

    def solved(self) -> None:
        """The answer is there. It is now too late to start again in the other lane."""
        self._solved = True
        self.report("saving", "Saving the result")

    @contextlib.contextmanager
    def watching(self) -> Iterator[None]:
        """Only for a worker's slot, because it may end the process."""
        thread = threading.Thread(target=self._watch, name="watch", daemon=True)
        thread.start()
        try:
            yield
        finally:
            self._done.set()
            thread.join()

    def _watch(self) -> None:
        while not self._done.wait(TICK_SECONDS):
            try:
                self._guard_memory()
                if self.released_at is None and not self.keep_hold():
                    self.released_at = time.monotonic()
            except DatabaseError as error:
                log.warning("Run %s cannot reach the database: %s", self.run.pk, error)
                connection.close()
            if self.released_at is not None and time.monotonic() - self.released_at > GRACE_SECONDS:
                self._end_process("it did not stop when asked")
        connection.close()

    def _guard_memory(self) -> None:
        if psutil.Process().memory_info().rss > conf.MEMORY_MB * 2**20:
            try:
                self.attempt.fail(Failure.MEMORY, out_of_memory())
            finally:
                self._end_process("it passed the memory limit")

    def keep_hold(self) -> bool:
        """Trade news with the row. False when this attempt is over."""
        now, progress = time.monotonic(), self._progress
        if progress is not self._written or now - self._beaten >= conf.HEARTBEAT_SECONDS:
            self.attempt.beat(**progress)
            self._written, self._beaten = progress, now
        stop_requested = self.attempt.row.values_list("stop_requested", flat=True).first()
        if stop_requested is None:
            return False
        self.stop_requested = stop_requested
        if now - self._started > self.run.time_limit + conf.OVERRUN_SECONDS:
            self.attempt.fail(
                Failure.TIME,
                f"This run was still working {conf.OVERRUN_SECONDS:,g} seconds after its time limit of "
                f"{self.run.time_limit:,g} seconds, and was stopped. Try again with a longer time limit.",
            )
            return False
        if self._outstays_quick_lane():
            self.attempt.move_to_long_lane()
            return False
        return True

    def _outstays_quick_lane(self) -> bool:
        if self.run.lane != conf.QUICK or self._solved:
            return False
        # Processor time, so that a busy machine does not make a small run look long.
        used = time.process_time() - self._cpu_started
        if used > conf.QUICK_SECONDS:
            return True
        searching = self._progress.get("stage") in SEARCH_STAGES
        waiting = Run.objects.filter(state=State.QUEUED, lane=conf.QUICK)
        return searching and used > conf.QUICK_SECONDS * CONTESTED_SHARE and waiting.exists()

    def _end_process(self, why: str) -> None:
        log.warning("Ending the process of run %s, because %s.", self.run.pk, why)
        os._exit(1)
