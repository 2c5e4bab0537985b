"""Giving each agent one of its options, within the seats, best by a series of costs."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver._compiled.kernel import Ints, Mask
from solver.graph.flow import Network, Residual, Routing, route
from solver.graph.lists import starts
from solver.methods.task import Task
from solver.model.tree import OptionTree

ANY, TOTAL_RANK, RANK_MAXIMAL, GENEROUS, EVEN = "any", "total-rank", "rank-maximal", "generous", "even"
PREFERENCES = (TOTAL_RANK, RANK_MAXIMAL, GENEROUS, ANY, EVEN)


class SquaredLoads:
    """The cost that is least when the jobs are most evenly filled: the sum of the squares of their loads."""


Cost = Ints | SquaredLoads
"""An array has a cost for each option."""


def rank_costs(ranks: Ints, prefer: str) -> Iterator[Cost]:
    """The series of costs for one way to `prefer`. `ranks` has a row a version and a column a pair."""
    if prefer == EVEN:
        yield SquaredLoads()
    if prefer in (TOTAL_RANK, EVEN):
        yield ranks.sum(axis=0)
    elif prefer != ANY:
        present = np.flatnonzero(np.bincount(ranks.ravel()))
        sign, order = (-1, present) if prefer == RANK_MAXIMAL else (1, present[::-1])
        for rank in order:
            yield sign * (ranks == rank).sum(axis=0)


@dataclass(frozen=True)
class Obstacle:
    """Why no assignment exists: a violated cut.

    `crowded`: the agents can only go to the jobs, which (within the groups) have too few `seats`.
    `unfilled`: the jobs and groups must fill `seats`, and only these agents, too few, can go there.
    `shrunk`: a job or group must take `seats` agents, but has no room for that many.
    """

    kind: str
    agents: Ints
    jobs: Ints
    groups: Ints
    seats: int
    options: Ints


class Assignment:
    """Option k gives `agent[k]` the job `job[k]`, where -1 is staying unmatched.

    It is a flow with lower bounds from the agents up the `tree` to its root, the sink, so seats are never
    multiplied out. The options are the network's first arcs, and each node's arc to its parent follows.
    """

    def __init__(self, agents: int, agent: Ints, job: Ints, tree: OptionTree) -> None:
        self.agents, self.agent, self.job, self.tree = agents, agent, job, tree
        # Unless its load is bounded, *out* is one node with the sink, which no search has to cross.
        nodes = tree.out + bool(tree.least[tree.out] > 0 or tree.most[tree.out] < agents)
        self.first_group, self.out, self.sink = agents + tree.jobs, agents + tree.out, agents + nodes
        self.demand = np.maximum(tree.least, tree.from_children(tree.least))[:nodes]
        self.spare = tree.most[:nodes] - self.demand

    @classmethod
    def of(cls, task: Task, pairs: Ints, may_be_unmatched: Mask, tree: OptionTree) -> "Assignment":
        """Within `tree`, the options are the `pairs` of `task`, then out for those who `may_be_unmatched`."""
        lists, resting = task.base.lists, np.flatnonzero(may_be_unmatched)
        agent = np.concatenate([lists.owner[pairs], resting], dtype=np.int32)
        job = np.concatenate([lists.item[pairs], np.full(len(resting), -1)], dtype=np.int32)
        return cls(len(lists), agent, job, tree)

    @classmethod
    def allowed_by(cls, task: Task, tree: OptionTree | None = None) -> "Assignment":
        """The options are all that `task` allows, popular or not, within its bounds or those of `tree`."""
        return cls.of(task, np.flatnonzero(task.allowed), task.may_be_unmatched, tree or task.tree)

    @cached_property
    def network(self) -> Network:
        """The network, with each node's demand already moved into the supplies."""
        places = np.arange(self.agents, self.sink)
        above = np.minimum(self.agents + self.tree.parent[: len(places)], self.sink)
        supply = np.bincount(above, self.demand, self.sink + 1).astype(np.int64)
        supply[places] -= self.demand
        supply[: self.agents] = 1
        supply[self.sink] -= self.agents
        return Network(
            np.concatenate([self.agent, places], dtype=np.int32),
            np.concatenate([self.agents + self.tree.node_of(self.job), above], dtype=np.int32),
            np.concatenate([np.ones(len(self.agent), np.int32), self.spare], dtype=np.int32),
            supply,
        )

    @property
    def unmatched(self) -> Ints:
        """The cost that makes a match largest."""
        return (self.job < 0).astype(np.int32)

    def best(self, costs: Iterable[Cost]) -> Ints | Obstacle:
        """A match that is cheapest by the first of the `costs`, among those by the second, and so on.

        A cost may leave out the last options, which then cost 0. The first must be an array. After each
        cost, the arcs whose reduced cost is not zero are fixed. That leaves exactly the optimal flows, so
        no weights are stacked and nothing overflows.
        """
        if (self.spare < 0).any():
            return self._shrunk()
        network = self.network
        flow = np.zeros(len(network.tail), np.int32)
        free = np.flatnonzero(network.capacity)
        for stage, given in enumerate(costs):
            if isinstance(given, SquaredLoads):
                network, flow, free, cost = self._seat_by_seat(network, flow, free)
            else:
                cost = self._above_cheapest(given, free)
            if stage and not cost[flow[free] > 0].any():
                free = free[cost == 0]
                continue
            start = flow[free]
            flow[free] = 0
            part = Network(
                network.tail[free], network.head[free], network.capacity[free], network.excess(flow)
            )
            routing = route(part, cost, start)
            flow[free] = routing.flow
            if routing.excess.any():
                return self._cut(Routing(flow, routing.potential, routing.excess))
            free = free[part.reduced(cost, routing.potential) == 0]
        return self.match_in(flow)

    def match_in(self, flow: Ints) -> Ints:
        """The match that a `flow` on the network chooses."""
        match = np.full(self.agents, -1, np.int32)
        chosen = np.flatnonzero(flow[: len(self.agent)])
        match[self.agent[chosen]] = self.job[chosen]
        return match

    def _above_cheapest(self, option_cost: Ints, free: Ints) -> Ints:
        """The cost of each free arc. Each agent's cheapest option costs 0, which changes no choice."""
        options = free[: np.searchsorted(free, len(self.agent))]
        cost = np.zeros(len(free), np.int64)
        priced = options[: np.searchsorted(options, len(option_cost))]
        cost[: len(priced)] = option_cost[priced]
        cheapest, owner = np.full(self.agents, 2**40), self.agent[options]
        np.minimum.at(cheapest, owner, cost[: len(options)])
        cost[: len(options)] -= cheapest[owner]
        return cost

    def _seat_by_seat(self, network: Network, flow: Ints, free: Ints) -> tuple[Network, Ints, Ints, Ints]:
        """Replace each job's free arc by an arc for each seat that it could fill, the k-th of which costs k.

        Returns the network, the same flow on it, its free arcs and their costs.
        """
        first = len(self.agent)
        of_job = (free >= first) & (free < first + self.tree.jobs)
        arcs, others = free[of_job], free[~of_job]
        takers = np.bincount(self.job[self.job >= 0], minlength=self.tree.jobs)
        seats = np.minimum(network.capacity[arcs], takers[arcs - first])
        arc = np.repeat(arcs, seats)
        seat = np.arange(len(arc)) - np.repeat(starts(seats)[:-1], seats)
        wider = Network(
            np.append(network.tail, network.tail[arc]),
            np.append(network.head, network.head[arc]),
            np.append(network.capacity, np.ones(len(arc), np.int32)),
            network.supply,
        )
        moved = np.append(flow, seat < flow[arc])
        moved[arcs] = 0
        cost = np.append(np.zeros(len(others), np.int64), self.demand[arc - first] + seat)
        return wider, moved, np.append(others, len(flow) + np.arange(len(arc))), cost

    def _shrunk(self) -> Obstacle:
        place = int(np.argmax(self.spare < 0))
        inside = np.arange(self.sink + 1) == self.agents + place
        return self._obstacle("shrunk", inside, int(self.demand[place]))

    def _cut(self, routing: Routing) -> Obstacle:
        """The smallest of a few cuts, each around one node whose supply or demand is not met."""
        for kind, sign in (("crowded", 1), ("unfilled", -1)):
            residual = Residual(self.network, routing.flow, backward=sign < 0)
            roots = np.flatnonzero(sign * routing.excess[: self.sink] > 0)[:32]
            cuts = [inside for root in roots if not (inside := residual.reach(np.array([root])))[self.sink]]
            if cuts:
                inside = min(cuts, key=np.count_nonzero)
                seats = int(inside[: self.agents].sum() - routing.excess[inside].sum())
                return self._obstacle(kind, self._confined(inside) if sign > 0 else inside, seats)
        raise AssertionError("An unmet supply or demand always has a cut on one side of the sink.")

    def _confined(self, cut: Mask) -> Mask:
        """The cut with all the agents that it confines, and only the jobs that they can take."""
        target, inside = self.network.head[: len(self.agent)], cut.copy()
        inside[self.agent[cut[target]]] = True
        inside[self.agent[~cut[target] & ~cut[self.agent]]] = False
        inside[self.agents : self.first_group] = False
        inside[target[inside[self.agent]]] = True
        return inside

    def _obstacle(self, kind: str, inside: Mask, seats: int) -> Obstacle:
        parts = np.split(inside[: self.out], [self.agents, self.first_group])
        agents, jobs, groups = (np.flatnonzero(part) for part in parts)
        own = np.flatnonzero(inside[self.agent] & (self.job >= 0))
        return Obstacle(kind, agents, jobs, groups, seats, np.stack([self.agent[own], self.job[own]], axis=1))
