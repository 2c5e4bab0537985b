"""Deferred acceptance with capacities, for `two-sided` markets. Ties go to the lower index."""

import numpy as np

from solver.checking.certificates import Witness
from solver.kernel import Ints, Kernel, Mask
from solver.lists import bucket, starts
from solver.market import Market


def agent_optimal(market: Market, allowed: Mask | None = None) -> Ints:
    """The stable match that agents like best. Cost: O(pairs × log capacity).

    A job that gets an offer through a pair not `allowed` refuses it, and everyone that it likes less.
    With strict lists, a stable match of allowed pairs exists exactly if this one is stable.
    """
    return _propose(market, 1, allowed)[0]


def largest_popular(market: Market, allowed: Mask | None = None) -> tuple[Ints, Witness]:
    """Kavitha's two-level Gale–Shapley: with strict lists, a largest popular match and its proof.

    An agent who runs out of jobs starts again once, now outranking all first-pass agents.
    With `allowed`, as in `agent_optimal`, the match is only an attempt.
    """
    match, passes = _propose(market, 2, allowed)
    return match, Witness((1 - 2 * passes) * (match >= 0))


def job_optimal(market: Market) -> Ints:
    """The stable match that jobs like best. Cost: one sort of the pairs."""
    lists = market.lists
    start, _ = bucket(lists.item, len(market.jobs))
    order = np.lexsort((market.job_rank, lists.item)).astype(np.int32)
    return market.match_of(_jobs_propose(start, order, lists.owner, lists.item, market.capacity, len(lists)))


def seat_starts(item: Ints, capacity: Ints) -> Ints:
    """Where each job's seats begin in one array of the seats that these pairs could ever fill."""
    return starts(np.minimum(capacity, np.bincount(item, minlength=len(capacity))))


def _propose(market: Market, passes: int, allowed: Mask | None) -> tuple[Ints, Ints]:
    lists = market.lists
    allowed = np.ones(len(lists.item), bool) if allowed is None else allowed
    seats = seat_starts(lists.item, market.capacity)
    return _agents_propose(lists.start, lists.item, market.job_rank, allowed, seats, passes)


@Kernel
def _agents_propose(
    start: Ints, item: Ints, job_rank: Ints, allowed: Mask, seat_start: Ints, passes: int
) -> tuple[Ints, Ints]:
    n, jobs = len(start) - 1, len(seat_start) - 1
    # A key packs (first pass, rank, agent), and lower is better. A job's seats are a max-heap of keys.
    empty = 2**62
    heap = np.full(seat_start[-1], empty, np.int64)
    cutoff = np.full(jobs, empty, np.int64)
    following = start[:-1].copy()
    level = np.zeros(n, np.int32)
    match = np.full(n, -1, np.int32)
    free = np.arange(n - 1, -1, -1)
    waiting = n

    def replace_worst(job: int, key: int) -> None:
        base, size, at = seat_start[job], seat_start[job + 1] - seat_start[job], 0
        while 2 * at + 1 < size:
            child = 2 * at + 1
            if child + 1 < size and heap[base + child + 1] > heap[base + child]:
                child += 1
            if heap[base + child] <= key:
                break
            heap[base + at] = heap[base + child]
            at = child
        heap[base + at] = key

    while waiting:
        agent = free[waiting - 1]
        if following[agent] == start[agent + 1]:
            if level[agent] + 1 < passes:
                level[agent] += 1
                following[agent] = start[agent]
            else:
                waiting -= 1
            continue
        pair = following[agent]
        following[agent] += 1
        job = item[pair]
        key = (np.int64(1 - level[agent]) << 60) | (np.int64(job_rank[pair]) << 30) | agent
        if key > cutoff[job]:
            continue
        if allowed[pair]:
            worst = heap[seat_start[job]]
            replace_worst(job, key)
            match[agent] = job
            waiting -= 1
            if worst < empty:
                free[waiting] = worst & (2**30 - 1)
                match[free[waiting]] = -1
                waiting += 1
            cutoff[job] = (
                min(cutoff[job], heap[seat_start[job]]) if heap[seat_start[job]] < empty else cutoff[job]
            )
        else:
            # Whoever is worse than this offer leaves, and its seat counts as empty from now on.
            cutoff[job] = key
            seats = heap[seat_start[job] : seat_start[job + 1]]
            for seat in range(len(seats)):
                if key < seats[seat] < empty:
                    free[waiting] = seats[seat] & (2**30 - 1)
                    match[free[waiting]] = -1
                    waiting += 1
                    seats[seat] = empty
                    while seat > 0 and seats[(seat - 1) // 2] < empty:
                        seats[seat], seats[(seat - 1) // 2] = seats[(seat - 1) // 2], empty
                        seat = (seat - 1) // 2
    return match, level


@Kernel
def _jobs_propose(start: Ints, order: Ints, owner: Ints, item: Ints, capacity: Ints, n: int) -> Ints:
    held = np.full(n, -1, np.int32)
    following, room = start[:-1].copy(), capacity.copy()
    for first in range(len(capacity)):
        while room[first] > 0 and following[first] < start[first + 1]:
            job = first
            while job >= 0 and following[job] < start[job + 1]:
                pair = order[following[job]]
                following[job] += 1
                before = held[owner[pair]]
                if before < 0 or pair < before:
                    held[owner[pair]] = pair
                    room[job] -= 1
                    job = item[before] if before >= 0 else -1
                    if job >= 0:
                        room[job] += 1
    return held
