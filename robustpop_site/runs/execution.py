"""One attempt at a run: claim it, solve it, store the answer."""

import contextlib
import logging
from uuid import UUID

from celery.exceptions import SoftTimeLimitExceeded
from django.db import InterfaceError, OperationalError

import solver
from robustpop_site.library.contents import load_version
from robustpop_site.presentation.summary import brief, interim_summary, summarise
from robustpop_site.runs import dispatch, lifecycle
from robustpop_site.runs.models import Failure, Result, Run
from robustpop_site.runs.watch import Watch, out_of_memory
from solver import Progress

log = logging.getLogger(__name__)


def execute(run_id: UUID | str, lane: str, *, watched: bool) -> None:
    """Safe to call any number of times for one run. `watched` adds the heartbeat and the limits."""
    run = lifecycle.claim(run_id, lane)
    if run is None:
        return
    watch = Watch(run)
    attempt = watch.attempt
    with watch.watching() if watched else contextlib.nullcontext():
        try:
            _solve_and_store(run, watch)
        except solver.Cancelled:
            log.info("Attempt %s at run %s was called off.", run.attempt, run.pk)
        except solver.InputError as error:
            attempt.fail(Failure.INPUT, str(error))
        except MemoryError:
            attempt.fail(Failure.MEMORY, out_of_memory())
        except SoftTimeLimitExceeded:
            attempt.fail(Failure.TIME, "This run went on long after its time limit, and was stopped.")
        except (OperationalError, InterfaceError):
            raise  # Not the run's fault. Its heartbeat ends here, and the sweep queues it again.
        except Exception as error:
            log.exception("Run %s failed", run.pk)
            withheld = isinstance(error, solver.CheckFailed)
            cause = "The answer failed its check, and is withheld." if withheld else "The solver broke down."
            attempt.fail(
                Failure.INTERNAL, f"{cause} This is a fault in RobustPop; the server's log has more."
            )
    dispatch.advance(run.instance.team_id)


def _solve_and_store(run: Run, watch: Watch) -> None:
    versions, names = [load_version(version, run.model) for version in run.versions], run.version_names
    solution = _solve(run, versions, names, watch)
    watch.solved()
    summary = summarise(versions, names, solution)
    watch.attempt.finish(verdict=brief(summary), summary=summary, blob=Result.pack(solution))


def _solve(
    run: Run, versions: list[solver.Instance], names: list[str], watch: Watch
) -> solver.ResultDocument:
    best: solver.ResultDocument | None = None

    def progress(update: Progress) -> None:
        nonlocal best
        if update.interim is None:
            watch.report(update.stage, update.message)
        else:
            best = update.interim.to_dict()
            watch.report(update.stage, update.message, verdict=interim_summary(versions, best))

    def cancelled() -> bool:
        return watch.released_at is not None or (watch.stop_requested and best is not None)

    try:
        return solver.solve(
            versions,
            goal=run.goal,
            time_limit=run.time_limit,
            fallback=run.fallback,
            pins=dict(run.pins),
            bans=[(agent, job) for agent, job in run.bans],
            seed=run.seed,
            prefer=run.prefer or None,
            names=names,
            progress=progress,
            cancelled=cancelled,
        ).to_dict()
    except solver.Cancelled:
        if best is None or watch.released_at is not None:
            raise
        return {**best, "time_limited": True}
