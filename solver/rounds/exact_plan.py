"""Planning several stages at once by exact search, for what the flows leave open."""

from dataclasses import replace

import numpy as np

from solver._compiled.kernel import Ints
from solver.methods.budget import Budget
from solver.rounds.programme import Programme
from solver.rounds.stages import Plan

SHARE_FOR_TOTAL = 0.2
MOVES_A_SEAT = 64
"""What a relaxation would give for one more seat. If a seat takes more, only the full search finds it."""


def fullest(start: Plan, distinct: bool, budget: Budget, *, by_rank: bool = False) -> Plan:
    """The plan that comes closest to the minimums, and then fills the most seats.

    Args:
        start: A plan of the stages, from which the search sets out.
        distinct: Whether a pair may be used in one stage only.
        budget: The time to search.
        by_rank: Whether to go on to the least total rank among such plans.

    Returns:
        The best plan found, which is `start` if the search found none better.
    """
    model = Programme(start.stages, distinct, budget, SHARE_FOR_TOTAL)
    plan, _ = model.least((len(model.keys) + 1) * model.shortfall - model.seats, start)
    if plan is None or not (plan.proved or plan.fullness() <= start.fullness()):
        return start
    if plan.short or not by_rank:
        return plan
    model.require(model.shortfall, 0)
    ranks = np.concatenate([stage.rank for stage in plan.stages])
    model.require(-model.seats, -plan.placed, MOVES_A_SEAT * (int(ranks.max(initial=0)) + 1))
    ranked, _ = model.least(model.total(ranks), plan)
    return replace(ranked or plan, proved=plan.proved)


def fullest_with(start: Plan, distinct: bool, keys: Ints, budget: Budget) -> tuple[Plan | None, bool]:
    """The fullest plan that meets the minimums and has each pair of these `keys` in some stage.

    It comes with whether it is proved fullest or, if none was found, whether none exists. The other
    arguments are as for `fullest`.
    """
    model = Programme(start.stages, distinct, budget, SHARE_FOR_TOTAL)
    model.require(model.shortfall, 0)
    for key in keys.tolist():
        model.require(-model.total(model.keys == key), -1)
    return model.least(-model.seats, start)


def nearest(start: Plan, distinct: bool, proposal: Ints, seats: int, budget: Budget) -> Plan:
    """The plan that meets the minimums and fills `seats`, with the fewest moves in its first stage.

    Moves are counted from the match `proposal`. Among equally few, those who move get the best ranks.
    `start` is such a plan with perhaps more moves, and the other arguments are as for `fullest`.
    """
    share = 1 / (2 * len(start.stages) + 1)
    model, first = Programme(start.stages, distinct, budget, share), start.stages[0]
    model.require(model.shortfall, 0)
    if seats > 0:
        model.require(-model.seats, -seats, MOVES_A_SEAT)
    proposed = proposal[first.agent]
    moves = (proposed < 0).astype(np.int64) - (first.job == proposed)
    plan = model.least(model.total(moves), start)[0] or start
    if not plan.proved or not plan.moves(proposal):
        return plan
    worst = int(first.rank.max(initial=0)) + 1
    model.require(model.total(moves), int(moves[plan.chosen[0]].sum()), 8 * worst)
    # Each place counts as better than none, and keeping one's own as best.
    ranks = first.rank * (first.job != proposed) - worst
    with budget.share(share):
        return replace(model.least(model.total(ranks), plan)[0] or plan, proved=True)
