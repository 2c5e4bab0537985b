"""A lottery's chances: a row for each person, and a summary whose size is bounded."""

from collections.abc import Sequence
from functools import cached_property
from typing import TypedDict

import numpy as np
from numpy.typing import NDArray

import solver
from robustpop_site.presentation.picture import BANDS
from solver.reports import Allocation

ASSIGNED, NO_PLACE = BANDS, BANDS + 1
"""The columns of a row of shares that follow those of the ranks."""
MOST_COLUMNS = 160


class Outcome(TypedDict):
    place: str | None
    rank: int | None
    tickets: int


class ChanceRow(TypedDict):
    person: str
    outcomes: list[Outcome]
    assigned: bool
    drawn: str | None


class ChanceColumn(TypedDict):
    """The mean shares of `people` who are neighbours when all are sorted by their luck."""

    people: int
    shares: list[float]


class LotterySummary(TypedDict):
    tickets: int
    allocation_count: int
    worst_margin: str
    popular: bool
    certain: int
    expected_placed: float
    expected_first: float
    mean_rank: float | None
    columns: list[ChanceColumn]


class Chances:
    """The lottery's people are those of `allocation`, which also tells what each has drawn, if anything."""

    def __init__(self, allocation: Allocation, lottery: solver.LotteryDocument) -> None:
        self.allocation, self.lottery = allocation, lottery
        self._held = solver.chances(lottery)

    def outcomes(self, agent: int, version: int) -> list[Outcome]:
        """What one person may draw, best first by their list in that version, and then having no place."""
        allocation = self.allocation
        held = self._held.get(allocation.agents[agent], {})
        ranks = (
            {} if allocation.assigned[agent] else dict(zip(*allocation.list_of(agent, version), strict=True))
        )
        found = [
            Outcome(place=place, rank=ranks.get(allocation.job_index[place]), tickets=tickets)
            for place, tickets in held.items()
        ]
        found.sort(key=lambda outcome: (outcome["rank"] or 0, -outcome["tickets"]))
        if rest := self.lottery["tickets"] - sum(held.values()):
            found.append(Outcome(place=None, rank=None, tickets=rest))
        return found

    def rows(self, agents: Sequence[int], version: int) -> list[ChanceRow]:
        allocation = self.allocation
        return [
            {
                "person": allocation.agents[agent],
                "outcomes": self.outcomes(agent, version),
                "assigned": bool(allocation.assigned[agent]),
                "drawn": allocation.job_name(agent),
            }
            for agent in agents
        ]

    @cached_property
    def _in_first_version(self) -> list[list[Outcome]]:
        return [self.outcomes(agent, 0) for agent in range(len(self.allocation.agents))]

    @cached_property
    def shares(self) -> NDArray[np.float64]:
        """A row a person: the chance of each band of rank in the first version, `ASSIGNED` and `NO_PLACE`."""
        shares = np.zeros((len(self.allocation.agents), NO_PLACE + 1))
        for agent, outcomes in enumerate(self._in_first_version):
            for outcome in outcomes:
                rank, unranked = outcome["rank"], NO_PLACE if outcome["place"] is None else ASSIGNED
                shares[agent, min(rank, BANDS) - 1 if rank else unranked] += outcome["tickets"]
        return shares / self.lottery["tickets"]

    @cached_property
    def luck(self) -> NDArray[np.int64]:
        """Each person's position when all are sorted by their expected band, the luckiest first."""
        order = np.lexsort((-self.shares[:, 0], (self.shares @ np.arange(NO_PLACE + 1)).round(9)))
        return np.argsort(order)

    def summary(self) -> LotterySummary:
        lottery, shares = self.lottery, self.shares[np.argsort(self.luck)]
        ranked = [
            (each["rank"], each["tickets"]) for own in self._in_first_version for each in own if each["rank"]
        ]
        tickets = sum(count for _, count in ranked)
        return {
            "tickets": lottery["tickets"],
            "allocation_count": len(lottery["allocations"]),
            "worst_margin": lottery["worst_margin"],
            "popular": lottery["popular"],
            "certain": sum(len(own) == 1 for own in self._in_first_version),
            "expected_placed": round(float(shares[:, :NO_PLACE].sum()), 2),
            "expected_first": round(float(shares[:, 0].sum()), 2),
            "mean_rank": round(sum(rank * count for rank, count in ranked) / tickets, 2) if tickets else None,
            "columns": [
                {"people": len(part), "shares": part.mean(axis=0).round(4).tolist()}
                for part in (np.array_split(shares, min(len(shares), MOST_COLUMNS)) if len(shares) else ())
            ],
        }
