"""The level method, for popular matchings where jobs do not rank.

>>> from solver import Instance
>>> from solver.model.market import align
>>> lists = {"Ada": ["Robot", "Bridge"], "Ben": ["Robot"]}
>>> markets = align(Instance.from_dict({"model": "one-sided", "agents": lists}))
>>> least_levels(Task(markets)).levels.jobs.tolist()
[0, 1]

Every node of the tree of options has a level. A maximum flow tries to meet the loads that the levels ask
for from the agents that they admit, and whatever a surplus still reaches goes up a level. No step passes
the level in any certificate, so the result is the least one possible. docs/methods.md has the proofs.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from solver._compiled.kernel import Ints, Mask, compiled_if
from solver.checking.certificates import Levels
from solver.methods.level_network import build_network
from solver.methods.level_search import run_rounds, set_all_bars
from solver.methods.task import Task
from solver.model.tree import OptionTree

INTERPRETED_WORK = 20_000
"""A search that has visited this many nodes is worth compiling, however small its input."""


@dataclass(frozen=True)
class Admission:
    """The least levels, the pairs that they admit, and the agents that they let stay unmatched.

    `bounds` are the loads that the levels allow. If `endless`, some levels would rise for ever: no matching
    is popular, and these are the levels at which that became certain.
    """

    levels: Levels
    pairs: Mask
    may_be_unmatched: Mask
    bounds: OptionTree
    rounds: int
    endless: bool = False

    @property
    def demand(self) -> Ints:
        """How many agents each job must take."""
        return self.bounds.least[: self.bounds.jobs]

    @property
    def group_demand(self) -> Ints:
        """How many agents each group must take."""
        return self.bounds.least[self.bounds.jobs : self.bounds.out]


def least_levels(task: Task, poll: Callable[[], None] = lambda: None) -> Admission:
    """One set of levels for all the versions of a task.

    Args:
        task: It must have `shared_places`, and no job that may still close. A pair is admitted only if the
            pins and bans allow it and every version admits it. A forbidden pair still counts in the
            inequalities of the others.
        poll: Called between rounds. It may raise, to stop the search.

    Returns:
        The least levels. If any levels prove an allowed match popular in every version, these prove one.
    """
    search = _Search(task)
    for _ in search.stages(enough=len(search.nodes.level)):
        poll()
    return search.admission()


def level_rounds(task: Task) -> Iterator[Ints]:
    """The levels of `least_levels` for `task` at the start and after each round, by node of the tree."""
    search = _Search(task)
    yield search.level
    for _ in search.stages(enough=0):
        yield search.level


def longest_step(task: Task) -> int:
    """The most that one agent's move adds to a tally in `task`: no wider gap between levels is needed."""
    return max(int(market.weight.max(initial=1)) for market in task.markets) + task.base.top - 1


def known_root_level(task: Task) -> int | None:
    """A level at which the root and *out* can stand in every certificate for `task`, if there is one.

    Unless rivals must place a number of agents, anyone may go out. So no job that holds a voter is more
    than a step below the root, and no other node need be more than two. Without rules, one step will do.
    """
    if any(market.least_placed for market in task.markets):
        return None
    return longest_step(task) * (2 if task.has_rules else 1)


class _Search:
    def __init__(self, task: Task) -> None:
        assert task.shared_places is not None
        self.task, self.tree, self.root_level = task, task.shared_places.tree, known_root_level(task)
        self.nodes, self.arcs, self.voters = build_network(task, self.tree, self.root_level)
        self.rounds, self.endless = 0, False
        set_all_bars(self.nodes, self.arcs, self.voters)

    @property
    def level(self) -> Ints:
        return self.nodes.level[:-1].copy()

    def stages(self, enough: int) -> Iterator[None]:
        """Run the rounds, with a pause whenever they have visited `enough` nodes since the last."""
        work, step = 0, longest_step(self.task)
        # A node that takes nobody may stand as low as one likes, so its staying behind shows nothing.
        can_hold = np.append(np.maximum(self.tree.most, self.tree.least) > 0, True)
        while not self.endless and (self.nodes.surplus > 0).any():
            with compiled_if(work > INTERPRETED_WORK):
                rounds, visited = run_rounds(self.nodes, self.arcs, self.voters, enough)
            self.rounds, work = self.rounds + rounds, work + visited
            self.endless = _drifted_apart(self.level[can_hold], self.root_level or 0, step)
            if rounds:
                yield

    def admission(self) -> Admission:
        base, level, bar, voters = self.task.base, self.level, self.arcs.bar, self.voters
        pairs = bar.take(voters.arc[: len(base.lists.item)]) <= level.take(base.lists.item)
        may_be_unmatched = bar.take(voters.out_arc[: len(base.agents)]) <= level[self.tree.out]
        levels, bounds = Levels.of_nodes(base, level), self.tree.narrowed(level)
        return Admission(levels, pairs, may_be_unmatched, bounds, self.rounds, self.endless)


def _drifted_apart(level: Ints, floor: int, step: int) -> bool:
    """Whether all have left the `floor`, or two neighbouring levels above it are more than a `step` apart.

    The least certificate has a node on the floor. And nodes beyond such a gap already draw everyone who
    lists them, so in any certificate they could be moved down to a step above the rest.
    """
    occupied = np.flatnonzero(np.bincount(level)[floor:])
    return bool(occupied[0] > 0 or (np.diff(occupied) > step).any())
