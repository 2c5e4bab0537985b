"""Familiar ways to allocate, to compare a result with."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from solver._compiled.kernel import Ints, Kernel
from solver.checking.feasibility import violations
from solver.methods.assignment import RANK_MAXIMAL, TOTAL_RANK, Assignment, Obstacle, rank_costs
from solver.methods.dulmage import EVEN, dulmage_mendelsohn
from solver.methods.gale_shapley import agent_optimal, job_optimal
from solver.methods.task import Task
from solver.model.market import Market

SHORTCUTS_FROM = 200_000
"""Listed pairs. The shortcuts are exact but settle ties in another way, so small instances go without."""


def by_rank(task: Task, prefer: str, *, largest: bool) -> Ints | Obstacle:
    """The match of `task` that is best by what to `prefer`, popular or not: of the `largest`, or of all."""
    assignment = Assignment.allowed_by(task)
    costs = rank_costs(task.ranks(np.flatnonzero(task.allowed)), prefer)
    size = [assignment.unmatched]
    return assignment.best(chain(size, costs) if largest else chain(costs, size))


def _least_total_rank(market: Market) -> Ints:
    if _takes_shortcuts(market) and market.capacity.sum() >= len(market.agents):
        # One flow, in which staying out is just a bad rank, will do if it places everyone who has a list.
        assignment, lists = Assignment.allowed_by(Task([market])), market.lists
        out = np.full(len(lists), 2 * lists.rank.max(initial=0) + 2)
        match = _known_to_exist(assignment.best([np.concatenate([lists.rank, out])]))
        if (match[lists.lengths > 0] >= 0).all():
            return match
    return _known_to_exist(by_rank(Task([market]), TOTAL_RANK, largest=True))


def _rank_maximal(market: Market) -> Ints:
    if _takes_shortcuts(market):
        # Every largest matching of first choices uses up the agents and jobs that are not even, so their
        # other pairs can go.
        lists, first = market.lists, market.lists.rank == 0
        classes = dulmage_mendelsohn(market, first)
        useful = first | (lists.spread(classes.agents == EVEN) & (classes.jobs == EVEN)[lists.item])
        market = replace(market, lists=lists.keep(useful), job_rank=market.job_rank[useful])
    return _known_to_exist(by_rank(Task([market]), RANK_MAXIMAL, largest=False))


def _takes_shortcuts(market: Market) -> bool:
    return len(market.lists.item) >= SHORTCUTS_FROM and not market.has_rules and not len(market.groups)


def _known_to_exist(match: Ints | Obstacle) -> Ints:
    assert not isinstance(match, Obstacle), "a baseline's rules are known to hold"
    return match


def serial_dictatorship(market: Market) -> Ints:
    """Each agent of `market` in turn takes the best job that still has room.

    The assigned go first, then the others by weight and by lot. If that misses a minimum or places too
    few, the fewest agents are moved to mend it.
    """
    turns = np.lexsort((-market.weight, market.assigned < 0))
    group_room = np.append(market.group_capacity, np.int32(len(market.agents)))
    lists = market.lists
    match = _take_turns(turns, lists.start, lists.item, market.capacity.copy(), market.group_of, group_room)
    if not market.has_rules or not violations(market, match):
        return match
    assignment = Assignment.allowed_by(Task([market]))
    moved = (assignment.job != match[assignment.agent]).astype(np.int32)
    return _known_to_exist(assignment.best([moved, assignment.unmatched, lists.rank]))


@Kernel
def _take_turns(turns: Ints, start: Ints, item: Ints, room: Ints, group_of: Ints, group_room: Ints) -> Ints:
    match = np.full(len(start) - 1, -1, np.int32)
    for agent in turns:
        for job in item[start[agent] : start[agent + 1]]:
            if room[job] > 0 and group_room[group_of[job]] > 0:
                room[job] -= 1
                group_room[group_of[job]] -= 1
                match[agent] = job
                break
    return match


@dataclass(frozen=True)
class Baseline:
    """A way to allocate. Its `method` takes a market whose rules can hold and in which no job may close."""

    label: str
    two_sided_only: bool
    method: Callable[[Market], Ints]


BASELINES = {
    "serial-dictatorship": Baseline("Serial dictatorship", False, serial_dictatorship),
    "least-total-rank": Baseline("Least total rank", False, _least_total_rank),
    "rank-maximal": Baseline("Rank-maximal", False, _rank_maximal),
    "gale-shapley": Baseline("Gale–Shapley, people propose", True, agent_optimal),
    "gale-shapley-jobs": Baseline("Gale–Shapley, places propose", True, job_optimal),
}
