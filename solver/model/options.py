"""Every agent's options, *out* included, as the arcs of a flow from the agents up the tree."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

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
