"""What an instance holds: names, lists, seats and rules, on integer arrays.

The JSON, stored and networkx forms are written against this class. `Instance` adds them as methods.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np

from solver._compiled.kernel import Ints, Mask
from solver.errors import InputError, Problem
from solver.graph.lists import Lists, starts

ONE_SIDED = "one-sided"
INDIFFERENT_JOBS = "indifferent-jobs"
TWO_SIDED = "two-sided"
MODELS = (ONE_SIDED, INDIFFERENT_JOBS, TWO_SIDED)

MOST_WEIGHT = 100

Ranking = list[str | list[str]]


class RuleField(NamedTuple):
    """A rule's array has one value of this `kind` for each name on its `side`."""

    side: str
    kind: type
    default: int


RULE_FIELDS = {
    "minimum": RuleField("jobs", np.int64, 0),
    "may_close": RuleField("jobs", np.bool_, 0),
    "group_minimum": RuleField("groups", np.int64, 0),
    "weights": RuleField("agents", np.int32, 1),
    "assigned": RuleField("agents", np.int32, -1),
}


def unset() -> Ints:
    """The value of a rule's array that was not given, which stands for the default throughout."""
    return np.empty(0, np.int32)


def index_of(names: Sequence[str]) -> dict[str, int]:
    """The position of each of the `names`."""
    return dict(zip(names, range(len(names)), strict=True))


def named_ranking(items: Sequence[int], ranks: Sequence[int], names: Sequence[str]) -> Ranking:
    """A row of `Lists`, given by its `items` and `ranks`, as `names`, with an inner list for each tie."""
    ties: dict[int, list[str]] = {}
    for item, rank in zip(items, ranks, strict=True):
        ties.setdefault(rank, []).append(names[item])
    return [tie[0] if len(tie) == 1 else tie for tie in ties.values()]


@dataclass(frozen=True, eq=False, repr=False)
class InstanceData:
    """Agents, jobs and who ranks whom, in the user's order. Treat the arrays as read-only.

    `preferences` has a row for each agent, `rankings` one for each job and `group_rankings` one for each
    group. Rankings are kept in every model and used in `two-sided` alone, where a grouped job's own row
    is empty. `group_of` is -1 for a job in no group, and `assigned` for an agent who is not assigned.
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
    minimum: Ints = field(default_factory=unset, kw_only=True)
    may_close: Mask = field(default_factory=unset, kw_only=True)
    group_minimum: Ints = field(default_factory=unset, kw_only=True)
    weights: Ints = field(default_factory=unset, kw_only=True)
    assigned: Ints = field(default_factory=unset, kw_only=True)
    group_rankings: Lists | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        if self.model not in MODELS:
            raise InputError(f"The model must be one of {', '.join(MODELS)}, not {self.model!r}.")
        for name, kind in (("capacity", np.int64), ("group_of", np.int32), ("group_capacity", np.int64)):
            object.__setattr__(self, name, np.require(getattr(self, name), kind, ["C", "W"]))
        for name, rule in RULE_FIELDS.items():
            count = len(getattr(self, rule.side))
            object.__setattr__(self, name, _rule_array(name, getattr(self, name), count))
        if not self.groups:
            object.__setattr__(self, "group_rankings", None)
        if self.group_rankings is not None and self.rankings is None:
            object.__setattr__(self, "rankings", Lists(np.zeros(len(self.jobs) + 1), unset(), unset()))
        if self.model == TWO_SIDED and self.rankings is None:
            raise InputError("In the two-sided model places rank people, but no place has a ranking.")
        if problems := [*_impossible_values(self), *_unsuited_to_model(self)]:
            raise InputError(problems)
        if self.model == TWO_SIDED and self.groups and self.rankings is not None:
            object.__setattr__(self, "rankings", self.rankings.keep(self.rankings.spread(self.group_of < 0)))

    def __repr__(self) -> str:
        return f"<Instance {self.model}: {len(self.agents):,} agents, {len(self.jobs):,} jobs>"

    def __eq__(self, other: object) -> bool:
        plain = ("model", "agents", "jobs", "groups", "preferences", "rankings", "group_rankings")
        arrays = ("capacity", "group_of", "group_capacity", *RULE_FIELDS)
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
    def rules_in_use(self) -> tuple[str, ...]:
        """The names of the rules' fields that differ from their defaults."""
        used = [name for name, rule in RULE_FIELDS.items() if (getattr(self, name) != rule.default).any()]
        return (*used, *["group_rankings"] * (self.group_rankings is not None))

    @property
    def has_rules(self) -> bool:
        """Whether any minimum, `may_close`, weight, assignment or group's ranking is in use."""
        return bool(self.rules_in_use)

    @cached_property
    def agent_index(self) -> dict[str, int]:
        """Each agent's position, by name."""
        return index_of(self.agents)

    @cached_property
    def job_index(self) -> dict[str, int]:
        """Each job's position, by name."""
        return index_of(self.jobs)

    @cached_property
    def job_rankings(self) -> Lists | None:
        """The ranking that serves each job: its group's, if it has none of its own."""
        own, shared = self.rankings, self.group_rankings
        if own is None or shared is None:
            return own
        both = Lists(
            starts(np.concatenate([own.lengths, shared.lengths])),
            np.concatenate([own.item, shared.item]),
            np.concatenate([own.rank, shared.rank]),
        )
        borrows = (self.group_of >= 0) & (own.lengths == 0)
        rows = np.where(borrows, len(own) + self.group_of, np.arange(len(own)))
        return both.rearranged(rows, np.arange(len(self.agents)))

    def agent_list(self, agent: int) -> Ranking:
        """The list of the agent at position `agent`, in names."""
        return _row(self.preferences, agent, self.jobs)

    def job_list(self, job: int) -> Ranking:
        """The ranking that serves the job at position `job`, in names."""
        own = _row(self.rankings, job, self.agents)
        return own if own or self.group_of[job] < 0 else self.group_list(self.group_of[job])

    def group_list(self, group: int) -> Ranking:
        """The ranking of the group at position `group`, in names."""
        return _row(self.group_rankings, group, self.agents)


Built = TypeVar("Built", bound=InstanceData)
"""The class of instance that a reader is asked to build."""


def _row(lists: Lists | None, row: int, names: Sequence[str]) -> Ranking:
    if lists is None:
        return []
    span = slice(lists.start[row], lists.start[row + 1])
    return named_ranking(lists.item[span].tolist(), lists.rank[span].tolist(), names)


def _rule_array(name: str, values: Ints | None, count: int) -> Ints:
    """A rule that is not in use may have any length, so that adding a name need not mention it."""
    rule = RULE_FIELDS[name]
    if values is None or (np.asarray(values) == rule.default).all():
        return np.full(count, rule.default, rule.kind)
    if len(values) != count:
        raise InputError(Problem(f"needs one value for each of the {count:,} {rule.side}", name))
    return np.require(values, rule.kind, ["C", "W"])


def _impossible_values(instance: InstanceData) -> Iterator[Problem]:
    for kind, names, least, most in (
        ("job", instance.jobs, instance.minimum, instance.capacity),
        ("group", instance.groups, instance.group_minimum, instance.group_capacity),
    ):
        for k in np.flatnonzero((least != 0) & ((least < 0) | (least > most))):
            fault = "is below 0" if least[k] < 0 else f"is above its capacity of {most[k]}"
            yield Problem(f"its minimum of {least[k]} {fault}", f"{kind} {names[k]!r}")
    for k in np.flatnonzero((instance.weights < 1) | (instance.weights > MOST_WEIGHT)):
        cause = f"the weight must be a whole number from 1 to {MOST_WEIGHT}, not {instance.weights[k]}"
        yield Problem(cause, f"agent {instance.agents[k]!r}")
    for k in np.flatnonzero((instance.assigned < -1) | (instance.assigned >= len(instance.jobs))):
        yield Problem("is assigned to something that is not one of the jobs", f"agent {instance.agents[k]!r}")


def _unsuited_to_model(instance: InstanceData) -> Iterator[Problem]:
    if instance.model != TWO_SIDED:
        return
    for name in ("minimum", "may_close", "group_minimum", "weights"):
        side, _, default = RULE_FIELDS[name]
        cause = (
            f"the two-sided model cannot take {name.removeprefix('group_')!r}. "
            "Remove it, or use a model in which jobs do not rank"
        )
        for k in np.flatnonzero(getattr(instance, name) != default):
            yield Problem(cause, f"{side[:-1]} {getattr(instance, side)[k]!r}")
    if instance.group_rankings is None:
        cause = (
            "has no ranking, which the two-sided model needs of groups. "
            "Give it one, remove the groups, or use a model in which jobs do not rank"
        )
        yield from (Problem(cause, f"group {name!r}") for name in instance.groups)
    elif instance.rankings is not None:
        for job in np.flatnonzero((instance.group_of >= 0) & (instance.rankings.lengths > 0)).tolist():
            group = instance.group_of[job]
            if _tie_sets(instance.job_list(job)) != _tie_sets(instance.group_list(group)):
                cause = (
                    f"its ranking differs from that of its group {instance.groups[group]!r}, which serves it"
                )
                yield Problem(cause, f"job {instance.jobs[job]!r}")


def _tie_sets(ranking: Ranking) -> list[set[str]]:
    return [{tie} if isinstance(tie, str) else set(tie) for tie in ranking]
