"""Deferred acceptance for `two-sided` markets, with capacities, supervisors and assigned agents.

Ties go to the lower index, which after `align` with a seed is the lottery.
"""

from collections.abc import Callable

import numpy as np

from solver._compiled.kernel import Ints, Mask, compiled_if
from solver.checking.certificates import Witness
from solver.graph.lists import starts
from solver.methods.deferred_acceptance.applicants import LEVEL, NEXT, Applicants
from solver.methods.deferred_acceptance.jobs_propose import held_pairs
from solver.methods.deferred_acceptance.seat_heaps import SeatHeaps
from solver.methods.deferred_acceptance.supervisors import Supervisors
from solver.model.market import Market

INTERPRETED_PROPOSALS = 100_000
"""Past about so many proposals, compiled kernels repay the time that they take to load."""


def agent_optimal(market: Market, allowed: Mask | None = None) -> Ints:
    """Find the stable match that agents like best. Cost: O(pairs × log seats).

    Args:
        market: A `two-sided` version.
        allowed: The pairs that may be used. If the match is stable in spite of the others, it is the best
            such. If it is not, then with strict lists and no supervisors there is none.

    Returns:
        Each agent's job, or -1.
    """
    return _Proposals(market, allowed).match


def largest_popular(
    market: Market, allowed: Mask | None = None, *, poll: Callable[[], None] = lambda: None
) -> tuple[Ints, Witness]:
    """Run Kavitha's Gale–Shapley on levels. Cost: O(levels × pairs × log seats).

    An agent who runs out of jobs starts again one level up, where it outranks all the agents below. Two
    levels give a largest popular match. More are added, as many as there are agents at worst, until the
    match places the market's `least_placed`. It is then popular among the matches that do.

    Args:
        market: A `two-sided` version. With ties or supervisors, the match is only an attempt.
        allowed: The pairs that may be used. This too makes the match an attempt, which may be too small.
        poll: Called between levels, so that it can raise to stop the run.

    Returns:
        Each agent's job or -1, and the witness, which holds unless the match is only an attempt.
    """
    proposals = _Proposals(market, allowed)
    proposals.add_level()
    while proposals.size < market.least_placed and not proposals.stuck:
        poll()
        proposals.add_level()
    # An agent who is a level above a holder was refused by that job on the holder's level, and has done no
    # better than it likes. Both vote against the pair, so values may fall by 2 for each level.
    match, top = proposals.match, proposals.top
    value = (2 * (top - proposals.level) - 1) * ((match >= 0) & (market.assigned < 0))
    return match, Witness(value, out=2 * top - 2)


def large_stable(market: Market, allowed: Mask | None = None) -> Ints:
    """Find a stable match of `market`, on `allowed` pairs as in `agent_optimal`, that places many agents.

    This is Király's promotion: an agent who runs out of jobs starts again once, and now wins its ties.
    Cost: O(pairs × log seats).
    """
    proposals = _Proposals(market, allowed, level_breaks_ties=True)
    proposals.add_level()
    return proposals.match


def job_optimal(market: Market) -> Ints:
    """Find the stable match of `market` that jobs, or their supervisors, like best."""
    return market.match_of(held_pairs(market))


def seat_starts(item: Ints, capacity: Ints) -> Ints:
    """Return where each job's seats begin, of those in its `capacity` that the pairs in `item` could fill."""
    return starts(np.minimum(capacity, np.bincount(item, minlength=len(capacity))))


class _Proposals:
    """The state once every agent is held or has been refused by its whole list at the level `top`."""

    def __init__(self, market: Market, allowed: Mask | None, *, level_breaks_ties: bool = False) -> None:
        self.market, self.top = market, 0
        allowed = np.ones(len(market.lists.item), bool) if allowed is None else allowed
        self.seats = (Supervisors if market.supervised else SeatHeaps).of(market, allowed)
        self.applicants = Applicants.of(market, level_breaks_ties=level_breaks_ties)
        self.proposers = np.flatnonzero((market.lists.lengths > 0) & (market.assigned < 0)).astype(np.int32)
        self.left_out = self.seats.receive(self.applicants, self.proposers, self.top)
        self.most_placed = len(self.proposers) + np.count_nonzero(market.assigned >= 0)

    def add_level(self) -> None:
        self.top += 1
        with compiled_if(self.top * len(self.market.lists.item) > INTERPRETED_PROPOSALS):
            self.left_out = self.seats.receive(self.applicants, self.left_out, self.top)

    @property
    def level(self) -> Ints:
        return self.applicants.rows[:, LEVEL]

    @property
    def size(self) -> int:
        return int(self.most_placed - len(self.left_out))

    @property
    def stuck(self) -> bool:
        """Whether some level is empty. The agents above it then compete only with each other, for good."""
        return not np.bincount(self.level[self.proposers], minlength=self.top + 1).all()

    @property
    def match(self) -> Ints:
        match = self.market.assigned.copy()
        # An agent that is held stands just past its pair.
        match[self.proposers] = self.market.lists.item[self.applicants.rows[self.proposers, NEXT] - 1]
        match[self.left_out] = -1
        return match
