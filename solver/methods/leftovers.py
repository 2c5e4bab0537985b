"""Free seats for the agents whom a match leaves out, whether or not they listed them."""

import heapq
from collections import defaultdict

import numpy as np

from solver._compiled.kernel import Ints
from solver.checking.leftovers import turned_down
from solver.methods.assignment import Assignment, Obstacle
from solver.methods.task import Task
from solver.model.tree import OptionTree

Bans = dict[int, set[int]]


def seat_leftovers(task: Task, match: Ints) -> Ints:
    """A job for as many as can have one of those whom `match` leaves out, and -1 for everyone else.

    The seats are free in every version of `task`, within its groups, at jobs that run. Bans hold, and so
    does a pin to no job. Nobody gets a job that they listed and that left them off its ranking. The
    heaviest weights go first, and then the lottery. Each takes the best job that it listed and that has
    room, or else the job with the fewest agents.
    """
    waiting = match < 0
    bans: Bans = defaultdict(set)
    for rule in task.rules:
        if rule.pin:
            waiting[rule.agent] = False
        else:
            bans[rule.agent].add(rule.job)
    for refusals in map(turned_down, task.markets):
        refusals = refusals.keep(refusals.spread(waiting))
        for agent, job in zip(refusals.owner.tolist(), refusals.item.tolist(), strict=True):
            bans[agent].add(job)
    agents = np.flatnonzero(waiting)
    turns = agents[np.argsort(-task.base.weight[agents], kind="stable")].tolist()
    in_turn = (seats := _Seats(task, match, bans)).deal(turns, {})
    banned = [agent for agent in turns if agent in bans]
    if (in_turn[banned] >= 0).all() or not seats.any_room():
        return in_turn
    # The others can sit anywhere, so to seat those with bans first, and at their best, seats the most.
    seats = _Seats(task, match, bans)
    bans_first = seats.deal(turns, seats.most_of(banned))
    return bans_first if np.count_nonzero(bans_first >= 0) > np.count_nonzero(in_turn >= 0) else in_turn


class _Seats:
    """The room that is left at each node of each version's tree."""

    def __init__(self, task: Task, match: Ints, bans: Bans) -> None:
        self.task, self.bans, self.extra = task, bans, np.full(len(match), -1, np.int32)
        self.load = task.base.loads(match).tolist()
        self.room: list[list[int]] = []
        self.parent = [market.tree.parent.tolist() for market in task.markets]
        for market in task.markets:
            room = np.append(market.tree.most - market.tree.loads(match), len(match))
            room[: market.tree.jobs][market.closed_by(match)] = 0
            self.room.append(room.tolist())
        self.emptiest = sorted((load, job) for job, load in enumerate(self.load) if self._has_room(job))

    def deal(self, turns: list[int], reserved: dict[int, int]) -> Ints:
        """Seat the reserved agents, and then the others in turn."""
        lists = self.task.base.lists
        for agent, job in reserved.items():
            self._seat(agent, job)
        for agent in turns:
            listed = lists.item[lists.start[agent] : lists.start[agent + 1]].tolist()
            if agent not in reserved and not any(self._seat(agent, job) for job in listed):
                self._seat_at_emptiest(agent)
        return self.extra

    def most_of(self, agents: list[int]) -> dict[int, int]:
        """Jobs for as many of these agents as their bans allow."""
        tree, jobs = self.task.tree, [job for _, job in self.emptiest]
        pairs = [
            (k, job) for k, agent in enumerate(agents) for job in (*jobs, -1) if job not in self.bans[agent]
        ]
        room = np.maximum(np.min(self.room, axis=0)[:-1], 0)
        room[tree.out] = len(agents)
        bounds = OptionTree(tree.jobs, tree.parent, np.zeros_like(room), room)
        owner, option = np.array(pairs, np.int32).T
        assignment = Assignment(len(agents), owner, option, bounds)
        best = assignment.best([assignment.unmatched])
        assert not isinstance(best, Obstacle), "everyone may stay out"
        return {agent: job for agent, job in zip(agents, best.tolist(), strict=True) if job >= 0}

    def any_room(self) -> bool:
        """Whether some job could still take an agent."""
        return any(self._has_room(job) for _, job in self.emptiest)

    def _has_room(self, job: int) -> bool:
        return all(
            min(room[job], room[above[job]]) > 0 for room, above in zip(self.room, self.parent, strict=True)
        )

    def _seat(self, agent: int, job: int) -> bool:
        if job in self.bans.get(agent, ()) or not self._has_room(job):
            return False
        for room, above in zip(self.room, self.parent, strict=True):
            room[job] -= 1
            room[above[job]] -= 1
        self.extra[agent] = job
        self.load[job] += 1
        return True

    def _seat_at_emptiest(self, agent: int) -> None:
        passed = []
        while self.emptiest and self.extra[agent] < 0:
            load, job = heapq.heappop(self.emptiest)
            if load < self.load[job]:
                heapq.heappush(self.emptiest, (self.load[job], job))
            elif self._seat(agent, job) or self._has_room(job):
                passed.append((self.load[job], job))
        for entry in passed:
            heapq.heappush(self.emptiest, entry)
