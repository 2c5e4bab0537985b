"""Familiar ways to allocate, to compare a result with."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import chain

import numpy as np

from solver._compiled.kernel import Ints, Kernel
from solver.checking.feasibility import violations
from solver.errors import CheckFailed, InputError
from solver.methods.assignment import RANK_MAXIMAL, TOTAL_RANK, Assignment, Obstacle, rank_costs
from solver.methods.gale_shapley import agent_optimal, job_optimal
from solver.methods.task import Task
from solver.model.instance import Instance
from solver.model.market import Market, align


def by_rank(task: Task, prefer: str, *, largest: bool) -> Ints | Obstacle:
    """The match within the task's `seats` and rules that is best by rank, popular or not."""
    assignment = Assignment.allowed_by(task)
    costs = rank_costs(task.ranks(np.flatnonzero(task.allowed)), prefer)
    size = [assignment.unmatched]
    return assignment.best(chain(size, costs) if largest else chain(costs, size))


def _unconstrained(prefer: str, *, largest: bool) -> Callable[[Market], Ints]:
    def method(market: Market) -> Ints:
        match = by_rank(Task([market]), prefer, largest=largest)
        assert not isinstance(match, Obstacle)
        return match

    return method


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
    mended = assignment.best([moved, assignment.unmatched, lists.rank])
    assert not isinstance(mended, Obstacle), "a baseline's rules are known to hold"
    return mended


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
    "least-total-rank": Baseline("Least total rank", False, _unconstrained(TOTAL_RANK, largest=True)),
    "rank-maximal": Baseline("Rank-maximal", False, _unconstrained(RANK_MAXIMAL, largest=False)),
    "gale-shapley": Baseline("Gale–Shapley, people propose", True, agent_optimal),
    "gale-shapley-jobs": Baseline("Gale–Shapley, places propose", True, job_optimal),
}


def baseline(instance: Instance, name: str, seed: int = 0) -> dict[str, str]:
    """The matching of one of `BASELINES`. The seed's lottery sets the turns and breaks ties.

    Least total rank is taken among the largest matchings. Rank-maximal has the most first choices,
    then the most second choices, and so on, whatever its size.
    """
    if name not in BASELINES:
        raise InputError(f"The baseline must be one of {', '.join(BASELINES)}, not {name!r}.")
    (market,) = align(instance, seed)
    if BASELINES[name].two_sided_only and not market.two_sided:
        raise InputError(f"The baseline {name} needs the two-sided model, in which jobs rank agents.")
    match = BASELINES[name].method(market)
    if faults := violations(market, match):
        raise CheckFailed(f"The baseline {name} is not feasible: {faults[0]}.")
    return market.decode(match)
