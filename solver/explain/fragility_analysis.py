"""Fragility: how far each agent's job can slide down their list before a matching stops being popular.

One place is one step of the list: past the next job or the next whole tie, or out of the job's own tie.

Sliding changes only the arcs out of one agent in the exchange graph, and each by 2 votes at most. A popular
matching has potentials under which every arc has a slack of 0 or more. So a changed arc closes a winning
cycle just when its head reaches the agent with a slack of at most 0 or 1: a question of reachability, which
is asked for all agents at once.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from solver._compiled.kernel import Ints, Mask
from solver.checking.exchange import Exchange, exchange_graph
from solver.checking.report import assess
from solver.errors import CheckFailed, InputError
from solver.explain.common import Matching, encode_all, row_of
from solver.explain.paths import distances, reaches
from solver.graph.lists import Lists
from solver.model.instance import Instance
from solver.model.instance_data import Ranking, named_ranking
from solver.model.market import UNMATCHED_RANK, Market
from solver.wording import counted

NEVER = UNMATCHED_RANK


@dataclass(frozen=True, eq=False)
class Fragility:
    """For each agent: the fewest `places`, or `NEVER`, and the job that its own has then `passed`, or -1."""

    market: Market
    match: Ints
    places: Ints
    passed: Ints

    @cached_property
    def ranks(self) -> Ints:
        return self.market.ranks_of(self.match)

    @cached_property
    def order(self) -> Ints:
        """The matched agents, the most fragile first."""
        matched = np.flatnonzero(self.match >= 0)
        return matched[np.argsort(self.places[matched], kind="stable")]

    def slid_list(self, agent: int) -> Ranking:
        """The agent's list after the slide that ends popularity."""
        instance = self.market.instance
        row = row_of(instance.preferences, agent)
        items, ranks = instance.preferences.item[row], 2 * instance.preferences.rank[row]
        ranks[items == self.match[agent]] = ranks[items == self.passed[agent]] + 1
        order = np.argsort(ranks, kind="stable")
        return named_ranking(items[order].tolist(), ranks[order].tolist(), instance.jobs)

    def describe(self, agent: int) -> dict[str, Any]:
        market, breaks = self.market, self.places[agent] != NEVER
        return {
            "agent": market.agents[agent],
            "job": market.jobs[self.match[agent]],
            "rank": int(self.ranks[agent]) + 1,
            "places": int(self.places[agent]) if breaks else None,
            "passes": market.jobs[self.passed[agent]] if breaks else None,
            "list": market.instance.agent_list(agent),
            "slid_list": self.slid_list(agent) if breaks else None,
        }

    def summary(self) -> dict[str, Any]:
        places = self.places[self.order]
        values, counts = np.unique(places[places != NEVER], return_counts=True)
        return {
            "counts": [
                {"places": p, "agents": c} for p, c in zip(values.tolist(), counts.tolist(), strict=True)
            ],
            "never": int((places == NEVER).sum()),
            "unmatched": len(self.market.instance.agents) - len(places),
        }

    def to_dict(self) -> dict[str, Any]:
        return {**self.summary(), "agents": [self.describe(agent) for agent in self.order.tolist()]}

    def text(self) -> str:
        lines = ["How far each agent's job must slide down their list before the matching is not popular:"]
        for row in self.to_dict()["agents"]:
            slide = f"{counted(row['places'], 'place')}, below {row['passes']}" if row["places"] else "never"
            lines.append(f"  {row['agent']} ({row['job']}): {slide}")
        return "\n".join(lines)


def fragility(instance: Instance, matching: Matching) -> Fragility:
    """Every agent's fragility. Raises `InputError` unless the matching is popular in this version."""
    (market,), (match,) = encode_all([instance], [matching])
    report = assess(market, match)
    if not report.popular:
        why = report.problems[0] if report.problems else f"it loses a vote by {report.margin:,}"
        raise InputError(f"Fragility is measured for a popular matching, and this one is not: {why}.")
    lists, own = market.lists, market.ranks_of(match)

    # With each agent's job at the bottom of its list, the graph has the same nodes, and every arc as it
    # would be after the slide.
    last = np.where(lists.item == lists.spread(match), UNMATCHED_RANK - 1, lists.rank)
    sunk = exchange_graph(replace(market, lists=Lists(lists.start, lists.item, last)), match)
    arcs = np.flatnonzero(sunk.move >= 0)
    agent, job = sunk.tail[arcs], sunk.move[arcs]
    steps = _ranks(market, agent, job) - own[agent]
    arcs, agent, job, steps = (values[steps >= 0] for values in (arcs, agent, job, steps))
    winning = _closes_a_winning_cycle(exchange_graph(market, match), sunk, arcs)

    places = (steps + _tied(instance, match, own)[agent]).astype(np.int64)
    best = np.full(len(match), NEVER << 32)
    np.minimum.at(best, agent[winning], (places[winning] << 32) | job[winning])
    return Fragility(market, match, best >> 32, np.where(best >> 32 == NEVER, -1, best & 0xFFFFFFFF))


def _ranks(market: Market, agent: Ints, job: Ints) -> Ints:
    keys = (market.lists.owner.astype(np.int64) << 32) | market.lists.item
    order = np.argsort(keys)
    return market.lists.rank[order[np.searchsorted(keys[order], (agent.astype(np.int64) << 32) | job)]]


def _tied(instance: Instance, match: Ints, own: Ints) -> Mask:
    """Whether each agent's job shares its rank, in the list as the user wrote it."""
    lists = instance.preferences
    level = lists.rank == lists.spread(own[: len(lists)])
    return np.bincount(lists.owner[level], minlength=len(match)) > 1


def _closes_a_winning_cycle(exchange: Exchange, sunk: Exchange, arcs: Ints) -> Mask:
    """Which arcs of `sunk` would each, added to the graph of a popular match, lie on a winning cycle."""
    nodes, hub, tail, head = exchange.nodes, exchange.hub, exchange.tail, exchange.head
    weight = exchange.gain.astype(np.int64) - exchange.loss
    potential = exchange.graph.beat(Fraction(1))[1]
    # Give each node a path without slack to the hub. A node with no path there is on no cycle.
    to_hub = distances(nodes, head, tail, potential[head] - potential[tail] - weight, hub)
    useful = np.isfinite(to_hub[head])
    tail, head, weight = tail[useful], head[useful], weight[useful]
    potential = potential + np.where(np.isfinite(to_hub), to_hub, 0).astype(np.int64)
    slack = potential[head] - potential[tail] - weight

    agent, entry = sunk.tail[arcs], sunk.head[arcs]
    allowance = sunk.gain[arcs].astype(np.int64) - sunk.loss[arcs] + potential[agent] - potential[entry] - 1
    if (slack < 0).any() or (allowance > 1).any():
        raise CheckFailed("The potentials do not bound the slides.")
    winning = distances(nodes, tail, head, slack, hub)[agent] <= allowance

    # Search backwards, away from the hub, in two copies of the graph: before and after spending the slack.
    asked = np.flatnonzero(~winning & (allowance >= 0))
    free, paid = ((slack == amount) & (tail != hub) & (head != hub) for amount in (0, 1))
    every = np.arange(nodes)
    winning[asked] = reaches(
        2 * nodes,
        np.concatenate([head[free], nodes + head[free], head[paid], every]),
        np.concatenate([tail[free], nodes + tail[free], nodes + tail[paid], nodes + every]),
        agent[asked],
        entry[asked] + nodes * allowance[asked],
    )
    return np.asarray(winning)
