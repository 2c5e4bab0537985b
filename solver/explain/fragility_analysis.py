"""Fragility: how far each agent's job can slide down their list before a matching stops being popular.

`places` counts steps down the list: past the next job or the next whole tie, or out of the job's own tie.

Sliding changes only the arcs out of one agent in the exchange graph, and each by twice its weight at most.
A popular matching has potentials under which every arc has a slack of 0 or more. So a changed arc closes a
winning cycle just when its head reaches the agent within a small allowance of slack: a question of
reachability, which is asked for all agents at once.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import TypedDict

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
from solver.model.market import PLACE_ANY, UNMATCHED_RANK, Market
from solver.wording import counted

NEVER = UNMATCHED_RANK
MOST_ARCS = 100_000_000
"""The search takes a copy of the graph for each unit of slack, so large weights multiply its size."""


class Slide(TypedDict):
    """The agent's `job` must go down so many `places`, to just below the job that it `passes`, or never."""

    agent: str
    job: str
    rank: int
    places: int | None
    passes: str | None
    list: Ranking
    slid_list: Ranking | None


class SlideCount(TypedDict):
    """How many agents need a slide of so many places."""

    places: int
    agents: int


class FragilitySummary(TypedDict):
    """Every agent is in one of the `counts`, or among the three numbers."""

    counts: list[SlideCount]
    never: int
    unmatched: int
    assigned: int


class FragilityDocument(FragilitySummary):
    """With the agents that hold a job by their list, the most fragile first."""

    agents: list[Slide]


@dataclass(frozen=True, eq=False)
class Fragility:
    """For each agent: the fewest `places`, or `NEVER`, and the job that its own has then `passed`, or -1."""

    market: Market
    match: Ints
    places: Ints
    passed: Ints

    @cached_property
    def ranks(self) -> Ints:
        """Each agent's rank of its job, from 0."""
        return self.market.ranks_of(self.match)

    @cached_property
    def order(self) -> Ints:
        """The agents that are matched and not assigned, the most fragile first."""
        matched = np.flatnonzero((self.match >= 0) & (self.market.assigned < 0))
        return matched[np.argsort(self.places[matched], kind="stable")]

    def slid_list(self, agent: int) -> Ranking:
        """The list of `agent` after the slide that ends popularity."""
        instance = self.market.instance
        row = row_of(instance.preferences, agent)
        items, ranks = instance.preferences.item[row], 2 * instance.preferences.rank[row]
        ranks[items == self.match[agent]] = ranks[items == self.passed[agent]] + 1
        order = np.argsort(ranks, kind="stable")
        return named_ranking(items[order].tolist(), ranks[order].tolist(), instance.jobs)

    def describe(self, agent: int) -> Slide:
        """The slide of one `agent`, by names."""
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

    def summary(self) -> FragilitySummary:
        """How many agents need a slide of each length."""
        places, assigned = self.places[self.order], int((self.market.assigned >= 0).sum())
        values, counts = np.unique(places[places != NEVER], return_counts=True)
        return {
            "counts": [
                {"places": p, "agents": c} for p, c in zip(values.tolist(), counts.tolist(), strict=True)
            ],
            "never": int((places == NEVER).sum()),
            "unmatched": len(self.market.instance.agents) - len(places) - assigned,
            "assigned": assigned,
        }

    def to_dict(self) -> FragilityDocument:
        """The summary, and every agent's slide."""
        return {**self.summary(), "agents": [self.describe(agent) for agent in self.order.tolist()]}

    def text(self) -> str:
        """A line for each agent's slide."""
        lines = [
            "How far each person's place must slide down their list before the allocation is not popular:"
        ]
        for row in self.to_dict()["agents"]:
            slide = f"{counted(row['places'], 'step')}, below {row['passes']}" if row["places"] else "never"
            lines.append(f"  {row['agent']} ({row['job']}): {slide}")
        return "\n".join(lines)


def fragility(instance: Instance, matching: Matching, *, place: str = PLACE_ANY) -> Fragility:
    """How far each agent's job must slide down its list before the matching stops being popular.

    Args:
        instance: The version. Its rules bind the rivals.
        matching: One that is popular there.
        place: With "most", only rivals that place as many agents stand.

    Returns:
        The slide of every agent that is matched and not assigned.

    Raises:
        InputError: The matching is not popular, or the instance is too large for its weights.
    """
    (market,), (match,) = encode_all([instance], [matching])
    report = assess(market, match, place=place)
    if not report.popular:
        why = report.problems[0] if report.problems else f"it loses a vote by {report.margin:,}"
        raise InputError(f"Fragility is measured for a popular allocation, and this one is not: {why}.")
    market = report.market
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
    # Give each node a path without slack to the hub. Those with no path there all move up alike, and far.
    to_hub = distances(nodes, head, tail, potential[head] - potential[tail] - weight, hub)
    leads_to_hub = np.isfinite(to_hub)
    potential = potential + np.where(leads_to_hub, to_hub, to_hub[leads_to_hub].max()).astype(np.int64)
    slack = potential[head] - potential[tail] - weight
    if (slack < 0).any():
        raise CheckFailed("The potentials do not bound the slides.")

    agent, entry = sunk.tail[arcs], sunk.head[arcs]
    allowance = sunk.gain[arcs].astype(np.int64) - sunk.loss[arcs] + potential[agent] - potential[entry] - 1
    winning = leads_to_hub[entry] & (distances(nodes, tail, head, slack, hub)[agent] <= allowance)

    # The cycles that are left avoid the hub. They are searched backwards, from the agents.
    asked, away = np.flatnonzero(~winning & (allowance >= 0)), (tail != hub) & (head != hub)
    winning[asked] = _within(
        nodes, head[away], tail[away], slack[away], agent[asked], entry[asked], allowance[asked]
    )
    return np.asarray(winning)


def _within(
    nodes: int, tail: Ints, head: Ints, length: Ints, source: Ints, target: Ints, limit: Ints
) -> Mask:
    """Whether each source is no further than its limit from its target.

    Copy k of the graph holds the nodes as reached with a length of k spent, and leads on to copy k + 1.
    """
    copies = int(limit.max(initial=0)) + 1
    if np.maximum(copies - length, 0).sum() + copies * nodes > MOST_ARCS:
        raise InputError("Fragility cannot be measured for so many people with such large weights.")
    every = np.arange(nodes * (copies - 1))
    tails, heads = [every], [every + nodes]
    for spent in range(copies):
        fits = length < copies - spent
        tails.append(tail[fits] + nodes * spent)
        heads.append(head[fits] + nodes * (spent + length[fits]))
    return reaches(
        nodes * copies, np.concatenate(tails), np.concatenate(heads), source, target + nodes * limit
    )
