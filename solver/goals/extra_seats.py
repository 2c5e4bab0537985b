"""A few extra seats with which a popular match would exist.

For given prices, seat everyone at an option with no regret, and let jobs and groups overflow as little as
they can. With seats added for the overflow, those prices usually prove that match popular. The seats are
then tried by solving, and as many as possible are taken away again.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from solver._compiled.kernel import Ints
from solver.checking.report import prove_popular
from solver.goals.feasible import Feasible, settle
from solver.goals.popular import Popular
from solver.goals.search_result import Choice
from solver.graph.flow import Network, route
from solver.methods.assignment import Assignment
from solver.methods.budget import Budget
from solver.methods.prices import Prices, Pricing, prices_by_round
from solver.methods.task import Task
from solver.model.market import PLACE_MOST
from solver.search import MOST_PAIRS, pairs_in

ATTEMPTS = 3
"""More seats may place more people or run other jobs, and so call for more again."""
MOST_PLACES = 20
"""Seats at more jobs and groups than this are no help to anyone."""
TRIAL_WORK = 25_000
"""Taking seats away ends after this many trials times pairs, counting `TRIAL_OVERHEAD` more for each."""
TRIAL_OVERHEAD = 700


@dataclass(frozen=True)
class _Trial:
    """The settled `task` with extra seats, and whether a popular match of it passed the check."""

    task: Task | None
    popular: bool = False


def extra_seats(given: Task, settled: Task, prices: Sequence[Prices], budget: Budget) -> Ints | None:
    """Look for extra seats that give a popular match.

    Args:
        given: A task that has none, and in which jobs do not rank.
        settled: The same with its rules settled.
        prices: Each version's prices for a match with a small margin.
        budget: The time.

    Returns:
        How many to add in every version to each job and then each group, or None if none were found.
    """
    if pairs_in(given) > MOST_PAIRS:
        return None
    extra, task = np.zeros(given.tree.out, np.int64), settled
    for _ in range(ATTEMPTS):
        if budget.spent():
            return None
        pricing = Pricing(task)
        overflows = (_overflow(pricing, each) for each in (prices, *prices_by_round(task)))
        more = min((each for each in overflows if each.any()), key=np.sum, default=None)
        if more is None or np.count_nonzero(extra := extra + more) > MOST_PLACES:
            return None
        if (trial := _solve_with(given, extra, budget)).task is None:
            return None
        if trial.popular:
            return _fewer(given, extra, budget)
        task = trial.task
    return None


def _overflow(pricing: Pricing, prices: Sequence[Prices]) -> Ints:
    """The least overflow of the jobs and groups with no regret and no waste, or zeros if none will do."""
    task, every, tree = pricing.task, pricing.assignment, pricing.task.tree
    content = np.all([pricing.regret(version, each) == 0 for version, each in enumerate(prices)], axis=0)
    bounds = tree.narrowed(prices[0].levels(task.base))
    assignment = Assignment(every.agents, every.agent[content], every.job[content], bounds)
    # Each job's and group's arc to its parent gets a twin that has no limit, and costs 1 a seat.
    network, arcs = assignment.network, np.count_nonzero(content) + np.arange(tree.out)
    wider = Network(
        np.append(network.tail, network.tail[arcs]),
        np.append(network.head, network.head[arcs]),
        np.append(network.capacity.clip(0), np.full(tree.out, every.agents)),
        network.supply,
    )
    routing = route(wider, np.repeat([0, 1], [len(network.tail), tree.out]))
    return routing.flow[len(network.tail) :] * (not routing.excess.any())


def _fewer(given: Task, extra: Ints, budget: Budget) -> Ints:
    """Take away each node's seats, the fewest first, and failing that as many of them as can go."""
    trials = TRIAL_WORK // (pairs_in(given) + TRIAL_OVERHEAD)
    for node in sorted(np.flatnonzero(extra), key=extra.__getitem__):
        step = extra[node]
        while step and trials and not budget.spent():
            less, trials = extra - step * (np.arange(len(extra)) == node), trials - 1
            if less.any() and _solve_with(given, less, budget).popular:
                extra, step = less, min(step, less[node])
            else:
                step //= 2
    return extra


def _solve_with(given: Task, extra: Ints, budget: Budget) -> _Trial:
    """Solve as `solve` would with the `extra` seats, settling the rules afresh."""
    jobs, plenty = len(given.base.jobs), len(given.base.agents) + 1
    markets = [
        replace(
            market,
            capacity=np.minimum(market.capacity + extra[:jobs], plenty, dtype=np.int32, casting="unsafe"),
            group_capacity=np.minimum(
                market.group_capacity + extra[jobs:], plenty, dtype=np.int32, casting="unsafe"
            ),
        )
        for market in given.markets
    ]
    task = enlarged = replace(given, markets=markets)
    if task.has_rules or task.place == PLACE_MOST:
        settlement = Feasible(budget)(task, Choice())
        if settlement.match is None or budget.spent():
            return _Trial(None)
        task = settle(task, settlement.match, task.place == PLACE_MOST)
    match = Popular(budget)(task, None).match
    if match is None or not task.obeyed_by(match):
        return _Trial(task)
    return _Trial(task, all(prove_popular(market, match, place=task.place) for market in enlarged.markets))
