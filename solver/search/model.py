"""A task's feasible matches as a CP-SAT model, to which the conditions are added."""

from collections.abc import Callable, Iterator
from itertools import groupby
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from solver._compiled.kernel import Ints, Mask
from solver.methods.assignment import SquaredLoads, rank_costs
from solver.methods.budget import Budget
from solver.methods.task import Task
from solver.model.market import Market

total = cp_model.LinearExpr.sum


Objective = tuple[Any, Callable[[Ints], int]]
"""An expression to minimise, and a function that gives its value for a match."""


class OutOfTime(Exception):
    """The time ran out while the model was being built."""


class MatchModel:
    """A Boolean for each allowed pair, and one for each agent's staying unmatched."""

    def __init__(self, task: Task, budget: Budget) -> None:
        self.task, self.budget = task, budget
        self.cp: Any = cp_model.CpModel()
        lists = task.base.lists
        self.pairs = np.flatnonzero(task.allowed)
        self.chosen = [self.cp.new_bool_var("") for _ in self.pairs]
        self.resting = [self.cp.new_bool_var("") for _ in range(len(lists))]
        options: list[list[Any]] = [[] for _ in self.resting]
        self.holders: list[list[Any]] = [[] for _ in range(len(task.base.jobs))]
        for pair, chosen in zip(self.pairs, self.chosen, strict=True):
            options[lists.owner[pair]].append(chosen)
            self.holders[lists.item[pair]].append(chosen)
        for agent, resting in enumerate(self.resting):
            self.cp.add_exactly_one([*options[agent], resting])
            if not task.may_be_unmatched[agent]:
                self.cp.add(resting == 0)
        self.load = [self.count(held, task.tree.most[job]) for job, held in enumerate(self.holders)]
        self.versions = [
            VersionModel(self, market, twin)
            for market, twin in zip(task.markets, task.pair_index_by_version, strict=True)
        ]

    def count(self, terms: list[Any], most: int) -> Any:
        """A variable for the sum of the `terms`, which it keeps within 0..`most`."""
        variable = self.cp.new_int_var(0, int(most), "")
        self.cp.add(variable == total(terms))
        return variable

    @property
    def unmatched(self) -> Any:
        """How many agents have no job."""
        return total(self.resting)

    def objectives(self, prefer: str) -> Iterator[Objective]:
        """What to minimise in turn: the agents left out, then the costs of this way to `prefer`."""
        yield self._priced(np.repeat([0, 1], [len(self.chosen), len(self.resting)]))
        for cost in rank_costs(self.task.ranks(self.pairs), prefer):
            if isinstance(cost, SquaredLoads):
                yield self._squared_loads()
            else:
                yield self._priced(np.pad(cost, (0, len(self.resting))))

    def _priced(self, cost: Ints) -> Objective:
        expression = cp_model.LinearExpr.weighted_sum(self.chosen + self.resting, cost.tolist())
        return expression, lambda match: int(cost @ self.options_of(match))

    def _squared_loads(self) -> Objective:
        squares = [
            self.cp.new_int_var(0, int(self.task.tree.most[job]) ** 2, "") for job in range(len(self.load))
        ]
        for square, load in zip(squares, self.load, strict=True):
            self.cp.add_multiplication_equality(square, [load, load])
        return total(squares), lambda match: int(np.square(self.task.base.loads(match)).sum())

    def options_of(self, match: Ints) -> Mask:
        """Which options `match` takes: the pairs, then staying unmatched."""
        lists = self.task.base.lists
        return np.concatenate([match[lists.owner[self.pairs]] == lists.item[self.pairs], match < 0])

    def hint(self, match: Ints) -> None:
        """Start the next search from `match`."""
        self.cp.clear_hints()
        for variable, value in zip(self.chosen + self.resting, self.options_of(match).tolist(), strict=True):
            self.cp.add_hint(variable, value)

    def match_in(self, solution: list[int]) -> Ints:
        """The match in the values of a `solution`. The pairs' variables were made first."""
        lists, used = self.task.base.lists, self.pairs[np.array(solution[: len(self.pairs)], bool)]
        match = np.full(len(lists), -1, np.int32)
        match[lists.owner[used]] = lists.item[used]
        return match


class VersionModel:
    """One version's view of the variables. Its lists follow that version's own pairs.

    `chosen` is None for a pair that is not allowed. `better` and `as_good` are 0 or a Boolean: whether the
    pair's agent holds a job that it strictly prefers, or likes at least as much.
    """

    def __init__(self, model: MatchModel, market: Market, twin: Ints) -> None:
        self.model, self.market, lists = model, market, market.lists
        self.chosen: list[Any] = [None] * len(lists.item)
        for pair, chosen in zip(twin[model.pairs].tolist(), model.chosen, strict=True):
            self.chosen[pair] = chosen
        self.better: list[Any] = []
        self.as_good: list[Any] = []
        ranks = lists.rank.tolist()
        for agent in range(len(lists)):
            so_far: Any = 0
            for _, members in groupby(range(lists.start[agent], lists.start[agent + 1]), ranks.__getitem__):
                tie = [self.chosen[pair] for pair in members]
                self.better += [so_far] * len(tie)
                if options := [chosen for chosen in tie if chosen is not None]:
                    so_far = model.count([so_far, *options], 1)
                self.as_good += [so_far] * len(tie)
        members_load: list[list[Any]] = [[] for _ in range(len(market.groups) + 1)]
        for group, load in zip(market.group_of.tolist(), model.load, strict=True):
            members_load[group].append(load)
        self.group_load = [
            model.count(loads, seats)
            for loads, seats in zip(members_load[:-1], market.group_capacity, strict=True)
        ]
        self._keep_minimums()

    def _keep_minimums(self) -> None:
        market, cp, loads = self.market, self.model.cp, self.model.load + self.group_load
        for node in np.flatnonzero(market.tree.least).tolist():
            runs: Any = 1
            if node < len(market.jobs) and market.may_close[node]:
                runs = cp.new_bool_var("")
                # One bound for each holder makes the linear relaxation far closer than one on their sum.
                cp.add(loads[node] <= int(market.capacity[node]) * runs)
                for chosen in self.model.holders[node]:
                    cp.add(chosen <= runs)
            cp.add(loads[node] >= int(market.tree.least[node]) * runs)
        if market.least_placed:
            cp.add(self.model.unmatched <= len(market.agents) - market.least_placed)

    def entries(self) -> Iterator[tuple[int, int, int]]:
        """(pair, agent, job) for each pair, watching the clock."""
        lists = self.market.lists
        for pair, (agent, job) in enumerate(zip(lists.owner.tolist(), lists.item.tolist(), strict=True)):
            if pair % 2000 == 0 and self.model.budget.spent():
                raise OutOfTime
            yield pair, agent, job

    def wish(self, pair: int, gain: int = 1, loss: int = 1) -> Any:
        """The vote of the agent of `pair` for its job against what it holds: `gain`, 0 or minus `loss`."""
        return gain * (1 - self.as_good[pair]) - loss * self.better[pair]
