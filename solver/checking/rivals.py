"""The best rival of a match and its exact unpopularity factor, each with a proof that is checked."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from solver._compiled.kernel import Ints
from solver.checking.exchange import Exchange
from solver.errors import CheckFailed
from solver.graph.flow import Network, route

Factor = Fraction | float
"""A fraction, or `math.inf`."""


@dataclass(frozen=True)
class BestRival:
    """`potential` is the dual solution on the exchange graph, which shows that no rival does better."""

    margin: int
    match: Ints
    potential: Ints


def best_rival(exchange: Exchange) -> BestRival:
    """A rival that wins by the most: a maximum-weight circulation in `exchange`."""
    network = Network(exchange.tail, exchange.head, exchange.capacity, np.zeros(exchange.nodes, np.int64))
    weight = exchange.gain.astype(np.int32) - exchange.loss
    # Start each agent at its best move, so that it offers one unit and not one for each good arc.
    potential = np.zeros(exchange.nodes, np.int64)
    potential[: len(exchange.match)] = -1
    moves = np.flatnonzero(exchange.tail < len(exchange.match))
    np.maximum.at(potential, exchange.tail[moves], weight[moves].astype(np.int64))
    routing = route(network, -weight, potential=potential)
    used = np.flatnonzero(routing.flow)
    margin = int(weight[used] @ routing.flow[used].astype(np.int64))
    bound = int(np.maximum(-network.reduced(-weight, routing.potential), 0) @ exchange.capacity)
    if network.excess(routing.flow).any() or margin != bound:
        raise CheckFailed("The best rival does not meet its dual bound.")
    return BestRival(margin, exchange.rival(used), -routing.potential)


def unpopularity_factor(exchange: Exchange, at_most: Factor = math.inf) -> tuple[Factor, Ints]:
    """The factor in `exchange`, and the arcs of a cycle that reaches it (none for a popular match).

    Dinkelbach's method: find a cycle that beats the present ratio, and take its ratio. It stops
    early, with a lower bound, once the ratio passes `at_most`.
    """
    ratio, critical = Fraction(1), np.empty(0, np.int32)
    while ratio <= at_most:
        cycle, potential = exchange.graph.beat(ratio)
        if not len(cycle):
            gain, loss = exchange.gain.astype(np.int64), exchange.loss.astype(np.int64)
            rise = potential.take(exchange.head) - potential.take(exchange.tail)
            if (rise < ratio.denominator * gain - ratio.numerator * loss).any():
                raise CheckFailed("The potentials do not bound the factor.")
            break
        if not np.array_equal(exchange.head[cycle], np.roll(exchange.tail[cycle], -1)):
            raise CheckFailed("The arcs that should reach the factor form no cycle.")
        gains, losses = int(exchange.gain[cycle].sum()), int(exchange.loss[cycle].sum())
        if losses == 0:
            return math.inf, cycle
        ratio, critical = Fraction(gains, losses), cycle
    return ratio, critical
