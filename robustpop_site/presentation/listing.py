"""An allocation as table rows that can be searched, filtered, sorted and cut into pages."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cached_property
from typing import TypedDict

import numpy as np
from numpy.typing import NDArray

from solver import Instance, ResultDocument
from solver.model import Ints
from solver.reports import Allocation, shown_answer

CHOICES_SHOWN = 7
HOLDERS_SHOWN = 8
PEOPLE_ORDERS = ("person", "place", "rank")
PLACE_ORDERS = ("place", "seats", "filled", "first_choices")
LAST = np.iinfo(np.int64).max


class Choice(TypedDict):
    place: str
    rank: int


class TopOfList(TypedDict):
    choices: list[Choice]
    listed: int


class PersonRow(TopOfList):
    person: str
    place: str | None
    ranks: list[int | None]
    assigned: bool
    leftover: str | None


class PlaceRow(TypedDict):
    place: str
    group: str | None
    seats: int
    filled: int
    first_choices: int
    people: list[str]
    closed: bool
    leftovers: int


def fold(text: str) -> str:
    """Text without case or accents, so that "zoe" finds "Zoë"."""
    if text.isascii():
        return text.lower()
    return "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))


class Names:
    """A column of names, with what searching and sorting it needs kept for the next page."""

    def __init__(self, names: Sequence[str]) -> None:
        self.folded = [fold(name) for name in names]

    def containing(self, text: str) -> NDArray[np.bool_]:
        text = fold(text.strip())
        return np.fromiter((text in name for name in self.folded), bool, len(self.folded))

    @cached_property
    def position(self) -> Ints:
        """Each name's position in natural order, where "Person 2" comes before "Person 10"."""
        keys = [re.sub(r"[0-9]+", lambda digits: digits[0].zfill(20), name) for name in self.folded]
        return np.argsort(np.array(sorted(range(len(keys)), key=keys.__getitem__), np.int64))


def _sorted(rows: Ints, key: Ints, ordering: str) -> Ints:
    return rows[np.argsort(-key[rows] if ordering.startswith("-") else key[rows], kind="stable")]


def top_of_list(allocation: Allocation, agent: int, version: int) -> TopOfList:
    """Someone's first few choices. Their own place leads its tie, so that a long tie cannot hide it."""
    jobs, ranks = allocation.list_of(agent, version)
    own = int(allocation.job_of[agent])
    top = sorted(zip(ranks, [job != own for job in jobs], jobs, strict=True))[:CHOICES_SHOWN]
    return {
        "choices": [{"place": allocation.jobs[job], "rank": rank} for rank, _, job in top],
        "listed": len(jobs),
    }


class Listing:
    """Picks row numbers first, and builds only the rows of the page that is asked for."""

    def __init__(self, allocation: Allocation, closed: Sequence[str] = ()) -> None:
        self.allocation = allocation
        self.closed = frozenset(closed)

    @staticmethod
    def of(versions: Sequence[Instance], solution: ResultDocument) -> "Listing":
        """The allocation that a solution shows, in which nobody is placed if it has none."""
        answer = shown_answer(solution)
        allocation = Allocation(versions, answer["matching"] if answer else {}, solution.get("leftovers"))
        return Listing(allocation, solution.get("closed") or ())

    @cached_property
    def seat_of(self) -> Ints:
        """Where each person ends up, be that a leftover seat, or -1."""
        return np.maximum(self.allocation.job_of, self.allocation.leftover_of)

    @cached_property
    def _people(self) -> Names:
        return Names(self.allocation.agents)

    @cached_property
    def _places(self) -> Names:
        return Names(self.allocation.jobs)

    def find_by_name(self, search: str, key: Ints | None, ordering: str) -> Ints:
        """People whose name contains `search`, sorted by `key` or by name if there is an `ordering`."""
        rows = np.flatnonzero(self._people.containing(search))
        return _sorted(rows, self._people.position if key is None else key, ordering) if ordering else rows

    def find_people(
        self, *, version: int, search: str = "", ordering: str = "", among: NDArray[np.bool_]
    ) -> Ints:
        """People whose name or place contains `search`. The unmatched sort after every place and rank."""
        job_of = self.seat_of
        keep = among
        if search:
            keep = keep & (
                self._people.containing(search) | np.append(self._places.containing(search), False)[job_of]
            )
        rows = np.flatnonzero(keep)
        match ordering.removeprefix("-"):
            case "person":
                return _sorted(rows, self._people.position, ordering)
            case "place":
                return _sorted(rows, np.append(self._places.position, LAST)[job_of], ordering)
            case "rank":
                ranks = self.allocation.ranks[version]
                return _sorted(rows, np.where(ranks > 0, ranks, LAST), ordering)
        return rows

    def people(self, rows: Sequence[int], version: int) -> list[PersonRow]:
        allocation, leftover_of = self.allocation, self.allocation.leftover_of
        return [
            {
                "person": allocation.agents[agent],
                "place": allocation.job_name(agent),
                "ranks": allocation.rank_row(agent),
                "assigned": bool(allocation.assigned[agent]),
                "leftover": allocation.jobs[leftover_of[agent]] if leftover_of[agent] >= 0 else None,
                **top_of_list(allocation, agent, version),
            }
            for agent in rows
        ]

    def find_places(self, *, version: int, search: str = "", ordering: str = "") -> Ints:
        allocation = self.allocation
        rows = np.flatnonzero(self._places.containing(search)) if search else np.arange(len(allocation.jobs))
        match ordering.removeprefix("-"):
            case "place":
                return _sorted(rows, self._places.position, ordering)
            case "seats":
                return _sorted(rows, allocation.capacity[version], ordering)
            case "filled":
                return _sorted(rows, allocation.filled, ordering)
            case "first_choices":
                return _sorted(rows, allocation.first_choice_demand(version), ordering)
        return rows

    def places(self, rows: Sequence[int], version: int) -> list[PlaceRow]:
        allocation = self.allocation
        demand = allocation.first_choice_demand(version)
        leftovers = np.bincount(allocation.leftover_of + 1, minlength=len(allocation.jobs) + 1)[1:]
        return [
            {
                "place": allocation.jobs[job],
                "group": allocation.group_names[job],
                "seats": int(allocation.capacity[version, job]),
                "filled": int(allocation.filled[job]),
                "first_choices": int(demand[job]),
                "people": [allocation.agents[agent] for agent in allocation.holders(job)[:HOLDERS_SHOWN]],
                "closed": allocation.jobs[job] in self.closed,
                "leftovers": int(leftovers[job]),
            }
            for job in rows
        ]

    def find_names(self, search: str) -> list[tuple[str, str]]:
        """("person" or "place", name) for each name that contains `search`, the shortest first."""
        found = [
            (kind, names[row])
            for kind, names, column in (
                ("person", self.allocation.agents, self._people),
                ("place", self.allocation.jobs, self._places),
            )
            for row in np.flatnonzero(column.containing(search)).tolist()
        ]
        return sorted(found, key=lambda entry: len(entry[1])) if search else found
