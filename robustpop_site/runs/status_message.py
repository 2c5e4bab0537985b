"""What is happening to a run, in words for the person who waits for it."""

from datetime import timedelta
from typing import NamedTuple

from django.utils import timezone

from robustpop_site.jobs import broker, conf
from robustpop_site.runs.models import Run, State

SAFE = "Your run is saved, and will start by itself"


class StatusMessage(NamedTuple):
    stage: str
    message: str


def status_message(run: Run) -> StatusMessage:
    if run.state == State.QUEUED:
        return _queued(run)
    if run.state == State.RUNNING:
        return _running(run)
    if run.state == State.FAILED:
        return StatusMessage(run.state, run.error)
    return StatusMessage(run.state, "Finished." if run.state == State.FINISHED else "This run was cancelled.")


def _queued(run: Run) -> StatusMessage:
    status = broker.status()
    if not status.up:
        return StatusMessage("broker_down", f"The job queue is not answering. {SAFE} when the queue is back.")
    if not run.admitted:
        kind = "long run" if run.lane == conf.LONG else "run"
        going = f"a {kind}" if conf.TEAM_RUNNING == 1 else f"{conf.TEAM_RUNNING} {kind}s"
        return StatusMessage(
            "team_cap", f"Your team already has {going} going, which is its limit. This one waits its turn."
        )
    if not status.workers[run.lane]:
        return StatusMessage("no_worker", f"No worker is running. {SAFE} when one is.")
    if run.losses:
        return StatusMessage("retrying", f"The worker stopped in the middle. Trying again ({_attempt(run)}).")
    if run.attempt and run.lane == conf.LONG:
        return StatusMessage("queued", "This one takes longer. Waiting for a worker that handles long runs.")
    return StatusMessage("queued", "Waiting for a free worker.")


def _running(run: Run) -> StatusMessage:
    if run.heartbeat_at and timezone.now() - run.heartbeat_at > timedelta(seconds=conf.QUIET_SECONDS):
        return StatusMessage(
            "worker_silent", "The worker has gone quiet. If it stays so, the run will start again on another."
        )
    if run.stop_requested:
        return StatusMessage("stopping", "Stopping with the best answer so far.")
    if run.losses:
        again = f"Started again after a worker stopped ({_attempt(run)})."
        return StatusMessage(run.stage, f"{again} {run.message}")
    return StatusMessage(run.stage, run.message)


def _attempt(run: Run) -> str:
    return f"attempt {run.losses + 1} of {max(conf.ATTEMPTS, run.losses + 1)}"
