"""Why the rules cannot all hold, and the smallest change to minimums and capacities that would let them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from solver._compiled.kernel import Ints
from solver.checking.feasibility import violations
from solver.checking.result_form import ReasonDocument, RuleChange
from solver.goals.feasible import bounds_before_closing
from solver.goals.minimal_conflict import MinimalConflict
from solver.methods.assignment import Obstacle
from solver.methods.nearest_bounds import nearest_to_bounds
from solver.methods.task import Task
from solver.model.instance import Instance
from solver.model.market import Market, align
from solver.solving.reason_wording import reason_text
from solver.solving.reasons import describe

_BOUNDS: tuple[tuple[Literal["jobs", "groups"], Literal["minimum", "capacity"], str], ...] = (
    ("jobs", "minimum", "minimum"),
    ("jobs", "capacity", "capacity"),
    ("groups", "minimum", "group_minimum"),
    ("groups", "capacity", "group_capacity"),
)
"""Each bound that a change can move: its side, its rule, and its field in an instance."""


def describe_broken(
    conflict: MinimalConflict, whole: Task, goal: str, names: Sequence[str], *, leftovers: bool
) -> ReasonDocument:
    """The reason why no match at all keeps the rules.

    Args:
        conflict: The pins, bans and versions at fault, with the outcome of `Feasible` on them.
        whole: The run's task. The reason's `changes` make all of it feasible.
        goal: What was looked for.
        names: The names of all the versions.
        leftovers: Whether the run asked for leftovers, which might be expected to meet a minimum.

    Returns:
        The reason, with its text.
    """
    task, outcome, available = conflict.task, conflict.outcome, 0
    if outcome.obstacle is not None:
        obstacle, available = _in_terms_of_rules(task, outcome.obstacle)
        outcome = replace(outcome, obstacle=obstacle)
    reason = describe(task, outcome, goal, whole.markets, names)
    if outcome.obstacle is None:
        reason["kind"] = "incompatible"
    reason["available"], reason["changes"] = available, helpful_changes(whole)
    reason["leftovers"] = leftovers
    reason["text"] = reason_text(reason, names)
    return reason


def _in_terms_of_rules(task: Task, cut: Obstacle) -> tuple[Obstacle, int]:
    """The cut as the places whose rule fails, and how many agents those can have."""
    if cut.kind == "crowded":
        return replace(cut, kind="overassigned" if len(cut.jobs) else "stranded"), cut.seats
    tree = bounds_before_closing(task)
    nodes = np.concatenate([cut.jobs, tree.jobs + cut.groups])
    needing = nodes[~np.isin(tree.parent[nodes], nodes)]
    least = np.maximum(tree.least, tree.from_children(tree.least))
    # A market cuts a minimum to one more than there are agents. The reason gives the user's number.
    stated = sum(_stated_minimum(task, node, least[node]) for node in needing.tolist())
    named = replace(cut, jobs=needing[needing < tree.jobs], seats=stated)
    if cut.kind == "shrunk":
        return replace(named, kind="no-room"), int(tree.most[needing].sum())
    available = int(least[needing].sum()) - cut.seats + len(cut.agents)
    lists = task.base.lists
    takers = np.unique(lists.owner[task.allowed & np.isin(lists.item, cut.jobs)])
    all_who_list = available == len(takers) and all(
        np.array_equal(_listing_any(market, nodes), takers) for market in task.markets
    )
    return replace(named, kind="few-list" if all_who_list else "few-available", agents=takers), available


def _stated_minimum(task: Task, node: int, least: int) -> int:
    if least <= len(task.base.agents):
        return int(least)
    own = max(market.stated_minimum(node) for market in task.markets)
    members = np.flatnonzero((task.tree.parent == node) & (task.tree.least > 0)).tolist()
    return max(own, sum(max(market.stated_minimum(job) for market in task.markets) for job in members))


def _listing_any(market: Market, nodes: Ints) -> Ints:
    """The agents whose list, as the user gave it, has a job at or under one of these nodes."""
    version, jobs = market.instance, market.jobs.indices(market.instance.jobs)
    wanted = np.isin(jobs, nodes) | np.isin(market.tree.parent[jobs], nodes)
    owners = version.preferences.owner[wanted[version.preferences.item]]
    return np.unique(market.agents.indices(version.agents)[owners])


def helpful_changes(task: Task) -> list[RuleChange]:
    """Minimums to lower and capacities to raise so that `task` can be met, or none if that would not do.

    They are the fewest seats in all, unless jobs may close or the versions group them differently. A match
    that keeps the changed rules has passed the checker.
    """
    if (match := nearest_to_bounds(task, bounds_before_closing(task))) is None:
        return []
    changes: dict[tuple[str, str, str], RuleChange] = {}
    changed = []
    for market in task.markets:
        version, needed = _changed_to_fit(market, match)
        changed.append(version)
        changes |= {(change["side"], change["name"], change["rule"]): change for change in needed}
    matching = task.base.decode(match)
    if not task.obeyed_by(match) or any(violations(m, m.encode(matching)) for m in align(changed)):
        return []
    return list(changes.values())


def _changed_to_fit(market: Market, match: Ints) -> tuple[Instance, list[RuleChange]]:
    """The market's version with its bounds moved just far enough for the match, and those moves."""
    version = market.instance
    loads = market.loads(match)[market.jobs.indices(version.jobs)]
    totals = market.group_totals(market.loads(match))[market.groups.indices(version.groups)]
    closed = version.may_close & (loads == 0)
    fitted = replace(
        version,
        minimum=np.where(closed, version.minimum, np.minimum(version.minimum, loads)),
        capacity=np.maximum(version.capacity, loads),
        group_minimum=np.minimum(version.group_minimum, totals),
        group_capacity=np.maximum(version.group_capacity, totals),
    )
    changes: list[RuleChange] = []
    for side, rule, field in _BOUNDS:
        old, new, names = getattr(version, field), getattr(fitted, field), getattr(version, side)
        changes += [
            {"side": side, "name": names[k], "rule": rule, "value": int(new[k])}
            for k in np.flatnonzero(old != new)
        ]
    return fitted, changes
