"""Proofs of popularity that one pass over the lists can check."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from solver._compiled.kernel import Ints
from solver.graph.lists import Lists
from solver.model.market import UNMATCHED_RANK, Market, pick


@dataclass(frozen=True)
class Levels:
    """Where jobs do not rank: a level in 0..top for each job and group. Being unmatched is at level 1.

    They prove a match popular if each agent's option c satisfies level(c) − level(b) ≥ vote(b, c) for
    all its options b, each job below its group is full, and each group below the top is full.
    """

    jobs: Ints
    groups: Ints

    def proves(self, market: Market, match: Ints, pairs: Ints) -> bool:
        lists, top = market.lists, market.top
        ceiling = pick(self.groups, market.group_of, top)
        loads = market.loads(match)
        level = self.jobs.astype(np.int8)
        wish = agent_votes(lists, pairs)
        return bool(
            ((self.jobs >= 0) & (self.jobs <= ceiling)).all()
            and ((self.groups >= 0) & (self.groups <= top)).all()
            and ((self.jobs == ceiling) | (loads == market.capacity)).all()
            and ((self.groups == top) | (market.group_totals(loads) == market.group_capacity)).all()
            and (lists.spread(pick(level, match, 1)) - level[lists.item] >= wish).all()
        )

    def to_dict(self, market: Market) -> dict[str, Any]:
        return {
            "job_levels": self.jobs[market.jobs.index].tolist(),
            "group_levels": self.groups[market.groups.index].tolist(),
        }


@dataclass(frozen=True)
class Witness:
    """Where jobs rank: -1, 0 or 1 for each agent, 0 if unmatched. A seat's value is minus its holder's.

    They prove a match popular if, for each agent and each seat of another job on its list, the two
    values add up to at least the two votes that the pair would cast. An empty seat's value is 0.
    """

    agents: Ints

    def proves(self, market: Market, match: Ints, pairs: Ints) -> bool:
        lists, value = market.lists, self.agents.astype(np.int8)
        if (np.abs(self.agents) > (match >= 0)).any():
            return False
        slack = lists.spread(value) - agent_votes(lists, pairs)
        slack[pairs[pairs >= 0]] = 2
        doubtful = np.flatnonzero(slack < 2)
        job, rank, slack = lists.item[doubtful], market.job_rank[doubtful], slack[doubtful]
        for holder_value in (-1, 0, 1):
            holders = np.flatnonzero((value == holder_value) & (match >= 0))
            worst = np.full(len(market.jobs), -1, np.int32)
            np.maximum.at(worst, match[holders], market.job_rank[pairs[holders]])
            if holder_value == 0:
                worst[market.loads(match) < market.capacity] = UNMATCHED_RANK
            faced = worst[job]
            if ((faced >= 0) & (slack - holder_value < np.sign(faced - rank))).any():
                return False
        return True

    def to_dict(self, market: Market) -> dict[str, Any]:
        return {"agent_values": self.agents[market.agents.index].tolist()}


Certificate = Levels | Witness


def agent_votes(lists: Lists, pairs: Ints) -> Ints:
    """Each pair's agent's vote for it, against the pair that the agent holds."""
    own_rank = lists.spread(pick(lists.rank, pairs, UNMATCHED_RANK))
    return np.subtract(lists.rank < own_rank, lists.rank > own_rank, dtype=np.int8)


def from_potentials(market: Market, match: Ints, potential: Ints) -> Certificate:
    """Restate the potentials of an exchange graph that has no winning cycle."""
    n, m = len(market.agents), len(market.jobs)
    height = potential[:-1] - potential[-1]
    if market.two_sided:
        return Witness(-height[:n] * (match >= 0))
    groups = market.top - np.clip(height[n + m :], 0, market.top)
    ceiling = pick(groups, market.group_of, market.top)
    return Levels(np.where(market.loads(match) > 0, 1 - height[n : n + m], ceiling), groups)
