"""The lottery whose worst margin over the versions is least, and among those the best by expected ranks."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from solver._compiled.kernel import Ints
from solver.checking.lottery import Lottery, assess_chances, votes_against
from solver.checking.ticket_flow import cheapest_flow
from solver.errors import CheckFailed
from solver.methods.assignment import EVEN, Cost, SquaredLoads, rank_costs
from solver.methods.budget import Budget
from solver.methods.lottery.programme import ChanceProgramme
from solver.methods.lottery.simplex import Floats, Simplex
from solver.methods.lottery.tickets import common_denominator, split, whole_tickets
from solver.methods.task import Task
from solver.model.options import Options

MOST_TICKETS = 10**11
MOST_VOTES = 10**14
"""Tickets times votes stay below this, so that flows and levels fit in 64 bits with room to spare."""
FEWEST_ROUNDED_TICKETS = 10**4
ROUNDING_LOSS = 0.001
"""Rounding to tickets may add this many votes to the margin."""


@dataclass(frozen=True)
class FoundLottery:
    """No lottery has a worst margin below `lower_bound`. The flags say how far the choice got in time."""

    lottery: Lottery
    lower_bound: Fraction
    largest: bool
    best_ranks: bool


def least_unpopular_lottery(task: Task, prefer: str, budget: Budget) -> FoundLottery | None:
    """Find the lottery with the least worst margin, then the most placed and the best ranks on average.

    Args:
        task: Versions in which jobs do not rank and are grouped alike, with rules that can be kept.
        prefer: How to judge ranks.
        budget: Bounds the linear programmes. The steps after them always finish.

    Returns:
        The lottery, or None if the time ran out before the least margin was known.
    """
    allowed = task.options
    feasible = _cheapest_match(allowed, allowed.lists.item == allowed.tree.out)
    programme = ChanceProgramme(task, allowed, feasible, even=prefer == EVEN)
    simplex, margin = Simplex(programme.programme, budget), programme.margin_cost()
    if (least := simplex.minimise(margin)) is None:
        return None
    budget.say("solve", "Choosing the lottery with the best ranks")
    best, largest, best_ranks = least, task.base.least_placed > 0, True
    for cost in _costs(task, allowed, prefer):
        if (better := simplex.minimise(programme.cost_of(cost))) is None:
            best_ranks = False
            break
        best, largest = better, True
    budget.say("solve", "Sharing out the tickets")
    lottery, least_margin = [], float(margin @ least.values)
    for allocation in split(allowed, *_tickets(task, allowed, programme.chances(best), least_margin)):
        budget.poll()
        lottery.append(allocation)
    lottery.sort(key=lambda allocation: -allocation[0])
    bound = _forced_margin(task, allowed, programme.rivals(least)) if least_margin > 1e-7 else Fraction(0)
    return FoundLottery(lottery, bound, largest, best_ranks)


def _costs(task: Task, allowed: Options, prefer: str) -> Iterator[Cost]:
    """Costs on the allowed options: for size, unless that is settled, and then for the ranks."""
    is_out = allowed.lists.item == allowed.tree.out
    if not task.base.least_placed:
        yield is_out
    for cost in rank_costs(task.ranks(np.flatnonzero(task.allowed)), prefer):
        yield cost if isinstance(cost, SquaredLoads) else _scattered(cost, ~is_out, len(allowed))


def _cheapest_match(allowed: Options, cost: Ints) -> Ints:
    flow = cheapest_flow(allowed, np.pad(cost.astype(np.int64), (0, allowed.tree.root)), *allowed.bounds())
    assert flow is not None
    return allowed.match_of(flow)


def _most_tickets(task: Task) -> int:
    votes = max(int(market.weight.sum()) + len(market.agents) for market in task.markets)
    return min(MOST_TICKETS, MOST_VOTES // max(votes, 1))


def _totals(chances: Floats, most: int) -> Iterator[int]:
    """Numbers of tickets to try: the one that needs no rounding, if there is one, then powers of ten."""
    if exact := common_denominator(chances, most):
        yield exact
    total = FEWEST_ROUNDED_TICKETS
    while total <= most:
        yield total
        total *= 10


def _tickets(task: Task, allowed: Options, chances: Floats, least: float) -> tuple[Ints, int]:
    """Each allowed option's tickets, and their total: the first that comes close to the `least` margin."""
    versions = [(market, *_in_version(allowed, Options.of(market))) for market in task.markets]
    for total in _totals(chances, _most_tickets(task)):
        if (held := whole_tickets(allowed, chances, total)) is None:
            continue
        reports = (
            assess_chances(market, options, _scattered(held, at, len(options)), total)
            for market, options, at in versions
        )
        if all(report.margin < least + ROUNDING_LOSS for report in reports):
            return held, total
    raise CheckFailed("No number of tickets keeps the lottery's margin.")


def _forced_margin(task: Task, allowed: Options, rivals: list[Floats]) -> Fraction:
    """A proved bound: how much a lottery over the versions' `rivals` wins by against its best answer.

    The rivals are rounded to tickets first, so the bound owes nothing to floating point.
    """
    most = _most_tickets(task)
    scale = common_denominator(np.concatenate(rivals), most) or min(most, 10**8)
    lead, total = np.zeros(len(allowed), np.int64), 0
    for market, chances in zip(task.markets, rivals, strict=True):
        options, at = _in_version(allowed, Options.of(market))
        share = chances.sum() / len(market.agents)
        tickets = round(share * scale)
        if tickets > 0 and (held := whole_tickets(options, chances / share, tickets)) is not None:
            lead -= votes_against(market, options, held, tickets)[at]
            total += tickets
    return Fraction(max(int(lead @ allowed.taken_in(_cheapest_match(allowed, lead))), 0), total or 1)


def _in_version(allowed: Options, options: Options) -> tuple[Options, Ints]:
    return options, allowed.lists.locate_in(options.lists, options.tree.root)


def _scattered(values: Ints, positions: Ints, size: int) -> Ints:
    scattered = np.zeros(size, np.int64)
    scattered[positions] = values
    return scattered
