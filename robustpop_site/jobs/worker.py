"""What a Celery worker does besides its tasks: it warms up, and keeps telling the broker that it is there."""

import os
from importlib import import_module
from typing import Any

from celery import bootsteps, signals

from robustpop_site.jobs import broker, conf, processes
from robustpop_site.jobs.celery_app import app

# Imported before the slots are forked, so that no small run waits for them.
PRELOAD = ("scipy.sparse.csgraph", "ortools.sat.python.cp_model", "solver._compiled.numba_bridge")
LONG_NICENESS = 5


def _lanes() -> list[str]:
    return [lane for lane in conf.LANES if conf.queue(lane) in app.amqp.queues.consume_from]


class Presence(bootsteps.StartStopStep):
    """Runs while the worker is connected and consuming, on the worker's own event loop."""

    requires = ("celery.worker.consumer.tasks:Tasks",)
    timer: Any = None

    def start(self, consumer: Any) -> None:
        self._announce(conf.QUIET_SECONDS)
        self.timer = consumer.timer.call_repeatedly(
            conf.HEARTBEAT_SECONDS, self._announce, (conf.QUIET_SECONDS,)
        )

    def stop(self, consumer: Any) -> None:
        if self.timer:
            self.timer.cancel()
            self.timer = None
            self._announce(0)

    shutdown = stop

    def _announce(self, seconds: float) -> None:
        broker.announce(processes.worker_name(os.getpid()), _lanes(), seconds)


app.steps["consumer"].add(Presence)


@signals.celeryd_after_setup.connect
def preload(**_: Any) -> None:
    if conf.QUICK in _lanes():
        for name in PRELOAD:
            import_module(name)


@signals.worker_process_init.connect
def yield_to_small_runs(**_: Any) -> None:
    if conf.QUICK not in _lanes():
        os.nice(LONG_NICENESS)
