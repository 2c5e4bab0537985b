"""What is offered when no popular matching is found."""

import time
from dataclasses import replace

from solver.errors import CheckFailed
from solver.goals.least_unpopular import LeastUnpopular
from solver.goals.popular import Popular
from solver.goals.search_result import FOUND, NONE, UNDECIDED, SearchResult
from solver.solving.run import Run
from solver.solving.solution import Checked, Fallback, Solution

INTERIM_SECONDS = 1.0


def with_fallback(run: Run, verdict: Solution, popular: Popular) -> Solution:
    run.show(verdict, "fallback", "Looking for the least unpopular matching")
    next_showing, shown = 0.0, (0.0, 0)

    def so_far() -> Solution:
        checked = Checked.of(run.task, SearchResult(FOUND, search.method, search.match), "feasible")
        if not search.lower_bound <= checked.worst_margin == search.margin:
            raise CheckFailed("The fallback's margin is not the one that the search claims.")
        fallback = Fallback(checked, search.lower_bound, search.method, search.largest)
        return run.showing(replace(verdict, fallback=fallback, time_limited=run.budget.cut), checked)

    def watch() -> None:
        nonlocal next_showing, shown
        standing, began = (search.margin, search.lower_bound), time.monotonic()
        if run.progress and search.margin > 0 and standing != shown and began >= next_showing:
            run.show(so_far(), "fallback", f"The least margin so far is {search.margin}")
            next_showing, shown = began + max(INTERIM_SECONDS, 5 * (time.monotonic() - began)), standing

    search = LeastUnpopular(run.task, run.budget, int(verdict.status == NONE), watch)
    search.run(popular.own_levels, run.choice.prefer, int(run.seed))
    search.refine(run.choice)
    if verdict.status == UNDECIDED and search.margin == 0:
        return run.success(SearchResult(FOUND, search.method, search.match, largest=search.largest))
    if verdict.status == UNDECIDED and search.lower_bound > 0:
        verdict = run.refusal(SearchResult(NONE, "exact-search"))
    return so_far()
