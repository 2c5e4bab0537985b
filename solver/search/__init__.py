"""Exact search with OR-Tools CP-SAT. It loads slowly, so import these modules only to search.

>>> from solver import Instance
>>> from solver.methods.budget import Budget
>>> from solver.model import align
>>> from solver.search import questions
>>> task = Task(align(Instance.from_dict({"model": "one-sided", "agents": {"Ada": ["Robot", "Bridge"]}})))
>>> questions.find(task, questions.popular, Budget(), None).match.tolist()
[0]
"""

from solver.methods.task import Task

MOST_PAIRS = 60_000
"""No model is built for more listed pairs than this, over all versions."""

MOST_PAIRS_TO_REFINE = 1_500
"""Up to this size, an answer in hand is searched further for the best ranks."""


def pairs_in(task: Task) -> int:
    """How many usable pairs `task` has over all its versions."""
    return sum(len(market.lists.item) for market in task.markets)
