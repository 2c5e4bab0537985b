"""The exact margin of a lottery, in whole tickets, with a rival and levels that prove it from both sides.

>>> from solver import Instance
>>> from solver.model.market import align
>>> [market] = align(Instance.from_dict({"model": "one-sided", "agents": dict.fromkeys("AB", ["Robot"])}))
>>> assess_lottery(market, [(1, np.array([0, -1])), (2, np.array([-1, -1]))]).margin
Fraction(2, 3)
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from solver._compiled.kernel import Ints
from solver.checking.draws import LotteryLevels, LotteryVersion
from solver.checking.feasibility import violations
from solver.checking.ticket_flow import cheapest_flow
from solver.errors import CheckFailed
from solver.model.market import Market
from solver.model.options import Options

Lottery = Sequence[tuple[int, Ints]]
"""Each match, after its number of tickets."""


@dataclass(frozen=True, eq=False)
class LotteryReport:
    """The `rival` wins by the `margin` on average, and the nodes' `level` shows that none does better."""

    market: Market
    margin: Fraction
    rival: Ints
    level: Ints

    def to_dict(self) -> LotteryVersion:
        """The margin and the rival, by names."""
        return {"margin": str(self.margin), "rival": self.market.decode(self.rival) if self.margin else None}

    def certificate(self) -> LotteryLevels:
        """The levels, in the user's order of names."""
        market = self.market
        return {
            "job_levels": self.level[market.jobs.index].tolist(),
            "group_levels": self.level[len(market.jobs) + market.groups.index].tolist(),
            "out_level": int(self.level[market.tree.out]),
        }


def assess_lottery(market: Market, lottery: Lottery) -> LotteryReport:
    """Work out a lottery's margin in one version.

    Args:
        market: The version, with the rivals' closed jobs and `least_placed`. Jobs must not rank.
        lottery: The matches and their tickets.

    Returns:
        The most by which a feasible match wins the vote on average, with its proofs.

    Raises:
        CheckFailed: A match is not feasible, or has no ticket.
    """
    if not lottery or any(tickets < 1 or violations(market, match) for tickets, match in lottery):
        raise CheckFailed("An allocation of the lottery has no ticket, or breaks a rule.")
    options = Options.of(market)
    held = np.zeros(len(options), np.int64)
    for tickets, match in lottery:
        held += tickets * options.taken_in(match)
    return assess_chances(market, options, held, sum(tickets for tickets, _ in lottery))


def assess_chances(market: Market, options: Options, held: Ints, total: int) -> LotteryReport:
    """The report in `market` on a lottery of `total` tickets, `held` of which give each of the `options`."""
    votes = votes_against(market, options, held, total)
    cost = np.pad(-votes, (0, options.tree.root))
    flow = cheapest_flow(options, cost, *options.bounds())
    if flow is None:
        raise CheckFailed("The lottery has no feasible rival.")
    rival, level = options.match_of(flow), _levels(market, options, cost, flow)
    lead = int(votes @ options.taken_in(rival))
    if violations(market, rival) or lead != _bound(options, votes, level):
        raise CheckFailed("The lottery's best rival does not meet its dual bound.")
    return LotteryReport(market, Fraction(lead, total), rival, level)


def votes_against(market: Market, options: Options, held: Ints, total: int) -> Ints:
    """What each of the `options` of `market` adds to a rival's tally, summed over `total` tickets.

    Each agent's options share all the tickets, as `held` says.
    """
    lists = options.lists
    first, tie = np.flatnonzero(lists.tie_starts), np.cumsum(lists.tie_starts) - 1
    in_tie = np.add.reduceat(held, first)
    better = (np.cumsum(in_tie) - in_tie)[tie] - total * lists.owner.astype(np.int64)
    worse = total - better - in_tie[tie]
    is_out = (lists.item == options.tree.out).astype(np.int64)
    seat_votes = lists.spread(np.add.reduceat(held * is_out, lists.start[:-1])) - total * is_out
    return lists.spread(market.weight) * (worse - better) + (market.top - 1) * seat_votes


def _levels(market: Market, options: Options, cost: Ints, flow: Ints) -> Ints:
    """The dual of the cheapest `flow`: shortest distances in its residual network, by Bellman and Ford."""
    low, high = options.bounds()
    forward, backward = flow < high, flow > low
    tail = np.concatenate([options.tail[forward], options.head[backward]])
    head = np.concatenate([options.head[forward], options.tail[backward]])
    length = np.concatenate([cost[forward], -cost[backward]])
    distance = np.zeros(len(market.agents) + options.tree.root + 1, np.int64)
    for _ in distance:
        through = distance[tail] + length
        if (through >= distance[head]).all():
            break
        np.minimum.at(distance, head, through)
    level = distance[len(market.agents) :] - distance[-1]
    # Nobody can take a closed job, so it stands level with its parent and adds nothing to the bound.
    closed = np.flatnonzero(market.capacity == 0)
    level[closed] = level[options.tree.parent[closed]]
    return level


def _bound(options: Options, votes: Ints, level: Ints) -> int:
    """What no rival's tally can pass, whatever the `level` of each node. Python's integers add it up."""
    lists, tree = options.lists, options.tree
    best = np.maximum.reduceat(votes + level[lists.item], lists.start[:-1])
    drop = level[tree.parent] - level[:-1]
    return sum(best.tolist()) + sum(
        (drop.astype(object) * np.where(drop > 0, tree.most, tree.least)).tolist()
    )
