"""What is happening to a job, in words for the person who waits for it."""

from datetime import timedelta
from typing import NamedTuple

from django.utils import timezone

from robustpop_site.jobs import broker, conf
from robustpop_site.jobs.kinds import kind_of
from robustpop_site.jobs.models import AbstractJob, State

UNSERVED_STAGES = ("broker_down", "no_worker")


class StatusMessage(NamedTuple):
    stage: str
    message: str


def status_message(job: AbstractJob) -> StatusMessage:
    if job.state == State.QUEUED:
        stage, message = _queued(job)
        hurried = " As you asked, it will then give its first answer and not search on." * job.stop_requested
        return StatusMessage(stage, message + hurried)
    if job.state == State.RUNNING:
        return _running(job)
    if job.state == State.FAILED:
        return StatusMessage(job.state, job.error)
    return StatusMessage(
        job.state, "Finished." if job.state == State.FINISHED else f"This {kind_of(job).noun} was cancelled."
    )


def _queued(job: AbstractJob) -> StatusMessage:
    status, noun = broker.status(), kind_of(job).noun
    safe = f"Your {noun} is saved, and will start by itself"
    if not status.up:
        return StatusMessage("broker_down", f"The job queue is not answering. {safe} when the queue is back.")
    if not job.admitted:
        kind = f"long {noun}" if job.lane == conf.LONG else noun
        going = f"a {kind}" if conf.TEAM_RUNNING == 1 else f"{conf.TEAM_RUNNING} {kind}s"
        return StatusMessage(
            "team_cap", f"Your team already has {going} going, which is its limit. This one waits its turn."
        )
    if not status.workers[job.lane]:
        return StatusMessage("no_worker", f"No worker is running. {safe} when one is.")
    if job.losses:
        return StatusMessage("retrying", f"The worker stopped in the middle. Trying again ({_attempt(job)}).")
    if job.attempt and job.lane == conf.LONG:
        return StatusMessage("queued", "This one takes longer. Waiting for a worker that handles long runs.")
    return StatusMessage("queued", "Waiting for a free worker.")


def _running(job: AbstractJob) -> StatusMessage:
    if job.heartbeat_at and timezone.now() - job.heartbeat_at > timedelta(seconds=conf.QUIET_SECONDS):
        return StatusMessage(
            "worker_silent",
            "The worker has gone quiet. If it stays so, the work will start again on another.",
        )
    if job.stop_requested:
        return StatusMessage("stopping", "Stopping the search. The best answer so far is checked and saved.")
    if job.losses:
        again = f"Started again after a worker stopped ({_attempt(job)})."
        return StatusMessage(job.stage, f"{again} {job.message}")
    return StatusMessage(job.stage, job.message)


def _attempt(job: AbstractJob) -> str:
    return f"attempt {job.losses + 1} of {max(conf.ATTEMPTS, job.losses + 1)}"
