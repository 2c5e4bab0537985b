"""Stable matches of one `two-sided` version with ties: tie-breaks, the auction and the Pareto step."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from solver._compiled.kernel import Ints
from solver.checking.exchange import Exchange, exchange_graph
from solver.graph.flow import Network, route
from solver.graph.lists import bucket
from solver.methods.auction import Auction
from solver.methods.gale_shapley import agent_optimal
from solver.methods.task import Task
from solver.model.market import pick


class TieBreaker:
    """A *priority* gives each pair a number. Within a tie, on either side, the lower number goes first."""

    def __init__(self, task: Task) -> None:
        self.task, self.market, self.lists = task, task.base, task.base.lists

    @cached_property
    def crowding(self) -> Ints:
        """A priority that tries the least wanted jobs first, which tends to match the most agents."""
        wanted = np.bincount(self.lists.item, minlength=len(self.market.jobs))
        crowding = (wanted / np.maximum(self.market.capacity, 1)).take(self.lists.item)
        return crowding / (crowding.max(initial=0) + 1)

    def starts(self) -> Iterator[tuple[Ints, int | None]]:
        """Stable matches, each with the bound on its factor that the auction guarantees, if any.

        Under pins and bans they are only attempts, which may be unstable.
        """
        market, lists = self.market, self.lists
        if self.task.rules:
            for priority in (self.crowding, self._standing(lists.item, market.job_rank)):
                yield self.pareto_step(self.settle(priority - self.task.allowed * 2.0**32)), None
        elif lists.longest_tie == 1:
            yield Auction(lists.start, lists.item, market.job_rank, market.capacity).smallest()
        else:
            for priority in (self.crowding, self._standing(lists.item, market.job_rank)):
                order = np.lexsort((priority, np.cumsum(lists.tie_starts)))
                auction = Auction(lists.start, lists.item[order], market.job_rank[order], market.capacity)
                yield self.pareto_step(auction.smallest()[0]), None
            if market.capacity.max(initial=0) <= 1:
                match, bound = self._jobs_bid()
                yield (match, bound) if market.longest_job_tie == 1 else (self.pareto_step(match), None)

    def _jobs_bid(self) -> tuple[Ints, int]:
        """The auction with the sides swapped, for single seats."""
        lists, order = self.lists, np.lexsort((self.market.job_rank, self.lists.item))
        start, _ = bucket(lists.item, len(self.market.jobs))
        holder, bound = Auction(
            start, lists.owner[order], lists.rank[order], np.ones_like(lists.lengths)
        ).smallest()
        match = np.full(len(lists), -1, np.int32)
        match[holder[holder >= 0]] = np.flatnonzero(holder >= 0)
        return match, bound

    def settle(self, priority: Ints) -> Ints:
        """Break all ties by this priority, and run Gale–Shapley."""
        lists, market = self.lists, self.market
        order = np.lexsort((priority, np.cumsum(lists.tie_starts)))
        job_rank = np.empty(len(order), np.int32)
        job_rank[np.lexsort((priority, market.job_rank))] = np.arange(len(order))
        strict = replace(market, lists=replace(lists, item=lists.item[order]), job_rank=job_rank[order])
        return agent_optimal(strict, self.task.allowed[order])

    def pareto_step(self, match: Ints) -> Ints:
        """Among matches that leave no agent or seat worse off, a large one with the most gain in rank.

        That keeps a stable match stable, and makes its factor finite.
        """
        exchange = exchange_graph(self.market, match)
        arcs = np.flatnonzero(exchange.loss == 0)
        pairs = exchange.pair[arcs]
        arcs = arcs[pick(self.task.allowed, pairs, True)]
        standing, pairs = self._joint_standing, exchange.pair[arcs]
        # A newly matched agent and seat gain more than most reshuffles do.
        own = pick(standing, self.market.pairs_of(match), standing.max(initial=0) + 20)
        moves, gain = pairs >= 0, np.zeros(len(arcs), np.int64)
        gain[moves] = own[exchange.tail[arcs[moves]]] - standing[pairs[moves]]
        return exchange.rival(heaviest_cycles(exchange, arcs, gain))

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
    """Those of these arcs that a circulation of the greatest weight uses."""
    supply = np.zeros(exchange.nodes, np.int64)
    network = Network(exchange.tail[arcs], exchange.head[arcs], exchange.capacity[arcs], supply)
    return arcs[route(network, -weight).flow > 0]
