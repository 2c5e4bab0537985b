"""What is still to be given out, on integer arrays: the input of the two ways of planning.

A *stage* is one set of seats. Each time slot is a stage of its own, in which a person wants one place.
Rounds that share their seats are together one stage, in which a person wants several.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from solver._compiled.kernel import Ints, Mask


@dataclass(frozen=True, eq=False)
class Stage:
    """`agent`, `job` and `rank` have an entry for each usable pair, and `wanted` one for each agent.

    A *node* is a job or, numbered after the jobs, a group. `least` and `most` bound each node's load, and
    `may_close` frees a node from `least` if it stays empty.
    """

    agent: Ints
    job: Ints
    rank: Ints
    wanted: Ints
    group_of: Ints
    least: Ints
    most: Ints
    may_close: Mask

    @property
    def keys(self) -> Ints:
        """A number for each pair, which is the same in every stage."""
        return self.key(self.agent, self.job)

    def key(self, agent: Ints, job: Ints) -> Ints:
        """The numbers of the pairs of these agents and jobs."""
        return agent.astype(np.int64) * len(self.group_of) + job

    def keeping(self, pairs: Mask) -> "Stage":
        """The stage with only these `pairs`."""
        return replace(self, agent=self.agent[pairs], job=self.job[pairs], rank=self.rank[pairs])

    def without(self, keys: Ints) -> "Stage":
        """The stage without the pairs that have these `keys`."""
        return self.keeping(~np.isin(self.keys, keys))

    def loads(self, jobs: Ints) -> Ints:
        """Each node's load when each entry of `jobs` takes one seat."""
        groups = self.group_of[jobs]
        nodes = np.concatenate([jobs, groups[groups >= 0] + len(self.group_of)])
        return np.bincount(nodes, minlength=len(self.least))

    def shortfall(self, jobs: Ints) -> Ints:
        """How far each node stays under its minimum when each entry of `jobs` takes one seat."""
        loads = self.loads(jobs)
        return np.maximum(self.least - loads, 0) * ~(self.may_close & (loads == 0))

    def closing(self, closed: Mask) -> "Stage":
        """The stage with the `closed` nodes shut, and every other one bound to run. Its pairs stay."""
        runs = ~closed
        return replace(self, least=self.least * runs, most=self.most * runs, may_close=closed & runs)

    def after(self, jobs: Ints, wanted: Ints) -> "Stage":
        """What is left once each entry of `jobs` has taken a seat, with `wanted` places still to give.

        A node's `most` is negative if it has been given too many.
        """
        loads = self.loads(jobs)
        return replace(
            self.keeping(wanted[self.agent] > 0),
            wanted=wanted,
            least=np.maximum(self.least - loads, 0),
            most=self.most - loads,
            may_close=self.may_close & (loads == 0),
        )

    def match(self, chosen: Mask, proposal: Ints | None = None) -> Ints:
        """Each agent's job among its `chosen` pairs: that of the `proposal` if it is there, or its best."""
        pairs = np.flatnonzero(chosen)
        rank = self.rank[pairs]
        if proposal is not None:
            rank = np.where(self.job[pairs] == proposal[self.agent[pairs]], -1, rank)
        pairs = pairs[np.argsort(rank, kind="stable")]
        agents, first = np.unique(self.agent[pairs], return_index=True)
        match = np.full(len(self.wanted), -1, np.int32)
        match[agents] = self.job[pairs[first]]
        return match


@dataclass(frozen=True, eq=False)
class Plan:
    """The `chosen` pairs of each of the `stages`. `proved` says that no plan is better by its own measure."""

    stages: Sequence[Stage]
    chosen: Sequence[Mask]
    proved: bool = False

    @staticmethod
    def of(stages: Sequence[Stage], matches: Sequence[Ints]) -> "Plan":
        """The plan with those pairs of each of the `stages` that its entry of `matches` has."""
        return Plan(stages, [s.job == match[s.agent] for s, match in zip(stages, matches, strict=True)])

    @property
    def placed(self) -> int:
        """How many seats it gives out."""
        return sum(int(chosen.sum()) for chosen in self.chosen)

    @property
    def shortfalls(self) -> list[Ints]:
        """For each stage, how far each node stays under its minimum."""
        return [s.shortfall(s.job[chosen]) for s, chosen in zip(self.stages, self.chosen, strict=True)]

    @property
    def short(self) -> int:
        """By how many seats it misses the minimums in all."""
        return sum(int(shortfall.sum()) for shortfall in self.shortfalls)

    @property
    def closed(self) -> list[Mask]:
        """For each stage, the nodes that may close and that it leaves empty."""
        pairs = zip(self.stages, self.chosen, strict=True)
        return [stage.may_close & (stage.loads(stage.job[chosen]) == 0) for stage, chosen in pairs]

    def fullness(self) -> tuple[int, int]:
        """A key that is least for the plan that comes closest to the minimums, and then fills the most."""
        return self.short, -self.placed

    def meets(self, seats: int) -> bool:
        """Whether it meets every minimum, and fills so many `seats` or more."""
        return not self.short and self.placed >= seats

    def moves(self, proposal: Ints) -> int:
        """For how many agents its first stage differs from the match `proposal`."""
        return int((self.stages[0].match(self.chosen[0]) != proposal).sum())
