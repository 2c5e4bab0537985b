"""`solve`: from versions and options to a checked solution.

>>> from solver import Instance
>>> lists = [{"Ada": ada, "Ben": ["Robot"]} for ada in (["Robot", "Bridge"], ["Bridge", "Robot"])]
>>> solve([Instance.from_dict({"model": "one-sided", "agents": agents}) for agents in lists]).matching
{'Ada': 'Bridge', 'Ben': 'Robot'}
"""

import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Integral, Real

from solver.errors import CheckFailed, InputError, Problem
from solver.goals.least_unpopular import LeastUnpopular
from solver.goals.minimal_conflict import Goal, MinimalConflict, pins_only
from solver.goals.popular import Popular
from solver.goals.search_result import FOUND, NONE, UNDECIDED, Choice, SearchResult
from solver.goals.stable import Stable
from solver.methods.assignment import PREFERENCES, TOTAL_RANK
from solver.methods.budget import Budget
from solver.methods.task import Rule, Task
from solver.model.instance import Instance
from solver.model.market import Market, align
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
) -> Solution:
    """Find a matching that is popular, or stable with a low factor, in every version.

    `time_limit` bounds the searches; the polynomial methods and the check always finish. `prefer`
    chooses among the largest answers: by default the least total rank that those methods reach.
    `names` names the versions in reasons. `progress` and `cancelled` are called in this thread, and
    `cancelled` returning true raises `Cancelled`.
    """
    _check_options(goal, time_limit, seed, prefer)
    budget = Budget(time_limit, cancelled, progress and (lambda stage, text: progress(Progress(stage, text))))
    budget.say("prepare", "Reading the versions")
    markets = align(versions, int(seed))
    if goal == "stable" and not markets[0].two_sided:
        raise InputError(
            f"Stability needs the two-sided model, in which jobs rank agents, not {markets[0].model}."
        )
    if names is not None and len(names) != len(markets):
        raise InputError(f"There are {len(markets)} versions but {len(names)} names for them.")
    names = names or [f"version {number}" for number in range(1, len(markets) + 1)]
    task = Task(markets, _rules(markets[0], pins or {}, bans or ()))
    choice = Choice(prefer or TOTAL_RANK, insisted=prefer is not None)
    return _Run(task, goal, choice, int(seed), names, budget, progress).solve(fallback and goal == "popular")


@dataclass
class _Run:
    task: Task
    goal: str
    choice: Choice
    seed: int
    names: Sequence[str]
    budget: Budget
    progress: Callable[[Progress], None] | None

    def solve(self, fallback: bool) -> Solution:
        if self.task.rules and (outcome := pins_only(self.task)).status == NONE:
            return self._refusal(outcome, pins_only)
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

    def _solution(self, outcome: SearchResult) -> Solution:
        return Solution(
            self.goal, self.task.base.model, self.seed, self.choice.prefer, outcome, self.budget.cut
        )

    def _success(self, outcome: SearchResult) -> Solution:
        self.budget.say("check", "Checking the answer")
        return replace(self._solution(outcome), answer=Checked.of(self.task, outcome, self.goal))

    def _refusal(self, outcome: SearchResult, pursue: Goal | None = None) -> Solution:
        blame = MinimalConflict(self.task, outcome)
        if outcome.status == NONE and pursue is not None:
            if self.progress and (self.task.rules or len(self.task.markets) > 1):
                self._show(self._refusal(outcome), "reason", "There is none. Finding out why")
            blame.narrow(pursue, self.budget)
        reason = describe(blame.task, blame.outcome, self.goal, self.task.markets, self.names)
        return replace(self._solution(outcome), reason=reason)

    def _with_fallback(self, verdict: Solution, popular: Popular) -> Solution:
        self._show(verdict, "fallback", "Looking for the least unpopular matching")
        next_showing, shown = 0.0, (0.0, 0)

        def so_far() -> Solution:
            checked = Checked.of(self.task, SearchResult(FOUND, search.method, search.match), "feasible")
            if not search.lower_bound <= checked.worst_margin == search.margin:
                raise CheckFailed("The fallback's margin is not the one that the search claims.")
            fallback = Fallback(checked, search.lower_bound, search.method, search.largest)
            return replace(verdict, fallback=fallback, time_limited=self.budget.cut)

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


def _check_options(goal: str, time_limit: float | None, seed: int, prefer: str | None) -> None:
    problems = []
    if goal not in GOALS:
        problems.append(Problem(f"must be popular or stable, not {goal!r}", "goal"))
    if time_limit is not None and not (isinstance(time_limit, Real) and time_limit >= 0):
        problems.append(Problem(f"must be a number of seconds, 0 or more, not {time_limit!r}", "time_limit"))
    if not isinstance(seed, Integral):
        problems.append(Problem(f"must be a whole number, not {seed!r}", "seed"))
    if prefer is not None and prefer not in PREFERENCES:
        problems.append(Problem(f"must be one of {', '.join(PREFERENCES)}, not {prefer!r}", "prefer"))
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
