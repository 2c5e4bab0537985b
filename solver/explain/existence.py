"""Whether a task has an answer at all, which is quicker to learn than the best one or the reason for none."""

import time
from dataclasses import replace

from solver.goals.feasible import Feasible
from solver.goals.minimal_conflict import pins_only
from solver.goals.popular import Popular
from solver.goals.search_result import FOUND, NONE, SearchResult
from solver.goals.stable import Stable
from solver.methods.budget import Budget
from solver.methods.task import Task
from solver.solving.solution import Checked


def decide(task: Task, goal: str = "popular", deadline: float | None = None, seed: int = 0) -> SearchResult:
    """Look for any answer.

    Args:
        task: Its rules must be settled: no job may still close.
        goal: "popular" or "stable".
        deadline: When exact search must stop, by `time.monotonic`.
        seed: The lottery that breaks ties.

    Returns:
        An outcome whose match, if any, has passed the checker. Its `method` is "bounds" if the versions'
        rules rule out every match, whatever the vote.
    """
    if (outcome := pins_only(task)).status == NONE:
        return outcome
    budget = Budget(None if deadline is None else deadline - time.monotonic())
    if task.has_rules and (outcome := Feasible(budget)(task, None)).status == NONE:
        return replace(outcome, method="bounds")
    outcome = (Popular(budget) if goal == "popular" else Stable(budget, seed))(task, None)
    if outcome.status == FOUND:
        Checked.of(task, outcome, goal)
    return outcome
