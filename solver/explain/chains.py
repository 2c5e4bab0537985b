"""The difference between two matches, as alternating paths and cycles that each have their own vote.

Each agent that moves is an arc from the place it leaves to the place it takes. Arcs to and from a hub
stand for "unmatched" and "empty", and balance the graph, so it falls into simple cycles. Those through
the hub are the alternating paths. Whatever stands at a bound is a node too, which keeps every chain
feasible alone: a group that is full or at its minimum, and "unmatched" where rivals must place a number.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypedDict

import numpy as np

from solver._compiled.kernel import Ints, Mask
from solver.checking.votes import Vote
from solver.explain.common import VOTES, VoteWord, name_of, shown_rank
from solver.graph.lists import starts
from solver.model.market import Market, pick


class Move(TypedDict):
    """One agent's move in a chain. `label` holds its weighted vote and the seat's, +1 being for the rival.

    The next agent in the chain is the one whom it `displaces`, or one who leaves a job of the group that
    it comes `through_group`, or, if it takes nothing, the one who is placed `instead`.
    """

    agent: str
    leaves: str | None
    takes: str | None
    leaves_rank: int | None
    takes_rank: int | None
    displaces: str | None
    through_group: str | None
    instead: str | None
    vote: VoteWord
    weight: int
    label: list[int]
    leaves_empty: bool
    emptied_vote: int


class Chain(TypedDict):
    """An alternating path or cycle of `length` moves, on which the rival wins by `lead`."""

    kind: Literal["path", "cycle"]
    length: int
    votes_for: int
    votes_against: int
    lead: int
    moves: list[Move]


@dataclass(frozen=True)
class Difference:
    """A balanced graph. Arc k moves the agent `movers[k]`; the later arcs fill and empty seats."""

    movers: Ints
    tail: Ints
    head: Ints
    hub: int


def difference(market: Market, match: Ints, rival: Ints, seating: Vote | None = None) -> Difference:
    """The graph from `match` to `rival` in `market`, over jobs or the single seats that `seating` lists."""
    movers = np.flatnonzero(match != rival)
    old, new, above = match, rival, market.group_of
    if seating is not None:
        old, new = (_seat_of(agents, len(match)) for agents in (seating.leaver, seating.newcomer))
        above = market.group_of[seating.job]
    places, hub = len(above), len(above) + len(market.groups) + 1
    out = hub - 1 if market.least_placed else hub
    totals = market.group_totals(market.loads(match))
    bound = (totals >= market.group_capacity) | ((totals <= market.group_minimum) & (totals > 0))
    above = np.where(pick(bound, above, False), places + above, hub)
    tail, head = (np.where(side[movers] >= 0, side[movers], out) for side in (old, new))
    for nodes, parent in ((np.arange(places), above), (np.arange(places, hub), hub)):
        gained = (np.bincount(head, minlength=hub + 1) - np.bincount(tail, minlength=hub + 1))[nodes]
        tail = np.append(tail, np.repeat(np.where(gained > 0, nodes, parent), abs(gained)))
        head = np.append(head, np.repeat(np.where(gained > 0, parent, nodes), abs(gained)))
    return Difference(movers, tail, head, hub)


def _seat_of(holders: Ints, agents: int) -> Ints:
    seat = np.full(agents + 1, -1)
    seat[holders] = np.arange(len(holders))
    return seat[:-1]


def _simple_cycles(graph: Difference) -> list[list[int]]:
    """Split the arcs into simple cycles, swaps first. A cycle through the hub starts there."""
    tail, head = graph.tail.tolist(), graph.head.tolist()
    cycles: list[list[int]] = []
    unpaired: dict[tuple[int, int], list[int]] = defaultdict(list)
    for arc, ends in enumerate(zip(tail, head, strict=True)):
        if back := unpaired.get(ends[::-1]):
            cycles.append([back.pop(), arc] if ends[0] != graph.hub else [arc, back.pop()])
        else:
            unpaired[ends].append(arc)
    leaving: dict[int, list[int]] = defaultdict(list)
    for (node, _), arcs in reversed(unpaired.items()):
        leaving[node] += arcs
    for first in [graph.hub, *reversed(leaving)]:
        node, walk, entered = first, [], {first: 0}
        while leaving[node]:
            walk.append(leaving[node].pop())
            node = head[walk[-1]]
            if node in entered:
                cycles.append(walk[entered[node] :])
                del walk[entered[node] :]
                for arc in cycles[-1][:-1]:
                    del entered[head[arc]]
            else:
                entered[node] = len(walk)
    return cycles


@dataclass(frozen=True, eq=False)
class Chains:
    """Chain k moves `agent[start[k]:start[k + 1]]`, each into the seat that the next one leaves.

    `fills` marks a move into an empty seat and `empties` one that leaves a seat empty. Within a chain
    the two follow each other only inside a group at a bound. Votes are +1 for the rival, unweighted.
    """

    market: Market
    match: Ints
    rival: Ints
    start: Ints
    closed: Mask
    agent: Ints
    fills: Mask
    empties: Mask
    agent_vote: Ints
    taken_vote: Ints
    emptied_vote: Ints

    def __len__(self) -> int:
        return len(self.closed)

    @cached_property
    def lengths(self) -> Ints:
        """How many moves each chain has."""
        return np.diff(self.start)

    @cached_property
    def chain_of_move(self) -> Ints:
        """The chain that each move belongs to."""
        return np.repeat(np.arange(len(self)), self.lengths)

    def _count(self, side: int) -> Ints:
        cast = (self.agent_vote == side) * self.market.weight[self.agent]
        cast = cast + (self.taken_vote == side) + (self.emptied_vote == side)
        return np.bincount(self.chain_of_move, cast, len(self)).astype(np.int64)

    @cached_property
    def votes_for(self) -> Ints:
        """Each chain's weighted votes for the match."""
        return self._count(-1)

    @cached_property
    def votes_against(self) -> Ints:
        """Each chain's weighted votes for the rival."""
        return self._count(1)

    @cached_property
    def lead(self) -> Ints:
        """By how much the rival wins on each chain."""
        return self.votes_against - self.votes_for

    @cached_property
    def order(self) -> Ints:
        """The most decisive chains first, and among those the shortest."""
        return np.lexsort((self.lengths, -self.lead, -abs(self.lead)))

    @cached_property
    def _ranks(self) -> tuple[Ints, Ints]:
        return self.market.ranks_of(self.match), self.market.ranks_of(self.rival)

    def describe(self, chain: int, skip: int = 0, most: int | None = None) -> Chain:
        """One `chain` by names, with all its moves or `most` of them after the first `skip`."""
        span = range(self.start[chain], self.start[chain + 1])
        return {
            "kind": "cycle" if self.closed[chain] else "path",
            "length": len(span),
            "votes_for": int(self.votes_for[chain]),
            "votes_against": int(self.votes_against[chain]),
            "lead": int(self.lead[chain]),
            "moves": [self._move(k, span) for k in span[skip:][:most]],
        }

    def _move(self, k: int, span: range) -> Move:
        market, agent = self.market, int(self.agent[k])
        last = k == span[-1]
        onward = not last or self.closed[self.chain_of_move[k]]
        following = market.agents[self.agent[span[0] if last else k + 1]] if onward else None
        placed, weight = self.rival[agent] >= 0, int(market.weight[agent])
        group = market.group_of[self.rival[agent]] if onward and self.fills[k] else -1
        return {
            "agent": market.agents[agent],
            "leaves": name_of(market.jobs, self.match[agent]),
            "takes": name_of(market.jobs, self.rival[agent]),
            "leaves_rank": shown_rank(self._ranks[0][agent]),
            "takes_rank": shown_rank(self._ranks[1][agent]),
            "displaces": following if placed and not self.fills[k] else None,
            "through_group": name_of(market.groups, group),
            "instead": None if placed else following,
            "vote": VOTES[self.agent_vote[k]],
            "weight": weight,
            "label": [int(self.agent_vote[k]) * weight, int(self.taken_vote[k])],
            "leaves_empty": bool(self.empties[k]),
            "emptied_vote": int(self.emptied_vote[k]),
        }


def chains(market: Market, match: Ints, rival: Ints, votes: Vote) -> Chains:
    """The chains from `match` to `rival`, both feasible in `market`. Their leads add up to `votes.margin`."""
    graph = difference(market, match, rival, votes if market.two_sided else None)
    cycles = _simple_cycles(graph)
    count = len(graph.movers)
    arcs = np.array([arc for cycle in cycles for arc in cycle], np.int64)
    after = np.array([arc for cycle in cycles for arc in (*cycle[1:], cycle[0])], np.int64)
    before = np.array([arc for cycle in cycles for arc in (cycle[-1], *cycle[:-1])], np.int64)
    moves = arcs < count
    agent = graph.movers[arcs[moves]]
    fills = (after[moves] >= count) & (rival[agent] >= 0)
    empties = (before[moves] >= count) & (match[agent] >= 0)
    if market.two_sided:
        seat = np.where(rival[agent] >= 0, graph.head[arcs[moves]], -1)
        taken, emptied = pick(votes.seats, seat, 0), -1 * empties
    else:
        taken, emptied = (market.top - 1) * fills, (1 - market.top) * empties
    start = starts(np.array([sum(arc < count for arc in cycle) for cycle in cycles], np.int64))
    closed = graph.tail[[cycle[0] for cycle in cycles]] != graph.hub
    return Chains(
        market, match, rival, start, closed, agent, fills, empties, votes.agents[agent], taken, emptied
    )


def chain_lines(chain: Chain) -> list[str]:
    """A described `chain` as text. A label is (the agent's vote, the seat's vote), +1 being for the rival."""
    lines = [f"{chain['kind']}, total {_signed(chain['lead'])} for the rival:"]
    for move in chain["moves"]:
        line = f"  {move['agent']}: {move['leaves'] or 'no place'} -> {move['takes'] or 'no place'}"
        line += f" ({', '.join(map(_signed, move['label']))})"
        if move["emptied_vote"]:
            line += f", leaving a seat of {move['leaves']} empty (-1)"
        if move["through_group"] is not None:
            line += f", within the limit of {move['through_group']}"
        if move["instead"] is not None:
            line += f", and {move['instead']} is placed instead"
        lines.append(line)
    return lines


def _signed(number: int) -> str:
    return f"{number:+d}" if number else "0"
