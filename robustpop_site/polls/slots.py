"""A poll's time slots: where its places run, who is away, and what a run is asked on that account."""

from collections.abc import Iterator, Sequence
from typing import TypedDict

from robustpop_site.polls.models import Participant, Place, Poll
from robustpop_site.runs.models import RoundOptions, Run
from solver.wording import counted, joined

OTHER_SLOTS = "was made for other time slots, seats or absences than the poll has now"


class SlotSeats(TypedDict):
    slot: str
    seats: int


def in_order(poll: Poll, seats: dict[str, int] | None) -> list[SlotSeats] | None:
    """A place's `slot_seats`, in the order of the poll's time slots."""
    if seats is None:
        return None
    return [SlotSeats(slot=slot, seats=seats[slot]) for slot in poll.slots if seats.get(slot)]


def run_rounds(poll: Poll) -> RoundOptions | None:
    """The `rounds` of a run of the poll's version."""
    if not poll.slots:
        return poll.rounds
    seats = dict(poll.places.filter(slot_seats__isnull=False).values_list("name", "slot_seats"))
    absent = dict(poll.people.exclude(absent=[]).values_list("name", "absent"))
    return poll.rounds | {"seats": seats, "absent": absent}


def has_other_slots(poll: Poll, run: Run) -> bool:
    """Whether the poll has time slots, and `run` was not asked for them as they now stand."""
    return bool(poll.slots) and run.rounds != run_rounds(poll)


def seat_faults(place: Place) -> Iterator[str]:
    for slot, seats in (place.slot_seats or {}).items():
        if slot not in place.poll.slots:
            yield f"“{place}” has seats in “{slot}”, but {_known(place.poll.slots)}."
        elif 0 < seats < place.minimum:
            yield f"“{place}” needs {place.minimum:,}, but has only {counted(seats, 'seat')} in “{slot}”."


def absence_faults(row: Participant) -> Iterator[str]:
    for slot in row.absent:
        if slot not in row.poll.slots:
            yield f"“{row}” is away for “{slot}”, but {_known(row.poll.slots)}."
    if row.absent and set(row.absent) == set(row.poll.slots):
        yield f"“{row}” would be away for every time slot. Withdraw them from the poll instead."


def _known(slots: Sequence[str]) -> str:
    return f"the poll’s time slots are {joined(slots, 12)}" if slots else "the poll has no time slots"


def on_offer(person: Participant) -> str:
    """What a ballot says that its holder will get, unless that is one place."""
    if (rounds := person.poll.rounds) is None:
        return ""
    if not rounds["slots"]:
        return f"You are to get {counted(rounds['each'] or 1, 'place')}, so rank more than that if you can."
    present = [slot for slot in rounds["slots"] if slot not in person.absent]
    away = f" The organiser has you down as away for {joined(person.absent, 12)}." if person.absent else ""
    if len(present) == 1:
        return f"You are to get a place for {present[0]}.{away}"
    again = "" if rounds["same_twice"] else ", and never the same one twice"
    each = joined(present, 12)
    return f"You are to get a place for each of {each}{again}. One list serves for them all.{away}"
