"""Several stages as one integer programme, and its solution.

The programme is nearly a flow, so the optimum of its linear relaxation is whole, or whole for all but a few
people. That takes a fraction of a second, where CP-SAT alone takes many. CP-SAT then settles those few, and
searches the whole programme only if a gap to the relaxation's bound is left.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from ortools.sat.python import cp_model
from scipy import sparse
from scipy.optimize import linprog

from solver._compiled.kernel import Ints, Mask
from solver.methods.budget import Budget
from solver.rounds.stages import Plan, Stage
from solver.search.runner import Searched, minimise

GRID = 2**20
"""Dual prices are rounded to multiples of one over this, so that their bound is exact."""


class Programme:
    """`rows @ values <= limits`, in whole numbers from 0 to `highest`.

    The values are: whether each pair of each stage is chosen; whether each node that may close runs; and the
    shortfall of each node that must run. If `distinct`, a pair may be chosen in one stage only. A search of
    the whole programme may use this `share` of the time that is left.
    """

    def __init__(self, stages: Sequence[Stage], distinct: bool, budget: Budget, share: float) -> None:
        self.stages, self.budget, self.share = stages, budget, share
        self.keys = np.concatenate([stage.keys for stage in stages])
        self.agent = np.concatenate([stage.agent for stage in stages])
        self._loads = sparse.block_diag([*map(_loads, stages)], format="csr")
        listed = self._loads.sum(axis=1)
        self._least = least = np.minimum(np.concatenate([stage.least for stage in stages]), listed + 1)
        most = np.clip(np.concatenate([stage.most for stage in stages]), 0, listed)
        may_close = np.concatenate([stage.may_close for stage in stages]) & (least > 1)
        must_run = ~np.concatenate([stage.may_close for stage in stages]) & (least > 0)
        self._may_close, self._must_run = may_close, must_run
        runs, short = (_incidence(np.flatnonzero(nodes), len(least)).T for nodes in (may_close, must_run))
        wishes = sparse.block_diag([_incidence(stage.agent, len(stage.wanted)).T for stage in stages])
        blocks = [
            ([wishes, None, None], np.concatenate([stage.wanted for stage in stages])),
            ([self._loads, runs * -most[may_close], None], most * ~may_close),
            ([-self._loads, runs * least[may_close], -short], -least * must_run),
        ]
        if distinct and len(stages) > 1:
            keys, key_of = np.unique(self.keys, return_inverse=True)
            blocks.append(([_incidence(key_of, len(keys)).T, None, None], np.ones(len(keys), np.int64)))
        self.rows = sparse.block_array([row for row, _ in blocks], format="csr", dtype=np.int64)
        self.limits = np.concatenate([limits for _, limits in blocks])
        self._prices = np.zeros(len(self.limits), np.int64)
        self.highest = np.append(np.ones(len(self.keys) + runs.shape[1], np.int64), least[must_run])
        self.seats = self.total(np.ones(len(self.keys), np.int64))
        self.shortfall = (np.arange(len(self.highest)) >= len(self.keys) + runs.shape[1]).astype(np.int64)

    def total(self, weights: Ints) -> Ints:
        """The coefficients of the weighted sum of the first pairs, one for each of the `weights`."""
        return np.append(weights, np.zeros(len(self.highest) - len(weights), np.int64))

    def require(self, coefficients: Ints, at_most: int, price: int = 0) -> None:
        """Add the row that the sum with these `coefficients` is `at_most` so much.

        A row over most of the pairs makes the relaxation ten times slower. Given a `price`, the relaxation
        pays that for each unit of the sum instead, and rows that were priced earlier outweigh it as before.
        """
        self._prices = np.append(self._prices * max(price, 1), price)
        self.rows = sparse.vstack([self.rows, sparse.csr_array(coefficients[None])], format="csr")
        self.limits = np.append(self.limits, at_most)

    def least(self, objective: Ints, start: Plan) -> tuple[Plan | None, bool]:
        """The plan with the least `objective` that is found, and whether it is proved least.

        It is no worse than `start`, if that keeps every row. Without a plan, the proof is that none exists.
        """
        if not len(self.highest):
            return (start if (self.limits >= 0).all() else None), True
        best, bound = self._values(start), -math.inf

        def cost(values: Ints) -> float:
            return int(objective @ values) if (self.rows @ values <= self.limits).all() else math.inf

        def search(free: Mask, around: Ints) -> Searched:
            nonlocal best
            if self.budget.spent():
                return Searched()
            part = _Part(self, free, around)
            found = minimise(part, part.total(objective), patient=True, linear=True)
            if found.match is not None:
                best = min(best, found.match, key=cost)
            return found

        with self.budget.share(0.6):
            if relaxed := self._relaxed(objective, best):
                point, bound = relaxed
                rounded = np.rint(point).astype(np.int64)
                best, fractional = min(best, rounded, key=cost), np.abs(point - rounded) > 1e-6
                if cost(best) > bound and fractional.any():
                    search(self._of_same_people(fractional), rounded)
        with self.budget.share(self.share):
            proved = cost(best) <= bound or search(np.ones(len(best), bool), best).proved
        if cost(best) == math.inf:
            return None, proved
        ends = np.cumsum([len(stage.agent) for stage in self.stages])
        return Plan(self.stages, np.split(best > 0, ends)[:-1], proved), proved

    def _values(self, plan: Plan) -> Ints:
        chosen = np.concatenate(plan.chosen).astype(np.int64)
        loads = self._loads @ chosen
        return np.concatenate(
            [chosen, loads[self._may_close] > 0, np.maximum(self._least - loads, 0)[self._must_run]]
        )

    def _relaxed(self, objective: Ints, start: Ints) -> tuple[NDArray[np.float64], int] | None:
        """An optimum in fractions, and a proved lower bound on the `objective` in whole numbers.

        A place that is part open says little, so the places run that do in `start`. The bound holds for any
        choice of them, since it holds for any prices that are not negative.
        """
        if self.budget.spent():
            return None
        runs = (self.seats + self.shortfall) == 0
        ranges = np.column_stack([start * runs, np.where(runs, start, self.highest)])
        kept = self._prices == 0
        found = linprog(
            objective + self._prices @ self.rows,
            self.rows[kept],
            self.limits[kept],
            bounds=ranges,
            method="highs-ds",
            options={"time_limit": self.budget.remaining},
        )
        if found.status != 0:
            self.budget.spent()  # This notes it if the time limit was the cause.
            return None
        prices = self._prices * GRID
        prices[kept] = np.rint(np.clip(-found.ineqlin.marginals, 0, GRID) * GRID)
        reduced = np.minimum(GRID * objective + prices @ self.rows, 0)
        bound = reduced.astype(object) @ self.highest - prices.astype(object) @ self.limits
        return found.x, -(-bound // GRID)

    def _of_same_people(self, values: Mask) -> Mask:
        """These `values`, with every pair of the people whom they concern, and every shortfall."""
        people = self.agent[values[: len(self.agent)]]
        return (self.total(np.isin(self.agent, people)) + self.shortfall) > 0


def _incidence(columns: Ints, width: int) -> sparse.csr_array:
    """A row for each entry of `columns`, with a 1 there. An entry of -1 leaves its row empty."""
    rows = np.flatnonzero(columns >= 0)
    return sparse.csr_array((np.ones(len(rows), np.int64), (rows, columns[rows])), (len(columns), width))


def _loads(stage: Stage) -> sparse.csr_array:
    """For each node of `stage`, the pairs that take a seat in it."""
    jobs = len(stage.group_of)
    groups = _incidence(stage.group_of[stage.job], len(stage.least) - jobs)
    return sparse.hstack([_incidence(stage.job, jobs), groups], format="csr").T


class _Part:
    """The `free` values of a programme as a CP-SAT model. The others stay as they are in `around`."""

    def __init__(self, programme: Programme, free: Mask, around: Ints) -> None:
        self.budget, self.cp, self.free, self.around = programme.budget, cp_model.CpModel(), free, around
        self.values = [self.cp.new_int_var(0, most, "") for most in programme.highest[free].tolist()]
        rows, limits = programme.rows[:, free], programme.limits - programme.rows @ (around * ~free)
        can_break = rows.maximum(0) @ programme.highest[free] > limits
        starts, columns, weights = rows.indptr.tolist(), rows.indices.tolist(), rows.data.tolist()
        for row in np.flatnonzero(can_break).tolist():
            cells = slice(starts[row], starts[row + 1])
            terms = [self.values[column] for column in columns[cells]]
            self.cp.add(cp_model.LinearExpr.weighted_sum(terms, weights[cells]) <= int(limits[row]))
        self.hint(around)

    def total(self, coefficients: Ints) -> cp_model.LinearExpr:
        return cp_model.LinearExpr.weighted_sum(self.values, coefficients[self.free].tolist())

    def hint(self, match: Ints) -> None:
        self.cp.clear_hints()
        for variable, value in zip(self.values, match[self.free].tolist(), strict=True):
            self.cp.add_hint(variable, value)

    def match_in(self, solution: Sequence[int]) -> Ints:
        values = self.around.copy()
        values[self.free] = solution[: len(self.values)]
        return values
