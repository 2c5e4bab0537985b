"""The result of a round whose allocation the planner changed, with its claims worked out afresh."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from solver.goals.search_result import FOUND, NONE, UNDECIDED, SearchResult, size
from solver.methods.task import Task
from solver.model.instance import Instance
from solver.model.market import align
from solver.solving.reasons import describe
from solver.solving.solution import Checked, Fallback, Solution

REPAIR = "repair"


def repaired(solution: Solution, instance: Instance, matching: Mapping[str, str]) -> Solution:
    """The `solution` of a round's `instance`, with `matching` in place of its own.

    If `matching` meets the goal, it is the answer. If not, it is the fallback, with its margin. Nothing is
    then known of the allocations that leave room for the later rounds, so the status is `undecided`, unless
    it was proved that no allocation of this size meets the goal at all.
    """
    task = Task(align(instance), place=solution.place)
    outcome = SearchResult(FOUND, REPAIR, task.base.encode(matching))
    checked = Checked.of(task, outcome, "feasible")
    closed = task.base.jobs.take(task.base.jobs.in_order(np.flatnonzero(task.base.closed_by(checked.match))))
    fresh = Solution(
        solution.goal, solution.model, solution.seed, solution.prefer, outcome, solution.time_limited
    )
    fresh = replace(fresh, place=solution.place, most=solution.most, closed=closed)
    if getattr(checked.reports[0], solution.goal):
        return replace(fresh, answer=checked, popular_against_all=checked.popular_against_all())
    earlier = solution.fallback
    same_question = (
        earlier and size(earlier.checked.match) == size(checked.match) and closed == list(solution.closed)
    )
    if earlier and solution.status == NONE and same_question:
        fallback = Fallback(checked, earlier.lower_bound, REPAIR)
        return replace(fresh, outcome=solution.outcome, reason=solution.reason, fallback=fallback)
    outcome = SearchResult(UNDECIDED, REPAIR)
    reason = describe(task, outcome, solution.goal, task.markets, ["this round"])
    return replace(fresh, outcome=outcome, reason=reason, fallback=Fallback(checked, 0, REPAIR))
