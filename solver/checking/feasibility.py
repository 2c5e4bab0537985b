"""Whether a match can be carried out in a version, and whether it is stable there."""

import numpy as np

from solver._compiled.kernel import Ints
from solver.model.market import UNMATCHED_RANK, Market, pick

SHOWN = 20


def violations(market: Market, match: Ints, pairs: Ints | None = None) -> list[str]:
    """Why the match is not feasible, in the user's names: the first few faults of each kind."""
    pairs = market.pairs_of(match) if pairs is None else pairs
    unlisted = np.flatnonzero((match >= 0) & (pairs < 0))
    loads = market.loads(match)
    overfull = np.flatnonzero((loads > market.capacity) & (market.capacity > 0))
    totals = market.group_totals(loads)
    overused = np.flatnonzero(totals > market.group_capacity)
    if not len(unlisted) + len(overfull) + len(overused):
        return []
    faults = [_unusable(market, agent, match[agent]) for agent in market.agents.in_order(unlisted)[:SHOWN]]
    faults += [
        f"{market.jobs[job]} has room for {market.capacity[job]} but is given {loads[job]}"
        for job in market.jobs.in_order(overfull)[:SHOWN]
    ]
    faults += [
        f"group {market.groups[g]} has room for {market.group_capacity[g]} but is given {totals[g]}"
        for g in market.groups.in_order(overused)[:SHOWN]
    ]
    if more := len(unlisted) + len(overfull) + len(overused) - len(faults):
        faults.append(f"and {more:,} more")
    return faults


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
