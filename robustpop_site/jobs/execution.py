"""One attempt at a job of any kind: claim it, do its work, and record how that ended."""

import contextlib
import logging
from typing import Any
from uuid import UUID

from celery.exceptions import SoftTimeLimitExceeded
from django.db import InterfaceError, OperationalError
from django.db.models import QuerySet

from robustpop_site.jobs import allowance
from robustpop_site.jobs.models import Failure
from robustpop_site.jobs.services import dispatch, lifecycle
from robustpop_site.jobs.watch import Watch
from solver import Cancelled, InputError

log = logging.getLogger(__name__)


def execute(jobs: QuerySet[Any], job_id: UUID | str, lane: str, *, watched: bool) -> None:
    """Safe to call any number of times for one job. `watched` adds the heartbeat and the limits."""
    job = lifecycle.claim(jobs, job_id, lane)
    if job is None:
        return
    watch = Watch(job)
    team_id = jobs.filter(pk=job.pk).values_list(watch.kind.team_lookup, flat=True).first()
    with watch.watching() if watched else contextlib.nullcontext(), allowance.unlimited(watch):
        _work(watch)
    if team_id:
        dispatch.advance(watch.kind, team_id)


def _work(watch: Watch) -> None:
    job, kind, attempt = watch.job, watch.kind, watch.attempt
    try:
        kind.work(job, watch)
        if attempt.row.exists():
            attempt.finish()
    except Cancelled:
        log.info("Attempt %s at %s was called off.", job.attempt, job)
    except InputError as error:
        attempt.fail(Failure.INPUT, str(error))
    except MemoryError:
        attempt.fail(Failure.MEMORY, kind.out_of_memory())
    except SoftTimeLimitExceeded:
        attempt.fail(Failure.TIME, kind.out_of_time(job))
    except (OperationalError, InterfaceError):
        raise  # Not the job's fault. Its heartbeat ends here, and the sweep queues it again.
    except Exception as error:
        # A job that was deleted meanwhile, with its source, may well stumble. That is no fault.
        if attempt.fail(Failure.INTERNAL, kind.broke_down(error)):
            log.exception("%s failed", job)
