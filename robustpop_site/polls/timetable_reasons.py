"""Why someone did not get a higher choice in a round of a timetable, in words that name nobody else."""

from collections import Counter
from collections.abc import Sequence

from robustpop_site.polls.outcomes import Missed
from robustpop_site.polls.reasons import HAD_ROOM, SETTLED, Reasons, ranks_of, seats_of
from robustpop_site.presentation.timetable import Booking, TimetableListing
from robustpop_site.runs.models import Run
from solver.rounds import given_seats
from solver.wording import joined

MOVED = "you were moved so that the whole timetable could fill its seats and meet its minimums."


class TimetableReasons:
    """Ranks are those of people's whole lists, which is all that they know."""

    def __init__(self, run: Run, listing: TimetableListing) -> None:
        self.run, self.instances, self.timetable = run, listing.instances, listing.timetable
        self.slots = self.timetable["slots"]
        given: list[list[tuple[str, str]]] = [[] for _ in self.instances]
        self._loads = [Counter[str]() for _ in self.timetable["names"]]
        for number, person, place, leftover in given_seats(self.timetable):
            if not leftover:
                given[number * self.slots].append((person, place))
                self._loads[number][place] += 1
        closed = (
            [x.get("closed", []) for x in self.timetable["rounds"]]
            if self.slots
            else [self.timetable["closed"]]
        )
        self._reasons = [
            Reasons(run, [instance], instance, seats, shut)
            for instance, seats, shut in zip(self.instances, given, closed, strict=True)
        ]
        self._voted = {
            (move["round"], move["person"]): move["instead_of"] for move in self.timetable["moves"]
        }

    def missed(self, name: str, bookings: Sequence[Booking]) -> list[list[Missed]]:
        """For each round, the choices above their place in it, or all if they got none.

        Where the rounds share their seats, a choice is given once, and not at all if they have it.
        """
        found: list[list[Missed]] = []
        passed = {booking["place"] for booking in bookings}
        for number, booking in enumerate(bookings):
            ranks = ranks_of(self.instances[number * self.slots], name) if booking["takes_part"] else {}
            higher = [
                place
                for place, rank in ranks.items()
                if (booking["rank"] is None or rank < booking["rank"]) and (self.slots or place not in passed)
            ]
            passed.update(higher)
            found.append(
                [
                    Missed(place=x, rank=ranks[x], reason=self._reason(name, x, number, bookings))
                    for x in higher
                ]
            )
        return found

    def _reason(self, name: str, place: str, number: int, bookings: Sequence[Booking]) -> str:
        reasons, booking = self._reasons[number * self.slots], bookings[number]
        own = None if booking["leftover"] else booking["place"]
        if self._is_settled(name, number):
            return SETTLED
        if self._voted.get((number, name)) == place:
            return f"The vote gave it to you, but {MOVED}"
        if self.slots and not seats_of(reasons.newest, place):
            return "It is not on offer then."
        return (
            self._held_elsewhere(place, bookings)
            or reasons.by_rule(name, place)
            or self._gone_earlier(place, number)
            or reasons.by_seats(name, place, own)
            or (f"It had room, but {MOVED}" if (number, name) in self._voted else HAD_ROOM)
        )

    def _is_settled(self, name: str, number: int) -> bool:
        instance = self.instances[number * self.slots]
        assigned = (self.slots or number == 0) and instance.assigned[instance.agent_index[name]] >= 0
        return assigned or self.timetable["pinned"].get(name) == number or [name, None] in self.run.pins

    def _held_elsewhere(self, place: str, bookings: Sequence[Booking]) -> str | None:
        slots = [
            slot for slot, x in zip(self.timetable["names"], bookings, strict=True) if x["place"] == place
        ]
        if not slots or self.run.rounds["same_twice"]:
            return None
        return f"You have it for {joined(slots)}, and nobody has a place twice."

    def _gone_earlier(self, place: str, number: int) -> str | None:
        taken = sum(loads[place] for loads in self._loads[:number])
        if self.slots or taken < seats_of(self.instances[0], place):
            return None
        return "It was already full. Its seats went in an earlier round."
