"""What is settled before any vote: whether the rules can hold, which jobs run, and how many can be placed.

The jobs that run are those of a match that places the most agents and then has the least total rank.
Popularity has no say, because closing jobs would make it easier to reach.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solver._compiled.kernel import Ints, Mask
from solver.checking.feasibility import violations
from solver.errors import CheckFailed
from solver.goals.search_result import FOUND, NONE, UNDECIDED, Choice, SearchResult, matches_all, size
from solver.methods.assignment import ANY, TOTAL_RANK, Assignment, Obstacle
from solver.methods.budget import Budget
from solver.methods.largest import largest_match
from solver.methods.task import Task
from solver.model.tree import OptionTree
from solver.search import MOST_PAIRS, pairs_in

SECONDS_TO_COUNT = 1.0
"""The time for an exact search that only has to say how many could be placed."""


class Feasible:
    """Call it with a `Choice` for the match that settles the rules, or with None for any that keeps them."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget

    def __call__(self, task: Task, choice: Choice | None) -> SearchResult:
        """A match that is feasible in every version of `task`.

        One flow finds it, unless a job that may close is left short or the versions group jobs differently.
        """
        by_rank = choice is not None and any(market.may_close.any() for market in task.markets)
        tree = bounds_before_closing(task)
        relaxed = self._best(task, tree, by_rank)
        if isinstance(relaxed, Obstacle):
            return SearchResult(NONE, "bounds", obstacle=relaxed)
        match = self._without_short_jobs(task, tree, relaxed, by_rank)
        if match is None or not _is_feasible(task, match):
            return self._by_search(task, choice, by_rank, SearchResult(UNDECIDED, "exact-search"))
        largest = size(match) == size(relaxed)
        as_good = largest and (match is relaxed or _total_rank(task, match) == _total_rank(task, relaxed))
        known = SearchResult(FOUND, "bounds", match, largest=largest, best_ranks=as_good)
        return known if as_good or choice is None else self._by_search(task, choice, by_rank, known)

    def _best(self, task: Task, tree: OptionTree, by_rank: bool) -> Ints | Obstacle:
        self.budget.poll()
        if not by_rank and (match := largest_match(task, tree)) is not None:
            return match
        assignment = Assignment.allowed_by(task, tree)
        ranks = [task.ranks(np.flatnonzero(task.allowed)).sum(axis=0)] if by_rank else []
        return assignment.best([assignment.unmatched, *ranks])

    def _without_short_jobs(self, task: Task, tree: OptionTree, match: Ints, by_rank: bool) -> Ints | None:
        """Close or fill the jobs that are neither empty nor at their minimum. This greedy way may fail."""
        needs = _running_minimum(task)
        while True:
            loads = task.base.loads(match)
            short = np.flatnonzero((loads > 0) & (loads < needs))
            if not len(short):
                return match
            best: tuple[OptionTree, Ints] | None = None
            for trial in _ways_to_decide(tree, short, loads[short] / needs[short], needs):
                found = self._best(task, trial, by_rank)
                if not isinstance(found, Obstacle) and (best is None or size(found) > size(best[1])):
                    best = trial, found
                    if size(found) == size(match):
                        break
            if best is None:
                return None
            tree, match = best

    def _by_search(
        self, task: Task, choice: Choice | None, by_rank: bool, known: SearchResult
    ) -> SearchResult:
        if pairs_in(task) > MOST_PAIRS or self.budget.spent():
            return replace(known, too_large=pairs_in(task) > MOST_PAIRS)
        from solver.search import questions

        if by_rank:
            self.budget.say("search", "Searching exactly for the best places to run")
        prefer = None if choice is None else TOTAL_RANK if by_rank else ANY
        answer = questions.find(task, questions.feasible, self.budget, prefer, known.match)
        if answer.match is None:
            return SearchResult(NONE if answer.settled else UNDECIDED, "exact-search")
        if not _is_feasible(task, answer.match):
            raise CheckFailed("The match from which the rules are settled does not keep them.")
        largest = known.largest or answer.settled
        return SearchResult(
            FOUND, "exact-search", answer.match, largest=largest, best_ranks=answer.best_ranks
        )


def closed_in(task: Task, match: Ints) -> Mask:
    """The jobs that may close in some version of `task`, and that `match` leaves empty."""
    return np.logical_or.reduce([market.closed_by(match) for market in task.markets])


def settle(task: Task, match: Ints, placing_most: bool) -> Task:
    """`task` with just the jobs that `match` runs and, if `placing_most`, with its size as the least."""
    markets = [market.closing(market.closed_by(match)) for market in task.markets]
    if any(new is not old for new, old in zip(markets, task.markets, strict=True)):
        task = replace(task, markets=markets)
    return task.placing(size(match)) if placing_most else task


def most_placed(task: Task, known: Ints | None) -> SearchResult:
    """A largest feasible match of `task`. A `known` feasible one that leaves nobody out saves the search."""
    if known is not None and matches_all(task, known):
        return SearchResult(FOUND, "bounds", known, largest=True)
    return Feasible(Budget(SECONDS_TO_COUNT))(task, Choice())


def _running_minimum(task: Task) -> Ints:
    return np.maximum.reduce([market.minimum for market in task.markets])


def bounds_before_closing(task: Task) -> OptionTree:
    """The bounds of `task`, where a job that may close has a minimum only if it is sure to run."""
    tree, lists = task.tree, task.base.lists
    sure = tree.least[: tree.jobs] > 0
    if not task.may_be_unmatched.all():
        sure[lists.item[task.allowed & ~lists.spread(task.may_be_unmatched)]] = True
    least = tree.least.copy()
    least[: tree.jobs] = _running_minimum(task) * sure
    return tree.within(least, tree.most)


def _ways_to_decide(tree: OptionTree, short: Ints, filled: Ints, needs: Ints) -> Iterator[OptionTree]:
    """Bounds under which some of the short jobs are closed and some must run, the likeliest first."""
    emptiest_first, none = short[np.argsort(filled, kind="stable")], short[:0]
    half = (len(short) + 1) // 2
    for closed, running in (
        (short[filled < 0.5], short[filled >= 0.5]),
        (none, short),
        (emptiest_first[:half], none),
        (none, emptiest_first[-1:]),
        (emptiest_first[:1], none),
    ):
        least, most = tree.least.copy(), tree.most.copy()
        least[running], most[closed] = needs[running], 0
        yield tree.within(least, most)


def _is_feasible(task: Task, match: Ints) -> bool:
    return task.obeyed_by(match) and not any(violations(market, match) for market in task.markets)


def _total_rank(task: Task, match: Ints) -> int:
    return int(task.ranks(task.base.pairs_of(match)[match >= 0]).sum())
