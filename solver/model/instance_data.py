"""What an instance holds: names, lists and seats, on integer arrays.

The JSON, stored and networkx forms are written against this class. `Instance` adds them as methods.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np

from solver._compiled.kernel import Ints
from solver.errors import InputError
from solver.graph.lists import Lists

ONE_SIDED = "one-sided"
INDIFFERENT_JOBS = "indifferent-jobs"
TWO_SIDED = "two-sided"
MODELS = (ONE_SIDED, INDIFFERENT_JOBS, TWO_SIDED)

Ranking = list[str | list[str]]


def index_of(names: Sequence[str]) -> dict[str, int]:
    return dict(zip(names, range(len(names)), strict=True))


def named_ranking(items: Sequence[int], ranks: Sequence[int], names: Sequence[str]) -> Ranking:
    """A row of `Lists` as names, with an inner list for each tie."""
    ties: dict[int, list[str]] = {}
    for item, rank in zip(items, ranks, strict=True):
        ties.setdefault(rank, []).append(names[item])
    return [tie[0] if len(tie) == 1 else tie for tie in ties.values()]


@dataclass(frozen=True, eq=False, repr=False)
class InstanceData:
    """Agents, jobs and who ranks whom, in the user's order. Treat the arrays as read-only.

    `preferences` has a row for each agent, and `rankings` one for each job. Rankings are kept in
    every model and used in `two-sided` alone. `group_of` is -1 for a job in no group.
    """

    model: str
    agents: tuple[str, ...]
    jobs: tuple[str, ...]
    groups: tuple[str, ...]
    preferences: Lists
    rankings: Lists | None
    capacity: Ints
    group_of: Ints
    group_capacity: Ints

    def __post_init__(self) -> None:
        if self.model not in MODELS:
            raise InputError(f"The model must be one of {', '.join(MODELS)}, not {self.model!r}.")
        if self.model == TWO_SIDED and self.rankings is None:
            raise InputError("In the two-sided model the jobs rank the agents, but no job has a ranking.")
        if self.model == TWO_SIDED and self.groups:
            raise InputError(
                f"The two-sided model has no groups, but {self.groups[0]!r} is one. "
                "Remove the groups, or use a model in which jobs do not rank."
            )
        for name, kind in (("capacity", np.int64), ("group_of", np.int32), ("group_capacity", np.int64)):
            object.__setattr__(self, name, np.require(getattr(self, name), kind, ["C", "W"]))

    def __repr__(self) -> str:
        return f"<Instance {self.model}: {len(self.agents):,} agents, {len(self.jobs):,} jobs>"

    def __eq__(self, other: object) -> bool:
        plain = ("model", "agents", "jobs", "groups", "preferences", "rankings")
        arrays = ("capacity", "group_of", "group_capacity")
        return (
            isinstance(other, InstanceData)
            and all(getattr(self, name) == getattr(other, name) for name in plain)
            and all(np.array_equal(getattr(self, name), getattr(other, name)) for name in arrays)
        )

    def __hash__(self) -> int:
        return hash((self.model, len(self.agents), len(self.jobs), self.pairs))

    @property
    def pairs(self) -> int:
        """How many entries the agents' lists hold."""
        return len(self.preferences.item)

    @cached_property
    def agent_index(self) -> dict[str, int]:
        return index_of(self.agents)

    @cached_property
    def job_index(self) -> dict[str, int]:
        return index_of(self.jobs)

    def agent_list(self, agent: int) -> Ranking:
        return _row(self.preferences, agent, self.jobs)

    def job_list(self, job: int) -> Ranking:
        return [] if self.rankings is None else _row(self.rankings, job, self.agents)


Built = TypeVar("Built", bound=InstanceData)
"""The class of instance that a reader is asked to build."""


def _row(lists: Lists, row: int, names: Sequence[str]) -> Ranking:
    span = slice(lists.start[row], lists.start[row + 1])
    return named_ranking(lists.item[span].tolist(), lists.rank[span].tolist(), names)
