"""Planning several stages at once by exact search with CP-SAT, for what the flows leave open."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from ortools.sat.python import cp_model

from solver._compiled.kernel import Ints
from solver.graph.lists import bucket
from solver.methods.budget import Budget
from solver.rounds.stages import Plan, Stage
from solver.search.runner import minimise

Sum = cp_model.LinearExpr


def fullest(start: Plan, distinct: bool, budget: Budget, *, by_rank: bool = False) -> Plan:
    """The plan that comes closest to the minimums, and then fills the most seats.

    Args:
        start: A plan of the stages, from which the search sets out.
        distinct: Whether a pair may be used in one stage only.
        budget: The time to search.
        by_rank: Whether to go on to the least total rank among such plans.

    Returns:
        The best plan found, which is `start` if the search found none better.
    """
    model = _Model(start.stages, distinct, budget)
    seats, shortfall = Sum.sum(model.pairs), Sum.sum(model.shortfalls)
    plan = model.least((len(model.pairs) + 1) * shortfall - seats, start)
    if plan is None or not (plan.proved or (plan.short, -plan.placed) <= (start.short, -start.placed)):
        return start
    if plan.short or not by_rank:
        return plan
    model.cp.add(shortfall == 0)
    model.cp.add(seats >= plan.placed)
    ranked = model.least(model.total(np.concatenate([stage.rank for stage in plan.stages])), plan)
    return replace(ranked or plan, proved=plan.proved)


def nearest(start: Plan, distinct: bool, proposal: Ints, seats: int, budget: Budget) -> Plan:
    """The plan that meets the minimums and fills `seats`, with the fewest moves in its first stage.

    Moves are counted from the match `proposal`. Among equally few, those who move get the best ranks.
    `start` is such a plan with perhaps more moves, and the other arguments are as for `fullest`.
    """
    model, first = _Model(start.stages, distinct, budget), start.stages[0]
    model.cp.add(Sum.sum(model.shortfalls) == 0)
    model.cp.add(Sum.sum(model.pairs) >= seats)
    proposed = proposal[first.agent]
    moves = (proposed < 0).astype(np.int64) - (first.job == proposed)
    plan = model.least(model.total(moves), start)
    if plan is None or plan.moves(proposal) > start.moves(proposal):
        return start
    if not plan.proved or not plan.moves(proposal):
        return plan
    model.cp.add(model.total(moves) <= int(moves[plan.chosen[0]].sum()))
    # Each place counts as better than none, and keeping one's own as best.
    ranks = first.rank * (first.job != proposed) - first.rank.max(initial=0) - 1
    return replace(model.least(model.total(ranks), plan) or plan, proved=True)


class _Model:
    """A Boolean for each pair of each stage, and the shortfall of each node that must run."""

    def __init__(self, stages: Sequence[Stage], distinct: bool, budget: Budget) -> None:
        self.stages, self.budget, self.cp = stages, budget, cp_model.CpModel()
        self.starts = np.cumsum([0, *(len(stage.agent) for stage in stages)])
        self.pairs = [self.cp.new_bool_var("") for _ in range(self.starts[-1])]
        self.shortfalls: list[cp_model.IntVar] = []
        for stage, start in zip(stages, self.starts.tolist(), strict=False):
            for agent, pairs in enumerate(self._sharing(stage.agent, len(stage.wanted), start)):
                self.cp.add(Sum.sum(pairs) <= int(stage.wanted[agent]))
            jobs, groups = len(stage.group_of), len(stage.least) - len(stage.group_of)
            _, *grouped = self._sharing(stage.group_of[stage.job] + 1, groups + 1, start)
            for node, pairs in enumerate([*self._sharing(stage.job, jobs, start), *grouped]):
                self._bound(stage, node, pairs)
        if distinct and len(stages) > 1:
            keys, key_of = np.unique(np.concatenate([stage.keys for stage in stages]), return_inverse=True)
            for pairs in self._sharing(key_of, len(keys), 0):
                self.cp.add_at_most_one(pairs)

    def _sharing(self, keys: Ints, count: int, offset: int) -> Iterator[list[cp_model.IntVar]]:
        """For each key below `count`, the pairs that have it. `keys` begins with the pair at `offset`."""
        start, order = bucket(keys, count)
        for key in range(count):
            yield [self.pairs[offset + pair] for pair in order[start[key] : start[key + 1]].tolist()]

    def _bound(self, stage: Stage, node: int, pairs: list[cp_model.IntVar]) -> None:
        least, most = (
            min(int(stage.least[node]), len(pairs) + 1),
            min(max(int(stage.most[node]), 0), len(pairs)),
        )
        runs = self.cp.new_bool_var("") if stage.may_close[node] else 1
        self.cp.add(Sum.sum(pairs) <= most * runs)
        if stage.may_close[node]:
            self.cp.add(Sum.sum(pairs) >= least * runs)
        elif least:
            self.shortfalls.append(self.cp.new_int_var(0, least, ""))
            self.cp.add(Sum.sum(pairs) + self.shortfalls[-1] >= least)

    def total(self, weights: Ints) -> Sum:
        """The weighted sum of the first pairs, one for each of the `weights`."""
        return Sum.weighted_sum(self.pairs[: len(weights)], weights.tolist())

    def least(self, objective: Sum, start: Plan) -> Plan | None:
        """The plan with the least `objective` that a search from `start` finds, if it finds any."""
        self.hint(np.concatenate(start.chosen))
        found = minimise(self, objective, patient=True, linear=True)
        if found.match is None:
            return None
        return Plan(self.stages, np.split(found.match > 0, self.starts[1:-1]), found.proved)

    def hint(self, match: Ints) -> None:
        self.cp.clear_hints()
        for pair, chosen in zip(self.pairs, match.tolist(), strict=True):
            self.cp.add_hint(pair, bool(chosen))

    def match_in(self, solution: Sequence[int]) -> Ints:
        return np.array(solution[: len(self.pairs)], np.int8)
