"""Giving each agent one of its options, within the seats, best by a series of costs."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver._compiled.kernel import Ints, Mask
from solver.graph.flow import Network, Residual, Routing, route
from solver.methods.task import Seats, Task

ANY, TOTAL_RANK, RANK_MAXIMAL, GENEROUS = "any", "total-rank", "rank-maximal", "generous"
PREFERENCES = (TOTAL_RANK, RANK_MAXIMAL, GENEROUS, ANY)


def rank_costs(ranks: Ints, prefer: str) -> Iterator[Ints]:
    """The series of costs for a way of choosing. `ranks` has a row a version and a column a pair."""
    if prefer == TOTAL_RANK:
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

    It is a flow with lower bounds from agents through jobs and groups to a sink, so seats are never
    multiplied out. The options are the network's first arcs.
    """

    def __init__(self, agents: int, agent: Ints, job: Ints, seats: Seats) -> None:
        self.agents, self.agent, self.job, self.seats = agents, agent, job, seats
        jobs, groups = len(seats.capacity), len(seats.group_capacity)
        self.first_group, self.sink = agents + jobs, agents + jobs + groups
        members_demand = np.bincount(seats.group_of + 1, seats.demand, groups + 1)[1:].astype(np.int64)
        self.demand = np.concatenate([seats.demand, np.maximum(seats.group_demand, members_demand)])
        self.spare = np.concatenate([seats.capacity, seats.group_capacity]) - self.demand

    @classmethod
    def of(cls, task: Task, pairs: Ints, may_be_unmatched: Mask, seats: Seats) -> "Assignment":
        """The options are these pairs of the task, in order, and then staying unmatched."""
        lists, resting = task.base.lists, np.flatnonzero(may_be_unmatched)
        agent = np.concatenate([lists.owner[pairs], resting], dtype=np.int32)
        job = np.concatenate([lists.item[pairs], np.full(len(resting), -1)], dtype=np.int32)
        return cls(len(lists), agent, job, seats)

    @classmethod
    def allowed_by(cls, task: Task) -> "Assignment":
        """The options are all that the task allows, popular or not."""
        return cls.of(task, np.flatnonzero(task.allowed), task.may_be_unmatched, task.seats)

    @cached_property
    def network(self) -> Network:
        places, group_of = np.arange(self.agents, self.sink), self.seats.group_of
        above = np.full(len(places), self.sink)
        above[: len(group_of)] = np.where(group_of >= 0, self.first_group + group_of, self.sink)
        supply = np.bincount(above, self.demand, self.sink + 1).astype(np.int64)
        supply[places] -= self.demand
        supply[: self.agents] = 1
        supply[self.sink] -= self.agents
        return Network(
            np.concatenate([self.agent, places]).astype(np.int32),
            np.concatenate([np.where(self.job >= 0, self.agents + self.job, self.sink), above]).astype(
                np.int32
            ),
            np.concatenate([np.ones(len(self.agent), np.int32), self.spare.astype(np.int32)]),
            supply,
        )

    @property
    def unmatched(self) -> Ints:
        """The cost that makes a match largest."""
        return (self.job < 0).astype(np.int32)

    def best(self, costs: Iterable[Ints]) -> Ints | Obstacle:
        """A match that is cheapest by the first cost, among those by the second, and so on.

        A cost may leave out the last options, which then cost 0. After each cost, the arcs whose
        reduced cost is not zero are fixed. That leaves exactly the optimal flows, so no weights are
        stacked and nothing overflows.
        """
        if (self.spare < 0).any():
            return self._shrunk()
        network = self.network
        flow = np.zeros(len(network.tail), np.int32)
        free = np.flatnonzero(network.capacity)
        for stage, option_cost in enumerate(costs):
            options = free[: np.searchsorted(free, len(self.agent))]
            cost = np.zeros(len(free), np.int64)
            priced = options[: np.searchsorted(options, len(option_cost))]
            cost[: len(priced)] = option_cost[priced]
            cheapest, owner = np.full(self.agents, 2**40), self.agent[options]
            np.minimum.at(cheapest, owner, cost[: len(options)])
            cost[: len(options)] -= cheapest[owner]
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
        match = np.full(self.agents, -1, np.int32)
        chosen = np.flatnonzero(flow[: len(self.agent)])
        match[self.agent[chosen]] = self.job[chosen]
        return match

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
        parts = np.split(inside[: self.sink], [self.agents, self.first_group])
        agents, jobs, groups = (np.flatnonzero(part) for part in parts)
        own = np.flatnonzero(inside[self.agent] & (self.job >= 0))
        return Obstacle(kind, agents, jobs, groups, seats, np.stack([self.agent[own], self.job[own]], axis=1))
