"""Where jobs rank: a popular match by Gale–Shapley, wherever that settles it without a search."""

from collections.abc import Iterator

from solver._compiled.kernel import Ints
from solver.checking.report import prove_popular
from solver.goals.search_result import FOUND, NONE, UNDECIDED, Choice, SearchResult, most_matched, size
from solver.methods.assignment import RANK_MAXIMAL, TOTAL_RANK, Obstacle
from solver.methods.baselines import by_rank
from solver.methods.budget import Budget
from solver.methods.gale_shapley import agent_optimal, largest_popular
from solver.methods.task import Task
from solver.methods.ties import TieBreaker
from solver.model.market import Market


def by_proposals(task: Task, choice: Choice | None, budget: Budget) -> SearchResult:
    """Look for a popular match among the stable and the levelled matches of each version.

    Args:
        task: `two-sided` versions, with any pins and bans.
        choice: None if only existence matters, which saves finding out whether the match is largest.
        budget: Polled for cancellation. These methods always finish.

    Returns:
        `FOUND` or `NONE` where these methods prove it, and otherwise `UNDECIDED`.
    """
    if len(task.markets) == 1 and not task.rules and _is_classical(task.base):
        match, witness = largest_popular(task.base, poll=budget.poll)
        return SearchResult(
            FOUND, "many-level" if witness.out else "two-level", match, [witness], largest=True
        )
    for match in _candidates(task, budget):
        budget.poll()
        if task.obeyed_by(match) and all(prove_popular(market, match) for market in task.markets):
            return SearchResult(FOUND, "candidate", match, largest=bool(choice) and _is_largest(task, match))
    if _is_one_pair(task):
        return SearchResult(NONE, "popular-pair")
    return SearchResult(UNDECIDED, "exact-search")


def fallback_starts(task: Task) -> Iterator[Ints]:
    """Yield matches that tend to be nearly popular in some version of `task`. They may break its rules."""
    for version, market in enumerate(task.markets):
        yield from (match for match, _ in TieBreaker(task.alone(version)).starts())
        yield largest_popular(market)[0]
    # The seats of a full supervisor mostly cancel each other's votes, which leaves those of the agents.
    if any(market.supervised for market in task.markets):
        for prefer in (TOTAL_RANK, RANK_MAXIMAL):
            if not isinstance(match := by_rank(task, prefer, largest=True), Obstacle):
                yield match


def _is_classical(market: Market) -> bool:
    """Whether lists are strict and no supervisor binds, so that the levels give a largest popular match."""
    return market.longest_tie == 1 and not market.supervised


def _candidates(task: Task, budget: Budget) -> Iterator[Ints]:
    versions = [task.alone(version) for version in range(len(task.markets))]
    for alone in versions:
        yield largest_popular(alone.base, alone.allowed, poll=budget.poll)[0]
    for alone in versions:
        if alone.base.longest_tie == 1:
            yield agent_optimal(alone.base, alone.allowed)
        else:
            yield from (match for match, _ in TieBreaker(alone).starts())


def _is_largest(task: Task, match: Ints) -> bool:
    """Whether it is proved that no popular match is larger than this popular one."""
    # A number to place is the most that any match of the task places.
    if task.base.least_placed:
        return True
    bounds = (size(largest_popular(market)[0]) for market in task.markets if _is_classical(market))
    return size(match) in bounds or size(match) == most_matched(task)


def _is_one_pair(task: Task) -> bool:
    """Whether the task is one pin, on strict lists with single seats, where the candidates are all there is.

    There a pair is in a popular match only if it is in a stable or a two-level one (Cseh and Kavitha).
    """
    market = task.base
    single_seats = market.capacity.max(initial=0) <= 1
    simple = len(task.markets) == 1 and _is_classical(market) and single_seats and not market.least_placed
    return bool(simple and len(task.rules) == 1 and task.rules[0].pin and task.rules[0].job >= 0)
