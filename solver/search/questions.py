"""The questions that are put to exact search."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from solver._compiled.kernel import Ints
from solver.methods.budget import Budget
from solver.methods.task import Task
from solver.search.conditions import require_factor, require_margin, require_popular, require_stable
from solver.search.model import MatchModel, OutOfTime, VersionModel
from solver.search.runner import Found, Searched, minimise

Condition = Callable[[VersionModel], None]

popular: Condition = require_popular


def within(margin: int) -> Condition:
    """No rival wins by more than this."""
    return lambda version: require_margin(version, margin)


def stable(factor: Fraction | None = None) -> Condition:
    """Stable and, if given, with at most this factor."""

    def condition(version: VersionModel) -> None:
        require_stable(version)
        if factor is not None:
            require_factor(version, factor)

    return condition


@dataclass(frozen=True)
class Answer:
    """Without a match, `settled` means that there is none. With one, it means that none is larger."""

    match: Ints | None
    settled: bool = False
    best_ranks: bool = False


def find(
    task: Task,
    condition: Condition,
    budget: Budget,
    prefer: str | None,
    start: Ints | None = None,
    *,
    patient: bool = True,
) -> Answer:
    """A match that meets the condition in every version: the largest, then the best by `prefer`.

    With no `prefer`, the first one found will do. `start` is one that is known. Only existence and
    size get all the time there is, and only if `patient`.
    """
    model = MatchModel(task, budget)
    try:
        for version in model.versions:
            condition(version)
    except OutOfTime:
        return Answer(start)
    match = start
    if match is None:
        first = minimise(model, 0, patient=patient)
        if (match := first.match) is None or prefer is None:
            return Answer(match, match is None and first.proved)
    assert prefer is not None
    for stage, cost in enumerate(model.costs(prefer)):
        objective = model.priced(cost)
        model.hint(match)
        known = int(cost @ model.options_of(match))
        model.cp.add(objective <= known)
        result = minimise(model, objective, patient=patient and stage == 0)
        if result.match is not None and result.value < known:
            match = result.match
            model.cp.add(objective <= round(result.value))
        if not result.proved or result.match is None:
            return Answer(match, stage > 0)
    return Answer(match, True, True)


def lower_margin(task: Task, budget: Budget, start: Ints, between: tuple[int, int], found: Found) -> Searched:
    """The match with the least worst margin. That lies `between` a proved bound and the start's margin."""
    model = MatchModel(task, budget)
    worst = model.cp.new_int_var(*between, "")
    try:
        for version in model.versions:
            require_margin(version, worst)
    except OutOfTime:
        return Searched()
    model.hint(start)
    return minimise(model, worst, patient=True, found=found)
