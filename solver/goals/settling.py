"""Settling a task outside `solve`, for the baselines and explanations that must follow a run's rules."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from solver.errors import InputError
from solver.goals.feasible import Feasible, settle
from solver.goals.search_result import NONE, Choice
from solver.methods.budget import Budget
from solver.methods.task import Task
from solver.model.market import PLACE_MOST, check_place

SECONDS = 5
"""The time for an exact search, which only jobs that may close and differing groups need."""


def settled(task: Task, closed: Collection[str] | None = None) -> Task:
    """The task with no job left that may close and, under `place="most"`, with the number to place.

    Args:
        task: What to settle.
        closed: The jobs that do not run. By default they are chosen as in `solve`. Other names are ignored.

    Raises:
        InputError: The rules cannot all hold, or the time ran out before that was known.
    """
    check_place(task.place)
    if closed is not None and any(market.may_close.any() for market in task.markets):
        jobs = task.base.jobs
        named = np.isin(np.arange(len(jobs)), [jobs.lookup.get(name, -1) for name in closed])
        task = replace(task, markets=[market.closing(named & market.may_close) for market in task.markets])
    if not task.has_rules and task.place != PLACE_MOST:
        return task
    found = Feasible(Budget(SECONDS))(task, Choice())
    if found.match is None:
        cause = "The rules cannot all hold" if found.status == NONE else "The rules were not settled in time"
        raise InputError(f"{cause}. Solving says more.")
    return settle(task, found.match, task.place == PLACE_MOST)
