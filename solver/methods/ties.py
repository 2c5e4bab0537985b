"""Stable matches of one `two-sided` version with ties: tie-breaks, the auction and the Pareto step."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from solver._compiled.kernel import Ints, Mask
from solver.checking.exchange import Exchange, exchange_graph
from solver.checking.feasibility import blocking_pairs
from solver.graph.flow import Network, route
from solver.graph.lists import bucket
from solver.methods.auction import Auction
from solver.methods.gale_shapley import agent_optimal, large_stable
from solver.methods.task import Task
from solver.model.market import Market, pick

AHEAD_OF_ALL = 2.0**32
"""More than any priority, so that in a tie the allowed pairs go before those that are not."""

NEW_PAIR_BONUS = 20
"""What the Pareto step adds for matching one more agent and seat, so that it outweighs most reshuffles."""


class TieBreaker:
    """A *priority* gives each pair a number. Within a tie, on either side, the lower number goes first.

    A supervisor must order its applicants alike for all its jobs, so its ties go by the lottery instead.
    """

    def __init__(self, task: Task) -> None:
        self.task, self.market, self.lists = task, task.base, task.base.lists

    @cached_property
    def crowding(self) -> Ints:
        """A priority that tries the least wanted jobs first, which tends to match the most agents."""
        wanted = np.bincount(self.lists.item, minlength=len(self.market.jobs))
        crowding = (wanted / np.maximum(self.market.capacity, 1)).take(self.lists.item)
        return crowding / (crowding.max(initial=0) + 1)

    def starts(self) -> Iterator[tuple[Ints, int | None]]:
        """Yield stable matches, each with the bound on its factor that the auction guarantees, if any.

        Under pins and bans they are only attempts, which may be unstable.
        """
        market, lists = self.market, self.lists
        if self.task.rules or market.supervised:
            for priority in self._priorities():
                yield self.pareto_step(self.settle(priority - self.task.allowed * AHEAD_OF_ALL)), None
        elif lists.longest_tie == 1:
            yield Auction(lists.start, lists.item, self._seat_rank, market.capacity).smallest()
        else:
            for priority in self._priorities():
                order = self._strict_order(priority)
                auction = Auction(lists.start, lists.item[order], self._seat_rank[order], market.capacity)
                yield self.pareto_step(auction.smallest()[0]), None
            if market.capacity.max(initial=0) <= 1:
                match, bound = self._jobs_bid()
                yield (match, bound) if market.longest_job_tie == 1 else (self.pareto_step(match), None)

    def large_starts(self) -> Iterator[Ints]:
        """Yield stable matches that tend to place many agents. Under pins and bans they are only attempts."""
        order = self._strict_order(self.crowding - self.task.allowed * AHEAD_OF_ALL)
        yield self.pareto_step(large_stable(*self._reordered(order, self.market.job_rank)))
        yield from (match for match, _ in self.starts())

    def _priorities(self) -> Iterator[Ints]:
        yield self.crowding
        yield self._standing(self.lists.item, self.market.job_rank)

    def _strict_order(self, priority: Ints) -> Ints:
        """The pairs, with each tie of an agent in the order of `priority`."""
        return np.lexsort((priority, np.cumsum(self.lists.tie_starts)))

    def _reordered(self, order: Ints, job_rank: Ints) -> tuple[Market, Mask]:
        lists = replace(self.lists, item=self.lists.item[order])
        return replace(self.market, lists=lists, job_rank=job_rank[order]), self.task.allowed[order]

    @cached_property
    def _seat_rank(self) -> Ints:
        """The jobs' ranks with the assigned agents alone at the top, so that no bid puts them out."""
        return self.market.job_rank + self.lists.spread(self.market.assigned < 0)

    def _jobs_bid(self) -> tuple[Ints, int]:
        """The auction with the sides swapped, for single seats."""
        lists, order = self.lists, np.lexsort((self._seat_rank, self.lists.item))
        start, _ = bucket(lists.item, len(self.market.jobs))
        holder, bound = Auction(
            start, lists.owner[order], lists.rank[order], np.ones_like(lists.lengths)
        ).smallest()
        match = np.full(len(lists), -1, np.int32)
        match[holder[holder >= 0]] = np.flatnonzero(holder >= 0)
        return match, bound

    def settle(self, priority: Ints) -> Ints:
        """Break the ties by `priority`, and return the match that Gale–Shapley then gives."""
        market = self.market
        job_rank = np.empty(len(priority), np.int32)
        job_rank[np.lexsort((priority, market.job_rank))] = np.arange(len(priority))
        if market.supervised:
            job_rank = np.where(market.group_of[self.lists.item] >= 0, market.job_rank, job_rank)
        return agent_optimal(*self._reordered(self._strict_order(priority), job_rank))

    def pareto_step(self, match: Ints) -> Ints:
        """Find a large match that gains the most in rank, and leaves no voter worse off than in `match`.

        That makes the factor finite, and without supervisors it keeps a stable match stable. A supervisor's
        newcomer, though, may block with another of its jobs. Then `match` is returned as it is.
        """
        exchange = exchange_graph(self.market, match)
        arcs = np.flatnonzero(exchange.loss == 0)
        pairs = exchange.pair[arcs]
        arcs = arcs[pick(self.task.allowed, pairs, True)]
        standing, pairs = self._joint_standing, exchange.pair[arcs]
        own = pick(standing, self.market.pairs_of(match), standing.max(initial=0) + NEW_PAIR_BONUS)
        moves, gain = pairs >= 0, np.zeros(len(arcs), np.int64)
        gain[moves] = own[exchange.tail[arcs[moves]]] - standing[pairs[moves]]
        better = exchange.rival(heaviest_cycles(exchange, arcs, gain))
        return match if self.market.supervised and len(blocking_pairs(self.market, better)) else better

    @cached_property
    def _joint_standing(self) -> Ints:
        lists = self.lists
        return self._standing(lists.owner, lists.rank) + self._standing(lists.item, self.market.job_rank)

    @staticmethod
    def _standing(ranker: Ints, rank: Ints) -> Ints:
        """For each pair, how many others its ranker strictly prefers."""
        base = ranker.astype(np.int64) << 32
        ordered = np.sort(base | rank)
        return np.searchsorted(ordered, base | rank) - np.searchsorted(ordered, base)


def heaviest_cycles(exchange: Exchange, arcs: Ints, weight: Ints) -> Ints:
    """Return those `arcs` of `exchange` that a circulation of the greatest total `weight` uses."""
    supply = np.zeros(exchange.nodes, np.int64)
    network = Network(exchange.tail[arcs], exchange.head[arcs], exchange.capacity[arcs], supply)
    return arcs[route(network, -weight).flow > 0]
