"""Narrowing "none exists" to the pins, bans and versions that cause it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from solver.checking.feasibility import violations
from solver.goals.search_result import NONE, UNDECIDED, Choice, SearchResult
from solver.methods.budget import Budget
from solver.methods.task import Task
from solver.model.instance_data import unset
from solver.search import pairs_in

Item = TypeVar("Item")
Goal = Callable[[Task, Choice | None], SearchResult]

FREE_TRIES = (8, 200)
"""Steps that narrowing takes even when time is up, on a large and a small task. They start no search."""


def pins_only(task: Task, choice: Choice | None = None) -> SearchResult:
    """`NONE` if the pins and bans of `task` cannot be kept, whatever its minimums and assignments.

    Without those, unmatching never hurts, so the pins alone tell. `choice` is ignored.
    """
    voting = np.logical_and.reduce([market.assigned < 0 for market in task.markets])
    task = replace(task, rules=[rule for rule in task.rules if voting[rule.agent]])
    match = np.full(len(task.base.agents), -1, np.int32)
    for rule in task.rules:
        if rule.pin:
            match[rule.agent] = rule.job
    markets = (
        replace(market, minimum=unset(), group_minimum=unset(), assigned=unset(), least_placed=0)
        for market in task.markets
    )
    keepable = task.obeyed_by(match) and not any(violations(market, match) for market in markets)
    return SearchResult(UNDECIDED if keepable else NONE, "rules")


@dataclass
class MinimalConflict:
    """A part of a task that has no answer either, and the outcome that proves it."""

    task: Task
    outcome: SearchResult

    def narrow(self, goal: Goal, budget: Budget) -> None:
        """Drop pins and bans, then versions, while `goal` still has no answer and `budget` lasts."""
        tries, free = 0, FREE_TRIES[pairs_in(self.task) < 5_000]

        def holds(task: Task) -> bool:
            nonlocal tries
            tries += 1
            if (tries > free and budget.spent()) or (outcome := goal(task, None)).status != NONE:
                return False
            self.task, self.outcome = task, outcome
            return True

        markets = self.task.markets
        if self.task.rules and not holds(Task(markets)):
            _shrink(self.task.rules, lambda rules: holds(Task(markets, rules)))
        rules = self.task.rules
        if len(markets) > 1 and not any(holds(Task([market], rules)) for market in markets):
            _shrink(markets, lambda some: len(some) > 1 and holds(Task(some, rules)))


def _shrink(items: Sequence[Item], holds: Callable[[list[Item]], bool]) -> None:
    """Leave out ever smaller runs of the items while the rest, never none, still `holds`."""
    kept, run = list(items), len(items) // 2
    while run:
        at = 0
        while at < len(kept):
            rest = kept[:at] + kept[at + run :]
            if rest and holds(rest):
                kept = rest
            else:
                at += run
        run //= 2
