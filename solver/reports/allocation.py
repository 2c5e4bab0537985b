"""A matching laid over its versions: who holds what, and at which rank in each."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.model.instance import Instance

Ints = NDArray[np.int64]


def shown_answer(solution: Mapping[str, Any]) -> Mapping[str, Any] | None:
    """The part of a solution that holds its `matching` and `versions`: itself, its fallback, or none."""
    return solution if solution["status"] == "found" else solution.get("fallback")


def _numbered(names: Sequence[Sequence[str]]) -> dict[str, int]:
    return {name: i for i, name in enumerate(dict.fromkeys(chain.from_iterable(names)))}


def _lookup(index: Mapping[str, int], names: Sequence[str]) -> Ints:
    return np.fromiter(map(index.__getitem__, names), np.int64, len(names))


class Allocation:
    """People and places of all versions, in order of first appearance, with one matching among them.

    `job_of` is -1 for the unmatched. Ranks count from 1 down a person's own list, and are 0 for
    someone unmatched or holding a place that they do not list in that version.
    """

    def __init__(self, versions: Sequence[Instance], matching: Mapping[str, str]) -> None:
        self.versions = versions
        self.agent_index = _numbered([version.agents for version in versions])
        self.job_index = _numbered([version.jobs for version in versions])
        self.agents = list(self.agent_index)
        self.jobs = list(self.job_index)
        self.job_of = np.full(len(self.agents), -1, np.int64)
        self.job_of[_lookup(self.agent_index, list(matching))] = _lookup(
            self.job_index, list(matching.values())
        )
        self.filled = np.bincount(self.job_of[self.job_of >= 0], minlength=len(self.jobs))
        self.placed = len(matching)

    @cached_property
    def _numbers(self) -> list[tuple[Ints, Ints]]:
        return [
            (_lookup(self.agent_index, version.agents), _lookup(self.job_index, version.jobs))
            for version in self.versions
        ]

    def choices(self, version: int) -> tuple[Ints, Ints, Ints]:
        """Every listed pair of a version, as parallel arrays of person, place and rank."""
        lists = self.versions[version].preferences
        agents, jobs = self._numbers[version]
        return np.repeat(agents, np.diff(lists.start)), jobs[lists.item], lists.rank.astype(np.int64) + 1

    def list_of(self, agent: int, version: int) -> tuple[list[int], list[int]]:
        """One person's places, best first, and their ranks. Both are empty if the version lacks them."""
        instance = self.versions[version]
        own = instance.agent_index.get(self.agents[agent])
        if own is None:
            return [], []
        lists = instance.preferences
        span = slice(lists.start[own], lists.start[own + 1])
        return self._numbers[version][1][lists.item[span]].tolist(), (lists.rank[span] + 1).tolist()

    @cached_property
    def _by_job(self) -> tuple[Ints, Ints]:
        order = np.argsort(self.job_of, kind="stable")
        return order, np.searchsorted(self.job_of[order], np.arange(len(self.jobs) + 1))

    def holders(self, job: int) -> list[int]:
        order, start = self._by_job
        return order[start[job] : start[job + 1]].tolist()

    @cached_property
    def ranks(self) -> Ints:
        """The rank of each person's place: a row a version, a column a person."""
        ranks = np.zeros((len(self.versions), len(self.agents)), np.int64)
        for version, row in enumerate(ranks):
            agent, job, rank = self.choices(version)
            held = self.job_of[agent] == job
            row[agent[held]] = rank[held]
        return ranks

    @cached_property
    def capacity(self) -> Ints:
        """Seats: a row a version, a column a place. A place missing from a version has none there."""
        capacity = np.zeros((len(self.versions), len(self.jobs)), np.int64)
        for row, version, (_, jobs) in zip(capacity, self.versions, self._numbers, strict=True):
            row[jobs] = version.capacity
        return capacity

    @cached_property
    def group_names(self) -> list[str | None]:
        """Each place's group, in the first version that gives it one."""
        names: list[str | None] = [None] * len(self.jobs)
        for version, (_, jobs) in zip(self.versions, self._numbers, strict=True):
            for job in np.flatnonzero(version.group_of >= 0):
                if names[jobs[job]] is None:
                    names[jobs[job]] = version.groups[version.group_of[job]]
        return names

    def in_full_group(self, version: int) -> NDArray[np.bool_]:
        """Whether each place belongs to a group that has reached its limit."""
        instance, (_, jobs) = self.versions[version], self._numbers[version]
        loads = np.bincount(instance.group_of + 1, self.filled[jobs], len(instance.groups) + 1)[1:]
        full = np.zeros(len(self.jobs), bool)
        full[jobs] = np.append(loads >= instance.group_capacity, False)[instance.group_of]
        return full

    def first_choice_demand(self, version: int) -> Ints:
        """How many people put each place first, alone or in a tie."""
        _, job, rank = self.choices(version)
        return np.bincount(job[rank == 1], minlength=len(self.jobs))

    def job_name(self, agent: int) -> str | None:
        job = self.job_of[agent]
        return self.jobs[job] if job >= 0 else None

    def rank_row(self, agent: int) -> list[int | None]:
        """One person's rank in each version."""
        return [rank or None for rank in self.ranks[:, agent].tolist()]

    def rank_counts(self, version: int) -> list[int]:
        """How many people got their first choice, their second, and so on to the worst obtained."""
        return np.bincount(self.ranks[version])[1:].tolist()

    def mean_rank(self, version: int) -> float | None:
        obtained = self.ranks[version][self.ranks[version] > 0]
        return round(float(obtained.mean()), 2) if len(obtained) else None
