"""The count of one vote between a matching and a rival, in one version."""

from dataclasses import dataclass
from typing import TypedDict

import numpy as np

from solver._compiled.kernel import Ints
from solver.checking.feasibility import violations
from solver.checking.votes import Vote, vote
from solver.model.instance_data import ONE_SIDED
from solver.model.market import PLACE_ANY, Market
from solver.wording import joined, people

Count = TypedDict("Count", {"for": int, "against": int, "abstain": int})
"""Votes, by their weights. Assigned agents and their seats are not among them."""


class TallyDocument(TypedDict):
    """`lead` is by how much the rival wins. It and the counts are None unless the vote is `feasible`."""

    name: str
    feasible: bool
    matching_problems: list[str]
    rival_problems: list[str]
    rival_barred: bool
    lead: int | None
    agents: Count | None
    jobs: Count | None


@dataclass(frozen=True, eq=False)
class Tally:
    """There are no `votes` if either side has problems.

    A rival is `barred` if it is feasible in itself, but may not stand against this matching: it runs
    other jobs, or places too few.
    """

    name: str
    market: Market
    matching_problems: list[str]
    rival_problems: list[str]
    votes: Vote | None
    barred: bool = False

    @property
    def sentence(self) -> str:
        """The outcome as a phrase, such as "the rival wins, 2 to 1"."""
        if self.matching_problems:
            return f"no vote, as the allocation is not feasible: {self.matching_problems[0]}"
        if self.votes is None:
            fault = "breaks a rule" if self.barred else "is not feasible"
            return f"no vote, as the rival {fault}: {self.rival_problems[0]}"
        ayes, noes = self.votes.for_match, self.votes.for_rival
        if ayes == noes:
            return f"a tie, {ayes:,} to {noes:,}"
        winner = "allocation" if ayes > noes else "rival"
        return f"the {winner} wins, {max(ayes, noes):,} to {min(ayes, noes):,}"

    def to_dict(self) -> TallyDocument:
        """The count, with people and seats apart."""
        market, instance, agents, jobs = self.market, self.market.instance, None, None
        if self.votes is not None:
            voting = instance.assigned < 0
            agents = _count(self.votes.agents * market.weight, int(instance.weights[voting].sum()))
            if instance.model != ONE_SIDED:
                is_open = market.capacity[market.jobs.indices(instance.jobs)] > 0
                seats = sum(instance.capacity[is_open].tolist()) - int((~voting).sum())
                jobs = _count(self.votes.seats, seats)
        return {
            "name": self.name,
            "feasible": self.votes is not None,
            "matching_problems": self.matching_problems,
            "rival_problems": self.rival_problems,
            "rival_barred": self.barred,
            "lead": None if self.votes is None else self.votes.margin,
            "agents": agents,
            "jobs": jobs,
        }


def _count(votes: Ints, total: int) -> Count:
    ayes, noes = -int(votes[votes < 0].sum()), int(votes[votes > 0].sum())
    return {"for": ayes, "against": noes, "abstain": total - ayes - noes}


def hold_vote(name: str, market: Market, match: Ints, rival: Ints, place: str = PLACE_ANY) -> Tally:
    """The vote between `match` and `rival` in `market`, which is called `name`, under the `place` option."""
    for_rivals = market.for_rivals(match, place)
    own_faults, faults = violations(market, match), violations(market, rival)
    if own_faults or faults:
        return Tally(name, market, own_faults, faults, None)
    if bars := _bars(market, for_rivals, match, rival):
        return Tally(name, market, [], bars, None, barred=True)
    return Tally(name, market, [], [], vote(market, match, rival))


def _bars(market: Market, for_rivals: Market, match: Ints, rival: Ints) -> list[str]:
    """Why a feasible rival may not stand against the match."""
    closed, closed_in_rival = market.closed_by(match), market.closed_by(rival)
    opens = market.jobs.take(np.flatnonzero(closed & ~closed_in_rival))
    closes = market.jobs.take(np.flatnonzero(closed_in_rival & (for_rivals.minimum > 0)))
    bars = []
    if opens:
        bars.append(f"it runs {joined(opens)}, which the allocation does not")
    if closes:
        bars.append(f"it closes {joined(closes)}, which the allocation runs")
    if (placed := int((rival >= 0).sum())) < for_rivals.least_placed:
        bars.append(f"it places {people(placed)}, where the allocation places {for_rivals.least_placed:,}")
    return bars
