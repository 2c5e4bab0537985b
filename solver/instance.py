"""One version of the preferences.

>>> instance = Instance.from_dict({"model": "one-sided", "agents": {"Ada": ["Robot", ["Bridge", "Garden"]]}})
>>> instance.jobs, instance.agent_list(0)
(('Robot', 'Bridge', 'Garden'), ['Robot', ['Bridge', 'Garden']])
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from solver.errors import InputError
from solver.kernel import Ints
from solver.lists import Lists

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
class Instance:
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
            isinstance(other, Instance)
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

    def with_model(self, model: str) -> "Instance":
        return self if model == self.model else replace(self, model=model)

    def renamed(
        self,
        *,
        agents: Sequence[str] | None = None,
        jobs: Sequence[str] | None = None,
        groups: Sequence[str] | None = None,
    ) -> "Instance":
        """The same instance under other names, given in the present order."""
        changes: dict[str, Any] = {}
        for side, names in (("agents", agents), ("jobs", jobs), ("groups", groups)):
            if names is not None:
                if not len(set(names)) == len(names) == len(getattr(self, side)):
                    raise InputError(f"Renaming needs one distinct name for each of the {side}.")
                changes[side] = tuple(names)
        return replace(self, **changes)

    @staticmethod
    def from_dict(document: Mapping[str, Any]) -> "Instance":
        """Read the JSON form. Raises `InputError` with every fault that it finds."""
        from solver.documents import from_document

        return from_document(document)

    def to_dict(self) -> dict[str, Any]:
        from solver.documents import to_document

        return to_document(self)

    @staticmethod
    def from_bytes(data: bytes) -> "Instance":
        from solver.storage import unpack

        return unpack(data)

    def to_bytes(self) -> bytes:
        """The stored form: compact, and quick to load."""
        from solver.storage import pack

        return pack(self)

    @staticmethod
    def from_networkx(graph: Any) -> "Instance":
        from solver.networks import from_graph

        return from_graph(graph)

    def to_networkx(self) -> Any:
        """A `networkx.DiGraph` with an arc from each ranker to each one ranked."""
        from solver.networks import to_graph

        return to_graph(self)


def _row(lists: Lists, row: int, names: Sequence[str]) -> Ranking:
    span = slice(lists.start[row], lists.start[row + 1])
    return named_ranking(lists.item[span].tolist(), lists.rank[span].tolist(), names)
