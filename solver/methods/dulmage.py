"""The Dulmage–Mendelsohn classes of a graph of pairs.

Given any maximum matching, a vertex is *even* or *odd* if an alternating path of that length reaches
it from an unmatched vertex, and *unreachable* otherwise. All seats of a job are in one class.
"""

from dataclasses import dataclass

import numpy as np

from solver._compiled.kernel import Ints, Mask
from solver.graph.flow import Network, Residual, route
from solver.model.market import Market, pick

UNREACHABLE, EVEN, ODD = 0, 1, 2
CLASS_NAMES = ("unreachable", "even", "odd")


@dataclass(frozen=True)
class Classes:
    """An index into `CLASS_NAMES` for each agent and each job."""

    agents: Ints
    jobs: Ints


def first_choices(market: Market) -> Mask:
    """The pairs of `market` that are their agent's best usable option."""
    lists = market.lists
    return np.asarray(lists.rank == lists.rank[lists.start[lists.owner]])


def dulmage_mendelsohn(market: Market, pairs: Mask | None = None) -> Classes:
    """The classes in the graph of these `pairs` of `market`: by default the first choices.

    Groups cap the matching too. Cost: one maximum flow.
    """
    pairs = first_choices(market) if pairs is None else pairs
    n, m, groups = len(market.agents), len(market.jobs), len(market.groups)
    sink = n + m + groups
    above = pick(n + m + np.arange(groups), market.group_of, sink)
    network = Network(
        np.concatenate([market.lists.owner[pairs], np.arange(n, sink)]),
        np.concatenate([n + market.lists.item[pairs], above, np.full(groups, sink)]),
        np.concatenate([np.full(pairs.sum(), 2), market.capacity, market.group_capacity]),
        np.concatenate([np.ones(n, np.int64), np.zeros(m + groups, np.int64), [-n - 1]]),
    )
    routing = route(network, np.zeros(len(network.tail), np.int32))
    from_agents = Residual(network, routing.flow).reach(np.flatnonzero(routing.excess > 0))
    from_seats = Residual(network, routing.flow, backward=True).reach(np.array([sink]))
    return Classes(
        (EVEN * from_agents + ODD * from_seats)[:n], (ODD * from_agents + EVEN * from_seats)[n : n + m]
    )
