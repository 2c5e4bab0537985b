"""`solve`: from versions and options to a checked solution.

>>> from solver import Instance
>>> lists = [{"Ada": ada, "Ben": ["Robot"]} for ada in (["Robot", "Bridge"], ["Bridge", "Robot"])]
>>> solve([Instance.from_dict({"model": "one-sided", "agents": agents}) for agents in lists]).matching
{'Ada': 'Bridge', 'Ben': 'Robot'}
"""

import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from numbers import Integral, Real

import numpy as np

from solver._compiled.kernel import Ints
from solver.checking.leftovers import leftovers_fit
from solver.errors import CheckFailed, InputError, Problem
from solver.goals.feasible import Feasible, closed_in, most_placed, settle
from solver.goals.least_unpopular import LeastUnpopular
from solver.goals.minimal_conflict import Goal, MinimalConflict, pins_only
from solver.goals.popular import Popular
from solver.goals.search_result import FOUND, NONE, UNDECIDED, Choice, SearchResult, size
from solver.goals.stable import Stable
from solver.methods.assignment import PREFERENCES, TOTAL_RANK
from solver.methods.budget import Budget
from solver.methods.leftovers import seat_leftovers
from solver.methods.task import Rule, Task
from solver.model.instance import Instance
from solver.model.market import PLACE_ANY, PLACE_MOST, PLACE_OPTIONS, Market, align
from solver.solving.broken_rules import describe_broken
from solver.solving.reasons import describe
from solver.solving.solution import Checked, Fallback, Progress, Solution

GOALS = ("popular", "stable")
INTERIM_SECONDS = 1.0


def solve(
    versions: Instance | Sequence[Instance],
    goal: str = "popular",
    time_limit: float | None = 10,
    *,
    fallback: bool = True,
    pins: Mapping[str, str | None] | None = None,
    bans: Iterable[Sequence[str]] | None = None,
    seed: int = 0,
    prefer: str | None = None,
    names: Sequence[str] | None = None,
    progress: Callable[[Progress], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
    place: str = PLACE_ANY,
    leftovers: bool = False,
    stopped: Callable[[], bool] | None = None,
) -> Solution:
    """Find a matching that is popular, or stable with a low factor, in every version.

    Args:
        versions: One instance or several. Their rules bind the answer and its rivals alike.
        goal: One of `GOALS`.
        time_limit: Seconds for the searches, or None. The polynomial methods and the check always finish.
        fallback: Whether to look for the least unpopular matching when no popular one is found.
        pins: The job that each of these agents must get, or None for none. They bind the answer alone.
        bans: Pairs of an agent and a job that the answer must not have.
        seed: The lottery that settles ties.
        prefer: One of `PREFERENCES`, to choose among the largest answers. By default, the least total rank
            that the polynomial methods reach.
        names: The versions' names, for reasons.
        progress: Called in this thread with each `Progress`.
        cancelled: Polled in this thread, to ask whether to give up with no answer.
        place: With "most", place as many as can be, and let only rivals that place as many stand.
        leftovers: Whether to give free seats afterwards to agents who have no job, listed or not.
        stopped: Polled like `cancelled`. Once it returns true, the time limit counts as reached.

    Returns:
        The verdict, with a checked matching or the reason for none.

    Raises:
        InputError: An option, or a name in one, cannot be used.
        Cancelled: `cancelled` returned true.
        CheckFailed: An answer failed the independent check, which is a bug.
    """
    check_options(goal, time_limit, seed, prefer, place, leftovers)
    announce = (lambda stage, text: progress(Progress(stage, text))) if progress else None
    budget = Budget(time_limit, cancelled, announce, stopped)
    budget.say("prepare", "Reading the versions")
    markets = align(versions, int(seed))
    if goal == "stable" and not markets[0].two_sided:
        raise InputError(
            f"Stability needs the two-sided model, in which jobs rank agents, not {markets[0].model}."
        )
    if names is not None and len(names) != len(markets):
        raise InputError(f"There are {len(markets)} versions but {len(names)} names for them.")
    names = names or [f"version {number}" for number in range(1, len(markets) + 1)]
    task = Task(markets, _rules(markets[0], pins or {}, bans or ()), place)
    choice = Choice(prefer or TOTAL_RANK, insisted=prefer is not None)
    run = _Run(task, goal, choice, int(seed), names, budget, progress, bool(leftovers))
    return run.solve(fallback and goal == "popular")


@dataclass
class _Run:
    """One call of `solve`. Once the rules are settled, `task` has the jobs that run and the number to place.

    `given` keeps the task as it came, and `settlement` the match from which that was settled.
    """

    task: Task
    goal: str
    choice: Choice
    seed: int
    names: Sequence[str]
    budget: Budget
    progress: Callable[[Progress], None] | None
    leftovers: bool
    given: Task = field(init=False)
    settlement: SearchResult | None = None

    def __post_init__(self) -> None:
        self.given = self.task

    def solve(self, fallback: bool) -> Solution:
        if (refusal := self._settle_rules()) is not None:
            return refusal
        popular = Popular(self.budget)
        pursue: Goal = popular if self.goal == "popular" else Stable(self.budget, self.seed)
        self.budget.say("solve", f"Looking for a {self.goal} matching")
        with self.budget.share(0.8 if fallback else 1):
            outcome = pursue(self.task, self.choice)
        if outcome.status == FOUND:
            return self._success(outcome)
        with self.budget.share(0.25 if fallback else 1):
            verdict = self._refusal(outcome, pursue)
        return self._with_fallback(verdict, popular) if fallback else verdict

    def _settle_rules(self) -> Solution | None:
        """Settle which jobs run and how many must be placed, or say why the rules cannot all hold."""
        if self.task.rules and (outcome := pins_only(self.task)).status == NONE:
            self.settlement = outcome
            return self._refusal(outcome, pins_only)
        if not self.task.has_rules and self.task.place == PLACE_ANY:
            return None
        feasible = Feasible(self.budget)
        with self.budget.share(0.5):
            self.settlement = outcome = feasible(self.task, Choice())
        if outcome.status == UNDECIDED:
            return self._refusal(outcome)
        if outcome.match is None:
            conflict = MinimalConflict(self.task, outcome)
            conflict.narrow(feasible, self.budget)
            reason = describe_broken(conflict, self.task, self.goal, self.names, leftovers=self.leftovers)
            return replace(self._solution(outcome), reason=reason)
        # A largest stable matching may place fewer than the most, so that goal has no number to meet.
        self.task = settle(self.task, outcome.match, self.task.place == PLACE_MOST and self.goal != "stable")
        return None

    def _solution(self, outcome: SearchResult) -> Solution:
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

    def _success(self, outcome: SearchResult) -> Solution:
        self.budget.say("check", "Checking the answer")
        checked = Checked.of(self.given, outcome, self.goal)
        solution = replace(
            self._solution(outcome), answer=checked, popular_against_all=checked.popular_against_all()
        )
        if size(checked.match) < self.task.base.least_placed:
            raise CheckFailed(f"The answer of the method {outcome.method!r} places too few.")
        return self._showing(solution, checked)

    def _showing(self, solution: Solution, checked: Checked) -> Solution:
        """The solution with what follows from the match that it shows: the closed jobs, and the leftovers."""
        solution = replace(solution, closed=self._closed(checked.match))
        return replace(solution, leftovers=self._leftovers(checked.match))

    def _leftovers(self, match: Ints) -> dict[str, str]:
        if not self.leftovers:
            return {}
        extra = seat_leftovers(self.given, match)
        whole = np.maximum(match, extra)
        if not self.given.obeyed_by(whole) or not all(
            leftovers_fit(m, match, extra) for m in self.given.markets
        ):
            raise CheckFailed("The leftovers break a rule.")
        return self.given.base.decode(extra)

    def _refusal(self, outcome: SearchResult, pursue: Goal | None = None) -> Solution:
        conflict = MinimalConflict(self.task, outcome)
        if outcome.status == NONE and pursue is not None:
            if self.progress and (self.task.rules or len(self.task.markets) > 1):
                self._show(self._refusal(outcome), "reason", "There is none. Finding out why")
            conflict.narrow(pursue, self.budget)
        solution = self._solution(outcome)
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

    def _with_fallback(self, verdict: Solution, popular: Popular) -> Solution:
        self._show(verdict, "fallback", "Looking for the least unpopular matching")
        next_showing, shown = 0.0, (0.0, 0)

        def so_far() -> Solution:
            checked = Checked.of(self.task, SearchResult(FOUND, search.method, search.match), "feasible")
            if not search.lower_bound <= checked.worst_margin == search.margin:
                raise CheckFailed("The fallback's margin is not the one that the search claims.")
            fallback = Fallback(checked, search.lower_bound, search.method, search.largest)
            return self._showing(replace(verdict, fallback=fallback, time_limited=self.budget.cut), checked)

        def watch() -> None:
            nonlocal next_showing, shown
            standing, began = (search.margin, search.lower_bound), time.monotonic()
            if self.progress and search.margin > 0 and standing != shown and began >= next_showing:
                self._show(so_far(), "fallback", f"The least margin so far is {search.margin}")
                next_showing, shown = began + max(INTERIM_SECONDS, 5 * (time.monotonic() - began)), standing

        search = LeastUnpopular(self.task, self.budget, int(verdict.status == NONE), watch)
        search.run(popular.own_levels, self.choice.prefer, self.seed)
        search.refine(self.choice)
        if verdict.status == UNDECIDED and search.margin == 0:
            return self._success(SearchResult(FOUND, search.method, search.match, largest=search.largest))
        if verdict.status == UNDECIDED and search.lower_bound > 0:
            verdict = self._refusal(SearchResult(NONE, "exact-search"))
        return so_far()

    def _show(self, interim: Solution, stage: str, message: str) -> None:
        if self.progress is not None:
            self.progress(Progress(stage, message, interim))


def check_options(
    goal: str, time_limit: float | None, seed: int, prefer: str | None, place: str, leftovers: bool
) -> None:
    """Raise `InputError` for each of these arguments of `solve` that cannot be used."""
    problems = []
    if goal not in GOALS:
        problems.append(Problem(f"must be popular or stable, not {goal!r}", "goal"))
    if time_limit is not None and not (isinstance(time_limit, Real) and time_limit >= 0):
        problems.append(Problem(f"must be a number of seconds, 0 or more, not {time_limit!r}", "time_limit"))
    if not isinstance(seed, Integral):
        problems.append(Problem(f"must be a whole number, not {seed!r}", "seed"))
    if prefer is not None and prefer not in PREFERENCES:
        problems.append(Problem(f"must be one of {', '.join(PREFERENCES)}, not {prefer!r}", "prefer"))
    if place not in PLACE_OPTIONS:
        problems.append(Problem(f"must be {' or '.join(PLACE_OPTIONS)}, not {place!r}", "place"))
    if leftovers not in (True, False):
        problems.append(Problem(f"must be true or false, not {leftovers!r}", "leftovers"))
    if problems:
        raise InputError(problems)


def _rules(market: Market, pins: Mapping[str, str | None], bans: Iterable[Sequence[str]]) -> list[Rule]:
    if not isinstance(pins, Mapping):
        raise InputError(Problem('must map agents to jobs, like {"Ada": "Robot"}', "pins"))
    rules, problems = [], []
    for place, pair in [*(("pins", pair) for pair in pins.items()), *(("bans", pair) for pair in bans)]:
        if not isinstance(pair, list | tuple) or len(pair) != 2:
            problems.append(Problem(f"each must be an agent and a job, not {pair!r}", place))
        elif not isinstance(pair[0], str) or pair[0] not in market.agents.lookup:
            problems.append(Problem(f"{pair[0]!r} is not an agent in any version", place))
        elif pair[1] is None and place == "pins":
            rules.append(Rule(market.agents.lookup[pair[0]], -1, True))
        elif not isinstance(pair[1], str) or pair[1] not in market.jobs.lookup:
            problems.append(Problem(f"{pair[1]!r} is not a job in any version", place))
        else:
            rules.append(Rule(market.agents.lookup[pair[0]], market.jobs.lookup[pair[1]], place == "pins"))
    if problems:
        raise InputError(problems)
    return list(dict.fromkeys(rules))
