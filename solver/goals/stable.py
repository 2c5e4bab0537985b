"""A match that is stable in every version, with a low unpopularity factor."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from solver._compiled.kernel import Ints, compiled_if
from solver.checking.exchange import Exchange, exchange_graph
from solver.checking.feasibility import blocking_pairs, violations
from solver.checking.rivals import Factor, unpopularity_factor
from solver.goals.search_result import FOUND, NONE, UNDECIDED, Choice, SearchResult, most_matched, size
from solver.methods.budget import Budget
from solver.methods.gale_shapley import agent_optimal
from solver.methods.task import Task
from solver.methods.ties import TieBreaker, heaviest_cycles
from solver.search import MOST_PAIRS, MOST_PAIRS_TO_REFINE, pairs_in

MOST_STEPS = 120
MOST_WORK = 1_200_000
"""The search over tie-breaks ends after this many steps × pairs, which is the same on any machine."""


@dataclass(frozen=True)
class _Candidate:
    match: Ints
    factor: Factor
    exchange: Exchange


class Stable:
    """Call it with a `Choice` for the best answer, or with None to learn only whether there is one."""

    def __init__(self, budget: Budget, seed: int) -> None:
        self.budget, self.seed = budget, seed

    def __call__(self, task: Task, choice: Choice | None) -> SearchResult:
        strict = [version for version, market in enumerate(task.markets) if market.longest_tie == 1]
        # A strict version's stable matches all have one size, and all agents agree on the best of them.
        for version in strict:
            alone = task.alone(version)
            match = agent_optimal(alone.base, alone.allowed)
            if not _is_answer(alone, match):
                return SearchResult(NONE, "gale-shapley")
            if len(strict) == len(task.markets) and (alone is task or _is_answer(task, match)):
                outcome = SearchResult(FOUND, "gale-shapley", match, largest=True, best_ranks=alone is task)
                return self._refined(task, choice, replace(outcome, price_bound=1), Fraction(1))
        bound = max(market.longest_tie for market in task.markets)
        outcome, best = self._by_tie_breaks(task, choice, bound)
        if best is None:
            outcome = self._by_search(task, choice, None)
            if outcome.match is None or choice is None:
                return outcome
            best = _rated(task, outcome.match)
        if choice is None:
            return outcome
        if (
            best.factor > bound
            and (within := self._by_search(task, choice, Fraction(bound))).match is not None
        ):
            outcome, best = within, _rated(task, within.match)
        largest = bool(strict) or size(best.match) == most_matched(task)
        return self._refined(task, choice, replace(outcome, largest=largest), best.factor)

    def _by_tie_breaks(
        self, task: Task, choice: Choice | None, bound: int
    ) -> tuple[SearchResult, _Candidate | None]:
        starts = []
        for version in range(len(task.markets)):
            for match, price_bound in TieBreaker(task.alone(version)).starts():
                self.budget.poll()
                if _is_answer(task, match):
                    starts.append((_rated(task, match), price_bound if len(task.markets) == 1 else None))
                if starts and (choice is None or self.budget.spent()) and starts[-1][0].factor <= bound:
                    break
        if not starts:
            return SearchResult(UNDECIDED, "exact-search"), None
        start, price_bound = min(
            starts, key=lambda s: (max(s[0].factor, bound), -size(s[0].match), s[0].factor)
        )
        best = self._climb(task, start, bound) if choice and len(task.markets) == 1 else start
        method = (
            "candidate"
            if len(task.markets) > 1
            else "auction"
            if price_bound and best is start
            else "tie-breaks"
        )
        return SearchResult(FOUND, method, best.match, price_bound=price_bound), best

    def _climb(self, task: Task, start: _Candidate, bound: int) -> _Candidate:
        """Lower the factor. Fewer are matched than at the start only to come within the bound.

        Each step finds the cycles that keep the factor high, moves some of their harmless pairs to the
        front of their ties, and settles again.
        """
        pairs = len(task.base.lists.item)
        steps = min(MOST_STEPS, MOST_WORK // max(pairs, 1) // 4 * 4, pairs)
        if start.factor == 1 or not steps:
            return start
        self.budget.say("tie-breaks", "Trying other ways to break the ties")
        breaker, rng = TieBreaker(task), np.random.default_rng(self.seed % 2**64)
        best = current = start
        priority, culprits = breaker.crowding, _culprits(start)
        with compiled_if(pairs > 150):
            for step in range(1, steps + 1):
                if best.factor == 1 or not len(culprits) or self.budget.spent():
                    break
                trial, held = priority.copy(), task.base.pairs_of(current.match)
                trial[held[held >= 0]] = -2 * step
                trial[culprits[rng.random(len(culprits)) < (1, 0.3, 0.6, 0.3)[(step - 1) % 4]]] = (
                    -2 * step - 1
                )
                match = breaker.pareto_step(breaker.settle(trial))
                if (size(match) < size(start.match) and best.factor <= bound) or not _is_answer(task, match):
                    continue
                if (rated := _rated(task, match)).factor <= current.factor:
                    current, priority, culprits = rated, trial, _culprits(rated)
                    if (rated.factor, -size(match)) < (best.factor, -size(best.match)):
                        best = rated
        return best

    def _by_search(self, task: Task, choice: Choice | None, factor: Fraction | None) -> SearchResult:
        if pairs_in(task) > MOST_PAIRS or self.budget.spent():
            return SearchResult(UNDECIDED, "exact-search", too_large=pairs_in(task) > MOST_PAIRS)
        from solver.search import questions

        if choice is not None:
            aim = f"with a factor of at most {factor}" if factor else "for all the versions"
            self.budget.say("search", f"Searching exactly for a stable matching {aim}")
        answer = questions.find(task, questions.stable(factor), self.budget, None)
        status = FOUND if answer.match is not None else NONE if answer.settled else UNDECIDED
        return SearchResult(status, "exact-search", answer.match)

    def _refined(
        self, task: Task, choice: Choice | None, outcome: SearchResult, factor: Factor
    ) -> SearchResult:
        """The largest and best-ranked stable match with no higher factor, if that is quick to find."""
        if choice is None or outcome.best_ranks or pairs_in(task) > MOST_PAIRS_TO_REFINE:
            return outcome
        if not (choice.wants_ranks or outcome.method == "exact-search") or self.budget.spent():
            return outcome
        from solver.search import questions

        condition = questions.stable(factor if isinstance(factor, Fraction) else None)
        answer = questions.find(task, condition, self.budget, choice.prefer, outcome.match, patient=False)
        assert answer.match is not None
        largest = outcome.largest or size(answer.match) == most_matched(task)
        return replace(outcome, match=answer.match, largest=largest, best_ranks=answer.best_ranks)


def _is_answer(task: Task, match: Ints) -> bool:
    return task.obeyed_by(match) and not any(
        violations(market, match) or len(blocking_pairs(market, match)) for market in task.markets
    )


def _rated(task: Task, match: Ints) -> _Candidate:
    """The match with its worst factor, and its exchange graph in that version."""
    exchanges = (exchange_graph(market, match) for market in task.markets)
    rated = (_Candidate(match, unpopularity_factor(exchange)[0], exchange) for exchange in exchanges)
    return max(rated, key=lambda candidate: candidate.factor)


def _culprits(candidate: _Candidate) -> Ints:
    """The pairs that nobody votes against, on cycles that keep the factor above the next integer down."""
    exchange = candidate.exchange
    target = math.ceil(min(candidate.factor, exchange.nodes)) - 1
    weight = exchange.gain - max(target, 1) * exchange.loss.astype(np.int32)
    arcs = heaviest_cycles(exchange, np.arange(len(weight)), 2 * weight - exchange.loss * (target > 1))
    return exchange.pair[arcs[(exchange.pair[arcs] >= 0) & (exchange.loss[arcs] == 0)]]
