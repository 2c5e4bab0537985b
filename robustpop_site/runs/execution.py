"""The work of a run: solve it, and store the answer."""

import solver
from robustpop_site.jobs import conf, kinds
from robustpop_site.library.contents import load_version
from robustpop_site.presentation.summary import brief, interim_summary, summarise
from robustpop_site.runs.draws import undrawn
from robustpop_site.runs.models import Result, Run
from robustpop_site.runs.services import store_result
from solver import Progress


def _is_automatic(run: Run) -> bool:
    return run.until_stalled and solver.AUTO_SECONDS[run.goal] <= conf.MAX_TIME_LIMIT


def seconds_of_search(run: Run) -> float:
    """The longest that the solver may search."""
    return solver.AUTO_SECONDS[run.goal] if _is_automatic(run) else run.time_limit


def solve_and_store(run: Run, watch: kinds.Progress) -> None:
    versions, names = [load_version(version, run.model) for version in run.versions], run.version_names
    solution = undrawn(_solve(run, versions, names, watch))
    watch.report("saving", "Saving the result")
    summary = summarise(versions, names, solution)
    store_result(run=run, progress=watch, verdict=brief(summary), summary=summary, blob=Result.pack(solution))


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
            goal=run.goal,
            place=run.place,
            leftovers=run.leftovers,
            time_limit="auto" if _is_automatic(run) else run.time_limit,
            fallback=run.fallback,
            pins=dict(run.pins),
            bans=[(agent, job) for agent, job in run.bans],
            seed=run.seed,
            prefer=run.prefer or None,
            names=names,
            progress=progress,
            cancelled=cancelled,
            stopped=lambda: watch.stop_requested,
        ).to_dict()
    except solver.Cancelled:
        if best is None or watch.called_off:
            raise
        return {**best, "time_limited": True}
