"""A stored timetable, opened again.

What each round was asked follows from the rounds before it, and from the choices that the timetable stores:
its weights, the rounds of its pins and the places that it closed. No rule for making those is applied again.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from solver.model.instance import Instance
from solver.reports.allocation import shown_answer
from solver.rounds import check
from solver.rounds.bookings import Bookings
from solver.rounds.documents import TimetableDocument
from solver.rounds.request import Request
from solver.rounds.round_instance import round_instance


class RoundQuestion(NamedTuple):
    """What a round's result answers: an ordinary `instance`, with the `pins` and `bans` that fell to it."""

    instance: Instance
    pins: Mapping[str, str | None]
    bans: Sequence[tuple[str, str]]


class Replay:
    """The `timetable` that `solve_rounds` gave for these `instances`, `same_twice`, `pins` and `bans`."""

    def __init__(
        self,
        instances: Sequence[Instance],
        timetable: TimetableDocument,
        *,
        same_twice: bool = False,
        pins: Mapping[str, str | None] | None = None,
        bans: Iterable[Sequence[str]] | None = None,
    ) -> None:
        self._timetable = timetable
        self._request = Request.of(
            instances,
            wanted=None if len(instances) > 1 else timetable["wanted"],
            names=timetable["names"],
            same_twice=same_twice,
            pins=pins,
            bans=bans,
        )
        answers = map(shown_answer, timetable["rounds"])
        self._matchings = [answer["matching"] if answer else {} for answer in answers]

    def questions(self, first: int = 0) -> Iterator[RoundQuestion]:
        """The question of each round that has a result, from the `first` on, which is counted from 0."""
        request, bookings = self._request, Bookings(self._request, 0, self._timetable["pinned"])
        if not request.slots:
            closed = np.zeros_like(bookings.whole[0].may_close)
            closed[[bookings.market.jobs.lookup[job] for job in self._timetable["closed"]]] = True
            bookings.close(closed)
        for number, matching in enumerate(self._matchings):
            if number >= first:
                yield self._question(bookings, number)
            bookings.matches[number] = bookings.market.encode(matching)

    def _question(self, bookings: Bookings, number: int) -> RoundQuestion:
        instance = round_instance(bookings, number, lambda _: self._timetable["weights"][number])
        return RoundQuestion(instance, bookings.pins(number), self._request.bans_in(instance))

    def faults(self) -> list[str]:
        """What is wrong across the rounds. Each round's own result is for the checker, with its question."""
        request, timetable, matchings = self._request, self._timetable, self._matchings
        padded = matchings + [{}] * (len(request.names) - len(matchings))
        expected = {
            "slots": request.slots,
            "wanted": request.wanted,
            "absent": request.absent,
            "placed": sum(map(len, matchings)),
            "places": {
                person: [each.get(person) for each in padded if request.slots or person in each]
                for person in request.wanted
            },
        }
        faults = [
            f"“{key}” does not follow" for key, value in expected.items() if timetable.get(key) != value
        ]
        for move in timetable["moves"]:
            if (
                move["person"] not in request.wanted
                or padded[move["round"]].get(move["person"]) != move["place"]
            ):
                faults.append(f"{move['person']} was not moved there")
        if timetable["status"] != "found":
            return faults
        if len(matchings) != len(request.names) or not all(map(shown_answer, timetable["rounds"])):
            return [*faults, "a round has no allocation"]
        leftovers = [result.get("leftovers", {}) for result in timetable["rounds"]]
        return faults + check.violations(request, matchings, leftovers)
