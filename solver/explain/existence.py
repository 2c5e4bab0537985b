"""Whether a task has an answer at all, which is quicker to learn than the best one or the reason for none."""

import time

from solver.goals.minimal_conflict import pins_only
from solver.goals.popular import Popular
from solver.goals.search_result import FOUND, NONE, SearchResult
from solver.goals.stable import Stable
from solver.methods.budget import Budget
from solver.methods.task import Task
from solver.solving.solution import Checked


def decide(task: Task, goal: str = "popular", deadline: float | None = None, seed: int = 0) -> SearchResult:
    """An outcome whose match, if any, has passed the checker. The deadline is by `time.monotonic`."""
    if (outcome := pins_only(task)).status == NONE:
        return outcome
    budget = Budget(None if deadline is None else deadline - time.monotonic())
    outcome = (Popular(budget) if goal == "popular" else Stable(budget, seed))(task, None)
    if outcome.status == FOUND:
        Checked.of(task, outcome, goal)
    return outcome
