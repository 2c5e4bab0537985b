"""Margins through prices, where jobs do not rank.

A node's *price* is how far its level lies below its parent's. By duality, a match's margin is the least,
over all prices, of the seats' total price plus a cost for each agent that depends on its own option alone.
So for fixed prices the best match is an assignment problem, and for a fixed match the best prices come
with its best rival.

The same sum splits into parts that are never negative. An agent's *regret* is the most by which another
option would gain it more votes than it costs more. A node's *waste* is its price times the distance of its
load from the bound that the price stands for.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, islice

import numpy as np

from solver._compiled.kernel import Ints
from solver.checking.certificates import Levels, node_levels
from solver.checking.rivals import BestRival
from solver.methods.assignment import Assignment, Obstacle, rank_costs
from solver.methods.levels import level_rounds
from solver.methods.task import Task
from solver.model.market import Market, pick

MOST_ROUNDS = 100
ROUNDS_TRIED = 8
UNREACHABLE = -(2**30)
"""The worth of an option that an agent does not have."""


def price_limits(market: Market) -> tuple[Ints, Ints]:
    """For each node of the tree of `market`, prices below and above which no margin gets smaller.

    Votes differ by at most a `span`. If anyone may go out for nothing, no wider gap from the root is needed;
    otherwise none is needed between neighbouring levels. Only a minimum makes a negative price pay.
    """
    tree, span = market.tree, 2 * int(market.weight.max(initial=1)) + market.top - 1
    furthest = span * (tree.root if market.least_placed or tree.least.any() else 1)
    high = np.full(tree.root, furthest)
    high[tree.out] *= market.least_placed > 0
    return -furthest * (tree.least > 0), high


@dataclass(frozen=True)
class Prices:
    """A job's price comes on top of its group's. Being `out` has a price only if rivals must place many."""

    jobs: Ints
    groups: Ints
    out: int = 0

    @staticmethod
    def of_array(market: Market, price: Ints) -> "Prices":
        """From a `price` for each node of the tree of `market`."""
        return Prices(price[: len(market.jobs)], price[len(market.jobs) : -1], int(price[-1]))

    @staticmethod
    def of_nodes(market: Market, level: Ints) -> "Prices":
        """From a `level` for each node of the tree of `market`, brought within the `price_limits`."""
        (low, high), parent = price_limits(market), market.tree.parent
        below_root = np.minimum(level[-1] - level.astype(np.int64), high.max())
        of_parent = np.append(np.clip(below_root[:-1], low, high), 0)[parent]
        return Prices.of_array(market, np.clip(below_root[:-1] - of_parent, low, high))

    @staticmethod
    def of_levels(market: Market, levels: Levels) -> "Prices":
        """From the `levels` of the level method in `market`."""
        return Prices.of_nodes(market, levels.by_node(market))

    @staticmethod
    def of_potentials(market: Market, potential: Ints) -> "Prices":
        """From the `potential` of a best rival in `market`."""
        return Prices.of_nodes(market, node_levels(market, potential))

    @property
    def array(self) -> Ints:
        """The price of each node of the tree."""
        return np.concatenate([self.jobs, self.groups, [self.out]], dtype=np.int64)

    def levels(self, market: Market) -> Ints:
        """The level of each node of the tree of `market`, with the root at 0."""
        price = np.append(self.array, 0)
        return -price - np.append(price[market.tree.parent], 0)

    def of_seats(self, market: Market) -> int:
        """What the bounds of `market` add to a margin at these prices."""
        price, tree = self.array, market.tree
        return int(price @ np.where(price > 0, tree.most, tree.least))


def prices_by_round(task: Task) -> list[list[Prices]]:
    """Each version's prices after some of the level method's rounds on `task`, spread from first to last."""
    by_version = []
    for version, market in enumerate(task.markets):
        levels = list(islice(level_rounds(task.alone(version)), MOST_ROUNDS))
        by_version.append([Prices.of_nodes(market, level) for level in levels])
    rounds = max(map(len, by_version))
    chosen = np.unique(np.linspace(0, rounds - 1, ROUNDS_TRIED, dtype=int))
    return [[prices[min(number, len(prices) - 1)] for prices in by_version] for number in chosen]


class Costs:
    """What an agent could gain by its best move, net of prices, from each of its options."""

    def __init__(self, market: Market) -> None:
        self.market, lists = market, market.lists
        first = np.flatnonzero(lists.tie_starts)
        sizes = np.diff(first, append=len(lists.item))
        self.tie_end = np.repeat(first + sizes - 1, sizes)
        self.before_tie = np.repeat(first - 1, sizes)
        self.has_better = self.before_tie >= lists.spread(lists.start[:-1])
        self.row_end = np.where(lists.lengths > 0, lists.start[1:] - 1, -1)
        # Each agent's row is lifted above the last, so that one running maximum serves them all.
        self.offset = lists.owner.astype(np.int64) << 32
        self.weight = lists.spread(market.weight)

    def under(self, prices: Prices) -> tuple[Ints, Ints]:
        """The cost at these `prices` of each pair, and of each agent's staying unmatched."""
        market, seat_vote = self.market, self.market.top - 1
        worth = seat_vote - prices.jobs - pick(prices.groups, market.group_of, 0)
        of_out = np.where(market.assigned < 0, -prices.out, UNREACHABLE)
        best_so_far = np.maximum.accumulate(self.offset + worth.take(market.lists.item)) - self.offset
        best = pick(best_so_far, self.row_end, UNREACHABLE)
        to_worse = market.lists.spread(np.maximum(best, of_out) - market.weight)
        to_better = np.where(self.has_better, best_so_far[self.before_tie] + self.weight, UNREACHABLE)
        cost = np.maximum(np.maximum(best_so_far[self.tie_end], to_worse), to_better)
        return cost - seat_vote, np.maximum(best + market.weight, of_out)


class Pricing:
    """The assignment problems that prices pose."""

    def __init__(self, task: Task) -> None:
        self.task, self.pairs = task, np.flatnonzero(task.allowed)
        self.assignment = Assignment.allowed_by(task)
        self.costs = [Costs(market) for market in task.markets]

    def duals(self, rivals: Sequence[BestRival]) -> list[Prices]:
        """Each version's best prices for the match whose best `rivals` these are."""
        return [
            Prices.of_potentials(m, rival.potential)
            for m, rival in zip(self.task.markets, rivals, strict=True)
        ]

    def cost(self, version: int, prices: Prices) -> Ints:
        """The cost of each option of the assignment, in one `version` at its `prices`."""
        of_pairs, of_resting = self.costs[version].under(prices)
        return np.concatenate(
            [
                of_pairs[self.task.pair_index_by_version[version][self.pairs]],
                of_resting[self.task.may_be_unmatched],
            ]
        )

    def regret(self, version: int, prices: Prices) -> Ints:
        """The regret of each option of the assignment, in one `version` at its `prices`."""
        market = self.task.markets[version]
        return self.cost(version, prices) - prices.levels(market)[market.tree.node_of(self.assignment.job)]

    def best_match(
        self,
        prices: Sequence[Prices],
        weights: Sequence[int] | None = None,
        *,
        prefer: str | None = None,
        rng: np.random.Generator | None = None,
    ) -> Ints:
        """The cheapest match.

        Args:
            prices: Those of each version.
            weights: How much each version's costs count. By default they count alike.
            prefer: How to choose by rank among the largest of the cheapest matches.
            rng: If given, the choice among the cheapest is random, and only sometimes a largest.

        Returns:
            A match within the task's bounds, pins and bans.
        """
        weights = weights or [1] * len(prices)
        cost = np.sum(
            [weights[version] * self.cost(version, each) for version, each in enumerate(prices)], axis=0
        )
        later = [self.assignment.unmatched] if rng is None or rng.random() < 0.5 else []
        if rng is not None:
            later.append(rng.integers(3, size=len(cost)))
        ranks = rank_costs(self.task.ranks(self.pairs), prefer) if prefer else ()
        match = self.assignment.best(chain([cost], later, ranks))
        assert not isinstance(match, Obstacle)
        return match

    def match_below(self, prices: Prices, margin: float) -> Ints | None:
        """The first version's best match for these `prices`, if they show its margin to be below `margin`."""
        assignment, cost = self.assignment, self.cost(0, prices)
        match = assignment.best([cost])
        assert not isinstance(match, Obstacle)
        proved = cost[assignment.job == match[assignment.agent]].sum() + prices.of_seats(self.task.base)
        return match if proved < margin else None

    def kicked(self, prices: Sequence[Prices], unhappy: Ints, rng: np.random.Generator) -> list[Prices]:
        """The `prices` with a few moved by one, alike in each version, at places that the `unhappy` list."""
        market, lists = self.task.base, self.task.base.lists
        kick = np.zeros(market.tree.root, np.int64)
        unhappy = unhappy[lists.lengths[unhappy] > 0]
        for agent in rng.choice(unhappy, rng.integers(1, 4) if len(unhappy) else 0):
            place = lists.item[lists.start[agent] + int(lists.lengths[agent] * rng.random() ** 2)]
            if market.group_of[place] >= 0 and rng.random() < 0.4:
                place = market.tree.parent[place]
            kick[place] = rng.choice([-1, 1])
        return [
            Prices.of_array(version, np.clip(each.array + kick, *price_limits(version)))
            for version, each in zip(self.task.markets, prices, strict=True)
        ]
