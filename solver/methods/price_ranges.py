"""A lower bound on one version's margin, by branching on ranges of prices.

Within ranges of prices, an option's regret is at least what it is when its own price is lowest and all the
others are highest, and a node's waste is at least that of its price nearest to 0. One flow adds those up.
Splitting the range with the lowest bound again and again lifts it, and ends at the least margin. That is
quick with a dozen jobs or so, however many seats they have, and hopeless with hundreds.
"""

import heapq
from itertools import count

import numpy as np

from solver._compiled.kernel import Ints
from solver.methods.prices import Prices, Pricing, price_limits
from solver.methods.seating import new_seating, seat_everyone
from solver.methods.task import Task


class PriceRanges:
    """The ranges that are still open, lowest bound first."""

    def __init__(self, task: Task, match: Ints) -> None:
        """`task` has one version, and `match` obeys it."""
        self._market, self._pricing, self._seating = (
            task.base,
            Pricing(task),
            new_seating(task.options, match),
        )
        self._node = task.tree.node_of(self._pricing.assignment.job)
        self._by_agent = np.argsort(self._pricing.assignment.agent, kind="stable")
        self._open: list[tuple[int, int, int, Ints, Ints]] = []
        self._order = count(0, -1)
        self._add(*price_limits(task.base))

    @property
    def bound(self) -> int:
        """No match has a smaller margin."""
        return self._open[0][0]

    def split(self) -> Prices | None:
        """Split the ranges with the lowest bound or, if some prices reach that bound, return them."""
        _, _, node, low, high = self._open[0]
        nearest = np.clip(0, low, high)
        if node < 0:
            return Prices.of_array(self._market, nearest)
        heapq.heappop(self._open)
        price = nearest[node]
        for lowest, highest in ((low[node], price - 1), (price + 1, high[node]), (price, price)):
            if lowest <= highest:
                new_low, new_high = low.copy(), high.copy()
                new_low[node], new_high[node] = lowest, highest
                self._add(new_low, new_high)
        return None

    def _add(self, low: Ints, high: Ints) -> None:
        market, seating = self._market, self._seating
        cheapest, dearest, nearest = (Prices.of_array(market, p) for p in (low, high, np.clip(0, low, high)))
        regret = np.maximum(self._pricing.cost(0, dearest) - cheapest.levels(market)[self._node], 0)
        cost = regret + nearest.levels(market)[self._node]
        seating.cost[:] = cost[self._by_agent]
        seat_everyone(seating)
        held = self._by_agent[seating.held]
        bound = int(cost[held].sum()) + nearest.of_seats(market)
        missed = self._pricing.cost(0, nearest)[held] - cost[held]
        node = self._most_envied(missed, nearest, low < high) if missed.any() else -1
        heapq.heappush(self._open, (bound, next(self._order), node, low, high))

    def _most_envied(self, missed: Ints, prices: Prices, undecided: Ints) -> int:
        """The undecided node that is wanted most by the agents whose regret the bound has `missed`."""
        market, lists = self._market, self._market.lists
        level, held = prices.levels(market), self._seating.node[self._seating.held]
        vote = np.sign(
            lists.spread(market.ranks_of(np.where(held < len(market.jobs), held, -1))) - lists.rank
        )
        gain = vote * lists.spread(market.weight) + level[lists.item] - lists.spread(level[held])
        envy = np.bincount(lists.item, (gain > 0) * lists.spread(missed), market.tree.root)
        return int(np.argmax(np.where(undecided, envy + market.tree.from_children(envy), -1)))
