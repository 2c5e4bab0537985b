"""The match whose worst margin over the versions is least, for when none is popular.

Each search below proposes prices or matches, and `offer` keeps the best by its true margin. Effort is
counted in steps and not in seconds, so that a search which stalls ends at the same answer on any machine.
"""

import math
from collections.abc import Callable, Sequence
from itertools import count

import numpy as np

from solver._compiled.kernel import Ints, compiled_if
from solver.checking.exchange import exchange_graph
from solver.checking.feasibility import violations
from solver.checking.rivals import BestRival, best_rival
from solver.goals.proposals import fallback_starts
from solver.goals.search_result import Choice, matches_all, size
from solver.methods.annealing import Annealing
from solver.methods.assignment import Assignment, Obstacle
from solver.methods.budget import Budget
from solver.methods.levels import Admission
from solver.methods.price_ranges import PriceRanges
from solver.methods.prices import Prices, Pricing, prices_by_round
from solver.methods.rival_moves import RivalMoves
from solver.methods.task import Task
from solver.model.market import Market
from solver.search import MOST_PAIRS, MOST_PAIRS_TO_REFINE, pairs_in

TINY = 100
"""Up to this many pairs, compiling takes longer than exact search does."""
INTERPRETED_STEPS = 15
STEPS_FOR_SIZE = 8
PATIENCE = 500
"""Local search ends after this many steps without a gain, and sooner where steps are long."""
PATIENT_WORK = 3_000_000
WORK_BEFORE_ANNEALING = 100_000
"""Local search hands over after this many steps times pairs, counting `STEP_OVERHEAD` more for each step."""
STEP_OVERHEAD = 500
STALLED_WORK = 110_000_000
FEWEST_RUNS, STALLED_RUNS = 2, 40
"""Annealing has stalled after `STALLED_WORK` without a gain, if that takes between these numbers of runs."""
FEW_PLACES = 24
MOST_PRICE_SETS = 600
"""With `FEW_PLACES`, a lower bound comes from splitting ranges of prices this often."""
CORE_WORK = 0.08
"""With more, it comes from so many of CP-SAT's deterministic seconds."""
MOST_PAIRS_FOR_CORES = 800
"""On more pairs so little work proves nothing, and waits for a longer search."""
SHORT_WORK, BRIEF_WORK = 1.0, 0.1
"""Deterministic seconds of exact search before it has stalled. Where jobs rank, each takes far longer."""
LONGER = 8
"""How many times more work each step may do when the time is to be used in full."""

Rated = tuple[Ints, list[BestRival]]
"""A match that is feasible in every version, and its best rival in each."""


class LeastUnpopular:
    """The best `match` so far, its `margin` and a proved `lower_bound`, for a task whose rules are settled.

    `watch` is called often once there is a match, so that the caller can show how things stand. `feasible`
    is a match that keeps all the rules, where the empty one does not.
    """

    def __init__(
        self,
        task: Task,
        budget: Budget,
        lower_bound: int,
        watch: Callable[[], None],
        feasible: Ints | None = None,
    ) -> None:
        self.task, self.budget, self.lower_bound, self.watch = task, budget, lower_bound, watch
        self.match = np.full(len(task.base.agents), -1, np.int32) if feasible is None else feasible
        self.margin: float = math.inf
        self.method = "local-search"
        self.rivals: list[BestRival] = []
        self._proved_largest = False
        self._pairs = pairs_in(task)
        self._few_places = task.tree.out <= FEW_PLACES
        self._can_anneal = TINY < self._pairs <= MOST_PAIRS and task.same_groups

    @property
    def settled(self) -> bool:
        """Whether the margin is proved least."""
        return self.margin <= self.lower_bound

    @property
    def largest(self) -> bool:
        """Whether it is proved that no match with so small a margin is larger."""
        return self._proved_largest or matches_all(self.task, self.match)

    def run(
        self, own_levels: Callable[[Market], Admission], prefer: str, seed: int, *, in_full: bool = True
    ) -> None:
        """Offer a first match whatever the time, then improve it until it is proved least.

        Args:
            own_levels: Gives a version's least levels.
            prefer: How to choose by rank among the matches that the best prices allow.
            seed: For the random steps.
            in_full: Whether to go on until the time is up, and not stop once the search has stalled.
        """
        rng = np.random.default_rng(seed % 2**64)
        if self.task.base.two_sided:
            self._where_jobs_rank(rng, in_full=in_full)
            return
        pricing = Pricing(self.task)
        levels = [Prices.of_levels(market, own_levels(market).levels) for market in self.task.markets]
        self.offer(pricing.best_match(levels, prefer=prefer))
        with self.budget.share(0.9):
            self._until_stalled(pricing, rng)
            if in_full:
                self._until_time_is_up(pricing, rng)
        if not self.budget.spent():
            self.offer(pricing.best_match(pricing.duals(self.rivals), prefer=prefer), on_a_tie=True)

    def refine(self, choice: Choice) -> None:
        """If the caller insisted on a `choice`, seek the largest and best of the matches of this margin."""
        if not choice.insisted or self._pairs > MOST_PAIRS_TO_REFINE or self.budget.spent():
            return
        from solver.search import questions

        self.budget.say("fallback", "Searching exactly for a better allocation with that margin")
        condition = questions.within(int(self.margin))
        answer = questions.find(self.task, condition, self.budget, choice.prefer, self.match)
        assert answer.match is not None
        self.offer(
            answer.match, "exact-search" if (answer.match != self.match).any() else None, on_a_tie=True
        )
        self._proved_largest = answer.settled

    def offer(self, match: Ints, method: str | None = None, *, on_a_tie: bool = False) -> Rated:
        """Keep a `match` that obeys the pins and bans if it is better, or as good and larger.

        `method` names what found it. `on_a_tie` keeps one that is just as good, too.
        """
        match, rivals = self._rate(match)
        standing, to_beat = (_worst(rivals), -size(match)), (self.margin, -size(self.match))
        if standing < to_beat or (on_a_tie and standing == to_beat):
            self.match, self.margin, self.rivals = match, _worst(rivals), rivals
            self.method = method or self.method
            self.watch()
        return match, rivals

    def offer_nearest(self, match: Ints) -> None:
        """Offer any `match`, changed as little as the pins and bans need."""
        self.offer(match if self.task.obeyed_by(match) else _nearest(self.task, match))

    def _rate(self, match: Ints) -> Rated:
        if not self._is_feasible(match):
            match = _within_every_group(self.task, _nearest(self.task, match))
            match = match if self._is_feasible(match) else self.match
        return match, [best_rival(exchange_graph(market, match)) for market in self.task.markets]

    def _is_feasible(self, match: Ints) -> bool:
        return not any(violations(market, match) for market in self.task.markets)

    def _over(self) -> bool:
        self.watch()
        return self.settled or self.budget.spent()

    def _where_jobs_rank(self, rng: np.random.Generator, *, in_full: bool) -> None:
        for match in fallback_starts(self.task):
            self.offer_nearest(match)
            if self._over():
                return
        if self._pairs <= TINY:
            self._exact_search(None if in_full else BRIEF_WORK)
        if self._pairs > MOST_PAIRS:
            return
        with self.budget.share(0.5 if in_full else 1):
            self._follow_rivals(rng, 1)
        if in_full:
            with self.budget.share(0.5):
                self._exact_search()
            while self.budget.remaining < math.inf and not self._over():
                self._follow_rivals(rng, LONGER)

    def _follow_rivals(self, rng: np.random.Generator, effort: int) -> None:
        """Walk towards the strongest rival a few agents at a time, seldom taking a step that loses."""
        if self._over():
            return
        self.budget.say("fallback", "Looking for a less unpopular allocation")
        moves, patience = RivalMoves(self.task, rng), effort * min(PATIENCE, PATIENT_WORK // self._pairs + 3)
        match, rivals, idle = self.match, self.rivals, 0
        with compiled_if(True):
            while idle < patience and not self._over():
                before, strongest = self.margin, max(rivals, key=lambda rival: rival.margin).match
                trial, trial_rivals = self.offer(moves.towards(match, strongest))
                if _worst(trial_rivals) <= max(_worst(rivals), self.margin + (idle % 50 == 49)):
                    match, rivals = trial, trial_rivals
                idle = 0 if self.margin < before else idle + 1

    def _until_stalled(self, pricing: Pricing, rng: np.random.Generator) -> None:
        with self.budget.share(0.5 if self._pairs <= MOST_PAIRS else 1):
            self._local_search(pricing, rng)
            self._from_each_round(pricing)
        # With few places the bound is likely to settle the matter, and leave nothing to anneal for.
        if self._few_places:
            self._lift_bound(1)
        self._anneal(pricing, rng, 1)
        if not self._few_places and self._pairs <= MOST_PAIRS_FOR_CORES:
            self._lift_bound(1)
        if len(self.task.markets) > 1 or self._pairs <= TINY:
            self._exact_search(None if self._pairs <= TINY else SHORT_WORK)

    def _until_time_is_up(self, pricing: Pricing, rng: np.random.Generator) -> None:
        with self.budget.share(0.3):
            self._anneal(pricing, rng, LONGER)
        with self.budget.share(0.5):
            self._lift_bound(LONGER**2)
        with self.budget.share(0.5):
            self._exact_search()
        while self.budget.remaining < math.inf and not self._over():
            if self._can_anneal:
                self._anneal(pricing, rng, LONGER)
            else:
                self._local_search(pricing, rng)

    def _local_search(self, pricing: Pricing, rng: np.random.Generator) -> None:
        """Alternate between the best match for the prices and the best prices for the match.

        When that stalls, move a few prices near those who would vote against the match, or take the
        prices of the rival that beats it.
        """
        if self.margin == 0 or self.budget.spent():
            return
        self.budget.say("fallback", "Looking for a less unpopular allocation")
        pairs = max(self._pairs, 1)
        patience = max(min(PATIENCE, PATIENT_WORK // pairs, pairs**2 // 50), 3)
        # The steps by one are made for votes of one and few levels. Under rules, annealing does better.
        work = 0 if self.task.has_rules else WORK_BEFORE_ANNEALING
        hand_over = work // (pairs + STEP_OVERHEAD) if self._can_anneal else math.inf
        match, rivals, idle = self.match, self.rivals, 0
        for step in count():
            # Once the margin is least, a few more steps may still match more people.
            enough = min(patience, STEPS_FOR_SIZE) if self._over() else 2 if step > hand_over else patience
            if idle >= enough or self.budget.spent():
                return
            before, strongest = self.margin, max(rivals, key=lambda rival: rival.margin).match
            with compiled_if(step > INTERPRETED_STEPS * (pairs < 5 * TINY) and pairs > TINY):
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

    def _from_each_round(self, pricing: Pricing) -> None:
        """Alternate from the levels of the level method's rounds, for as long as that gains."""
        for prices in () if self._over() else prices_by_round(self.task):
            last = math.inf
            while not self._over():
                _, rivals = self.offer(pricing.best_match(prices))
                if _worst(rivals) >= last:
                    break
                last, prices = _worst(rivals), pricing.duals(rivals)

    def _anneal(self, pricing: Pricing, rng: np.random.Generator, effort: int) -> None:
        if not self._can_anneal or self._over():
            return
        annealing, idle_runs, enough_work = Annealing(self.task, self.match, rng), 0, effort * STALLED_WORK
        annealing.start_from(pricing.duals(self.rivals))
        while idle_runs < (effort * STALLED_RUNS if annealing.work < enough_work else FEWEST_RUNS):
            before = self.margin
            for reached, prices in annealing.run():
                if reached < self.margin:
                    self.offer(pricing.best_match(prices))
                if self._over():
                    return
            # A match's own best prices may differ in many levels at once, which no single step can do.
            _, rivals = self.offer(pricing.best_match(prices))
            if _worst(rivals) > self.margin + self.task.base.weight.max():
                annealing.start_from(pricing.duals(self.rivals))
            elif _worst(rivals) < reached or idle_runs % 2:
                annealing.start_from(pricing.duals(rivals))
            idle_runs += 1
            if self.margin < before:
                idle_runs, enough_work = 0, annealing.work + effort * STALLED_WORK

    def _lift_bound(self, effort: int) -> None:
        """Bound the version that is worst at present, taken alone. With no other, that may find the least."""
        if self.lower_bound == 0 or self._pairs > MOST_PAIRS or self._over():
            return
        self.budget.say("fallback", "Looking for a proof that no margin is smaller")
        alone = self.task.alone(int(np.argmax([rival.margin for rival in self.rivals])))
        if self._few_places:
            self._split_ranges(alone, effort * MOST_PRICE_SETS)
            return
        from solver.search.regrets import least_regret

        result = least_regret(alone, self.budget, int(self.margin), effort * CORE_WORK)
        if result.match is not None:
            self.offer(result.match)
        self._raise_bound(result.bound, "exact-search")

    def _split_ranges(self, alone: Task, most: int) -> None:
        with compiled_if(self._pairs > TINY):
            ranges = PriceRanges(alone, self.match)
            for _ in range(most):
                self._raise_bound(ranges.bound, "enumeration")
                if self._over():
                    return
                if (prices := ranges.split()) is not None:
                    if (match := Pricing(alone).match_below(prices, self.margin)) is not None:
                        self.offer(match, "enumeration")
                    return

    def _exact_search(self, work: float | None = None) -> None:
        if self._pairs > MOST_PAIRS or self._over():
            return
        from solver.search.questions import lower_margin

        def found(match: Ints, bound: float) -> None:
            self._raise_bound(bound)
            self.offer(match, "exact-search")

        self.budget.say("fallback", "Searching exactly for the least unpopular allocation")
        between = self.lower_bound, int(self.margin)
        result = lower_margin(self.task, self.budget, self.match, between, found, work)
        self._raise_bound(result.bound)
        if result.proved:
            self.method = "exact-search"

    def _raise_bound(self, bound: float, method: str | None = None) -> None:
        """Take a proved `bound`. The `method` that proves the margin least gets the credit."""
        if self.lower_bound < bound <= self.margin:
            self.lower_bound = math.ceil(bound - 1e-6)
            if method and self.settled:
                self.method = method


def _worst(rivals: Sequence[BestRival]) -> int:
    return max(rival.margin for rival in rivals)


def _nearest(task: Task, match: Ints) -> Ints:
    """A match that obeys the task and keeps as much of this one as it can."""
    assignment = Assignment.allowed_by(task)
    moved = (assignment.job != match[assignment.agent]).astype(np.int32)
    nearest = assignment.best([moved * (match[assignment.agent] >= 0), assignment.unmatched])
    assert not isinstance(nearest, Obstacle)
    return nearest


def _within_every_group(task: Task, match: Ints) -> Ints:
    """Where versions group jobs differently, unmatch the unpinned agents that overfill a group."""
    for market in () if task.same_groups else task.markets:
        match = match.copy()
        for group in np.flatnonzero(market.group_totals(market.loads(match)) > market.group_capacity):
            inside = np.flatnonzero((match >= 0) & (market.group_of[match] == group))
            pinned_first = inside[np.argsort(task.may_be_unmatched[inside], kind="stable")]
            match[pinned_first[market.group_capacity[group] :]] = -1
    return match
