"""The explanations of one run's result, each worked out once."""

from functools import cached_property, partial

import numpy as np

import solver
from robustpop_site.analysis import cache
from robustpop_site.analysis.scope import Scope
from robustpop_site.api.errors import Conflict
from robustpop_site.presentation.listing import Names
from solver import explain
from solver.explain import Fragility, Structure, WhyNot
from solver.model import Ints, Market, Mask


class Columns:
    """The names of agents, jobs and groups, ready for searching and sorting. Index -1 stands for nobody."""

    def __init__(self, market: Market) -> None:
        self.names = market.agents.listed, market.jobs.listed, market.groups.listed

    @cached_property
    def agents(self) -> Names:
        return Names(self.names[0])

    @cached_property
    def jobs(self) -> Names:
        return Names(self.names[1])

    @cached_property
    def groups(self) -> Names:
        return Names(self.names[2])


def columns(scope: Scope, key: object, market: Market) -> Columns:
    return scope.remember(("columns", key), lambda: Columns(market), weight=8 * scope.people)


def containing(names: Names, text: str) -> Mask:
    return np.append(names.containing(text), False)


def alphabetical(names: Names) -> Ints:
    return np.append(names.position, len(names.folded))


def ordered(rows: Ints, key: Ints, ordering: str) -> Ints:
    """`rows` by `key[row]`, descending if the ordering starts with a minus sign."""
    values = key[rows].astype(np.int64)
    return rows[np.argsort(-values if ordering.startswith("-") else values, kind="stable")]


def result_of(scope: Scope) -> dict[str, str]:
    matching = scope.result.matching if scope.result else None
    if matching is None:
        raise Conflict("This run found no allocation.", "no_allocation")
    return matching


def why_not(scope: Scope, agent: str, job: str, seconds: float) -> WhyNot:
    result = scope.result
    assert result is not None

    def attempt(seconds: float) -> WhyNot:
        return explain.why_not(
            scope.versions,
            result_of(scope),
            agent,
            job,
            goal=result.run.goal,
            pins=dict(result.pins),
            bans=result.bans,
            time_limit=seconds,
            seed=result.seed,
            names=scope.names,
            place=scope.place,
            leftovers=result.solution.get("leftovers"),
            lottery=result.solution.get("lottery"),
        )

    def settled(why: WhyNot) -> bool:
        return not why.out_of_time

    work = partial(cache.search, attempt, seconds, settled)
    return scope.remember(("why", agent, job), work, weight=4 * scope.people, keep=settled)


def fragility(scope: Scope, index: int) -> Fragility:
    """Refused with a 409 where the result is not popular."""

    def work() -> Fragility | str:
        version, matching = scope.versions[index], result_of(scope)
        try:
            return explain.fragility(version, matching, place=scope.place)
        except solver.InputError as error:
            return str(error)

    found = scope.remember(("fragility", index), work, weight=scope.rows[index].pair_count)
    if isinstance(found, str):
        raise Conflict(found, "not_popular")
    return found


def structure(scope: Scope, index: int) -> Structure:
    def work() -> Structure:
        return explain.levels(scope.versions[index], place=scope.place, closed=scope.closed)

    return scope.remember(("levels", index), work, weight=scope.rows[index].pair_count)


def hybrids(scope: Scope, agent: str | None, seconds: float) -> explain.HybridsDocument:
    def attempt(seconds: float) -> explain.HybridsDocument:
        return explain.hybrids(
            scope.versions,
            agent,
            time_limit=seconds,
            names=scope.names,
            place=scope.place,
            closed=scope.closed,
        ).summary()

    def settled(found: explain.HybridsDocument) -> bool:
        return all(option["status"] != "undecided" for option in found["options"])

    work = partial(cache.search, attempt, seconds, settled)
    return scope.remember(("hybrids", agent), work, weight=1000, keep=settled)
