"""The thread beside a running job: heartbeat, progress, cancellation and the limits on time and memory."""

import contextlib
import logging
import os
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any

import psutil
from django.db import Error as DatabaseError
from django.db import connection

from robustpop_site.jobs import conf
from robustpop_site.jobs.kinds import kind_of
from robustpop_site.jobs.models import AbstractJob, Failure
from robustpop_site.jobs.services.lifecycle import Attempt, storable

log = logging.getLogger(__name__)

TICK_SECONDS = 0.2
# Native code may not look up to see that it should stop. After this long, its process is ended.
GRACE_SECONDS = 5


class Watch:
    """Stands between the work, whose callbacks must return at once, and the job's row. It is a `Progress`."""

    def __init__(self, job: AbstractJob) -> None:
        self.job, self.kind, self.attempt = job, kind_of(job), Attempt(job)
        self.stop_requested = job.stop_requested
        self.released_at: float | None = None
        self._progress: dict[str, Any] = {}
        self._written = self._progress
        self._done = threading.Event()
        self._started = self._beaten = time.monotonic()
        self._cpu_started = time.process_time()

    @property
    def called_off(self) -> bool:
        return self.released_at is not None

    def report(self, stage: str, message: str, **columns: Any) -> None:
        self._progress = {**self._progress, "stage": stage[:40], "message": storable(message), **columns}

    def finish(self, store: Callable[[], object] | None = None, **columns: Any) -> bool:
        return self.attempt.finish(store, **columns)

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
                log.warning("%s cannot reach the database: %s", self.job, error)
                connection.close()
            if self.released_at is not None and time.monotonic() - self.released_at > GRACE_SECONDS:
                self._end_process("it did not stop when asked")
        connection.close()

    def _guard_memory(self) -> None:
        if psutil.Process().memory_info().rss > conf.MEMORY_MB * 2**20:
            try:
                self.attempt.fail(Failure.MEMORY, self.kind.out_of_memory())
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
        if now - self._started > self.kind.seconds_allowed(self.job):
            self.attempt.fail(Failure.TIME, self.kind.out_of_time(self.job))
            return False
        # Processor time, so that a busy machine does not make a small job look long.
        used = time.process_time() - self._cpu_started
        if self.kind.outstays_lane(self.job, progress.get("stage", ""), used):
            self.attempt.move_to_long_lane()
            return False
        return True

    def _end_process(self, why: str) -> None:
        log.warning("Ending the process of %s, because %s.", self.job, why)
        os._exit(1)
