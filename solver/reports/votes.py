"""A result put to the vote, in each version: against its strongest rival and the baselines."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, repeat

import numpy as np

from solver._compiled.kernel import Ints
from solver.checking.votes import Vote
from solver.explain.common import shown_rank
from solver.explain.tally import hold_vote
from solver.goals.baseline import baseline
from solver.methods.baselines import BASELINES
from solver.model.market import PLACE_ANY, Market, align
from solver.reports.report import Report
from solver.reports.tables import taken
from solver.spreadsheet import Cell, Table
from solver.wording import counted

EVERY_BASELINE_UP_TO = 50_000
"""Listed pairs over all versions. Past that, the only baseline is the one that takes linear time."""
QUICK_BASELINE = "serial-dictatorship"
SIDES = {1: "The other", -1: "This allocation"}


@dataclass(frozen=True)
class Ballot:
    """The result, `match`, against one other allocation in one version.

    If the other breaks a rule that binds the result's rivals, `faults` says which, and there is no `vote`.
    """

    version: str
    against: str
    market: Market
    match: Ints
    other: Ints
    vote: Vote | None
    faults: Sequence[str] = ()


def ballots(report: Report) -> list[Ballot]:
    """The votes on the answer of the `report`, if it has one."""
    if report.answer is None:
        return []
    markets = align(report.versions)
    match, place = markets[0].encode(report.answer["matching"]), report.solution.get("place", PLACE_ANY)
    held = []
    for name, market, checked in zip(report.names, markets, report.answer["versions"], strict=True):
        for label, matching in _others(report, market, checked["rival"]):
            other = market.encode(matching)
            tally = hold_vote(name, market, match, other, place)
            faults = tally.matching_problems + tally.rival_problems
            held.append(Ballot(name, label, market, match, other, tally.votes, faults))
    return held


def _others(
    report: Report, market: Market, rival: Mapping[str, str] | None
) -> Iterator[tuple[str, Mapping[str, str]]]:
    if rival is not None:
        yield "Strongest rival", rival
    small = sum(version.pairs for version in report.versions) <= EVERY_BASELINE_UP_TO
    solution = report.solution
    # A lottery's seed may be text, and a shared result may withhold its seed.
    seed = solution["seed"] if isinstance(solution["seed"], int) else 0
    place, closed = solution.get("place", PLACE_ANY), solution.get("closed")
    for key, rule in BASELINES.items():
        if (small or key == QUICK_BASELINE) and (market.two_sided or not rule.two_sided_only):
            yield rule.label, baseline(market.instance, key, seed, place=place, closed=closed)


def tallies(held: Sequence[Ballot]) -> Table:
    """A row for each of the votes `held`. People's votes go by their weights, and seats are counted apart."""
    seats_vote = any(ballot.market.model != "one-sided" for ballot in held)
    weighted = any((ballot.market.weight != 1).any() for ballot in held)
    headings = [
        *(
            f"{'Weighted votes' if weighted else 'People'} {side}"
            for side in ("for this", "for the other", "abstaining")
        ),
        *["Seats for this", "Seats for the other"] * seats_vote,
    ]

    def row(ballot: Ballot) -> list[Cell]:
        cast, market = ballot.vote, ballot.market
        if cast is None:
            return [ballot.version, ballot.against, *[None] * len(headings), f"No vote: {ballot.faults[0]}"]
        weight = market.weight * (market.assigned < 0)
        counts = [int(weight[cast.agents == side].sum()) for side in (-1, 1, 0)]
        counts += [int((cast.seats == side).sum()) for side in (-1, 1) if seats_vote]
        outcome = f"{'Loses' if cast.margin > 0 else 'Wins'} by {counted(abs(cast.margin), 'vote')}"
        return [ballot.version, ballot.against, *counts, outcome if cast.margin else "Tie"]

    return Table("Votes", ["Version", "Other allocation", *headings, "Outcome"], map(row, held))


def voters(held: Sequence[Ballot]) -> Table:
    """Everyone who takes a side in the votes `held`, with what they get either way."""
    headings = ["Version", "Other allocation", "Voter", "Kind", "Votes for", "Gets here", "Gets in the other"]
    rows = chain.from_iterable(_voters(ballot, ballot.vote) for ballot in held if ballot.vote)
    return Table("Voters", [*headings, "Rank here", "Rank in the other"], rows)


def _voters(ballot: Ballot, cast: Vote) -> Iterator[Sequence[Cell]]:
    market, agents, seats = ballot.market, np.flatnonzero(cast.agents), np.flatnonzero(cast.seats)
    sides, heading = (ballot.match, ballot.other), (repeat(ballot.version), repeat(ballot.against))
    yield from zip(
        *heading,
        market.agents.take(agents),
        repeat("Person"),
        map(SIDES.get, cast.agents[agents].tolist()),
        *(taken(market.jobs.listed, match[agents]) for match in sides),
        *(map(shown_rank, market.ranks_of(match)[agents].tolist()) for match in sides),
    )
    yield from zip(
        *heading,
        market.jobs.take(cast.job[seats]),
        repeat("Seat"),
        map(SIDES.get, cast.seats[seats].tolist()),
        *(taken(market.agents.listed, holder[seats]) for holder in (cast.leaver, cast.newcomer)),
    )
