"""From chances to whole tickets, and from tickets to a short list of whole matches.

Both steps round a flow: whenever a fractional flow exists, so does a whole one that takes the floor or
the ceiling on every arc. So every bound of the tree that the chances keep is kept by each match.
"""

import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from solver._compiled.kernel import Ints
from solver.checking.ticket_flow import cheapest_flow
from solver.errors import CheckFailed
from solver.methods.lottery.simplex import Floats
from solver.model.options import Options

MOST_DENOMINATOR = 10**6
"""Floating point tells fractions apart up to about this denominator."""
COST_SCALE = 10**6


def common_denominator(values: Floats, most: int) -> int | None:
    """The least common denominator of the fractions that `values` seem to be, unless it is above `most`."""
    total = 1
    for value in np.unique(values).tolist():
        total = math.lcm(total, Fraction(value).limit_denominator(MOST_DENOMINATOR).denominator)
        if total > most:
            return None
    return total


def whole_tickets(options: Options, chances: Floats, total: int) -> Ints | None:
    """How many of `total` tickets give each of the `options`: its share by `chances`, up or down.

    Equal chances thus differ by a ticket at most. None if the chances are too inexact for so many tickets.
    """
    share = options.on_arcs(chances.clip(0, 1) * total)
    floor, (low, high) = np.floor(share).astype(np.int64), options.bounds(total)
    cost_of_up = np.rint(COST_SCALE * (1 - 2 * (share - floor))).astype(np.int64)
    ceiling = floor + (share > floor)
    flow = cheapest_flow(options, cost_of_up, np.maximum(floor, low), np.minimum(ceiling, high), total)
    return None if flow is None else flow[: len(options)]


def split(options: Options, held: Ints, total: int) -> Iterator[tuple[int, Ints]]:
    """Matches and their tickets, `total` in all, that give each of the `options` as often as `held` says.

    Each match takes tickets until one more arc's average is whole, and that arc stays so. Hence there is
    at most one match more than there are fractional chances. Shunning the arcs that have few tickets left
    lets each match take many, which makes the list far shorter than that.
    """
    left = options.on_arcs(held)
    while total:
        floor, ups = np.divmod(left, total)
        downs, fractional = total - ups, ups > 0
        cost_of_up = np.rint(_reluctance(ups, total) - _reluctance(downs, total)).astype(np.int64)
        flow = cheapest_flow(options, cost_of_up, floor, floor + fractional)
        if flow is None:
            raise CheckFailed("The tickets do not split into whole allocations.")
        tickets = int(np.where(flow > floor, ups, downs).min(initial=total))
        yield tickets, options.match_of(flow)
        left, total = left - tickets * flow, total - tickets


def _reluctance(tickets: Ints, total: int) -> Floats:
    return np.minimum((total / np.maximum(tickets, 1)) ** 2, COST_SCALE) * 1000
