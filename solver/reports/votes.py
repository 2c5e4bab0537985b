"""A result put to the vote, in each version: against its strongest rival and the usual other rules."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

import solver
from solver._compiled.kernel import Ints
from solver.checking.votes import Vote, vote
from solver.model.market import Market, align
from solver.reports.report import Report
from solver.reports.tables import Cell, Table
from solver.reports.wording import counted

EVERY_BASELINE_UP_TO = 50_000  # Listed pairs over all versions. Past that, only the linear-time rule.
QUICK_BASELINE = "serial-dictatorship"
SIDES = {1: "The other", -1: "This allocation"}


@dataclass(frozen=True)
class Ballot:
    """The result, `match`, against one other allocation in one version."""

    version: str
    against: str
    market: Market
    match: Ints
    other: Ints
    vote: Vote


def ballots(report: Report) -> list[Ballot]:
    if report.answer is None:
        return []
    markets = align(report.versions)
    match = markets[0].encode(report.answer["matching"])
    small = sum(version.pairs for version in report.versions) <= EVERY_BASELINE_UP_TO
    held = []
    for name, market, checked in zip(report.names, markets, report.answer["versions"], strict=True):
        for label, matching in _others(market, checked["rival"], report.solution["seed"], small):
            other = market.encode(matching)
            held.append(Ballot(name, label, market, match, other, vote(market, match, other)))
    return held


def _others(
    market: Market, rival: Mapping[str, str] | None, seed: int, small: bool
) -> Iterator[tuple[str, Mapping[str, str]]]:
    if rival is not None:
        yield "Strongest rival", rival
    for key, rule in solver.BASELINES.items():
        if (small or key == QUICK_BASELINE) and (market.two_sided or not rule.two_sided_only):
            yield rule.label, solver.baseline(market.instance, key, seed=seed)


def tallies(held: Sequence[Ballot]) -> Table:
    """A row a vote. People and seats are counted apart, where seats vote."""
    seats_vote = any(ballot.market.model != "one-sided" for ballot in held)

    def row(ballot: Ballot) -> list[Cell]:
        people, seats, margin = ballot.vote.agents, ballot.vote.seats, ballot.vote.margin
        counts = [people < 0, people > 0, people == 0, *[seats < 0, seats > 0] * seats_vote]
        outcome = (
            f"{'Loses' if margin > 0 else 'Wins'} by {counted(abs(margin), 'vote')}" if margin else "Draw"
        )
        return [ballot.version, ballot.against, *(int(side.sum()) for side in counts), outcome]

    headings = ["Version", "Other allocation", "People for this", "People for the other", "People abstaining"]
    seats = ["Seats for this", "Seats for the other"] * seats_vote
    return Table("Votes", [*headings, *seats, "SearchResult"], map(row, held))


def voters(held: Sequence[Ballot]) -> Table:
    """Everyone who takes a side in those votes, with what they get either way."""
    headings = ["Version", "Other allocation", "Voter", "Kind", "Votes for", "Gets here", "Gets in the other"]
    rows = (row for ballot in held for row in _voters(ballot))
    return Table("Voters", [*headings, "Rank here", "Rank in the other"], rows)


def _voters(ballot: Ballot) -> Iterator[list[Cell]]:
    market, cast = ballot.market, ballot.vote
    sides = [(match, market.ranks_of(match)) for match in (ballot.match, ballot.other)]
    for agent in np.flatnonzero(cast.agents).tolist():
        yield [
            *(ballot.version, ballot.against, market.agents[agent], "Person", SIDES[cast.agents[agent]]),
            *(market.jobs[match[agent]] if match[agent] >= 0 else None for match, _ in sides),
            *(int(ranks[agent]) + 1 if match[agent] >= 0 else None for match, ranks in sides),
        ]
    for seat in np.flatnonzero(cast.seats).tolist():
        yield [
            *(ballot.version, ballot.against, market.jobs[cast.job[seat]], "Seat", SIDES[cast.seats[seat]]),
            *(market.agents[who] if who >= 0 else None for who in (cast.leaver[seat], cast.newcomer[seat])),
        ]
