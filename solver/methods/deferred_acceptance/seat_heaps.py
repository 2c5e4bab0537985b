"""Jobs that each choose for themselves, keeping their holders' keys in a heap with the worst on top."""

from typing import NamedTuple

import numpy as np

from solver._compiled.kernel import AHEAD, Ints, Kernel, Mask, prefetch
from solver.graph.lists import starts
from solver.methods.deferred_acceptance.applicants import (
    END,
    NEXT,
    NOBODY,
    Applicants,
    key_of,
    next_pair,
    open_seats,
)
from solver.model.market import Market

EMPTY = 2**62
"""The key of an empty seat, which is worse than any agent's."""

CUTOFF, SEAT_COUNT, SEATS = range(3)
"""A job's block: the worst key that it could still take, its number of seats, and then the seats."""

BLOCK, RANK = range(2)
"""The columns of a pair's offer: where its job's block is, and the job's rank of the agent."""


class SeatHeaps(NamedTuple):
    """All that one proposal reads lies in two places: a row of `offers`, and a stretch of `blocks`.

    The rank in the offer of a pair that is not allowed has its bits inverted, which makes it negative.
    """

    offers: Ints
    blocks: Ints
    queue: Ints

    @staticmethod
    def of(market: Market, allowed: Mask) -> "SeatHeaps":
        """Return the empty seats of `market`, which may be taken through the `allowed` pairs."""
        item = market.lists.item
        seats = np.minimum(open_seats(market)[0], np.bincount(item, minlength=len(market.jobs)))
        block = starts(SEATS + seats)
        blocks = np.full(block[-1], EMPTY)
        blocks[block[:-1] + SEAT_COUNT] = seats
        blocks[block[:-1][seats == 0] + CUTOFF] = NOBODY
        offers = np.empty((len(item), 2), np.int32)
        offers[:, BLOCK], offers[:, RANK] = block.astype(np.int32)[item], market.job_rank
        np.invert(offers[:, RANK], out=offers[:, RANK], where=~allowed)
        return SeatHeaps(offers, blocks, np.empty(1 << len(market.agents).bit_length(), np.int32))

    def receive(self, applicants: Applicants, free: Ints, top: int) -> Ints:
        """Let the `free` ones of the `applicants` propose, up to level `top`. Returns those left out."""
        return _receive(self.offers, self.blocks, self.queue, applicants, free, top)


@Kernel
def _receive(offers: Ints, blocks: Ints, queue: Ints, applicants: Applicants, free: Ints, top: int) -> Ints:
    # The free agents wait in a ring, so that the coming proposals are known in time to prefetch for them.
    rows, ring, front, back = applicants.rows, len(queue) - 1, 0, len(free)
    for k in range(back):
        queue[k] = free[k]
    left_out = [np.int32(0) for _ in range(0)]
    while front < back:
        if front + 3 * AHEAD < back:
            _prefetch_proposals(offers, blocks, queue, rows, front)
        agent = queue[front & ring]
        front += 1
        pair = next_pair(rows, agent, top)
        if pair < 0:
            left_out.append(agent)
            continue
        job, rank = offers[pair, BLOCK], offers[pair, RANK]
        key = key_of(applicants, agent, max(rank, ~rank))
        if key > blocks[job + CUTOFF]:
            refused = key
        elif rank >= 0:
            refused = blocks[job + SEATS]
            _replace_worst(blocks, job + SEATS, blocks[job + SEAT_COUNT], key)
            blocks[job + CUTOFF] = min(blocks[job + CUTOFF], blocks[job + SEATS])
        else:
            # This agent can never have the job, and will end with a worse one. So the two would block any
            # match that gave the job to someone worse: those holders leave, and none such may come.
            refused = blocks[job + CUTOFF] = key
            for seat in range(blocks[job + SEAT_COUNT]):
                if key < blocks[job + SEATS + seat] < EMPTY:
                    queue[back & ring] = blocks[job + SEATS + seat] & applicants.agent_mask
                    back += 1
                    _vacate(blocks, job + SEATS, seat)
        if refused < EMPTY:
            queue[back & ring] = refused & applicants.agent_mask
            back += 1
    return np.array(left_out, np.int32)


@Kernel.in_place
def _replace_worst(blocks: Ints, heap: int, size: int, key: int) -> None:
    """Put `key` in place of the top of the heap that begins at `heap`, and let it sink to its place."""
    at = 0
    while 2 * at + 1 < size:
        child = 2 * at + 1
        if child + 1 < size and blocks[heap + child + 1] > blocks[heap + child]:
            child += 1
        if blocks[heap + child] <= key:
            break
        blocks[heap + at] = blocks[heap + child]
        at = child
    blocks[heap + at] = key


@Kernel.in_place
def _vacate(blocks: Ints, heap: int, seat: int) -> None:
    """Empty a seat. The gap rises past the held seats above it, and no seat after it moves."""
    while seat > 0 and blocks[heap + (seat - 1) // 2] < EMPTY:
        blocks[heap + seat] = blocks[heap + (seat - 1) // 2]
        seat = (seat - 1) // 2
    blocks[heap + seat] = EMPTY


@Kernel.in_place
def _prefetch_proposals(offers: Ints, blocks: Ints, queue: Ints, rows: Ints, front: int) -> None:
    """Ask, in three stages, for a waiting agent's row, for its next offer, and for that job's block."""
    ring = len(queue) - 1
    prefetch(rows, queue[(front + 3 * AHEAD) & ring])
    prefetch(offers, rows[queue[(front + 2 * AHEAD) & ring], NEXT])
    soon = queue[(front + AHEAD) & ring]
    if rows[soon, NEXT] < rows[soon, END]:
        prefetch(blocks, offers[rows[soon, NEXT], BLOCK] + CUTOFF)
        prefetch(blocks, offers[rows[soon, NEXT], BLOCK] + SEATS)
