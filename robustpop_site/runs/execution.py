"""The work of a run: solve it, and store the answer."""

from typing import Any

import solver
from robustpop_site.jobs import conf, kinds
from robustpop_site.library.contents import load_version
from robustpop_site.presentation.summary import Brief, brief, interim_summary, summarise
from robustpop_site.presentation.timetable import TimetableListing
from robustpop_site.runs.draws import undrawn
from robustpop_site.runs.models import Result, Run, count_rounds
from robustpop_site.runs.services import store_result
from robustpop_site.runs.timetables import slot_instances
from solver import Progress
from solver.rounds import SECONDS_A_ROUND, solve_rounds


def _automatic_seconds(run: Run) -> float:
    if run.rounds:
        return SECONDS_A_ROUND * count_rounds(run.rounds, run.inputs.count())
    return solver.AUTO_SECONDS[run.goal]


def _is_automatic(run: Run) -> bool:
    return run.until_stalled and _automatic_seconds(run) <= conf.MAX_TIME_LIMIT


def seconds_of_search(run: Run) -> float:
    """The longest that the solver may search."""
    return _automatic_seconds(run) if _is_automatic(run) else run.time_limit


def solve_and_store(run: Run, watch: kinds.Progress) -> None:
    versions, names = [load_version(version, run.model) for version in run.versions], run.version_names
    summary: Brief
    if run.rounds:
        listing = _solve_rounds(run, slot_instances(run, versions), watch)
        watch.report("saving", "Saving the timetable")
        summary, blob = listing.summary(), Result.pack(listing.timetable)
    else:
        solution = undrawn(_solve(run, versions, names, watch))
        watch.report("saving", "Saving the result")
        summary, blob = summarise(versions, names, solution), Result.pack(solution)
    store_result(run=run, progress=watch, verdict=brief(summary), summary=summary, blob=blob)


def _shared_options(run: Run, watch: kinds.Progress) -> dict[str, Any]:
    """The keywords that `solve` and `solve_rounds` both take."""
    return {
        "goal": run.goal,
        "place": run.place,
        "leftovers": run.leftovers,
        "time_limit": "auto" if _is_automatic(run) else run.time_limit,
        "fallback": run.fallback,
        "pins": dict(run.pins),
        "bans": [(agent, job) for agent, job in run.bans],
        "seed": run.seed,
        "prefer": run.prefer or None,
        "stopped": lambda: watch.stop_requested,
    }


def _solve_rounds(run: Run, instances: list[solver.Instance], watch: kinds.Progress) -> TimetableListing:
    timetable = solve_rounds(
        instances,
        each=run.rounds["each"],
        wanted=run.rounds["wanted"],
        same_twice=run.rounds["same_twice"],
        names=run.rounds["slots"] or (run.version_names if len(instances) > 1 else None),
        progress=lambda update: watch.report(update.stage, update.message),
        cancelled=lambda: watch.called_off,
        **_shared_options(run, watch),
    )
    return TimetableListing(instances, timetable.to_dict())


def _fallback_to_resume(run: Run) -> solver.FallbackDocument | None:
    """Where the search had got to, if this run asks an earlier one's question with more time."""
    earlier = run.rerun_of
    if earlier is None or not earlier.has_allocation or run.time_limit <= earlier.time_limit:
        return None
    time = {"time_limit": run.time_limit, "until_stalled": run.until_stalled}
    if (earlier.options | time, earlier.versions) != (run.options, run.versions):
        return None
    fallback = Result.objects.get(run=earlier).solution()["fallback"]
    # An archive's lower bound was taken on trust, so only its allocation is carried on.
    return {**fallback, "digest": ""} if fallback and earlier.imported_author else fallback


def _solve(
    run: Run, versions: list[solver.Instance], names: list[str], watch: kinds.Progress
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
        return watch.called_off or (watch.stop_requested and best is not None)

    try:
        return solver.solve(
            versions,
            names=names,
            resume=_fallback_to_resume(run),
            tie_seed=run.seed,  # A draw's seed is public. Hidden names rest on the run's, which is not.
            progress=progress,
            cancelled=cancelled,
            **_shared_options(run, watch),
        ).to_dict()
    except solver.Cancelled:
        if best is None or watch.called_off:
            raise
        return {**best, "time_limited": True}
