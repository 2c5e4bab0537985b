"""Deferred acceptance with capacities, for `two-sided` markets. Ties go to the lower index."""

import numpy as np

from solver._compiled.kernel import AHEAD, Ints, Kernel, Mask, prefetch
from solver.checking.certificates import Witness
from solver.graph.lists import bucket, starts
from solver.model.market import Market

EMPTY = 2**62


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
    # A job's block is its cutoff, its number of seats, and then the seats.
    seats = np.diff(seat_starts(lists.item, market.capacity))
    block = starts(seats + 2)
    blocks = np.full(block[-1], EMPTY)
    blocks[block[:-1] + 1] = seats
    offers = np.empty((len(lists.item), 2), np.int32)
    offers[:, 0], offers[:, 1] = block.astype(np.int32)[lists.item], market.job_rank
    np.invert(offers[:, 1], out=offers[:, 1], where=~allowed)
    agents = np.zeros((len(lists), 4), np.int32)
    agents[:, 0], agents[:, 1], agents[:, 2] = lists.start[:-1], lists.start[:-1], lists.start[1:]
    _agents_propose(agents, offers, blocks, passes)
    begin, following, _, level = agents.T
    return market.match_of(np.where(following > begin, following - 1, -1)), level.copy()


@Kernel
def _agents_propose(agents: Ints, offers: Ints, blocks: Ints, passes: int) -> None:
    """Each agent ends just past the pair that it holds, or at its list's beginning if it holds none.

    An agent's row has its first pair, its next, its end and its pass. A pair's row has where its job's
    block is, and the job's rank of the agent, inverted if the pair is not allowed. A key packs (first pass,
    rank, agent), and lower is better. A job's seats are a max-heap of keys.
    """
    begin, following, end, level = agents.T
    # The free agents queue in a ring, so that the next proposals are known in time to prefetch for them.
    ring = 1
    while ring < len(agents):
        ring = 2 * ring + 1
    free, front, back = np.arange(ring + 1, dtype=np.int32), 0, len(agents)

    def release(key: int, back: int) -> int:
        free[back & ring] = key & (2**30 - 1)
        return back + 1

    def replace_worst(base: int, size: int, key: int) -> None:
        at = 0
        while 2 * at + 1 < size:
            child = 2 * at + 1
            if child + 1 < size and blocks[base + child + 1] > blocks[base + child]:
                child += 1
            if blocks[base + child] <= key:
                break
            blocks[base + at] = blocks[base + child]
            at = child
        blocks[base + at] = key

    while front < back:
        if front + 3 * AHEAD < back:
            prefetch(agents, free[(front + 3 * AHEAD) & ring])
            prefetch(offers, following[free[(front + 2 * AHEAD) & ring]])
            soon = free[(front + AHEAD) & ring]
            if following[soon] < end[soon]:
                prefetch(blocks, offers[following[soon], 0])
                prefetch(blocks, offers[following[soon], 0] + 2)
        agent = free[front & ring]
        front += 1
        if following[agent] == end[agent]:
            following[agent] = begin[agent]
            if level[agent] + 1 < passes:
                level[agent] += 1
                back = release(agent, back)
            continue
        job, rank = offers[following[agent], 0], offers[following[agent], 1]
        following[agent] += 1
        key = (np.int64(1 - level[agent]) << 60) | (np.int64(max(rank, ~rank)) << 30) | agent
        base, size = job + 2, blocks[job + 1]
        if key > blocks[job]:
            back = release(key, back)
        elif rank >= 0:
            if blocks[base] < EMPTY:
                back = release(blocks[base], back)
            replace_worst(base, size, key)
            blocks[job] = min(blocks[job], blocks[base])
        else:
            # Whoever is worse than this offer leaves, and its seat counts as empty from now on.
            blocks[job], back = key, release(key, back)
            seats = blocks[base : base + size]
            for seat in range(size):
                if key < seats[seat] < EMPTY:
                    back = release(seats[seat], back)
                    seats[seat] = EMPTY
                    while seat > 0 and seats[(seat - 1) // 2] < EMPTY:
                        seats[seat], seats[(seat - 1) // 2] = seats[(seat - 1) // 2], EMPTY
                        seat = (seat - 1) // 2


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
