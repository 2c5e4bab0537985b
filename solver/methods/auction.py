"""The price auction: a stable match with unpopularity factor at most K, where bidders rank strictly.

A held seat has a price in 0..K−1. A bidder goes down its list with a limit of K−1. It takes a seat that
is empty, prefers it, or ties it with the holder at a price below the limit, and pays the limit. A tied
seat priced at the limit is *equal*, and lowers the limit by one. A bidder with no move searches through
equal seats for a holder who has one. So prices rise along every chain of "bidder gains, seat
indifferent", and no such chain is longer than K−1. With K the longest tie, the search never fails.

A job is scanned once, at its weakest seat, however many it has: no voter changes seats within a job.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from solver._compiled.kernel import Ints, Kernel
from solver.methods.deferred_acceptance.seat_heaps import EMPTY
from solver.methods.gale_shapley import seat_starts

STAYS_OUT, NO_MOVE = -1, -2
"""What a bidder's scan finds in place of a job: that nothing will ever take it, or only equal seats."""


@dataclass(frozen=True)
class Auction:
    """Bidder i ranks `item[start[i]:start[i + 1]]` strictly. `rank` is each item's rank of that bidder."""

    start: Ints
    item: Ints
    rank: Ints
    capacity: Ints

    def run(self, bound: int) -> Ints | None:
        """Return each bidder's item or -1, or None if `bound`, the number of prices, is too small."""
        first = seat_starts(self.item, self.capacity)
        seats = _Seats(first, np.full(first[-1], EMPTY), np.full(first[-1], -1, np.int32))
        if not _auction(self.start, self.item, self.rank, seats, bound):
            return None
        match, held = np.full(len(self.start) - 1, -1, np.int32), seats.holder >= 0
        match[seats.holder[held]] = np.repeat(np.arange(len(self.capacity)), np.diff(first))[held]
        return match

    def smallest(self) -> tuple[Ints, int]:
        """Return the outcome under a small bound, and that bound, which grows and is then bisected."""
        failed, bound = 0, 1
        while (match := self.run(bound)) is None:
            failed, bound = bound, bound + (bound + 1) // 2
        while bound - failed > 1:
            middle = (failed + bound) // 2
            if (lower := self.run(middle)) is None:
                failed = middle
            else:
                match, bound = lower, middle
        return match, bound


class _Seats(NamedTuple):
    """Each job's seats, from `first[job]` on, as a heap with the weakest on top.

    A seat's `weakness` is its holder's rank × bound + (bound − 1 − price). A bid has the same form, and
    takes any seat that is weaker than itself. No job's weakest seat ever grows weaker.
    """

    first: Ints
    weakness: Ints
    holder: Ints


class _Search(NamedTuple):
    """A tree: entry k is the `bidder` in `seat[k]`, whom the bidder of entry `parent[k]` would replace."""

    bidder: Ints
    seat: Ints
    parent: Ints


@Kernel
def _auction(start: Ints, item: Ints, rank: Ints, seats: _Seats, bound: int) -> bool:
    """Seat the bidders one by one. False if one of them finds no move, even through equal seats."""
    bidders, jobs = len(start) - 1, len(seats.first) - 1
    first_open = start[:-1].copy()
    tree = _Search(np.empty(bidders, np.int32), np.empty(bidders, np.int64), np.empty(bidders, np.int32))
    equal, last_search = np.empty(jobs, np.int32), np.zeros(jobs, np.int64)
    search = 0
    for newcomer in range(bidders):
        free = newcomer
        while free >= 0:
            search += 1
            tree.bidder[0], count, entry, target = free, 1, -1, NO_MOVE
            while target == NO_MOVE:
                entry += 1
                if entry == count:
                    return False
                agent = tree.bidder[entry]
                target, bid = _scan(item, rank, seats, bound, agent, first_open, start[agent + 1], equal)
                # A bidder has no move only when it has met an equal seat at every price.
                for k in range(bound if target == NO_MOVE else 0):
                    if last_search[equal[k]] < search:
                        last_search[equal[k]] = search
                        count = _add_weakest(seats, equal[k], tree, entry, count)
            # Each bidder on the path takes the next one's seat at its present price, so no heap changes.
            mover = tree.bidder[entry]
            while entry > 0:
                seats.holder[tree.seat[entry]] = tree.bidder[tree.parent[entry]]
                entry = tree.parent[entry]
            free = -1 if target == STAYS_OUT else _take_weakest(seats, target, mover, bid)
    return True


@Kernel.in_place
def _scan(
    item: Ints, rank: Ints, seats: _Seats, bound: int, agent: int, first_open: Ints, end: int, equal: Ints
) -> tuple[int, Any]:
    """Go down the list of `agent`, noting the `equal` jobs. Returns its move and its bid."""
    discount, bid = 0, np.int64(0)
    for pair in range(first_open[agent], end):
        bid = np.int64(rank[pair]) * bound + discount
        weakest = seats.weakness[seats.first[item[pair]]]
        if bid < weakest:
            return item[pair], bid
        if bid == weakest:
            equal[discount] = item[pair]
            discount += 1
            if discount == bound:
                return NO_MOVE, bid
        elif pair == first_open[agent] and weakest < bid - discount:
            # The job is full of bidders that it strictly prefers, and will stay so.
            first_open[agent] += 1
    return STAYS_OUT, bid


@Kernel.in_place
def _add_weakest(seats: _Seats, job: int, tree: _Search, parent: int, count: int) -> int:
    """Add the holders of all the weakest seats of `job` to the tree, and return its new size.

    Those seats are joined to the top of the heap, so no others are looked at but their children.
    """
    top, walked = seats.first[job], count
    tree.bidder[count], tree.seat[count], tree.parent[count] = seats.holder[top], top, parent
    count += 1
    while walked < count:
        left = 2 * tree.seat[walked] - top + 1
        for child in range(left, min(left + 2, seats.first[job + 1])):
            if seats.weakness[child] == seats.weakness[top]:
                tree.bidder[count], tree.seat[count], tree.parent[count] = seats.holder[child], child, parent
                count += 1
        walked += 1
    return count


@Kernel.in_place
def _take_weakest(seats: _Seats, job: int, agent: int, bid: int) -> int:
    """Give `agent` the weakest seat of `job` for its `bid`, and return who held it, or -1."""
    first, weakness, holder = seats
    top, size, at = first[job], first[job + 1] - first[job], 0
    put_out = holder[top]
    while 2 * at + 1 < size:
        child = 2 * at + 1
        if child + 1 < size and weakness[top + child + 1] > weakness[top + child]:
            child += 1
        if weakness[top + child] <= bid:
            break
        weakness[top + at], holder[top + at] = weakness[top + child], holder[top + child]
        at = child
    weakness[top + at], holder[top + at] = bid, agent
    return put_out
