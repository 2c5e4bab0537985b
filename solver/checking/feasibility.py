"""Whether a match can be carried out in a version, and whether it is stable there."""

from collections.abc import Callable

import numpy as np

from solver._compiled.kernel import Ints, Mask
from solver.model.market import UNMATCHED_RANK, Market, Names, pick

SHOWN = 20


def violations(market: Market, match: Ints, pairs: Ints | None = None) -> list[str]:
    """Why `match` is not feasible in `market`, in the user's names: the first few faults of each kind.

    `pairs` is `market.pairs_of(match)`, for a caller who has it.
    """
    pairs = market.pairs_of(match) if pairs is None else pairs
    loads = market.loads(match)
    totals, agents, jobs, groups = market.group_totals(loads), market.agents, market.jobs, market.groups
    fixed = market.assigned >= 0
    unlisted = (match >= 0) & (pairs < 0) & ~fixed
    # Whoever is given a closed job does not list it, and is named for that, unless assigned there.
    named_itself = market.capacity > 0
    named_itself[market.assigned[fixed]] = True
    kinds: list[tuple[Names, Mask, Callable[[int], str]]] = [
        (agents, unlisted, lambda a: _unusable(market, a, match[a])),
        (agents, fixed & (match != market.assigned), lambda a: _misassigned(market, a, match[a])),
        (
            jobs,
            (loads > market.capacity) & named_itself,
            lambda j: f"{jobs[j]} has room for {market.capacity[j]} but is given {loads[j]}",
        ),
        (
            groups,
            totals > market.group_capacity,
            lambda g: f"group {groups[g]} has room for {market.group_capacity[g]} but is given {totals[g]}",
        ),
        (
            jobs,
            (loads < market.minimum) & ~(market.may_close & (loads == 0)),
            lambda j: f"{jobs[j]} needs {market.stated_minimum(j)} but is given {loads[j]}",
        ),
        (
            groups,
            totals < market.group_minimum,
            lambda g: (
                f"group {groups[g]} needs {market.stated_minimum(len(jobs) + g)} but is given {totals[g]}"
            ),
        ),
    ]
    faults, count = [], 0
    for names, at_fault, text in kinds:
        if at_fault.any():
            faults += map(text, names.in_order(np.flatnonzero(at_fault))[:SHOWN])
            count += np.count_nonzero(at_fault)
    if count > len(faults):
        faults.append(f"and {count - len(faults):,} more")
    if loads.sum() < market.least_placed:
        faults.append(f"it places {loads.sum():,} where {market.least_placed:,} must be placed")
    return faults


def _misassigned(market: Market, agent: int, job: int) -> str:
    given = market.jobs[job] if job >= 0 else "no place"
    return f"{market.agents[agent]} is assigned to {market.jobs[market.assigned[agent]]} but is given {given}"


def _unusable(market: Market, agent: int, job: int) -> str:
    who, what = market.agents[agent], market.jobs[job]
    if market.capacity[job] == 0:
        return f"{who} is given {what}, which is closed"
    if market.two_sided:
        return f"{who} is given {what}, but they do not both list each other"
    return f"{who} is given {what} but does not list it"


def blocking_pairs(market: Market, match: Ints, pairs: Ints | None = None) -> Ints:
    """The pairs whose agent and job both strictly prefer each other, for a feasible two-sided match."""
    pairs = market.pairs_of(match) if pairs is None else pairs
    lists, held = market.lists, pairs[pairs >= 0]
    worst = np.zeros(len(market.jobs), np.int32)
    np.maximum.at(worst, lists.item[held], market.job_rank[held])
    worst[market.loads(match) < market.capacity] = UNMATCHED_RANK
    wanted = np.flatnonzero(lists.rank < lists.spread(pick(lists.rank, pairs, UNMATCHED_RANK)))
    return wanted[market.job_rank[wanted] < worst[lists.item[wanted]]]
