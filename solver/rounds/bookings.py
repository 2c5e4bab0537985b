"""Who has which place in which round so far, and what that leaves to give out."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from solver._compiled.kernel import Ints, Mask
from solver.errors import InputError, Problem
from solver.model.instance import Instance
from solver.model.market import Market, align
from solver.rounds.request import Request
from solver.rounds.stages import Stage


class Bookings:
    """`matches` has a row for each round. Assigned and pinned people are booked from the start.

    `pinned` has the round that holds each pin to a place: the first that can, unless it is given or moved.
    Indices follow the seed's lottery, so that no plan favours an early line of the file.
    """

    def __init__(self, request: Request, seed: int, pinned: Mapping[str, int] | None = None) -> None:
        self.request = request
        # Without its assignments a market keeps the assigned people's lists, which their other rounds need.
        unassigned = [replace(each, assigned=np.full_like(each.assigned, -1)) for each in request.instances]
        self.markets = align(unassigned, seed)
        self.market = self.markets[0]
        self.whole = [self._stage(*each) for each in zip(self.markets, request.instances, strict=True)]
        self.matches = np.array([self.market.encode(assigned) for assigned in request.assigned])
        self.pinned: dict[str, int] = {}
        refused = [self._book_pin(person, (pinned or {}).get(person)) for person in request.pins]
        if problems := [*self._idle_assignments(), *filter(None, refused)]:
            raise InputError(problems)

    def _stage(self, market: Market, instance: Instance) -> Stage:
        request, lists = self.request, market.lists
        wanted = np.zeros(len(market.agents), np.int64)
        wanted[market.agents.indices(instance.agents)] = (
            1 if request.slots else [request.wanted[person] for person in instance.agents]
        )
        # The market cuts a group's bounds to the number of people, which several rounds together can pass.
        jobs, groups = market.jobs.indices(instance.jobs), market.groups.indices(instance.groups)
        nodes = np.concatenate([jobs, len(market.jobs) + groups])
        least, most = np.zeros((2, len(market.jobs) + len(market.groups)), np.int64)
        least[nodes] = np.concatenate([instance.minimum, instance.group_minimum])
        most[nodes] = np.concatenate([instance.capacity, instance.group_capacity])
        may_close = np.append(market.may_close, np.zeros(len(market.groups), bool))
        stage = Stage(lists.owner, lists.item, lists.rank, wanted, market.group_of, least, most, may_close)
        banned = [(market.agents.lookup[person], market.jobs.lookup[place]) for person, place in request.bans]
        idle = [market.agents.lookup[person] for person, place in request.pins.items() if place is None]
        stage = stage.keeping(~np.isin(stage.agent, idle))
        return stage.without(stage.key(*np.array(banned, np.int64).reshape(-1, 2).T))

    def _idle_assignments(self) -> list[Problem]:
        request, bans = self.request, set(self.request.bans)
        return [
            Problem(f"{person!r} is assigned to {place!r}, against a pin, a ban or a wish for no place")
            for assigned in request.assigned
            for person, place in assigned.items()
            if not request.wanted[person]
            or (person, place) in bans
            or request.pins.get(person, place) is None
        ]

    def _book_pin(self, person: str, only_in: int | None) -> Problem | None:
        request, place, agent = self.request, self.request.pins[person], self.market.agents.lookup[person]
        if place is None or (job := self.market.jobs.lookup[place]) in self.matches[:, agent]:
            return None
        for number in range(len(request.names)):
            stage = self.whole[number if request.slots else 0]
            free = only_in in (None, number) and request.takes_part(person, number)
            if free and self.matches[number, agent] < 0 and job in stage.job[stage.agent == agent]:
                self.matches[number, agent], self.pinned[person] = job, number
                return None
        return Problem(
            f"{person!r} cannot have {place!r} in any round: it is unlisted, closed or banned", "pins"
        )

    def pins(self, number: int) -> dict[str, str | None]:
        """The pins that fall to the round of this `number`. A pin to no place holds in every round."""
        return {
            person: place
            for person, place in self.request.pins.items()
            if self.pinned.get(person) == number
            or (place is None and self.request.takes_part(person, number))
        }

    def pinned_pairs(self) -> tuple[Ints, Ints]:
        """The agents of `pinned`, and their jobs."""
        agents = self.market.agents.indices(list(self.pinned))
        return agents, self.matches[list(self.pinned.values()), agents]

    def without_pins(self) -> Ints:
        """A copy of `matches` in which the pins are not booked."""
        matches = self.matches.copy()
        matches[list(self.pinned.values()), self.pinned_pairs()[0]] = -1
        return matches

    def move_pins(self, matches: Sequence[Ints]) -> None:
        """Book each pin in the first of these `matches`, one for each round, that has it."""
        agents, jobs = self.pinned_pairs()
        rounds = (np.array(matches)[:, agents] == jobs).argmax(axis=0)
        self.matches = self.without_pins()
        self.matches[rounds, agents] = jobs
        self.pinned = dict(zip(self.pinned, rounds.tolist(), strict=True))

    @property
    def placed(self) -> int:
        """How many seats are booked."""
        return int((self.matches >= 0).sum())

    def with_round(self, number: int, match: Ints) -> Ints:
        """A copy of `matches` with `match` as the round of this `number`."""
        matches = self.matches.copy()
        matches[number] = match
        return matches

    def left(self, first: int, matches: Ints | None = None) -> list[Stage]:
        """The stages of the rounds from `first` on, less what `matches` books (by default, our own)."""
        matches = self.matches if matches is None else matches
        booked = matches >= 0
        stages = self.whole
        if not self.request.same_twice:
            held = stages[0].key(np.nonzero(booked)[1], matches[booked])
            stages = [stage.without(held) for stage in stages]
        if self.request.slots:
            return [
                stages[k].after(matches[k][booked[k]], stages[k].wanted * ~booked[k])
                for k in range(first, len(stages))
            ]
        wanted = np.maximum(stages[0].wanted - first - booked[first:].sum(axis=0), 0)
        return [stages[0].after(matches[booked], wanted)]

    def close(self, closed: Mask) -> None:
        """Where the rounds share their seats: close these nodes, and bind every other one to run."""
        [stage] = self.whole
        self.whole = [stage.closing(closed).keeping(~closed[stage.job])]

    def node_name(self, node: int) -> tuple[str, str]:
        """Whether this `node` is one of the "jobs" or the "groups", and its name."""
        jobs, groups = self.market.jobs, self.market.groups
        return ("jobs", jobs[node]) if node < len(jobs) else ("groups", groups[node - len(jobs)])
