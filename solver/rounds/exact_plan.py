"""Planning several stages at once by exact search, as an integer programme for HiGHS.

The problem is NP-hard, but it is a flow in each stage, so its linear relaxation is nearly whole. HiGHS
profits from that where CP-SAT does not. It computes in floating point, so each answer is checked in integers.
"""

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from solver._compiled.kernel import Ints
from solver.methods.budget import Budget
from solver.rounds.stages import Plan, Stage

MOST_PAIRS = 400_000
"""No programme is built for more listed pairs than this, over all stages."""


def fullest(stages: Sequence[Stage], distinct: bool, budget: Budget, *, by_rank: bool = False) -> Plan | None:
    """The plan that comes closest to the minimums, and then fills the most seats.

    Args:
        stages: What is to be given out.
        distinct: Whether a pair may be used in one stage only.
        budget: The time to search.
        by_rank: Whether to go on to the least total rank among such plans.

    Returns:
        The best plan found, or None if there was no time or room to find one.
    """
    if sum(len(stage.agent) for stage in stages) > MOST_PAIRS:
        return None
    programme = _Programme(stages, distinct)
    each = np.ones(programme.pairs)
    plan = programme.minimise(-each, budget, shortfall_cost=sum(int(s.wanted.sum()) for s in stages) + 1)
    if plan is None or plan.short or not by_rank:
        return plan
    programme.require(-each, -plan.placed)
    return _refined(plan, programme.minimise(np.concatenate([stage.rank for stage in stages]), budget))


def nearest(
    stages: Sequence[Stage], distinct: bool, proposal: Ints, seats: int, budget: Budget
) -> Plan | None:
    """The plan that meets the minimums and fills `seats`, with the fewest moves in its first stage.

    Moves are counted from the match `proposal`. Among equally few, those who move get the best ranks. The
    other arguments, and None as the answer, are as for `fullest`.
    """
    if sum(len(stage.agent) for stage in stages) > MOST_PAIRS:
        return None
    programme, first = _Programme(stages, distinct), stages[0]
    programme.require(-np.ones(programme.pairs), -seats)
    proposed = proposal[first.agent]
    moves = (proposed < 0).astype(np.int64) - (first.job == proposed)
    plan = programme.minimise(moves, budget)
    if plan is None or np.array_equal(first.match(plan.chosen[0]), proposal):
        return plan
    programme.require(moves, moves[plan.chosen[0]].sum())
    # Each place counts as better than none, and keeping one's own as best.
    ranks = first.rank * (first.job != proposed) - first.rank.max(initial=0) - 1
    with budget.share(0.25):
        return _refined(plan, programme.minimise(ranks, budget))


def _refined(plan: Plan, better: Plan | None) -> Plan:
    return plan if better is None else Plan(plan.stages, better.chosen, plan.proved)


class _Programme:
    """The variables are the pairs of all stages, then whether each node runs, then each node's shortfall."""

    def __init__(self, stages: Sequence[Stage], distinct: bool) -> None:
        self.stages, self.pairs = stages, sum(len(stage.agent) for stage in stages)
        self.may_close = np.concatenate([stage.may_close for stage in stages])
        self.rows: list[sparse.sparray] = []
        self.limits: list[Ints] = []
        supply = sum(int(stage.wanted.sum()) for stage in stages)
        self.least = np.concatenate([np.minimum(stage.least, supply + 1) for stage in stages])
        most = np.concatenate([np.clip(stage.most, 0, supply + 1) for stage in stages])
        loads = sparse.block_diag([_loads(stage) for stage in stages])
        none = np.zeros(len(most), np.int64)
        self._add([loads, _diagonal(-most)], none)
        self._add([-loads, _diagonal(self.least), _diagonal(none - 1)], none)
        wanted = np.concatenate([stage.wanted for stage in stages])
        self._add([sparse.block_diag([_counting(s.agent, len(s.wanted)) for s in stages])], wanted)
        if distinct and len(stages) > 1:
            keys, key_of = np.unique(np.concatenate([stage.keys for stage in stages]), return_inverse=True)
            self._add([_counting(key_of, len(keys))], np.ones(len(keys), np.int64))

    def _add(self, blocks: list[sparse.sparray], limits: Ints) -> None:
        rows = sparse.hstack(blocks, format="csr")
        rows.resize(len(limits), self.pairs + 2 * len(self.least))
        self.rows.append(rows)
        self.limits.append(limits)

    def require(self, weights: Ints, limit: int) -> None:
        """From now on the total of these `weights` of the first pairs may not pass `limit`."""
        self._add([sparse.csr_array(weights.astype(np.int64)[np.newaxis])], np.array([limit]))

    def minimise(self, costs: Ints, budget: Budget, shortfall_cost: int = 0) -> Plan | None:
        """The plan whose first pairs have the least `costs`. With no `shortfall_cost`, minimums hold."""
        if budget.spent():
            return None
        nodes, matrix, limits = len(self.least), sparse.vstack(self.rows), np.concatenate(self.limits)
        lower = np.concatenate([np.zeros(self.pairs), ~self.may_close, np.zeros(nodes)])
        upper = np.concatenate(
            [np.ones(self.pairs + nodes), self.least * ~self.may_close * bool(shortfall_cost)]
        )
        found = milp(
            np.concatenate(
                [costs, np.zeros(self.pairs - len(costs) + nodes), np.full(nodes, shortfall_cost)]
            ),
            integrality=np.ones(len(lower)),
            bounds=Bounds(lower, upper),
            constraints=LinearConstraint(matrix, ub=limits),
            options={"time_limit": budget.remaining, "mip_rel_gap": 0},
        )
        budget.spent()
        if found.x is None or (matrix @ (values := np.rint(found.x).astype(np.int64)) > limits).any():
            return None
        ends = np.cumsum([len(stage.agent) for stage in self.stages])
        return Plan(self.stages, np.split(values[: self.pairs] > 0, ends[:-1]), found.success)


def _counting(row_of: Ints, rows: int) -> sparse.sparray:
    """A matrix with a column for each entry of `row_of`, which has a 1 in that row unless it is -1."""
    columns = np.flatnonzero(row_of >= 0)
    return sparse.coo_array(
        (np.ones(len(columns), np.int64), (row_of[columns], columns)), (rows, len(row_of))
    )


def _loads(stage: Stage) -> sparse.sparray:
    jobs = len(stage.group_of)
    return sparse.vstack(
        [_counting(stage.job, jobs), _counting(stage.group_of[stage.job], len(stage.least) - jobs)]
    )


def _diagonal(values: Ints) -> sparse.sparray:
    return sparse.diags_array(values, dtype=np.int64)
