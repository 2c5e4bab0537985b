"""Margins through prices, where jobs do not rank.

By duality, a match's margin is the least, over prices for the jobs and groups, of the seats' total price
plus a cost for each agent that depends on its own option alone. So for fixed prices the best match is an
assignment problem, and for a fixed match the best prices come with its best rival. Prices above
`top` + 1 never help.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from solver._compiled.kernel import Ints
from solver.checking.certificates import Levels
from solver.checking.rivals import BestRival
from solver.methods.assignment import Assignment, Obstacle, rank_costs
from solver.methods.task import Task
from solver.model.market import Market, pick


@dataclass(frozen=True)
class Prices:
    """A job's price comes on top of its group's."""

    jobs: Ints
    groups: Ints

    @staticmethod
    def of_levels(market: Market, levels: Levels) -> "Prices":
        ceiling = pick(levels.groups, market.group_of, market.top)
        return Prices(ceiling - levels.jobs, market.top - levels.groups)

    @staticmethod
    def of_potentials(market: Market, potential: Ints) -> "Prices":
        """From the dual of a best rival."""
        n, m, most = len(market.agents), len(market.jobs), market.top + 1
        height = potential[n:-1] - potential[-1]
        groups = np.clip(height[m:], 0, most)
        total = np.minimum(height[:m] + market.top - 1, most)
        return Prices(np.maximum(total - pick(groups, market.group_of, 0), 0), groups)

    def of_seats(self, market: Market) -> int:
        return int(
            self.jobs.astype(np.int64) @ market.capacity
            + self.groups.astype(np.int64) @ market.group_capacity
        )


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
        self.offset = lists.owner.astype(np.int64) * 32

    def under(self, prices: Prices) -> tuple[Ints, Ints]:
        """The cost of each pair, and of each agent's staying unmatched."""
        market, seat_vote = self.market, self.market.top - 1
        worth = seat_vote - prices.jobs - pick(prices.groups, market.group_of, 0)
        best_so_far = np.maximum.accumulate(self.offset + worth.take(market.lists.item)) - self.offset
        best = pick(best_so_far, self.row_end, -1)
        cost = np.maximum(best_so_far[self.tie_end], market.lists.spread(np.maximum(best, 0) - 1))
        cost = np.maximum(cost, np.where(self.has_better, best_so_far[self.before_tie] + 1, -1))
        return cost - seat_vote, np.maximum(best + 1, 0)


class Pricing:
    """The assignment problems that prices pose."""

    def __init__(self, task: Task) -> None:
        self.task, self.pairs = task, np.flatnonzero(task.allowed)
        self.assignment = Assignment.allowed_by(task)
        self.costs = [Costs(market) for market in task.markets]

    def duals(self, rivals: Sequence[BestRival]) -> list[Prices]:
        return [
            Prices.of_potentials(m, rival.potential)
            for m, rival in zip(self.task.markets, rivals, strict=True)
        ]

    def cost(self, version: int, prices: Prices) -> Ints:
        of_pairs, of_resting = self.costs[version].under(prices)
        return np.concatenate(
            [
                of_pairs[self.task.pair_index_by_version[version][self.pairs]],
                of_resting[self.task.may_be_unmatched],
            ]
        )

    def best_match(
        self,
        prices: Sequence[Prices],
        weights: Sequence[int] | None = None,
        *,
        prefer: str | None = None,
        rng: np.random.Generator | None = None,
    ) -> Ints:
        """The cheapest match. Among those: a largest that is best by `prefer`, or a random one."""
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
        """The best match for these prices, if they show that its margin is below this one."""
        assignment, cost = self.assignment, self.cost(0, prices)
        floor = np.full(assignment.agents, 9)
        np.minimum.at(floor, assignment.agent, cost)
        room = margin - prices.of_seats(self.task.base)
        if floor.sum() >= room:
            return None
        match = assignment.best([cost])
        assert not isinstance(match, Obstacle)
        return match if cost[assignment.job == match[assignment.agent]].sum() < room else None

    def kicked(self, prices: Sequence[Prices], unhappy: Ints, rng: np.random.Generator) -> list[Prices]:
        """The prices with a few moved by one, alike in each version, at places that these agents list."""
        market, lists = self.task.base, self.task.base.lists
        jobs = len(market.jobs)
        kick = np.zeros(jobs + len(market.groups), np.int64)
        unhappy = unhappy[lists.lengths[unhappy] > 0]
        for agent in rng.choice(unhappy, rng.integers(1, 4) if len(unhappy) else 0):
            place = lists.item[lists.start[agent] + int(lists.lengths[agent] * rng.random() ** 2)]
            if market.group_of[place] >= 0 and rng.random() < 0.4:
                place = jobs + market.group_of[place]
            kick[place] = rng.choice([-1, 1])
        moved = (
            np.clip(np.concatenate([each.jobs, each.groups]) + kick, 0, market.top + 1) for each in prices
        )
        return [Prices(row[:jobs], row[jobs:]) for row in moved]
