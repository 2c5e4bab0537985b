"""The exchange graph of a match: its circulations are the rivals, and its arcs carry their votes.

Nodes 0..n-1 are the agents, and `hub` stands for "unmatched" and "empty". Flow into an agent takes it
out of its seat, and flow out of it puts it somewhere else. A simple cycle is an alternating cycle, or
an alternating path if it passes through the hub. Where rivals must place a number of agents,
"unmatched" has a node of its own, just before the hub, and the arcs between the two keep that bound.

Where jobs do not rank, job j is node n + j and group g is node n + m + g. Where they do, a job's seats
are gathered by its rank of their holders, empty seats last. Each such tier has a node for itself and
one for "this tier or a worse one", so a pair needs three arcs at most, however many seats there are.
The groups follow the tiers. A seat is filled or emptied through its group's node, so the total holds.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver._compiled.kernel import Ints
from solver.checking.certificates import group_nodes, weighted_votes
from solver.graph.cycles import WeighedGraph
from solver.graph.lists import starts
from solver.model.market import UNMATCHED_RANK, Market, pick

NO_MOVE = -2


@dataclass(frozen=True)
class Exchange:
    """`gain` counts an arc's votes for the rival and `loss` those against it.

    An arc that leaves an agent has as its `move` the agent's new job, or -1. Others have `NO_MOVE`.
    A move to a job has that `pair` of the market; all other arcs have -1.
    """

    match: Ints
    hub: int
    tail: Ints
    head: Ints
    capacity: Ints
    gain: Ints
    loss: Ints
    move: Ints
    pair: Ints

    @property
    def nodes(self) -> int:
        """How many nodes there are."""
        return self.hub + 1

    @cached_property
    def graph(self) -> WeighedGraph:
        """The arcs, arranged for the search for cycles."""
        return WeighedGraph(self.nodes, self.tail, self.head, self.gain, self.loss)

    def rival(self, arcs: Ints) -> Ints:
        """The match that results from moving along the `arcs`."""
        moves = arcs[self.move[arcs] != NO_MOVE]
        rival = self.match.copy()
        rival[self.tail[moves]] = self.move[moves]
        return rival


class _Arcs:
    """Collects blocks of arcs. Any field of a block may be one number for all."""

    KINDS = (np.int32, np.int32, np.int32, np.int8, np.int8, np.int32, np.int32)

    def __init__(self) -> None:
        self.blocks: list[tuple[Ints, ...]] = []

    def add(
        self,
        tail: Ints | int,
        head: Ints | int,
        *,
        capacity: Ints | int = 1,
        gain: Ints | int = 0,
        loss: Ints | int = 0,
        move: Ints | int = NO_MOVE,
        pair: Ints | int = -1,
    ) -> None:
        self.blocks.append(np.broadcast_arrays(tail, head, capacity, gain, loss, move, pair))

    def add_both_ways(self, node: Ints, above: Ints, spare: Ints, surplus: Ints, votes: int) -> None:
        """Arcs for adding up to `spare` to a node's load, and for taking up to `surplus` from it."""
        grows, shrinks = spare > 0, surplus > 0
        self.add(node[grows], above[grows], capacity=spare[grows], gain=votes)
        self.add(above[shrinks], node[shrinks], capacity=surplus[shrinks], loss=votes)

    def columns(self) -> list[Ints]:
        return [
            np.concatenate(column, dtype=kind, casting="unsafe")
            for column, kind in zip(zip(*self.blocks, strict=True), self.KINDS, strict=True)
        ]


def exchange_graph(market: Market, match: Ints) -> Exchange:
    """The graph of the feasible `match`, whose size is linear in the lists of `market`.

    To follow a `place` option, pass `market.for_rivals(match, place)`.
    """
    lists, pairs, arcs = market.lists, market.pairs_of(match), _Arcs()
    others = np.flatnonzero(lists.item != lists.spread(match))
    wish = weighted_votes(market, pairs)[others]
    add_seats = _ranking_seats if market.two_sided else _plain_seats
    hub = out = add_seats(arcs, market, match, pairs, others, wish)
    if market.least_placed:
        out, placed = hub - 1, np.count_nonzero(match >= 0, keepdims=True)
        arcs.add_both_ways(
            np.array([out]), np.array([hub]), placed - market.least_placed, len(match) - placed, 0
        )
    free_to_leave = np.flatnonzero((match >= 0) & (market.assigned < 0))
    arcs.add(free_to_leave, out, loss=market.weight[free_to_leave], move=-1)
    arcs.add(out, np.flatnonzero(match < 0))
    return Exchange(match, hub, *arcs.columns())


def _plain_seats(arcs: _Arcs, market: Market, match: Ints, pairs: Ints, others: Ints, wish: Ints) -> int:
    n, m, tree = len(market.agents), len(market.jobs), market.tree
    hub, job = n + tree.out + bool(market.least_placed), market.lists.item[others]
    gain, loss = np.maximum(wish, 0), np.maximum(-wish, 0)
    arcs.add(market.lists.owner[others], n + job, gain=gain, loss=loss, move=job, pair=others)
    holders = np.flatnonzero(pairs >= 0)
    arcs.add(n + match[holders], holders)
    loads = market.loads(match)
    spare = (market.capacity - loads) * ~market.closed_by(match)
    above = _above_jobs(market, hub)
    arcs.add_both_ways(n + np.arange(m), above, spare, loads - market.minimum, market.top - 1)
    _add_groups(arcs, market, match, hub)
    return hub


def _above_jobs(market: Market, hub: int) -> Ints:
    """The node of each job's group, or the hub."""
    return pick(group_nodes(market, hub), market.group_of, hub)


def _add_groups(arcs: _Arcs, market: Market, match: Ints, hub: int) -> None:
    groups, totals = group_nodes(market, hub), market.group_totals(market.loads(match))
    spare, surplus = market.group_capacity - totals, totals - market.group_minimum
    arcs.add_both_ways(groups, np.full(len(groups), hub), spare, surplus, 0)


def _ranking_seats(arcs: _Arcs, market: Market, match: Ints, pairs: Ints, others: Ints, wish: Ints) -> int:
    n, holders = len(market.agents), np.flatnonzero(pairs >= 0)
    spare = market.capacity - market.loads(match)
    with_room = np.flatnonzero(spare > 0)
    held_keys = (match[holders].astype(np.int64) << 32) | market.job_rank[pairs[holders]]
    empty_keys = (with_room << 32) | UNMATCHED_RANK
    keys, tier_of = np.unique(np.concatenate([held_keys, empty_keys]), return_inverse=True)
    tier_job, tier_rank = keys >> 32, keys & 0xFFFFFFFF
    first_tier = starts(np.bincount(tier_job, minlength=len(market.jobs)))

    exactly = n + np.arange(len(keys))
    inner = np.flatnonzero(tier_job[:-1] == tier_job[1:])
    at_best = exactly.copy()
    at_best[inner] = n + len(keys) + np.arange(len(inner))
    hub = n + len(keys) + len(inner) + len(market.groups) + bool(market.least_placed)
    arcs.add(at_best[inner], exactly[inner], capacity=n)
    arcs.add(at_best[inner], at_best[inner + 1], capacity=n)
    arcs.add(exactly[tier_of[: len(holders)]], holders)
    above, held = _above_jobs(market, hub), tier_rank != UNMATCHED_RANK
    arcs.add(exactly[tier_of[len(holders) :]], above[with_room], capacity=spare[with_room])
    arcs.add(above[tier_job[held]], exactly[held], capacity=n, loss=1)
    _add_groups(arcs, market, match, hub)

    agent, job, rank = market.lists.owner[others], market.lists.item[others], market.job_rank[others]
    begin, end = first_tier[job], first_tier[job + 1]
    worse = begin + (tier_rank[begin] <= rank)
    several = np.flatnonzero(end - begin > 1)
    worse[several] = np.searchsorted(keys, (job[several].astype(np.int64) << 32) | rank[several], "right")
    tied = (worse > begin) & (tier_rank[worse - 1] == rank)
    # A move that both sides vote against casts the same votes as leaving the agent out and the seat empty.
    # So it needs an arc only where rivals must keep up their size.
    worthwhile = (wish >= 0) | bool(market.least_placed)
    for usable, nodes, tier, seat_vote in (
        (worse < end, at_best, worse, 1),
        (tied, exactly, worse - 1, 0),
        ((worse - tied > begin) & worthwhile, at_best, begin, -1),
    ):
        chosen = np.flatnonzero(usable)
        gain, loss = (wish[chosen] > 0) + np.int8(seat_vote > 0), (wish[chosen] < 0) + np.int8(seat_vote < 0)
        arcs.add(
            agent[chosen], nodes[tier[chosen]], gain=gain, loss=loss, move=job[chosen], pair=others[chosen]
        )
    return hub
