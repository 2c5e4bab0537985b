"""Linear programmes with several objectives in turn, by the simplex method of OR-Tools (GLOP).

From a cold start the simplex method is slow on a large programme, most of whose rows and columns play no
part in the answer. So a first-order method (PDLP) guesses which do, and the optimum over those alone is
the start for the whole. The guess changes the time taken, never the optimum.
"""

from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from ortools.math_opt import callback_pb2, model_parameters_pb2, model_pb2, parameters_pb2, result_pb2
from ortools.math_opt.core.python import solver as math_opt
from ortools.pdlp.python import pdlp
from ortools.pdlp.solvers_pb2 import PrimalDualHybridGradientParams
from ortools.util.python.pybind_solve_interrupter import PySolveInterrupter
from scipy.sparse import csc_matrix, csr_array

from solver._compiled.kernel import Ints, Mask
from solver.errors import CheckFailed
from solver.methods.budget import POLL_SECONDS, Budget

Floats = NDArray[np.float64]

TOLERANCE = 1e-8
PIVOTS_BEFORE_GUESSING = 2000
PIVOTS_FROM_LAST = 150
PIVOTS_A_LINE = 20
GUESS_ITERATIONS = 1500
NEAR = 0.12
"""A row or column is part of the guess if its slack or reduced cost is under this many votes."""


@dataclass(frozen=True, eq=False)
class Programme:
    """`row_low` ≤ `matrix` · values ≤ `row_high`, with the values within `low`..`high`.

    The programme stays feasible and bounded with all its `optional_rows`, which have only a `row_low`,
    left out, and with all its `optional_columns` at their `low` of 0. The first objective is the worst
    of several sums, each of which is bounded by one of the rows `worst_of`.
    """

    matrix: csr_array
    row_low: Floats
    row_high: Floats
    low: Floats
    high: Floats
    optional_rows: Mask
    optional_columns: Mask
    worst_of: Ints


@dataclass(frozen=True, eq=False)
class Point:
    """A value for each column, and a dual value for each row."""

    values: Floats
    duals: Floats


class Simplex:
    """Each call of `minimise` chooses among the optima of the calls before it, and starts from the last."""

    def __init__(self, programme: Programme, budget: Budget) -> None:
        self._programme, self._budget = programme, budget
        self._model = _model_of(programme.matrix)
        self._start = model_parameters_pb2.ModelSolveParametersProto()

    def minimise(self, cost: Floats) -> Point | None:
        """A vertex of least `cost`, or None if the time ran out."""
        programme, first = self._programme, not self._start.HasField("initial_basis")
        plenty = PIVOTS_A_LINE * sum(programme.matrix.shape)
        point = self._solve(
            programme, cost, PIVOTS_BEFORE_GUESSING if first else PIVOTS_FROM_LAST, dual=first
        )
        if point is None and not self._budget.spent():
            # Among the optima of earlier calls so much is fixed that presolve does most of a cold start.
            self._start.Clear()
            if first:
                self._solve(_likely_part(programme, cost, self._budget.remaining), cost, plenty)
            # GLOP can cycle, so after far more pivots than it should need, its other method is tried.
            point = self._solve(programme, cost, plenty) or self._solve(programme, cost, plenty, dual=False)
        if point is not None:
            self._programme = _optima(programme, cost, point)
        elif not self._budget.spent():
            raise CheckFailed("The simplex method failed on the lottery's linear programme.")
        return point

    def _solve(self, lp: Programme, cost: Floats, pivots: int, *, dual: bool = True) -> Point | None:
        """An optimum, which the next call starts from, or None if the time or the `pivots` ran out."""
        if self._budget.spent():
            return None
        columns, rows = self._model.variables, self._model.linear_constraints
        columns.lower_bounds[:], columns.upper_bounds[:] = lp.low.tolist(), lp.high.tolist()
        rows.lower_bounds[:], rows.upper_bounds[:] = lp.row_low.tolist(), lp.row_high.tolist()
        self._model.objective.linear_coefficients.values[:] = cost.tolist()
        parameters = parameters_pb2.SolveParametersProto(iteration_limit=pivots)
        parameters.glop.use_dual_simplex = dual
        parameters.glop.use_dedicated_dual_feasibility_algorithm = False  # It cycles on these programmes.
        parameters.glop.use_preprocessing = not self._start.HasField("initial_basis")
        result = self._run(parameters)
        if result.termination.reason != result_pb2.TERMINATION_REASON_OPTIMAL:
            return None
        found = result.solutions[0]
        self._start.initial_basis.CopyFrom(found.basis)
        values, duals = found.primal_solution.variable_values, found.dual_solution.dual_values
        return Point(np.array(values.values), np.array(duals.values))

    def _run(self, parameters: parameters_pb2.SolveParametersProto) -> result_pb2.SolveResultProto:
        """GLOP has a thread of its own, so that this one can watch the clock and the caller."""
        glop = self._model, parameters_pb2.SOLVER_TYPE_GLOP, parameters_pb2.SolverInitializerProto()
        no_callbacks, stop = (None, callback_pb2.CallbackRegistrationProto(), None), PySolveInterrupter()
        with ThreadPoolExecutor(1, "simplex") as pool:
            running = pool.submit(lambda: math_opt.solve(*glop, parameters, self._start, *no_callbacks, stop))
            try:
                while wait([running], POLL_SECONDS).not_done and not self._budget.spent():
                    pass
            finally:
                stop.interrupt()
        return running.result()


def _model_of(matrix: csr_array) -> model_pb2.ModelProto:
    model, entries, (rows, columns) = model_pb2.ModelProto(), matrix.tocoo(), matrix.shape
    model.variables.ids[:] = model.objective.linear_coefficients.ids[:] = range(columns)
    model.variables.integers[:] = [False] * columns
    model.linear_constraints.ids[:] = range(rows)
    model.linear_constraint_matrix.row_ids[:] = entries.row.tolist()
    model.linear_constraint_matrix.column_ids[:] = entries.col.tolist()
    model.linear_constraint_matrix.coefficients[:] = entries.data.tolist()
    return model


def _likely_part(lp: Programme, cost: Floats, seconds: float) -> Programme:
    """The programme without the optional rows and columns that a rough solution is far from using.

    That solution is for the average of the sums, on which PDLP converges far sooner than on their worst.
    """
    problem, parameters = pdlp.QuadraticProgram(), PrimalDualHybridGradientParams()
    average = np.bincount(lp.worst_of, minlength=len(lp.row_low)) / len(lp.worst_of)
    problem.objective_vector, problem.constraint_matrix = cost - average @ lp.matrix, csc_matrix(lp.matrix)
    problem.constraint_lower_bounds = np.where(average > 0, -np.inf, lp.row_low)
    problem.constraint_upper_bounds = lp.row_high
    problem.variable_lower_bounds, problem.variable_upper_bounds = lp.low, lp.high
    parameters.termination_criteria.iteration_limit = GUESS_ITERATIONS
    parameters.termination_criteria.time_sec_limit = seconds
    rough = pdlp.primal_dual_hybrid_gradient(problem, parameters)
    slack = lp.matrix @ rough.primal_solution - lp.row_low
    reduced = cost - (rough.dual_solution + average) @ lp.matrix
    return replace(
        lp,
        row_low=np.where(lp.optional_rows & (slack > NEAR), -np.inf, lp.row_low),
        high=np.where(lp.optional_columns & (reduced > NEAR), 0, lp.high),
    )


def _optima(lp: Programme, cost: Floats, optimum: Point) -> Programme:
    """By complementary slackness, the optima are what keeps tight each bound that has a dual value."""
    row_low, row_high = _tightened(lp.row_low, lp.row_high, optimum.duals)
    low, high = _tightened(lp.low, lp.high, cost - optimum.duals @ lp.matrix)
    return replace(lp, row_low=row_low, row_high=row_high, low=low, high=high)


def _tightened(low: Floats, high: Floats, dual: Floats) -> tuple[Floats, Floats]:
    at_low, at_high = (dual > TOLERANCE) & np.isfinite(low), (dual < -TOLERANCE) & np.isfinite(high)
    return np.where(at_high, high, low), np.where(at_low, low, high)
