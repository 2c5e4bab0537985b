"""The questions that are put to exact search."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction

from solver._compiled.kernel import Ints
from solver.methods.budget import Budget
from solver.methods.task import Task
from solver.search.conditions import require_margin, require_popular
from solver.search.model import MatchModel, OutOfTime, VersionModel
from solver.search.runner import Found, Searched, has_no_solution, minimise
from solver.search.two_sided import require_factor, require_stable

Condition = Callable[[VersionModel], None]

popular: Condition = require_popular


def feasible(version: VersionModel) -> None:
    """The condition that asks nothing of `version` beyond its bounds, which every model keeps."""


def popular_against_all(version: VersionModel) -> None:
    """In a `two-sided` `version`, not even a rival that places too few would win."""
    require_factor(version, Fraction(1), against_all=True)


def within(margin: int) -> Condition:
    """No rival wins by more than `margin`."""
    return lambda version: require_margin(version, margin)


def stable(factor: Fraction | None = None) -> Condition:
    """Stable and, if given, with at most this `factor`."""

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

    Args:
        task: The versions, pins and bans.
        condition: What each version asks.
        budget: The time.
        prefer: One of `PREFERENCES`, or None if the first match found will do.
        start: A match that is known to meet the condition.
        patient: Existence and size get all the time there is, and not just a small amount of work.

    Returns:
        The best match found, and how much is proved.
    """
    model = MatchModel(task, budget)
    try:
        for version in model.versions:
            condition(version)
    except OutOfTime:
        return Answer(start)
    # With no condition on votes the model is nearly a flow, and the same quick search suits every stage.
    match, linear = start, condition is feasible
    if match is None:
        first = minimise(model, 0, patient=patient, linear=linear)
        if (match := first.match) is None or prefer is None:
            return Answer(match, match is None and first.proved)
    assert prefer is not None
    for stage, (objective, value_of) in enumerate(model.objectives(prefer)):
        model.hint(match)
        known = value_of(match)
        model.cp.add(objective <= known)
        result = minimise(model, objective, patient=patient and stage == 0, linear=linear)
        if result.match is not None and result.value < known:
            match = result.match
            model.cp.add(objective <= round(result.value))
        if not result.proved or result.match is None:
            return Answer(match, stage > 0)
    return Answer(match, True, True)


def lower_margin(
    task: Task, budget: Budget, start: Ints, between: tuple[int, int], found: Found, work: float | None = None
) -> Searched:
    """The match of `task` with the least worst margin, as far as `budget` lets the search go.

    That margin lies `between` a proved bound and the margin of `start`. `found` gets each better match.
    With `work`, the search ends after so many deterministic seconds.
    """
    model = MatchModel(task, budget)
    worst = model.cp.new_int_var(*between, "")
    try:
        for version in model.versions:
            require_margin(version, worst)
    except OutOfTime:
        return Searched()
    model.hint(start)
    if between[0] > 0:
        return minimise(model, worst, patient=work is None, found=found, work=work)
    # A bound above 0 would be the first proof that none is popular, so it needs confirming.
    result = minimise(model, worst, patient=work is None, found=lambda match, _: found(match, 0), work=work)
    model.cp.add(worst == 0)
    return result if result.bound <= 0 or has_no_solution(model) else replace(result, proved=False, bound=0)
