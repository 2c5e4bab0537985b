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
    faults, count = list[str](), 0
    for names, at_fault, text in kinds:
        if at_fault.any():
            faults += map(text, names.in_order(np.flatnonzero(at_fault))[:SHOWN])
            count += int(at_fault.sum())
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
    """Find the pairs that make a match unstable. Cost: linear in the lists.

    A pair blocks if its agent strictly prefers its job, and the job would take the agent:
    - the job has room, and so has its supervisor, if it has one;
    - the job has room, and its full supervisor has the agent already, or prefers it to one that it has;
    - the job is full, and prefers the agent to one that it has.

    Args:
        market: A `two-sided` version. Assigned agents have rank 0 there, so nobody is preferred to them.
        match: Each agent's job, or -1. It must be feasible.
        pairs: `market.pairs_of(match)`, for a caller who has it.

    Returns:
        The blocking pairs, as positions in `market.lists`.
    """
    pairs = market.pairs_of(match) if pairs is None else pairs
    lists, held, loads = market.lists, pairs[pairs >= 0], market.loads(match)
    worst, group_worst = np.zeros(len(market.jobs), np.int32), np.zeros(len(market.groups) + 1, np.int32)
    np.maximum.at(worst, lists.item[held], market.job_rank[held])
    np.maximum.at(group_worst, market.group_of, worst)
    # The last entry stands for the jobs without a supervisor, whose total is never full.
    group_worst[np.append(market.group_totals(loads) < market.group_capacity, True)] = UNMATCHED_RANK
    has_room = loads < market.capacity
    to_beat = np.where(has_room, group_worst[market.group_of], worst)
    wanted = np.flatnonzero(lists.rank < lists.spread(pick(lists.rank, pairs, UNMATCHED_RANK)))
    job = lists.item[wanted]
    blocks = market.job_rank[wanted] < to_beat[job]
    if len(market.groups):
        own_group = pick(market.group_of, match, -1)[lists.owner[wanted]]
        blocks |= has_room[job] & (market.group_of[job] == own_group)
    return wanted[blocks]
