"""Jobs whose supervisors choose: the student–project algorithm of Abraham, Irving and Manlove.

A supervisor keeps the best who fit, within both each job's seats and its own total. So an offer to a full
job puts out that job's worst holder, and an offer to any other job of a full supervisor puts out the worst
that the supervisor has anywhere. Either may be the agent who makes the offer.
"""

from typing import NamedTuple

import numpy as np

from solver._compiled.kernel import Ints, Kernel, Mask
from solver.methods.deferred_acceptance.applicants import (
    NEXT,
    NOBODY,
    Applicants,
    key_of,
    next_pair,
    open_seats,
)
from solver.model.market import Market


class Supervisors(NamedTuple):
    """The holders' keys, in a tournament tree that finds the worst in any stretch of its leaves.

    Each pair has a `leaf`, which holds its agent's key while the pair is held. A *node* is a job or, after
    the jobs, a group. A node's leaves lie together, from `first` to before `last`, and it has `room` for so
    many more. `above` is each job's group, or the job itself if it has none.
    """

    item: Ints
    rank: Ints
    allowed: Mask
    leaf: Ints
    above: Ints
    first: Ints
    last: Ints
    room: Ints
    tournament: Ints

    @staticmethod
    def of(market: Market, allowed: Mask) -> "Supervisors":
        """Return the empty seats of `market`, which may be taken through the `allowed` pairs."""
        item, room = market.lists.item, np.concatenate(open_seats(market))
        leaf = np.empty(len(item), np.int64)
        leaf[np.lexsort((item, market.ranker[item]))] = len(item) + np.arange(len(item))
        first, last = np.full(len(room), 2 * len(item)), np.zeros(len(room), np.int64)
        for node in (item, market.ranker[item]):
            np.minimum.at(first, node, leaf)
            np.maximum.at(last, node, leaf + 1)
        tournament = np.full(2 * len(item), NOBODY)
        return Supervisors(item, market.job_rank, allowed, leaf, market.ranker, first, last, room, tournament)

    def receive(self, applicants: Applicants, free: Ints, top: int) -> Ints:
        """Let the `free` ones of the `applicants` propose, up to level `top`. Returns those left out."""
        return _receive(self, applicants, free, top)


@Kernel
def _receive(seats: Supervisors, applicants: Applicants, free: Ints, top: int) -> Ints:
    left_out = [np.int32(0) for _ in range(0)]
    for k in range(len(free)):
        # An offer frees one agent at most, so each chain of refusals is followed to its end.
        agent = free[k]
        while agent >= 0:
            pair = next_pair(applicants.rows, agent, top)
            if pair < 0:
                left_out.append(np.int32(agent))
                break
            if seats.allowed[pair]:
                agent = _offer(seats, applicants, agent, pair)
    return np.array(left_out, np.int32)


@Kernel.in_place
def _offer(seats: Supervisors, applicants: Applicants, agent: int, pair: int) -> int:
    """Offer `agent` through `pair`, and return the agent who is free afterwards, or -1."""
    job, key, freed = seats.item[pair], key_of(applicants, agent, seats.rank[pair]), -1
    limit = job if seats.room[job] == 0 else seats.above[job]
    if seats.room[limit] == 0:
        worst = _worst(seats.tournament, seats.first[limit], seats.last[limit])
        if worst < key:
            return agent
        freed = worst & applicants.agent_mask
        _set_holder(seats, applicants.rows[freed, NEXT] - 1, NOBODY)
    _set_holder(seats, pair, key)
    return freed


@Kernel.in_place
def _set_holder(seats: Supervisors, pair: int, key: int) -> None:
    """Fill an empty `pair` with `key`, or empty a held one with `NOBODY`."""
    job, tournament, at = seats.item[pair], seats.tournament, seats.leaf[pair]
    change = 1 if key == NOBODY else -1
    seats.room[job] += change
    if seats.above[job] != job:
        seats.room[seats.above[job]] += change
    # Entry k is the worse of the entries 2k and 2k + 1. Where it does not change, nor does any above it.
    while at > 0 and tournament[at] != key:
        tournament[at] = key
        key = max(key, tournament[at ^ 1])
        at //= 2


@Kernel.in_place
def _worst(tournament: Ints, first: int, last: int) -> int:
    """The highest key on the leaves from `first` to before `last`. It reads two entries a height at most."""
    worst = NOBODY
    while first < last:
        if first % 2:
            worst = max(worst, tournament[first])
        if last % 2:
            worst = max(worst, tournament[last - 1])
        first, last = (first + 1) // 2, last // 2
    return worst
