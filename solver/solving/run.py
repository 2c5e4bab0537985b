"""One call of `solve`: settling the rules, and turning outcomes into checked solutions."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from solver._compiled.kernel import Ints
from solver.checking.leftovers import leftovers_fit
from solver.errors import CheckFailed
from solver.goals.feasible import Feasible, closed_in, most_placed, settle
from solver.goals.minimal_conflict import Goal, MinimalConflict, pins_only
from solver.goals.search_result import NONE, UNDECIDED, Choice, SearchResult, size
from solver.methods.budget import Budget
from solver.methods.leftovers import seat_leftovers
from solver.methods.task import Task
from solver.model.market import PLACE_ANY, PLACE_MOST
from solver.solving.broken_rules import describe_broken
from solver.solving.reasons import describe
from solver.solving.solution import Checked, Progress, Solution


@dataclass
class Run:
    """One call of `solve`. Once the rules are settled, `task` has the jobs that run and the number to place.

    `given` keeps the task as it came, and `settlement` the match from which that was settled.
    """

    task: Task
    goal: str
    choice: Choice
    seed: int | str
    names: Sequence[str]
    budget: Budget
    progress: Callable[[Progress], None] | None
    leftovers: bool
    given: Task = field(init=False)
    settlement: SearchResult | None = None

    def __post_init__(self) -> None:
        self.given = self.task

    def settle_rules(self) -> Solution | None:
        """Settle which jobs run and how many must be placed, or say why the rules cannot all hold."""
        if self.task.rules and (outcome := pins_only(self.task)).status == NONE:
            self.settlement = outcome
            return self.refusal(outcome, pins_only)
        if not self.task.has_rules and self.task.place == PLACE_ANY:
            return None
        feasible = Feasible(self.budget)
        with self.budget.share(0.5):
            self.settlement = outcome = feasible(self.task, Choice())
        if outcome.status == UNDECIDED:
            return self.refusal(outcome)
        if outcome.match is None:
            conflict = MinimalConflict(self.task, outcome)
            conflict.narrow(feasible, self.budget)
            reason = describe_broken(conflict, self.task, self.goal, self.names, leftovers=self.leftovers)
            return replace(self.solution(outcome), reason=reason)
        # A largest stable matching may place fewer than the most, so that goal has no number to meet.
        self.task = settle(self.task, outcome.match, self.task.place == PLACE_MOST and self.goal != "stable")
        return None

    def solution(self, outcome: SearchResult) -> Solution:
        """The solution for `outcome`, with what was settled and no answer yet."""
        if self.settlement is None:
            self.settlement = most_placed(self.task, outcome.match)
        settled, may_close = self.settlement, any(market.may_close.any() for market in self.given.markets)
        return Solution(
            self.goal,
            self.task.base.model,
            self.seed,
            self.choice.prefer,
            outcome,
            self.budget.cut,
            place=self.task.place,
            most=size(settled.match) if settled.match is not None and settled.largest else None,
            closed=self._closed(settled.match),
            closed_proved=settled.best_ranks if may_close and settled.match is not None else None,
        )

    def _closed(self, match: Ints | None) -> list[str]:
        jobs = self.given.base.jobs
        return [] if match is None else jobs.take(jobs.in_order(np.flatnonzero(closed_in(self.given, match))))

    def success(self, outcome: SearchResult, claim: str | None = None) -> Solution:
        """The solution whose answer is the match of `outcome`, checked for the `claim` or else the goal."""
        self.budget.say("check", "Checking the answer")
        checked = Checked.of(self.given, outcome, claim or self.goal)
        solution = replace(
            self.solution(outcome), answer=checked, popular_against_all=checked.popular_against_all()
        )
        if size(checked.match) < self.task.base.least_placed:
            raise CheckFailed(f"The answer of the method {outcome.method!r} places too few.")
        return self.showing(solution, checked)

    def showing(self, solution: Solution, checked: Checked) -> Solution:
        """The `solution` with what follows from the `checked` match: the closed jobs, and the leftovers."""
        solution = replace(solution, closed=self._closed(checked.match))
        return replace(solution, leftovers=self.leftovers_of(checked.match))

    def leftovers_of(self, match: Ints) -> dict[str, str]:
        """The checked free seats for those whom `match` leaves out, if the caller asked for them."""
        if not self.leftovers:
            return {}
        extra = seat_leftovers(self.given, match)
        whole = np.maximum(match, extra)
        if not self.given.obeyed_by(whole) or not all(
            leftovers_fit(m, match, extra) for m in self.given.markets
        ):
            raise CheckFailed("The leftovers break a rule.")
        return self.given.base.decode(extra)

    def refusal(self, outcome: SearchResult, pursue: Goal | None = None) -> Solution:
        """The solution with the reason for `outcome`, narrowed by asking `pursue` about parts of the task."""
        conflict = MinimalConflict(self.task, outcome)
        if outcome.status == NONE and pursue is not None:
            if self.progress and (self.task.rules or len(self.task.markets) > 1):
                self.show(self.refusal(outcome), "reason", "There is none. Finding out why")
            conflict.narrow(pursue, self.budget)
        solution = self.solution(outcome)
        reason = describe(
            conflict.task,
            conflict.outcome,
            self.goal,
            self.task.markets,
            self.names,
            closed=solution.closed,
            out_of_time=self.budget.cut,
        )
        return replace(solution, reason=reason)

    def show(self, interim: Solution, stage: str, message: str) -> None:
        """Tell the caller of the `interim` solution, with a `stage` and a `message`."""
        if self.progress is not None:
            self.progress(Progress(stage, message, interim))
