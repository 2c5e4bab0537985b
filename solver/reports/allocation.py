"""A matching laid over its versions: who holds what, and at which rank in each."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import chain
from typing import cast

import numpy as np
from numpy.typing import NDArray

from solver.checking.result_form import AnswerDocument, ResultDocument
from solver.model.instance import Instance
from solver.model.instance_data import index_of

Ints = NDArray[np.int64]


def shown_answer(solution: ResultDocument) -> AnswerDocument | None:
    """The part of a `solution` that holds its `matching` and `versions`: itself, its fallback, or none.

    A lottery from which nothing has been drawn has none.
    """
    return solution.get("fallback") if solution.get("matching") is None else cast(AnswerDocument, solution)


def _numbered(names: Sequence[Sequence[str]]) -> dict[str, int]:
    alike = all(other == names[0] for other in names)
    return index_of(names[0] if names and alike else list(dict.fromkeys(chain.from_iterable(names))))


def _positions(index: Mapping[str, int], names: Sequence[str]) -> Ints:
    """As `_lookup`, but quick in the usual case that a version has all the names, in their order."""
    return np.arange(len(names)) if tuple(index) == names else _lookup(index, names)


def _lookup(index: Mapping[str, int], names: Sequence[str]) -> Ints:
    return np.fromiter(map(index.__getitem__, names), np.int64, len(names))


class Allocation:
    """People and places of all versions, in order of first appearance, with one matching among them.

    `job_of` is -1 for the unmatched. Ranks count from 1 down a person's own list, and are 0 for
    someone who is unmatched, or in that version is assigned or does not list their place.
    `leftover_of` is the leftover seat of someone unmatched, or -1. Nothing else here counts those seats.
    """

    def __init__(
        self,
        versions: Sequence[Instance],
        matching: Mapping[str, str],
        leftovers: Mapping[str, str] | None = None,
    ) -> None:
        self.versions = versions
        self.agent_index = _numbered([version.agents for version in versions])
        self.job_index = _numbered([version.jobs for version in versions])
        self.agents = list(self.agent_index)
        self.jobs = list(self.job_index)
        self.job_of, self.leftover_of = self._encoded(matching), self._encoded(leftovers or {})
        self.filled = np.bincount(self.job_of[self.job_of >= 0], minlength=len(self.jobs))
        self.placed = len(matching)

    def _encoded(self, matching: Mapping[str, str]) -> Ints:
        job_of = np.full(len(self.agents), -1, np.int64)
        job_of[_lookup(self.agent_index, list(matching))] = _lookup(self.job_index, list(matching.values()))
        return job_of

    @cached_property
    def _numbers(self) -> list[tuple[Ints, Ints]]:
        """For each version, the numbers here of its people and of its places."""
        return [
            (_positions(self.agent_index, v.agents), _positions(self.job_index, v.jobs))
            for v in self.versions
        ]

    @cached_property
    def assigned(self) -> NDArray[np.bool_]:
        """Whether each person is assigned in advance, in any version."""
        assigned = np.zeros(len(self.agents), bool)
        for version, (agents, _) in zip(self.versions, self._numbers, strict=True):
            assigned[agents[version.assigned >= 0]] = True
        return assigned

    def list_lengths(self, version: int) -> Ints:
        """How many places each person lists in the `version`, which counts from 0."""
        lengths = np.zeros(len(self.agents), np.int64)
        lengths[self._numbers[version][0]] = self.versions[version].preferences.lengths
        return lengths

    def choices(self, version: int) -> tuple[Ints, Ints, Ints]:
        """Every listed pair of the `version`, as parallel arrays of person, place and rank."""
        lists = self.versions[version].preferences
        agents, jobs = self._numbers[version]
        return np.repeat(agents, np.diff(lists.start)), jobs[lists.item], lists.rank.astype(np.int64) + 1

    def list_of(self, agent: int, version: int) -> tuple[list[int], list[int]]:
        """The places of the person `agent`, best first, and their ranks: none if the `version` lacks them."""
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
        """The people whom the matching gives the place `job`, in the user's order."""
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
            row[self._numbers[version][0][self.versions[version].assigned >= 0]] = 0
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
        """Whether each place belongs to a group that has reached its limit in the `version`."""
        instance, (_, jobs) = self.versions[version], self._numbers[version]
        loads = np.bincount(instance.group_of + 1, self.filled[jobs], len(instance.groups) + 1)[1:]
        full = np.zeros(len(self.jobs), bool)
        full[jobs] = np.append(loads >= instance.group_capacity, False)[instance.group_of]
        return full

    def first_choice_demand(self, version: int) -> Ints:
        """How many people put each place first in the `version`, alone or in a tie."""
        _, job, rank = self.choices(version)
        return np.bincount(job[rank == 1], minlength=len(self.jobs))

    def job_name(self, agent: int) -> str | None:
        """The place that the matching gives the person `agent`, if any."""
        job = self.job_of[agent]
        return self.jobs[job] if job >= 0 else None

    def rank_row(self, agent: int) -> list[int | None]:
        """The rank of the person `agent` in each version."""
        return [rank or None for rank in self.ranks[:, agent].tolist()]

    def rank_counts(self, version: int) -> list[int]:
        """How many people got their first choice in the `version`, their second, and so on to the worst."""
        return np.bincount(self.ranks[version])[1:].tolist()

    def mean_rank(self, version: int) -> float | None:
        """The mean of the ranks obtained in the `version`, or None if there are none."""
        obtained = self.ranks[version][self.ranks[version] > 0]
        return round(float(obtained.mean()), 2) if len(obtained) else None
