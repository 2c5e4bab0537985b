"""What is offered when no popular matching is found: the least unpopular one, and seats that would help."""

import hashlib
import math
import time
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from solver._compiled.kernel import Ints
from solver.checking.result_form import ExtraSeatsDocument, FallbackDocument
from solver.errors import CheckFailed, InputError, Problem
from solver.goals.extra_seats import extra_seats
from solver.goals.least_unpopular import LeastUnpopular
from solver.goals.popular import Popular
from solver.goals.search_result import FOUND, NONE, UNDECIDED, SearchResult
from solver.methods.prices import Pricing
from solver.methods.task import Task
from solver.model.market import Market, Names
from solver.solving.run import Run
from solver.solving.solution import Checked, Fallback, Solution

INTERIM_SECONDS = 1.0
SECONDS_FOR_SEATS = 2.0
"""Looking for extra seats takes far less, unless trying them needs exact search."""


def resumed_match(market: Market, resume: FallbackDocument) -> Ints:
    """The match of an earlier fallback to `resume`, in `market`. Anything else is an `InputError`."""
    if not isinstance(resume, Mapping) or "matching" not in resume:
        raise InputError(Problem("must be the `fallback` of an earlier result", "resume"))
    try:
        return market.encode(resume["matching"])
    except InputError as error:
        raise InputError(replace(problem, place="resume") for problem in error.problems) from None


def with_fallback(
    run: Run, verdict: Solution, popular: Popular, resume: FallbackDocument | None, *, in_full: bool
) -> Solution:
    """Search for the least unpopular match, and for extra seats.

    Args:
        run: The run, with its rules settled.
        verdict: Its solution so far, which is `none` or `undecided`.
        popular: What came to that verdict, and keeps the levels.
        resume: The fallback of an earlier run, to go on from.
        in_full: Whether to use all the time, and not stop once the search has stalled.

    Returns:
        The verdict with its fallback. The search may also decide an `undecided` one.
    """
    run.show(verdict, "fallback", "Looking for the least unpopular allocation")
    next_showing, shown = 0.0, (0.0, 0)

    def watch() -> None:
        nonlocal next_showing, shown
        standing, began = (search.margin, search.lower_bound), time.monotonic()
        if run.progress and search.margin > 0 and standing != shown and began >= next_showing:
            run.show(_so_far(run, verdict, search), "fallback", f"The least margin so far is {search.margin}")
            next_showing, shown = began + max(INTERIM_SECONDS, 5 * (time.monotonic() - began)), standing

    bound = max(int(verdict.status == NONE), _resumed_bound(run.task, resume))
    settled = run.settlement.match if run.settlement else None
    search = LeastUnpopular(run.task, run.budget, bound, watch, settled)
    if resume is not None:
        search.offer_nearest(resumed_match(run.task.base, resume))
    search.run(popular.own_levels, run.choice.prefer, int(run.seed), in_full=in_full)
    stalled = not (search.settled or run.budget.cut)
    if verdict.status == UNDECIDED and search.lower_bound > 0:
        verdict = run.refusal(SearchResult(NONE, "exact-search"))
    if verdict.status == NONE and not run.task.base.two_sided:
        verdict = replace(verdict, extra_seats=_extra_seats(run, search))
    search.refine(run.choice)
    if verdict.status == UNDECIDED and search.margin == 0:
        return run.success(SearchResult(FOUND, search.method, search.match, largest=search.largest))
    return _so_far(run, verdict, search, stalled=stalled and not search.settled)


def _so_far(run: Run, verdict: Solution, search: LeastUnpopular, *, stalled: bool = False) -> Solution:
    checked = Checked.of(run.given, SearchResult(FOUND, search.method, search.match), "feasible")
    solution = run.showing(replace(verdict, time_limited=run.budget.cut), checked)
    # A match that leaves a running job empty closes it for the rivals too, which can only lower its margin.
    margin, closes_more = checked.worst_margin, solution.closed != verdict.closed
    if not search.lower_bound <= search.margin >= margin or (margin < search.margin and not closes_more):
        raise CheckFailed("The fallback's margin is not the one that the search claims.")
    bound = min(search.lower_bound, margin)
    largest = search.largest or (run.task.base.least_placed > 0 and verdict.most is not None)
    fallback = Fallback(checked, bound, search.method, largest, stalled, _digest(run.task, bound))
    return replace(solution, fallback=fallback)


def _resumed_bound(task: Task, resume: FallbackDocument | None) -> int:
    """An earlier lower bound counts only if it was proved for this very task."""
    bound = resume.get("lower_bound") if resume else None
    return bound if resume and isinstance(bound, int) and resume.get("digest") == _digest(task, bound) else 0


def _digest(task: Task, bound: int) -> str:
    """A hash of a lower `bound` and of all in `task` that it depends on. It holds no names."""
    digest = hashlib.sha256(f"{task.base.model} {bound}".encode())
    arrays = [task.allowed, task.may_be_unmatched]
    for market in task.markets:
        lists, tree = market.lists, market.tree
        arrays += [lists.start, lists.item, lists.rank, market.job_rank, market.weight, market.assigned]
        arrays += [tree.parent, tree.least, tree.most]
    for array in arrays:
        digest.update(np.append(len(array), array).astype("<i4").tobytes())
    return digest.hexdigest()[:32]


def _extra_seats(run: Run, search: LeastUnpopular) -> ExtraSeatsDocument | None:
    budget, base = run.budget, run.task.base
    budget.say("fallback", "Looking for extra seats that would give a popular allocation")
    remaining = budget.remaining
    with budget.share(SECONDS_FOR_SEATS / remaining if SECONDS_FOR_SEATS < remaining < math.inf else 1):
        extra = extra_seats(run.given, run.task, Pricing(run.task).duals(search.rivals), budget)
    if extra is None:
        return None
    jobs, groups = _named(base.jobs, extra[: len(base.jobs)]), _named(base.groups, extra[len(base.jobs) :])
    # None is popular as things stand, so one seat is the fewest. No other number is proved to be.
    return {"seats": int(extra.sum()), "jobs": jobs, "groups": groups, "fewest": bool(extra.sum() == 1)}


def _named(names: Names, extra: Ints) -> list[list[str | int]]:
    return [[names[index], int(extra[index])] for index in names.in_order(np.flatnonzero(extra))]
