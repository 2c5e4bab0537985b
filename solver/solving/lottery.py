"""The goal `lottery`: what it refuses, the check of what was found, and the draw."""

from dataclasses import replace

from solver.checking.draws import LotteryDocument, Tickets, draw
from solver.checking.lottery import assess_lottery
from solver.errors import CheckFailed, InputError, Problem
from solver.goals.lottery import FoundLottery, least_unpopular_lottery
from solver.goals.search_result import FOUND, UNDECIDED, SearchResult
from solver.methods.task import Task
from solver.search import pairs_in
from solver.solving.run import Run
from solver.solving.solution import Solution

MOST_AGENTS = 5_000
MOST_PAIRS = 60_000
"""Listed pairs, over all versions."""


def solve_lottery(run: Run) -> Solution:
    """Find the lottery of a run, check it, and draw from it.

    Args:
        run: The task, whose rules are not yet settled, and the seed.

    Returns:
        The solution, whose answer is the match drawn.

    Raises:
        InputError: The versions are two-sided, too large, or group their jobs differently.
    """
    if cause := _why_refused(run.task):
        raise InputError(Problem(cause, "goal"))
    if (refusal := run.settle_rules()) is not None:
        return refusal
    run.budget.say("solve", "Working out everyone's chances")
    found = least_unpopular_lottery(run.task, run.choice.prefer, run.budget)
    if found is None:
        return run.refusal(SearchResult(UNDECIDED, "lottery"))
    lottery = _checked(run, found)
    _, match = found.lottery[lottery["draw"]["allocation"]]
    drawn = SearchResult(FOUND, "lottery", match, largest=found.largest, best_ranks=found.best_ranks)
    # The lottery's claim is about the jobs that were settled to run, whichever of them the draw fills.
    return replace(run.success(drawn, "feasible"), lottery=lottery, closed=run.solution(drawn).closed)


def _why_refused(task: Task) -> str | None:
    if task.base.two_sided:
        return (
            "a lottery needs a model in which places do not rank people. Where they do, a place's vote "
            "depends on who holds its seats together, which chances do not tell. Choose one-sided or "
            "indifferent-jobs, or ask for a popular or a stable allocation"
        )
    if len(task.base.agents) > MOST_AGENTS or pairs_in(task) > MOST_PAIRS:
        return (
            f"a lottery takes at most {MOST_AGENTS:,} people and {MOST_PAIRS:,} listed choices over all "
            f"versions, and here there are {len(task.base.agents):,} and {pairs_in(task):,}"
        )
    if not task.same_groups:
        return (
            "a lottery needs each place to have the same supervisor in every version. Otherwise chances "
            "need not split into allocations that keep every supervisor's limit"
        )
    return None


def _checked(run: Run, found: FoundLottery) -> LotteryDocument:
    """The lottery in the user's names. Every margin in it is the checker's."""
    task, base = run.task, run.task.base
    reports = [assess_lottery(market, found.lottery) for market in task.markets]
    worst = max(report.margin for report in reports)
    if worst < found.lower_bound or not all(task.obeyed_by(match) for _, match in found.lottery):
        raise CheckFailed("The lottery breaks a pin or a ban, or beats its own lower bound.")
    tickets: Tickets = {
        "tickets": sum(share for share, _ in found.lottery),
        "allocations": [
            {"tickets": share, "matching": base.decode(match), "leftovers": run.leftovers_of(match)}
            for share, match in found.lottery
        ],
    }
    # With one version and no pin or ban the vote is a symmetric zero-sum game, whose value is 0.
    exists = worst == 0 or (len(task.markets) == 1 and not task.rules)
    return {
        **tickets,
        "worst_margin": str(worst),
        "popular": worst == 0,
        "lower_bound": str(found.lower_bound),
        "popular_exists": exists if exists or found.lower_bound else None,
        "versions": [report.to_dict() for report in reports],
        "certificate": {
            "jobs": list(base.jobs.listed),
            "groups": list(base.groups.listed),
            "versions": [report.certificate() for report in reports],
        },
        "draw": draw(tickets, run.seed),
    }
