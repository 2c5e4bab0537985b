"""The match whose worst margin over the versions is least, for when none is popular."""

import math
from collections.abc import Callable, Sequence
from itertools import count, product

import numpy as np

from solver._compiled.kernel import Ints, compiled_if
from solver.checking.exchange import exchange_graph
from solver.checking.feasibility import violations
from solver.checking.rivals import BestRival, best_rival
from solver.goals.proposals import fallback_starts
from solver.goals.search_result import Choice, matches_all, size
from solver.methods.assignment import Assignment, Obstacle
from solver.methods.budget import Budget
from solver.methods.levels import Admission
from solver.methods.prices import Prices, Pricing
from solver.methods.task import Task
from solver.model.market import Market
from solver.search import MOST_PAIRS, MOST_PAIRS_TO_REFINE, pairs_in

INTERPRETED_STEPS = 15
STEPS_FOR_SIZE = 8
PATIENCE = 500
"""Local search ends after this many steps without a gain, and sooner where steps are long."""
PATIENT_WORK = 3_000_000
MOST_PRICE_SETS = 20_000

Rated = tuple[Ints, list[BestRival]]
"""A match that is feasible in every version, and its best rival in each."""


class LeastUnpopular:
    """The best `match` so far, its `margin` and a proved `lower_bound`, for rules that can be kept.

    `watch` is called often once there is a match, so that the caller can show how things stand.
    """

    def __init__(self, task: Task, budget: Budget, lower_bound: int, watch: Callable[[], None]) -> None:
        self.task, self.budget, self.lower_bound, self.watch = task, budget, lower_bound, watch
        self.match = np.full(len(task.base.agents), -1, np.int32)
        self.margin: float = math.inf
        self.method = "local-search"
        self.rivals: list[BestRival] = []
        self._proved_largest = False

    @property
    def settled(self) -> bool:
        return self.margin <= self.lower_bound

    @property
    def largest(self) -> bool:
        """Whether it is proved that no match with so small a margin is larger."""
        return self._proved_largest or matches_all(self.task, self.match)

    def run(self, own_levels: Callable[[Market], Admission], prefer: str, seed: int) -> None:
        """Offer a first match whatever the time, then improve it until it is proved least or time is up."""
        if self.task.base.two_sided:
            for match in fallback_starts(self.task):
                self.offer(match if self.task.obeyed_by(match) else _nearest(self.task, match))
                if self._over():
                    break
            self._exact_search()
            return
        pricing = Pricing(self.task)
        levels = [Prices.of_levels(market, own_levels(market).levels) for market in self.task.markets]
        self.offer(pricing.best_match(levels, prefer=prefer))
        with self.budget.share(0.9):
            with self.budget.share(0.5 if pairs_in(self.task) <= MOST_PAIRS else 1):
                self._local_search(pricing, np.random.default_rng(seed % 2**64))
            self._enumerate(pricing)
            self._exact_search()
        if not self.budget.spent():
            self.offer(pricing.best_match(pricing.duals(self.rivals), prefer=prefer), on_a_tie=True)

    def refine(self, choice: Choice) -> None:
        """If the caller asked for a choice, search the matches of this margin for the largest and best."""
        if not choice.insisted or pairs_in(self.task) > MOST_PAIRS_TO_REFINE or self.budget.spent():
            return
        from solver.search import questions

        self.budget.say("fallback", "Searching exactly for a better matching with that margin")
        condition = questions.within(int(self.margin))
        answer = questions.find(self.task, condition, self.budget, choice.prefer, self.match)
        assert answer.match is not None
        self.offer(
            answer.match, "exact-search" if (answer.match != self.match).any() else None, on_a_tie=True
        )
        self._proved_largest = answer.settled

    def _rate(self, match: Ints) -> Rated:
        if any(violations(market, match) for market in self.task.markets):
            match = self._made_feasible(_nearest(self.task, match))
        return match, [best_rival(exchange_graph(market, match)) for market in self.task.markets]

    def offer(self, match: Ints, method: str | None = None, *, on_a_tie: bool = False) -> Rated:
        """Keep a match that obeys the rules if it is better, or as good and larger."""
        match, rivals = self._rate(match)
        standing, to_beat = (_worst(rivals), -size(match)), (self.margin, -size(self.match))
        if standing < to_beat or (on_a_tie and standing == to_beat):
            self.match, self.margin, self.rivals = match, _worst(rivals), rivals
            self.method = method or self.method
            self.watch()
        return match, rivals

    def _over(self) -> bool:
        self.watch()
        return self.settled or self.budget.spent()

    def _made_feasible(self, match: Ints) -> Ints:
        """Where versions group jobs differently, unmatch the unpinned agents that overfill a group."""
        for market in () if self.task.same_groups else self.task.markets:
            match = match.copy()
            for group in np.flatnonzero(market.group_totals(market.loads(match)) > market.group_capacity):
                inside = np.flatnonzero((match >= 0) & (market.group_of[match] == group))
                pinned_first = inside[np.argsort(self.task.may_be_unmatched[inside], kind="stable")]
                match[pinned_first[market.group_capacity[group] :]] = -1
        return match

    def _local_search(self, pricing: Pricing, rng: np.random.Generator) -> None:
        """Alternate between the best match for the prices and the best prices for the match.

        When that stalls, move a few prices near those who would vote against the match, or take the
        prices of the rival that beats it.
        """
        if self.margin == 0 or self.budget.spent():
            return
        self.budget.say("fallback", "Looking for a less unpopular matching")
        pairs = pairs_in(self.task)
        patience = max(min(PATIENCE, PATIENT_WORK // pairs, pairs**2 // 50), 3)
        match, rivals, idle = self.match, self.rivals, 0
        for step in count():
            # Once the margin is least, a few more steps may still match more people.
            if idle >= (min(patience, STEPS_FOR_SIZE) if self._over() else patience) or self.budget.spent():
                return
            before, strongest = self.margin, max(rivals, key=lambda rival: rival.margin).match
            with compiled_if(step > INTERPRETED_STEPS and pairs > 100):
                prices = pricing.duals(self._rate(strongest)[1] if idle and rng.random() < 0.3 else rivals)
                if idle and rng.random() < 0.8:
                    prices = pricing.kicked(prices, np.flatnonzero(strongest != match), rng)
                weights = [1 + (rival.margin == _worst(rivals)) * int(rng.integers(3)) for rival in rivals]
                trial, trial_rivals = self.offer(pricing.best_match(prices, weights, rng=rng))
                if idle and not self._over():
                    descent = pricing.best_match(pricing.duals(trial_rivals), weights, rng=rng)
                    trial, trial_rivals = self.offer(descent)
            if _worst(trial_rivals) <= max(_worst(rivals), self.margin + (idle % 25 == 24)):
                match, rivals = trial, trial_rivals
            idle = 0 if self.margin < before else idle + 1

    def _enumerate(self, pricing: Pricing) -> None:
        """With one version and few jobs, try all prices: the least total is the least margin."""
        market = self.task.base
        places, values = len(market.jobs) + len(market.groups), market.top + 2
        if len(self.task.markets) > 1 or places > 20 or values**places > MOST_PRICE_SETS or self._over():
            return
        self.budget.say("fallback", "Trying every set of prices, to prove the least margin")
        with compiled_if(values**places * pairs_in(self.task) > 20_000):
            for digits in product(range(values), repeat=places):
                if self._over():
                    return
                prices = Prices(*np.split(np.array(digits), [len(market.jobs)]))
                if (match := pricing.match_below(prices, self.margin)) is not None:
                    self.offer(match)
        self.lower_bound, self.method = int(self.margin), "enumeration"

    def _exact_search(self) -> None:
        if pairs_in(self.task) > MOST_PAIRS or self._over():
            return
        from solver.search.questions import lower_margin

        def found(match: Ints, bound: float) -> None:
            self._raise_bound(bound)
            self.offer(match, "exact-search")

        self.budget.say("fallback", "Searching exactly for the least unpopular matching")
        result = lower_margin(self.task, self.budget, self.match, (self.lower_bound, int(self.margin)), found)
        self._raise_bound(result.bound)
        if result.proved:
            self.method = "exact-search"

    def _raise_bound(self, bound: float) -> None:
        if self.lower_bound < bound <= self.margin:
            self.lower_bound = math.ceil(bound - 1e-6)


def _worst(rivals: Sequence[BestRival]) -> int:
    return max(rival.margin for rival in rivals)


def _nearest(task: Task, match: Ints) -> Ints:
    """A match that obeys the task and keeps as much of this one as it can."""
    assignment = Assignment.allowed_by(task)
    moved = (assignment.job != match[assignment.agent]).astype(np.int32)
    nearest = assignment.best([moved * (match[assignment.agent] >= 0), assignment.unmatched])
    assert not isinstance(nearest, Obstacle)
    return nearest
