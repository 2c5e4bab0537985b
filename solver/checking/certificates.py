"""Proofs of popularity that one pass over the lists can check."""

from dataclasses import dataclass, field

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
    """Where jobs rank: a value for each agent, a price for each of the `groups`, and one for being `out`.

    A seat is worth minus its holder's value or, if it is empty, its group's price less that of being out.
    They prove a match popular if
    - an agent's value and that of any seat of another job on its list add up to at least the two votes
      that the pair would cast;
    - an unmatched agent's value is 0, and any other's is from −1 to 1 + `out` − its group's price;
    - no price is negative, only a full group has one, and `out` is 0 unless no rival may place fewer.

    Summed over any rival's pairs, these bound its lead by 0. Assigned agents and their seats do not count.
    Without rules there are no prices, and the values are −1, 0 and 1.
    """

    agents: Ints
    groups: Ints = field(default_factory=lambda: np.empty(0, np.int32))
    out: int = 0

    def proves(self, market: Market, match: Ints, pairs: Ints) -> bool:
        """Whether they prove the feasible `match`, which holds these `pairs`, popular in `market`."""
        price = self.groups if len(self.groups) else np.zeros(len(market.groups), np.int32)
        loads, holders = market.loads(match), np.flatnonzero((match >= 0) & (market.assigned < 0))
        # An empty seat is treated as held, by an agent of this value whom the job likes least of all.
        of_nobody = self.out - pick(price, market.group_of, 0).astype(np.int64)
        value, with_room = self.agents[holders], np.flatnonzero(loads < market.capacity)
        if (
            self.agents[match < 0].any()
            or ((value < -1) | (value > 1 + of_nobody[match[holders]])).any()
            or ((price < 0) | ((price > 0) & (market.group_totals(loads) < market.group_capacity))).any()
            or self.out < 0
            or (self.out > 0 and loads.sum() > market.least_placed)
        ):
            return False
        return self._covers_votes(
            market,
            pairs,
            seat_job=np.concatenate([match[holders], with_room]),
            holder_value=np.concatenate([value, of_nobody[with_room]]),
            holder_rank=np.append(market.job_rank[pairs[holders]], np.full(len(with_room), UNMATCHED_RANK)),
        )

    def _covers_votes(
        self, market: Market, pairs: Ints, seat_job: Ints, holder_value: Ints, holder_rank: Ints
    ) -> bool:
        """Whether value − agent's vote ≥ holder's value + seat's vote, for each pair and seat."""
        lists, highest = market.lists, np.full(len(market.jobs), -(2**62))
        np.maximum.at(highest, seat_job, holder_value)
        slack = lists.spread(self.agents.astype(np.int32)) - agent_votes(lists, pairs)
        at_risk = slack <= holder_value.max(initial=-(2**31))
        at_risk[pairs[pairs >= 0]] = False
        to_recheck = np.flatnonzero(at_risk)
        job, rank = lists.item[to_recheck], market.job_rank[to_recheck]
        slack = slack[to_recheck] - highest[job]
        # A seat's vote is within 1 of 0, so only a job's holders of its two highest values can matter, and
        # among those of one value, only the one that the job likes least.
        for below in (0, 1):
            seats = holder_value == highest[seat_job] - below
            worst = np.full(len(market.jobs), -1)
            np.maximum.at(worst, seat_job[seats], holder_rank[seats])
            faced = worst[job]
            if ((faced >= 0) & (slack + below < np.sign(faced - rank))).any():
                return False
        return True

    def to_dict(self, market: Market) -> VersionCertificate:
        """The numbers as lists, in the user's order of the names of `market`. Prices of 0 are left out."""
        document: VersionCertificate = {"agent_values": self.agents[market.agents.index].tolist()}
        if self.groups.any():
            document["group_prices"] = self.groups[market.groups.index].tolist()
        if self.out:
            document["out_price"] = self.out
        return document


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


def group_nodes(market: Market, hub: int) -> Ints:
    """The groups' nodes in an exchange graph of `market` with this `hub`. Only *out* can follow them."""
    end = hub - bool(market.least_placed)
    return np.arange(end - len(market.groups), end)


def from_potentials(market: Market, match: Ints, potential: Ints) -> Certificate:
    """The certificate of `match` in `market`, from a `potential` that shows it to have no winning cycle."""
    if market.two_sided:
        # A node can be below the hub only if nobody is in it, and then a price of 0 serves as well.
        height = potential - potential[-1]
        out = max(int(height[-2]), 0) if market.least_placed else 0
        value = (out - height[: len(match)]) * ((match >= 0) & (market.assigned < 0))
        return Witness(value, np.maximum(height[group_nodes(market, len(height) - 1)], 0), out)
    levels = Levels.of_nodes(market, node_levels(market, potential))
    if market.has_rules:
        return levels
    # Without rules, levels within 0..top will do.
    groups = np.clip(levels.groups, 0, market.top)
    ceiling = pick(groups, market.group_of, market.top)
    return Levels(np.where(market.loads(match) > 0, levels.jobs, ceiling), groups)
