"""The price auction: a stable match with unpopularity factor at most K, where bidders rank strictly.

A held seat has a price in 0..K−1. A bidder goes down its list with a limit of K−1. It takes a seat that
is empty, prefers it, or ties it with the holder at a price below the limit, and pays the limit. A tied
seat priced at the limit is *equal*, and lowers the limit by one. A bidder with no move searches through
equal seats for a holder who has one. So prices rise along every chain of "bidder gains, seat
indifferent", and no such chain is longer than K−1. With K the longest tie, the search never fails.

A job is scanned once, at its weakest seat, however many it has: no voter changes seats within a job.
"""

from dataclasses import dataclass

import numpy as np

from solver._compiled.kernel import Ints, Kernel
from solver.methods.gale_shapley import seat_starts


@dataclass(frozen=True)
class Auction:
    """Bidder i ranks `item[start[i]:start[i + 1]]` strictly. `rank` is each item's rank of that bidder."""

    start: Ints
    item: Ints
    rank: Ints
    capacity: Ints

    def run(self, bound: int) -> Ints | None:
        """Each bidder's item or -1, or None if the bound is too small."""
        seats = seat_starts(self.item, self.capacity)
        finished, match = _auction(self.start, self.item, self.rank, seats, bound)
        return match if finished else None

    def smallest(self) -> tuple[Ints, int]:
        """The outcome under a small bound, and that bound: by growing it, then bisection."""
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


@Kernel
def _auction(start: Ints, item: Ints, rank: Ints, seat_start: Ints, bound: int) -> tuple[bool, Ints]:
    n, jobs = len(start) - 1, len(seat_start) - 1
    # A job's seats are a max-heap of weakness: the holder's rank × bound + (bound − 1 − price).
    empty = 2**62
    weakness = np.full(seat_start[-1], empty, np.int64)
    holder = np.full(seat_start[-1], -1, np.int32)
    hope = start[:-1].copy()
    searched = np.zeros(jobs, np.int64)
    # The search tree: entry k is the bidder in `seat[k]`, whom the bidder of entry `parent[k]` would replace.
    bidder, seat, parent = np.empty(n, np.int32), np.empty(n, np.int64), np.empty(n, np.int32)
    equal = np.empty(jobs, np.int32)
    search = 0
    for first in range(n):
        free = first
        while free >= 0:
            search += 1
            bidder[0], count, entry, target, offer = free, 1, -1, -2, np.int64(0)
            while target == -2:
                entry += 1
                if entry == count:
                    return False, holder
                agent, discount, equals = bidder[entry], 0, 0
                for pair in range(hope[agent], start[agent + 1]):
                    job = item[pair]
                    offer = np.int64(rank[pair]) * bound + discount
                    weakest = weakness[seat_start[job]]
                    if offer < weakest:
                        target = job
                        break
                    if offer == weakest:
                        equal[equals] = job
                        equals += 1
                        discount += 1
                        if discount == bound:
                            break
                    elif pair == hope[agent] and weakest < offer - discount:
                        hope[agent] += 1
                if target == -2 and discount < bound:
                    target = -1
                for job in equal[: equals if target == -2 else 0]:
                    if searched[job] == search:
                        continue
                    searched[job], base, walked = search, seat_start[job], count
                    bidder[count], seat[count], parent[count] = holder[base], base, entry
                    count += 1
                    while walked < count:
                        left = 2 * seat[walked] - base + 1
                        for child in range(left, min(left + 2, seat_start[job + 1])):
                            if weakness[child] == weakness[base]:
                                bidder[count], seat[count], parent[count] = holder[child], child, entry
                                count += 1
                        walked += 1
            mover = bidder[entry]
            while entry > 0:
                holder[seat[entry]] = bidder[parent[entry]]
                entry = parent[entry]
            if target < 0:
                break
            base, size, at = seat_start[target], seat_start[target + 1] - seat_start[target], 0
            free = holder[base]
            while 2 * at + 1 < size:
                child = 2 * at + 1
                if child + 1 < size and weakness[base + child + 1] > weakness[base + child]:
                    child += 1
                if weakness[base + child] <= offer:
                    break
                weakness[base + at], holder[base + at] = weakness[base + child], holder[base + child]
                at = child
            weakness[base + at], holder[base + at] = offer, mover
    match = np.full(n, -1, np.int32)
    for job in range(jobs):
        for agent in holder[seat_start[job] : seat_start[job + 1]]:
            if agent >= 0:
                match[agent] = job
    return True, match
