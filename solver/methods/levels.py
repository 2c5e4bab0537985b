"""The level method, for popular matchings where jobs do not rank.

>>> from solver import Instance
>>> from solver.model.market import align
>>> lists = {"Ada": ["Robot", "Bridge"], "Ben": ["Robot"]}
>>> markets = align(Instance.from_dict({"model": "one-sided", "agents": lists}))
>>> least_levels(Task(markets)).levels.jobs.tolist()
[0, 1]

Every job and group starts at level 0. A maximum flow tries to fill all that must be full from the
agents admitted there, and whatever an unfilled one still reaches goes up a level. No step passes the
level in any valid certificate, so the result is the least one possible.
"""

from dataclasses import dataclass

import numpy as np

from solver._compiled.kernel import Ints, Kernel, Mask
from solver.checking.certificates import Levels
from solver.methods.level_search import raise_levels
from solver.methods.task import Task
from solver.model.market import UNMATCHED_RANK, pick


@dataclass(frozen=True)
class Admission:
    """The least levels, the pairs that they admit, and the agents that they let stay unmatched.

    A job must be full where `demand` is its capacity, and a group where `group_demand` is.
    """

    levels: Levels
    pairs: Mask
    may_be_unmatched: Mask
    demand: Ints
    group_demand: Ints
    rounds: int


def least_levels(task: Task) -> Admission:
    """One set of levels for all the task's versions, which must have `shared_places`.

    A pair is admitted only if the rules allow it and every version admits it. A forbidden pair
    still counts in the inequalities of the others.
    """
    places = task.shared_places
    assert places is not None
    levels, rounds = raise_levels(task, places)
    pairs, may_be_unmatched = task.allowed.copy(), task.may_be_unmatched.copy()
    job_level = levels.jobs.astype(np.int8)
    for version, market in enumerate(task.markets):
        own = _admit(market.lists.start, market.lists.rank, job_level[market.lists.item], may_be_unmatched)
        pairs &= pick(own, task.pair_index_by_version[version], False) if version else own
    demand = places.capacity * (levels.jobs < pick(levels.groups, places.group_of, places.top))
    group_demand = places.group_capacity * (levels.groups < places.top)
    return Admission(levels, pairs, may_be_unmatched, demand, group_demand, rounds)


@Kernel
def _admit(start: Ints, rank: Ints, level: Ints, may_be_unmatched: Mask) -> Mask:
    """The pairs that one version admits at these levels. It rules agents out of `may_be_unmatched`."""
    admitted = np.empty(len(rank), np.bool_)
    limit = np.empty(3, np.int32)
    for agent in range(len(may_be_unmatched)):
        limit[0] = limit[1] = limit[2] = UNMATCHED_RANK
        for pair in range(start[agent + 1] - 1, start[agent] - 1, -1):
            limit[level[pair]] = rank[pair]
        if limit[2] < UNMATCHED_RANK:
            limit[0], limit[1] = -1, min(limit[1], limit[2] - 1)
        limit[0] = min(limit[0], limit[1] - 1)
        may_be_unmatched[agent] &= limit[1] == UNMATCHED_RANK
        for pair in range(start[agent], start[agent + 1]):
            admitted[pair] = rank[pair] <= limit[level[pair]]
    return admitted
