"""Running CP-SAT so that it can be cancelled, repeats its answers, and claims no more than it proved."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from queue import Empty, SimpleQueue
from threading import Thread
from typing import Any, Protocol

from ortools.sat.python import cp_model

from solver._compiled.kernel import Ints
from solver.errors import CheckFailed
from solver.methods.budget import POLL_SECONDS, Budget

GRACE_POLLS = 40
STRATEGIES: tuple[dict[str, Any], ...] = (
    {"num_workers": 1, "max_deterministic_time": 1.0},
    {
        "num_workers": 1,
        "max_deterministic_time": 2.0,
        "linearization_level": 2,
        "search_branching": cp_model.LP_SEARCH,
    },
    {"num_workers": 2, "interleave_search": True},
)
"""Tried in turn. Each is deterministic: limits count work, not seconds, and subsolvers take turns."""

BY_RELAXATION: tuple[dict[str, Any], ...] = ({"num_workers": 1, "linearization_level": 2},)
"""For a model that is nearly a flow, whose linear relaxation gives close bounds."""

Found = Callable[[Ints, float], None]


class Searchable(Protocol):
    """A CP-SAT model whose solutions stand for arrays, which are called matches here."""

    cp: cp_model.CpModel
    budget: Budget

    def hint(self, match: Ints) -> None: ...

    def match_in(self, solution: list[int]) -> Ints: ...


@dataclass(frozen=True)
class Searched:
    """`proved` means that the match is optimal or, without a match, that there is none."""

    match: Ints | None = None
    proved: bool = False
    value: float = math.inf
    bound: float = -math.inf


def minimise(
    model: Searchable,
    objective: Any,
    *,
    patient: bool,
    found: Found | None = None,
    linear: bool = False,
    work: float | None = None,
) -> Searched:
    """Minimise `objective` in `model` until the time is up or, unless `patient`, for a small amount of work.

    `found` gets each better match and the bound so far, in the calling thread. A `linear` model is searched
    by its relaxation, for all the time there is. `work` sets the small amount, in deterministic seconds.
    """
    model.cp.minimize(objective)
    short = STRATEGIES[0] if work is None else {**STRATEGIES[0], "max_deterministic_time": work}
    best = in_turn(model, found, BY_RELAXATION if linear else STRATEGIES if patient else [short])
    return Searched() if best.proved and best.match is None and not has_no_solution(model) else best


def has_no_solution(model: Searchable) -> bool:
    """Whether a search without presolve finds `model` infeasible, in the time that is left.

    CP-SAT's presolve has called feasible models infeasible, so "there is none" never rests on it alone.
    """
    second = in_turn(model, None, [{**each, "cp_model_presolve": False} for each in STRATEGIES])
    return second.proved and second.match is None


def in_turn(model: Searchable, found: Found | None, strategies: Sequence[dict[str, Any]]) -> Searched:
    """Search `model` with each of the `strategies` until one proves its answer. `found` gets each match."""
    best = Searched()
    for parameters in strategies:
        result = _run(model, found, parameters)
        kept = result if result.value <= best.value else best
        best = Searched(kept.match, result.proved, kept.value, max(best.bound, result.bound))
        if best.proved:
            break
        if best.match is not None:
            model.hint(best.match)
    return best


class _Collector(cp_model.CpSolverSolutionCallback):
    def __init__(self) -> None:
        super().__init__()
        self.events: SimpleQueue[tuple[list[int], float, float] | None] = SimpleQueue()
        self.status: Any = cp_model.UNKNOWN

    def on_solution_callback(self) -> None:
        self.events.put((list(self.response_proto.solution), self.objective_value, self.best_objective_bound))

    def search(self, solver: cp_model.CpSolver, model: Searchable) -> None:
        try:
            self.status = solver.solve(model.cp, self)
        finally:
            self.events.put(None)


def _run(model: Searchable, found: Found | None, parameters: dict[str, Any]) -> Searched:
    """The search has a thread of its own, so that this one can watch the clock and the caller.

    CP-SAT can overrun its own limit and can call a stopped search optimal. So the limit is kept
    here, and nothing that it claims after being stopped is believed.
    """
    if model.budget.spent():
        return Searched()
    solver, collector, best = cp_model.CpSolver(), _Collector(), Searched()
    solver.best_bound_callback = (bounds := [-math.inf]).append
    for name, value in {**parameters, "catch_sigint_signal": False}.items():
        setattr(solver.parameters, name, value)
    thread = Thread(target=collector.search, args=(solver, model), daemon=True)
    thread.start()
    try:
        while not model.budget.spent():
            try:
                event = collector.events.get(timeout=POLL_SECONDS)
            except Empty:
                continue
            if event is None:
                if collector.status == cp_model.MODEL_INVALID:
                    raise CheckFailed(f"The search model is not valid: {model.cp.validate()}")
                proved = collector.status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
                return Searched(best.match, proved, best.value, best.value if proved else max(bounds))
            best = Searched(model.match_in(event[0]), False, event[1])
            bounds.append(event[2])
            if found is not None and best.match is not None:
                found(best.match, max(bounds))
        return Searched(best.match, False, best.value, max(bounds))
    finally:
        for _ in range(GRACE_POLLS):
            solver.stop_search()
            thread.join(POLL_SECONDS)
            if not thread.is_alive():
                break
