"""A match that is stable in every version, with a low unpopularity factor.

With `place="most"` the size comes first: the answer is a largest stable match, and its factor is against the
rivals that place as many. It may place fewer than an unstable match could.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from solver._compiled.kernel import Ints, compiled_if
from solver.checking.exchange import Exchange, exchange_graph
from solver.checking.feasibility import blocking_pairs, violations
from solver.checking.rivals import Factor, unpopularity_factor
from solver.goals.search_result import FOUND, NONE, UNDECIDED, Choice, SearchResult, most_matched, size
from solver.methods.assignment import ANY, EVEN
from solver.methods.budget import Budget
from solver.methods.gale_shapley import agent_optimal
from solver.methods.task import Task
from solver.methods.ties import TieBreaker, heaviest_cycles
from solver.model.market import PLACE_MOST
from solver.search import MOST_PAIRS, MOST_PAIRS_TO_REFINE, pairs_in

MOST_STEPS = 120
MOST_WORK = 1_200_000
"""The search over tie-breaks ends after this many steps × pairs, which is the same on any machine."""

SHARES_MOVED = (1, 0.3, 0.6, 0.3)
"""The share of the culprits that successive steps move up. Bold and careful steps take turns."""

SHARE_FOR_SIZE = 0.8
"""The share of the time that the search for a largest stable match may use. The rest is for its factor."""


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
        if choice is None or task.place != PLACE_MOST:
            return self._with_low_factor(task, choice)
        with self.budget.share(SHARE_FOR_SIZE):
            largest = self._largest(task)
        if largest.match is None:
            return largest
        outcome = self._with_low_factor(task.placing(size(largest.match)), choice, largest)
        proved = outcome.largest or largest.largest
        return replace(outcome, largest=proved, best_ranks=outcome.best_ranks and proved)

    def _largest(self, task: Task) -> SearchResult:
        """A stable match that places the most, whatever its factor."""
        if _has_one_size(task):
            return replace(self._with_low_factor(task, None), largest=True)
        method, best, most = "promotion" if len(task.markets) == 1 else "candidate", None, most_matched(task)
        for version in range(len(task.markets)):
            for match in TieBreaker(task.alone(version)).large_starts():
                self.budget.poll()
                if (best is None or size(match) > size(best)) and _is_answer(task, match):
                    best = match
                    if size(best) == most:
                        return SearchResult(FOUND, method, best, largest=True)
        searched = self._by_search(task, "that places the most", prefer=ANY, start=best)
        if best is None or (searched.match is not None and size(searched.match) > size(best)):
            return searched
        return SearchResult(FOUND, method, best, largest=searched.largest)

    def _with_low_factor(
        self, task: Task, choice: Choice | None, known: SearchResult | None = None
    ) -> SearchResult:
        """`known` has an answer to fall back on."""
        if (outcome := _by_gale_shapley(task, choice)) is not None:
            if outcome.match is None or choice is None or outcome.best_ranks:
                return outcome
            factor = Fraction(1) if outcome.price_bound else _rated(task, outcome.match).factor
            return self._refined(task, choice, outcome, factor)
        bound = max(market.longest_tie for market in task.markets)
        outcome, best = self._by_tie_breaks(task, choice, bound, known)
        if best is None:
            outcome = self._by_search(task, "for all the versions" if choice else None)
            if outcome.match is None or choice is None:
                return outcome
            best = _rated(task, outcome.match)
        if choice is None:
            return outcome
        if best.factor > bound:
            within = self._by_search(task, f"with a factor of at most {bound}", factor=Fraction(bound))
            if within.match is not None:
                outcome, best = within, _rated(task, within.match)
        largest = _has_one_size(task) or size(best.match) == most_matched(task)
        return self._refined(task, choice, replace(outcome, largest=largest), best.factor)

    def _by_tie_breaks(
        self, task: Task, choice: Choice | None, bound: int, known: SearchResult | None
    ) -> tuple[SearchResult, _Candidate | None]:
        starts = list(self._starts(task, choice, bound))
        if known is not None and known.match is not None:
            starts.append((replace(known, largest=False), _rated(task, known.match)))
        if not starts:
            return SearchResult(UNDECIDED, "exact-search"), None
        # Within the bound the larger match is the better, and above it the lower factor.
        outcome, start = min(starts, key=lambda s: (max(s[1].factor, bound), -size(s[1].match), s[1].factor))
        best = self._climb(task, start, bound) if choice and len(task.markets) == 1 else start
        return (outcome if best is start else replace(outcome, method="tie-breaks", match=best.match)), best

    def _starts(
        self, task: Task, choice: Choice | None, bound: int
    ) -> Iterator[tuple[SearchResult, _Candidate]]:
        """Those of each version's own stable matches that answer the whole task."""
        latest = None
        for version in range(len(task.markets)):
            for match, price_bound in TieBreaker(task.alone(version)).starts():
                self.budget.poll()
                if _is_answer(task, match):
                    latest = _rated(task, match)
                    if len(task.markets) > 1:
                        yield SearchResult(FOUND, "candidate", match), latest
                    else:
                        method = "auction" if price_bound else "tie-breaks"
                        yield SearchResult(FOUND, method, match, price_bound=price_bound), latest
                if latest and (choice is None or self.budget.spent()) and latest.factor <= bound:
                    break

    def _climb(self, task: Task, start: _Candidate, bound: int) -> _Candidate:
        """Lower the factor. Fewer are matched than at the start only to come within the bound.

        Each step finds the cycles that keep the factor high, moves some of their harmless pairs to the
        front of their ties, and settles again.
        """
        pairs = len(task.base.lists.item)
        steps = min(MOST_STEPS, MOST_WORK // max(pairs, 1) // len(SHARES_MOVED) * len(SHARES_MOVED), pairs)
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
                # The pairs in use go before all that earlier steps moved up, so that the match changes only
                # near the culprits, which go before them in turn.
                trial, held = priority.copy(), task.base.pairs_of(current.match)
                trial[held[held >= 0]] = -2 * step
                moved = rng.random(len(culprits)) < SHARES_MOVED[(step - 1) % len(SHARES_MOVED)]
                trial[culprits[moved]] = -2 * step - 1
                match = breaker.pareto_step(breaker.settle(trial))
                if (size(match) < size(start.match) and best.factor <= bound) or not _is_answer(task, match):
                    continue
                if (rated := _rated(task, match)).factor <= current.factor:
                    current, priority, culprits = rated, trial, _culprits(rated)
                    if (rated.factor, -size(match)) < (best.factor, -size(best.match)):
                        best = rated
        return best

    def _by_search(
        self,
        task: Task,
        aim: str | None,
        *,
        factor: Fraction | None = None,
        prefer: str | None = None,
        start: Ints | None = None,
    ) -> SearchResult:
        """Exact search, announced with its `aim` if it has one. With `prefer`, it goes on to the largest."""
        if pairs_in(task) > MOST_PAIRS or self.budget.spent():
            return SearchResult(UNDECIDED, "exact-search", too_large=pairs_in(task) > MOST_PAIRS)
        from solver.search import questions

        if aim is not None:
            self.budget.say("search", f"Searching exactly for a stable allocation {aim}")
        # With supervisors no bound on the factor is known, so a long search for one would often be in vain.
        patient = factor is None or not any(market.supervised for market in task.markets)
        answer = questions.find(task, questions.stable(factor), self.budget, prefer, start, patient=patient)
        status = FOUND if answer.match is not None else NONE if answer.settled else UNDECIDED
        return SearchResult(status, "exact-search", answer.match, largest=status == FOUND and answer.settled)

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


def _has_one_size(task: Task) -> bool:
    """Whether some version is strict, for then all its stable matches place the same agents."""
    return any(market.longest_tie == 1 for market in task.markets)


def _by_gale_shapley(task: Task, choice: Choice | None) -> SearchResult | None:
    """What the strict versions settle. In each, all agents agree on the best of the stable matches."""
    strict = [task.alone(version) for version, market in enumerate(task.markets) if market.longest_tie == 1]
    # On strict lists a stable match is popular, unless a supervisor's total binds.
    price_bound = None if any(market.supervised for market in task.markets) else 1
    for alone in strict:
        match = agent_optimal(alone.base, alone.allowed)
        if not _is_answer(alone, match):
            if not alone.base.supervised:
                return SearchResult(NONE, "gale-shapley")
        elif len(strict) == len(task.markets) and (alone is task or _is_answer(task, match)):
            method = "student-project" if alone.base.supervised else "gale-shapley"
            # A job has one load in all the stable matches, unless its supervisor can spread agents otherwise.
            best = alone is task and not (alone.base.supervised and choice and choice.prefer == EVEN)
            return SearchResult(FOUND, method, match, largest=True, best_ranks=best, price_bound=price_bound)
    return None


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
    # A cycle has a positive weight if its ratio is above the target. For a target above 1 the ratio must be
    # above it by a half, so that the cycles which are only a little too high do not hide the worst.
    target = math.ceil(min(candidate.factor, exchange.nodes)) - 1
    weight = exchange.gain - max(target, 1) * exchange.loss.astype(np.int32)
    arcs = heaviest_cycles(exchange, np.arange(len(weight)), 2 * weight - exchange.loss * (target > 1))
    return exchange.pair[arcs[(exchange.pair[arcs] >= 0) & (exchange.loss[arcs] == 0)]]
