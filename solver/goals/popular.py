"""A match that is popular in every version: polynomial methods first, exact search last."""

from dataclasses import replace
from itertools import chain

import numpy as np

from solver.goals.proposals import by_proposals
from solver.goals.search_result import (
    FOUND,
    NONE,
    UNDECIDED,
    Choice,
    SearchResult,
    matches_all,
    size,
)
from solver.methods.assignment import ANY, Assignment, Obstacle, rank_costs
from solver.methods.budget import Budget
from solver.methods.levels import Admission, least_levels
from solver.methods.task import Task
from solver.model.instance_data import ONE_SIDED
from solver.model.market import Market
from solver.search import MOST_PAIRS, MOST_PAIRS_TO_REFINE, pairs_in


class Popular:
    """Call it with a `Choice` for the best answer, or with None to learn only whether there is one."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self._own_levels: dict[Market, Admission] = {}

    def __call__(self, task: Task, choice: Choice | None) -> SearchResult:
        """A match that is popular in every version of `task`, in which no job may still close."""
        outcome = (
            by_proposals(task, choice, self.budget) if task.base.two_sided else self._by_levels(task, choice)
        )
        if outcome.status == NONE or (outcome.status == FOUND and choice is None):
            return outcome
        refine = choice is not None and choice.wants_ranks and pairs_in(task) <= MOST_PAIRS_TO_REFINE
        if outcome.largest and (outcome.best_ranks or not refine):
            return outcome
        if pairs_in(task) > MOST_PAIRS:
            return replace(outcome, too_large=True)
        return outcome if self.budget.spent() else self._by_search(task, choice, outcome)

    def own_levels(self, market: Market) -> Admission:
        """The least levels of `market` alone, with no pins or bans.

        In `one-sided` with no rules, they admit all its popular matches.
        """
        if market not in self._own_levels:
            self.budget.poll()
            self._own_levels[market] = least_levels(Task([market]), self.budget.poll)
        return self._own_levels[market]

    def _by_levels(self, task: Task, choice: Choice | None) -> SearchResult:
        outcome = self._by_least_levels(task, choice)
        if not task.base.least_placed or outcome.status == NONE:
            return outcome
        # An answer that beats the smaller rivals too is the better one to show. One that the caller wants
        # chosen by rank is not held to that.
        if choice is not None and not choice.wants_ranks:
            free = self._by_least_levels(task.placing(0), choice)
            if free.match is not None and size(free.match) >= task.base.least_placed:
                return replace(free, largest=True, best_ranks=False)
        return replace(outcome, largest=outcome.status == FOUND)

    def _by_least_levels(self, task: Task, choice: Choice | None) -> SearchResult:
        single = len(task.markets) == 1
        all_admitted = task.base.model == ONE_SIDED and not task.has_rules
        if (all_admitted and task.same_groups) or (single and not task.rules):
            outcome = self._assign(task, choice, "levels" if single else "levels-each")
            return replace(outcome, largest=True, best_ranks=all_admitted)
        attempt = SearchResult(UNDECIDED, "exact-search")
        if not all_admitted and task.shared_places is not None:
            shared = least_levels(task, self.budget.poll)
            attempt = self._assign(task, choice, "levels" if single else "levels-shared", shared)
            if np.count_nonzero(task.changing) <= 1:
                return replace(attempt, largest=True)
            if attempt.match is not None and (
                choice is None or task.base.least_placed or matches_all(task, attempt.match)
            ):
                return replace(attempt, largest=True)

        most = len(task.base.agents)
        for version in range(len(task.markets)):
            alone = self._by_least_levels(task.alone(version), Choice(ANY))
            if alone.match is None:
                return replace(alone, obstacle=None)
            most = min(most, size(alone.match))
        if attempt.match is None and task.same_groups:
            attempt = self._assign(task, choice, "levels-each")
        if attempt.match is None:
            return SearchResult(UNDECIDED, "exact-search")
        return replace(attempt, largest=size(attempt.match) == most)

    def _assign(
        self, task: Task, choice: Choice | None, method: str, shared: Admission | None = None
    ) -> SearchResult:
        """Give everyone an option that the shared levels admit or, without them, each version's own."""
        if shared is None:
            admissions, tree = [self.own_levels(market) for market in task.markets], task.tree
            pairs = np.flatnonzero(task.allowed & admissions[0].pairs)
            for admission, index in zip(admissions[1:], task.pair_index_by_version[1:], strict=True):
                pairs = pairs[admission.pairs[index[pairs]]]
        else:
            admissions, pairs, tree = (
                [shared] * len(task.markets),
                np.flatnonzero(shared.pairs),
                shared.bounds,
            )
        may_be_unmatched = task.may_be_unmatched
        for admission in admissions:
            tree = tree.within(admission.bounds.least, admission.bounds.most)
            may_be_unmatched = may_be_unmatched & admission.may_be_unmatched
        assignment = Assignment.of(task, pairs, may_be_unmatched, tree)
        self.budget.poll()
        if choice is None or any(admission.endless for admission in admissions):
            match = assignment.best([np.empty(0, np.int32)])
        else:
            match = assignment.best(
                chain([assignment.unmatched], rank_costs(task.ranks(pairs), choice.prefer))
            )
        if isinstance(match, Obstacle):
            # Under rules the cut shows where the search sticks, not what every popular match would need.
            obstacle = replace(match, kind="contested") if task.has_rules else match
            return SearchResult(NONE, method, obstacle=obstacle)
        return SearchResult(FOUND, method, match, [admission.levels for admission in admissions])

    def _by_search(self, task: Task, choice: Choice | None, known: SearchResult) -> SearchResult:
        from solver.search import questions

        if choice is not None:
            aim = "a popular allocation" if known.match is None else "a better popular allocation"
            self.budget.say("search", f"Searching exactly for {aim}")
        if known.match is None and task.base.two_sided and task.base.least_placed:
            # Such an answer is the better one to show, and its small values make it far quicker to find.
            found = questions.find(task, questions.popular_against_all, self.budget, None, patient=False)
            if found.match is not None:
                known = SearchResult(FOUND, "exact-search", found.match, largest=True)
                if choice is None or not choice.wants_ranks:
                    return known
        prefer = choice.prefer if choice else None
        answer = questions.find(
            task, questions.popular, self.budget, prefer, known.match, patient=not known.largest
        )
        if answer.match is None:
            return SearchResult(NONE if answer.settled else UNDECIDED, "exact-search")
        if known.match is None or not np.array_equal(known.match, answer.match):
            known = SearchResult(FOUND, "exact-search", answer.match, largest=known.largest)
        return replace(known, largest=known.largest or answer.settled, best_ranks=answer.best_ranks)
