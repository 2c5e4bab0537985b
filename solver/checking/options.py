"""Every agent's options, *out* included, as a flow whose amounts and costs are counted in tickets.

A lottery has up to 10^11 tickets. That is past the 32 bits and the few distinct costs for which
`solver.graph.flow` is made, so these flows go to the cost-scaling method of OR-Tools.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

from solver._compiled.kernel import Ints
from solver.graph.lists import Lists, starts
from solver.model.market import UNMATCHED_RANK, Market
from solver.model.tree import OptionTree


@dataclass(frozen=True, eq=False)
class Options:
    """Row a of `lists` has the nodes of `tree` that agent a may take, best first.

    The flow's *arcs* are the options, and then one from each node of the tree to its parent. Its nodes are
    the agents, and then those of the tree.
    """

    lists: Lists
    tree: OptionTree

    @staticmethod
    def of(market: Market) -> "Options":
        """The options in `market`: an agent's list and then *out*, which an assigned agent lacks."""
        lists, free = market.lists, market.assigned < 0
        ends = lists.start[1:][free]
        item, rank = np.insert(lists.item, ends, market.tree.out), np.insert(lists.rank, ends, UNMATCHED_RANK)
        return Options(Lists(starts(lists.lengths + free), item, rank), market.tree)

    def __len__(self) -> int:
        return len(self.lists.item)

    @cached_property
    def tail(self) -> Ints:
        """Where each arc starts."""
        return np.concatenate([self.lists.owner, len(self.lists) + np.arange(self.tree.root)])

    @cached_property
    def head(self) -> Ints:
        """Where each arc ends."""
        return len(self.lists) + np.concatenate([self.lists.item, self.tree.parent])

    def taken_in(self, match: Ints) -> Ints:
        """1 for each option that `match` takes, and 0 for the others."""
        return (self.lists.item == self.lists.spread(self.tree.node_of(match))).astype(np.int64)

    def match_of(self, flow: Ints) -> Ints:
        """The match of a `flow` that sends 1 from each agent."""
        node = self.lists.item[np.flatnonzero(flow[: len(self)])]
        return np.where(node == self.tree.out, -1, node)

    def on_arcs(self, amounts: Ints) -> Ints:
        """The flow on every arc, given the `amounts` on the options."""
        loads = np.zeros(self.tree.root + 1, amounts.dtype)
        np.add.at(loads, self.lists.item, amounts)
        np.add.at(loads, self.tree.parent, loads[:-1].copy())
        return np.concatenate([amounts, loads[:-1]])

    def bounds(self, units: int = 1) -> tuple[Ints, Ints]:
        """The least and the most on each arc, when each agent sends so many `units`."""
        low = np.concatenate([np.zeros(len(self), np.int64), self.tree.least])
        high = np.concatenate([np.ones(len(self), np.int64), self.tree.most])
        return units * low, units * high

    def cheapest(self, cost: Ints, low: Ints, high: Ints, units: int = 1) -> Ints | None:
        """The flow of least `cost` within `low`..`high` that sends `units` from each agent, if any does."""
        if (low > high).any():
            return None
        agents = len(self.lists)
        supply = np.zeros(agents + self.tree.root + 1, np.int64)
        supply[:agents], supply[-1] = units, -units * agents
        np.add.at(supply, self.head, low)
        np.subtract.at(supply, self.tail, low)
        free, network = np.flatnonzero(low < high), SimpleMinCostFlow()
        arcs = network.add_arcs_with_capacity_and_unit_cost(
            self.tail[free], self.head[free], (high - low)[free], cost[free]
        )
        network.set_nodes_supplies(np.arange(len(supply)), supply)
        if network.solve() != network.OPTIMAL:
            return None
        flow = low.copy()
        flow[free] += network.flows(arcs)
        return flow
