"""`solve`: from versions and options to a checked solution.

>>> from solver import Instance
>>> lists = [{"Ada": ada, "Ben": ["Robot"]} for ada in (["Robot", "Bridge"], ["Bridge", "Robot"])]
>>> solve([Instance.from_dict({"model": "one-sided", "agents": agents}) for agents in lists]).matching
{'Ada': 'Bridge', 'Ben': 'Robot'}
"""

from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from numbers import Integral, Real
from typing import Literal

from solver.checking.draws import seed_text
from solver.checking.result_form import FallbackDocument
from solver.errors import InputError, Problem
from solver.goals.minimal_conflict import Goal
from solver.goals.popular import Popular
from solver.goals.search_result import FOUND, Choice
from solver.goals.stable import Stable
from solver.methods.assignment import PREFERENCES, TOTAL_RANK
from solver.methods.budget import Budget
from solver.methods.task import Rule, Task
from solver.model.instance import Instance
from solver.model.market import PLACE_ANY, PLACE_OPTIONS, Market, align
from solver.solving.fallback import resumed_match, with_fallback
from solver.solving.run import Run
from solver.solving.solution import Progress, Solution

GOALS = ("popular", "stable", "lottery")
AUTO_SECONDS = {"popular": 10, "stable": 10, "lottery": 60}
"""The limit where the caller gives none. A lottery cut short has no answer to show, so it gets longer."""


def solve(
    versions: Instance | Sequence[Instance],
    goal: str = "popular",
    time_limit: float | Literal["auto"] | None = "auto",
    *,
    fallback: bool = True,
    pins: Mapping[str, str | None] | None = None,
    bans: Iterable[Sequence[str]] | None = None,
    seed: int | str = 0,
    prefer: str | None = None,
    names: Sequence[str] | None = None,
    progress: Callable[[Progress], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
    place: str = PLACE_ANY,
    leftovers: bool = False,
    stopped: Callable[[], bool] | None = None,
    resume: FallbackDocument | None = None,
    tie_seed: int = 0,
) -> Solution:
    """Find a matching that is popular, or stable with a low factor, in every version; or a popular lottery.

    Args:
        versions: One instance or several. Their rules bind the answer and its rivals alike.
        goal: One of `GOALS`.
        time_limit: Seconds for the searches, which they use in full, or None for no limit. With "auto" a
            search also ends once it has stalled. The flows and the check always finish.
        fallback: Whether to look for the least unpopular matching when no popular one is found.
        pins: The job that each of these agents must get, or None for none. They bind the answer alone.
        bans: Pairs of an agent and a job that the answer must not have.
        seed: What settles ties. For a lottery it makes the draw and nothing else, and may be text.
        prefer: One of `PREFERENCES`, to choose among the largest answers. By default, the least total rank
            that the polynomial methods reach.
        names: The versions' names, for reasons.
        progress: Called in this thread with each `Progress`.
        cancelled: Polled in this thread, to ask whether to give up with no answer.
        place: With "most", place as many as can be, and let only rivals that place as many stand.
        leftovers: Whether to give free seats afterwards to agents who have no job, listed or not.
        stopped: Polled like `cancelled`. Once it returns true, the time limit counts as reached.
        resume: The `fallback` of an earlier result, from whose matching and bound the search goes on.
        tie_seed: For a lottery, what settles ties, such as which of two alike agents is in which allocation.

    Returns:
        The verdict, with a checked matching or the reason for none.

    Raises:
        InputError: An option, or a name in one, cannot be used.
        Cancelled: `cancelled` returned true.
        CheckFailed: An answer failed the independent check, which is a bug.
    """
    check_options(goal, time_limit, seed, prefer, place, leftovers)
    if not isinstance(tie_seed, Integral):
        raise InputError(Problem(f"must be a whole number, not {tie_seed!r}", "tie_seed"))
    announce = (lambda stage, text: progress(Progress(stage, text))) if progress else None
    seconds = AUTO_SECONDS[goal] if time_limit == "auto" else time_limit
    budget = Budget(seconds, cancelled, announce, stopped)
    budget.say("prepare", "Reading the versions")
    # People see their chances before the seed is announced, so it must not change them.
    seed = seed if isinstance(seed, str) else int(seed)
    markets = align(versions, int(tie_seed if goal == "lottery" else seed))
    if goal == "stable" and not markets[0].two_sided:
        raise InputError(
            f"Stability needs the two-sided model, in which places rank people, not {markets[0].model}."
        )
    if names is not None and len(names) != len(markets):
        raise InputError(f"There are {len(markets)} versions but {len(names)} names for them.")
    names = names or [f"version {number}" for number in range(1, len(markets) + 1)]
    task = Task(markets, _rules(markets[0], pins or {}, bans or ()), place)
    choice = Choice(prefer or TOTAL_RANK, insisted=prefer is not None)
    run = Run(task, goal, choice, seed, names, budget, progress, bool(leftovers))
    if goal == "lottery":
        # Only a lottery needs SciPy and linear programming, which load slowly.
        from solver.solving.lottery import solve_lottery

        return solve_lottery(run)
    if resume is not None:
        resumed_match(task.base, resume)
    fallback = fallback and goal == "popular"
    return run.settle_rules() or _pursue(run, fallback, resume, in_full=time_limit != "auto")


def _pursue(run: Run, fallback: bool, resume: FallbackDocument | None, *, in_full: bool) -> Solution:
    popular = Popular(run.budget)
    pursue: Goal = popular if run.goal == "popular" else Stable(run.budget, int(run.seed))
    run.budget.say("solve", f"Looking for a {run.goal} allocation")
    with run.budget.share(0.8 if fallback else 1):
        outcome = pursue(run.task, run.choice)
    if outcome.status == FOUND:
        return run.success(outcome)
    with run.budget.share(0.25 if fallback else 1):
        verdict = run.refusal(outcome, pursue)
    return with_fallback(run, verdict, popular, resume, in_full=in_full) if fallback else verdict


def check_options(
    goal: str,
    time_limit: float | str | None,
    seed: int | str,
    prefer: str | None,
    place: str,
    leftovers: bool,
) -> None:
    """Raise `InputError` for each of these arguments of `solve` that cannot be used."""
    problems = []
    if goal not in GOALS:
        problems.append(Problem(f"must be popular, stable or lottery, not {goal!r}", "goal"))
    if time_limit not in (None, "auto") and not (isinstance(time_limit, Real) and time_limit >= 0):
        problems.append(Problem(f"must be a number of seconds, 0 or more, not {time_limit!r}", "time_limit"))
    if goal != "lottery" and not isinstance(seed, Integral):
        problems.append(Problem(f"must be a whole number, not {seed!r}", "seed"))
    if prefer is not None and prefer not in PREFERENCES:
        problems.append(Problem(f"must be one of {', '.join(PREFERENCES)}, not {prefer!r}", "prefer"))
    if place not in PLACE_OPTIONS:
        problems.append(Problem(f"must be {' or '.join(PLACE_OPTIONS)}, not {place!r}", "place"))
    if leftovers not in (True, False):
        problems.append(Problem(f"must be true or false, not {leftovers!r}", "leftovers"))
    if problems:
        raise InputError(problems)
    seed_text(seed)


def pair_problems(
    pins: Mapping[str, str | None],
    bans: Iterable[Sequence[str]],
    agents: Container[str],
    jobs: Container[str],
) -> Iterator[Problem]:
    """What is wrong with the `pins` and `bans` of `solve`, where the versions have these names."""
    if not isinstance(pins, Mapping):
        yield Problem('must map agents to jobs, like {"Ada": "Robot"}', "pins")
        return
    for place, pair in [*(("pins", pair) for pair in pins.items()), *(("bans", pair) for pair in bans)]:
        if not isinstance(pair, list | tuple) or len(pair) != 2:
            yield Problem(f"each must be an agent and a job, not {pair!r}", place)
        elif not isinstance(pair[0], str) or pair[0] not in agents:
            yield Problem(f"{pair[0]!r} is not a person in any version", place)
        elif not (pair[1] in jobs if isinstance(pair[1], str) else pair[1] is None and place == "pins"):
            yield Problem(f"{pair[1]!r} is not a place in any version", place)


def _rules(market: Market, pins: Mapping[str, str | None], bans: Iterable[Sequence[str]]) -> list[Rule]:
    bans = list(bans)
    if not pins and not bans:
        return []  # The tables of names take a second to build at a million agents.
    agents, jobs = market.agents.lookup, market.jobs.lookup
    if problems := list(pair_problems(pins, bans, agents, jobs)):
        raise InputError(problems)
    rules = [Rule(agents[agent], -1 if job is None else jobs[job], True) for agent, job in pins.items()]
    return list(dict.fromkeys([*rules, *(Rule(agents[agent], jobs[job], False) for agent, job in bans)]))
