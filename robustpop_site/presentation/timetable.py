"""A timetable in brief, and as table rows that can be searched and cut into pages."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import TypedDict

import numpy as np

from robustpop_site.presentation.listing import Names
from robustpop_site.presentation.summary import CLOSED_SHOWN, Brief
from solver import Instance
from solver.reports import Note, shown_answer
from solver.rounds import Move, TimetableDocument, given_seats, round_text, timetable_verdict

FORMAT = 1  # A stored summary in any other format is worked out again when it is read.
PEOPLE_SHOWN = 100


class RoundSummary(TypedDict):
    name: str
    status: str
    claim: str
    has_allocation: bool
    weighted: int
    people: int
    placed: int
    moves: int


class TimetableSummary(Brief):
    """Here `placed` counts the people who have any place. `rounds` lacks those that were never voted on."""

    format: int
    notes: list[Note]
    slots: bool
    names: list[str]
    rounds: list[RoundSummary]
    seats_wanted: int
    seats_filled: int
    fully_placed: int
    closed: list[str]
    closed_count: int
    time_limited: bool


class Booking(TypedDict):
    """One person's round. `rank` is on their whole list, which still has their places of other rounds."""

    place: str | None
    rank: int | None
    leftover: bool
    takes_part: bool


class PersonBookings(TypedDict):
    person: str
    rounds: list[Booking]


class PlaceBookings(TypedDict):
    place: str
    slot: str | None
    seats: int
    filled: int
    people: list[str]


class TimetableListing:
    """`instances` has one for each time slot, or else the one that the rounds share."""

    def __init__(self, instances: Sequence[Instance], timetable: TimetableDocument) -> None:
        self.instances, self.timetable = instances, timetable
        self.people = list(timetable["wanted"])

    @cached_property
    def _seats(self) -> dict[tuple[str, int], tuple[str, bool]]:
        """For a person and a round: the place, and whether it is a leftover."""
        return {(person, k): (job, leftover) for k, person, job, leftover in given_seats(self.timetable)}

    def _takes_part(self, person: str, number: int) -> bool:
        if self.timetable["slots"]:
            return number not in self.timetable["absent"].get(person, ())
        return self.timetable["wanted"][person] > number

    def summary(self) -> TimetableSummary:
        timetable, said = self.timetable, timetable_verdict(self.timetable)
        held = {person: len(places) - places.count(None) for person, places in timetable["places"].items()}
        return {
            "format": FORMAT,
            "status": timetable["status"],
            "headline": said.headline,
            "detail": said.detail,
            "reason": None,
            "worst_margin": None,
            "lower_bound": None,
            "people": len(self.people),
            "placed": sum(map(bool, held.values())),
            "notes": list(said.notes),
            "slots": timetable["slots"],
            "names": timetable["names"],
            "rounds": self._rounds(),
            "seats_wanted": sum(timetable["wanted"].values()),
            "seats_filled": timetable["placed"],
            "fully_placed": sum(0 < count == held[person] for person, count in timetable["wanted"].items()),
            "closed": timetable["closed"][:CLOSED_SHOWN],
            "closed_count": len(timetable["closed"]),
            "time_limited": timetable["time_limited"],
        }

    def _rounds(self) -> list[RoundSummary]:
        placed = Counter(number for (_, number), (_, leftover) in self._seats.items() if not leftover)
        moves = Counter(move["round"] for move in self.timetable["moves"])
        return [
            {
                "name": self.timetable["names"][number],
                "status": result["status"],
                "claim": round_text(result),
                "has_allocation": shown_answer(result) is not None,
                "weighted": len(self.timetable["weights"][number]),
                "people": sum(self._takes_part(person, number) for person in self.people),
                "placed": placed[number],
                "moves": moves[number],
            }
            for number, result in enumerate(self.timetable["rounds"])
        ]

    @cached_property
    def _searchable_people(self) -> Names:
        return Names(self.people)

    def find_people(self, search: str, short: bool) -> list[str]:
        """Those with `search` in their name. If `short`, only those who lack a place of their choice."""
        found = [
            self.people[row] for row in np.flatnonzero(self._searchable_people.containing(search)).tolist()
        ]
        wanted, places = self.timetable["wanted"], self.timetable["places"]
        return [p for p in found if not short or len(places[p]) - places[p].count(None) < wanted[p]]

    def bookings(self, person: str) -> PersonBookings:
        rounds: list[Booking] = []
        for number in range(len(self.timetable["names"])):
            place, leftover = self._seats.get((person, number), (None, False))
            rank = (
                None
                if place is None
                else _rank(self.instances[number * self.timetable["slots"]], person, place)
            )
            part = self._takes_part(person, number)
            rounds.append({"place": place, "rank": rank, "leftover": leftover, "takes_part": part})
        return {"person": person, "rounds": rounds}

    @cached_property
    def _holders(self) -> list[tuple[int, str, list[str]]]:
        """Each instance's places, or those on offer in each time slot, with all who have a seat there."""
        people = defaultdict(list)
        for (person, number), (place, _) in self._seats.items():
            people[number * self.timetable["slots"], place].append(person)
        order = dict(zip(self.people, self._searchable_people.position.tolist(), strict=True))
        return [
            (number, place, sorted(people[number, place], key=order.__getitem__))
            for number, instance in enumerate(self.instances)
            for place, seats in zip(instance.jobs, instance.capacity.tolist(), strict=True)
            if seats or not self.timetable["slots"]
        ]

    @cached_property
    def _searchable_places(self) -> Names:
        return Names([place for _, place, _ in self._holders])

    def find_places(self, search: str) -> list[int]:
        return np.flatnonzero(self._searchable_places.containing(search)).tolist()

    def place(self, row: int) -> PlaceBookings:
        number, place, people = self._holders[row]
        instance = self.instances[number]
        return {
            "place": place,
            "slot": self.timetable["names"][number] if self.timetable["slots"] else None,
            "seats": int(instance.capacity[instance.job_index[place]]),
            "filled": len(people),
            "people": people[:PEOPLE_SHOWN],
        }

    def find_moves(self, search: str) -> list[Move]:
        moves = self.timetable["moves"]
        return [
            moves[k] for k in np.flatnonzero(Names([m["person"] for m in moves]).containing(search)).tolist()
        ]


def _rank(instance: Instance, person: str, place: str) -> int | None:
    lists, agent = instance.preferences, instance.agent_index[person]
    row = slice(lists.start[agent], lists.start[agent + 1])
    ranks = lists.rank[row][lists.item[row] == instance.job_index[place]]
    return int(ranks[0]) + 1 if len(ranks) else None
