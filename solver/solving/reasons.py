"""Why there is no answer, in the user's own names.

A reason is a JSON object. Its `text` is made from its other keys alone, by `reason_text`, so it can be made
again with other names.
"""

from collections.abc import Sequence

import numpy as np

from solver._compiled.kernel import Ints
from solver.checking.result_form import ReasonDocument
from solver.goals.search_result import UNDECIDED, SearchResult
from solver.methods.assignment import Obstacle
from solver.methods.task import Task
from solver.model.market import PLACE_ANY, PLACE_MOST, Market, Names
from solver.solving.reason_wording import reason_text

MOST_OPTIONS = 200
_NOTHING = np.empty(0, np.int32)


def describe(
    task: Task,
    outcome: SearchResult,
    goal: str,
    markets: Sequence[Market],
    names: Sequence[str],
    *,
    closed: Sequence[str] = (),
    out_of_time: bool = True,
) -> ReasonDocument:
    """The reason for an outcome that has no match.

    Args:
        task: The part of the run's task that the outcome is about.
        outcome: `none` or `undecided`.
        goal: What was looked for.
        markets: All the run's versions, of which `task` holds some.
        names: Their names.
        closed: The jobs that were settled not to run.
        out_of_time: Whether the time limit cut a search short.

    Returns:
        The reason, with its text.
    """
    base, decided = task.base, outcome.status != UNDECIDED
    obstacle = outcome.obstacle or Obstacle(
        _kind(task, outcome, out_of_time), _NOTHING, _NOTHING, _NOTHING, 0, _NOTHING.reshape(0, 2)
    )
    agents = _named(base.agents, obstacle.agents)
    options: dict[str, list[str]] = {name: [] for name in agents[:MOST_OPTIONS]}
    for agent, job in obstacle.options.tolist():
        options.get(base.agents[agent], []).append(base.jobs[job])
    rules = [(r.pin, [base.agents[r.agent], base.jobs[r.job] if r.job >= 0 else None]) for r in task.rules]
    reason: ReasonDocument = {
        "text": "",
        "kind": obstacle.kind,
        "goal": goal,
        "agents": agents,
        "jobs": _named(base.jobs, obstacle.jobs),
        "groups": _named(base.groups, obstacle.groups),
        "seats": obstacle.seats,
        "options": [[agent, jobs] for agent, jobs in options.items()],
        "versions": [markets.index(market) for market in task.markets],
        "pins": [pair for pin, pair in rules if pin and decided],
        "bans": [pair for pin, pair in rules if not pin and decided],
    }
    if task.has_rules or closed:
        reason["place"] = PLACE_MOST if base.least_placed else PLACE_ANY
        reason["placed"], reason["closed"] = base.least_placed, list(closed)
    reason["text"] = reason_text(reason, names)
    return reason


def _named(names: Names, indices: Ints) -> list[str]:
    return names.take(names.in_order(indices))


def _kind(task: Task, outcome: SearchResult, out_of_time: bool) -> str:
    """The kind of a reason whose proof was not a cut."""
    if outcome.method == "repair":
        return "repaired"
    if outcome.status == UNDECIDED:
        return "too-large" if outcome.too_large else "time" if out_of_time else "unconfirmed"
    if outcome.method != "rules":
        return "search" if outcome.method == "exact-search" else "proof"
    if len({rule.agent for rule in task.rules}) < len(task.rules):
        return "contradiction"
    pinned = task.base.lists.owner[task.allowed]
    listed = all(rule.agent in pinned for rule in task.rules if rule.pin and rule.job >= 0)
    return "overfull" if listed else "unlisted"
