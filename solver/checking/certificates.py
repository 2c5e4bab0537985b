"""Proofs of popularity that one pass over the lists can check."""

from dataclasses import dataclass

import numpy as np

from solver._compiled.kernel import Ints
from solver.checking.result_form import VersionCertificate
from solver.graph.lists import Lists
from solver.model.market import UNMATCHED_RANK, Market, pick


@dataclass(frozen=True)
class Levels:
    """Where jobs do not rank: a level for each node of the market's tree.

    They prove a match popular if each agent's option c satisfies level(c) − level(b) ≥ vote(b, c) for all
    its options b, each node below its parent is at its most, and each node above it is at its least.
    Where there are no rules, `out` and `root` are None and stand at the market's `top`.
    """

    jobs: Ints
    groups: Ints
    out: int | None = None
    root: int | None = None

    @staticmethod
    def of_nodes(market: Market, level: Ints) -> "Levels":
        """The levels that `level` gives the nodes of the tree of `market`."""
        jobs, out, root = len(market.jobs), int(level[-2]), int(level[-1])
        if out == root == market.top and not market.has_rules:
            return Levels(level[:jobs], level[jobs:-2])
        return Levels(level[:jobs], level[jobs:-2], out, root)

    def by_node(self, market: Market) -> Ints:
        """One array of the levels, over the nodes of the tree of `market`."""
        ends = [market.top if level is None else level for level in (self.out, self.root)]
        return np.concatenate([self.jobs, self.groups, ends], dtype=np.int32)

    def proves(self, market: Market, match: Ints, pairs: Ints) -> bool:
        """Whether they prove the feasible `match`, which holds these `pairs`, popular in `market`."""
        lists, level = market.lists, self.by_node(market)
        bounds, loads = market.tree.narrowed(level), market.tree.loads(match)
        # A seat's vote for being filled counts as much as one level less for being out.
        out = level[bounds.out] - (market.top - 1)
        own = pick(level, match, out)
        return bool(
            ((bounds.least <= loads) & (loads <= bounds.most)).all()
            and ((own - out >= -market.weight) | (market.assigned >= 0)).all()
            and (lists.spread(own) - level[lists.item] >= weighted_votes(market, pairs)).all()
        )

    def to_dict(self, market: Market) -> VersionCertificate:
        """The levels as lists, in the user's order of the names of `market`."""
        document: VersionCertificate = {
            "job_levels": self.jobs[market.jobs.index].tolist(),
            "group_levels": self.groups[market.groups.index].tolist(),
        }
        if self.root is not None and self.out is not None:
            document["root_level"], document["out_level"] = self.root, self.out
        return document


@dataclass(frozen=True)
class Witness:
    """Where jobs rank: -1, 0 or 1 for each agent, 0 if unmatched. A seat's value is minus its holder's.

    They prove a match popular if, for each agent and each seat of another job on its list, the two
    values add up to at least the two votes that the pair would cast. An empty seat's value is 0.
    """

    agents: Ints

    def proves(self, market: Market, match: Ints, pairs: Ints) -> bool:
        """Whether they prove the feasible `match`, which holds these `pairs`, popular in `market`."""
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

    def to_dict(self, market: Market) -> VersionCertificate:
        """The values as a list, in the user's order of the agents of `market`."""
        return {"agent_values": self.agents[market.agents.index].tolist()}


Certificate = Levels | Witness


def agent_votes(lists: Lists, pairs: Ints) -> Ints:
    """For each pair of the `lists`, its agent's vote for it against the agent's own entry of `pairs`."""
    own_rank = lists.spread(pick(lists.rank, pairs, UNMATCHED_RANK))
    return np.subtract(lists.rank < own_rank, lists.rank > own_rank, dtype=np.int8)


def weighted_votes(market: Market, pairs: Ints) -> Ints:
    """`agent_votes` for `market` and the held `pairs`, times each agent's weight, which fits in 8 bits."""
    votes = agent_votes(market.lists, pairs)
    return votes * market.lists.spread(market.weight.astype(np.int8)) if market.has_rules else votes


def node_levels(market: Market, potential: Ints) -> Ints:
    """A level for each node of the tree of `market`, from a `potential` on its exchange graph.

    The root is at `top`. Jobs must not rank.
    """
    height = potential[len(market.agents) :] - potential[-1]
    level = market.top - (height if market.least_placed else np.append(height, 0))
    level[: len(market.jobs)] -= market.top - 1
    return level


def from_potentials(market: Market, match: Ints, potential: Ints) -> Certificate:
    """The certificate of `match` in `market`, from a `potential` that shows it to have no winning cycle."""
    if market.two_sided:
        return Witness((potential[-1] - potential[: len(match)]) * (match >= 0))
    levels = Levels.of_nodes(market, node_levels(market, potential))
    if market.has_rules:
        return levels
    # Without rules, levels within 0..top will do.
    groups = np.clip(levels.groups, 0, market.top)
    ceiling = pick(groups, market.group_of, market.top)
    return Levels(np.where(market.loads(match) > 0, levels.jobs, ceiling), groups)
