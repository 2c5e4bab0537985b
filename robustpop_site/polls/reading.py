"""Lists of places and of people, through the solver's reader, in the shapes that a new poll takes."""

from robustpop_site.imports import blobs
from robustpop_site.polls.models import MOST_PEOPLE
from robustpop_site.polls.seat_lists import read_each_slot
from robustpop_site.polls.shapes import NewPerson, NewPlace, NewSupervisor, Roster
from solver.formats import (
    MEGABYTE,
    Findings,
    Limits,
    ListedPlace,
    Options,
    ReadError,
    Source,
    read_people,
    read_places,
)
from solver.formats import Roster as Listed

# Small enough to be read in the web process, and large enough for the largest poll.
LIMITS = Limits(size=5 * MEGABYTE, pairs=5 * MOST_PEOPLE, names=MOST_PEOPLE)
MOST_WARNINGS = 50


def read_roster(kind: str, source: Source, options: Options, *, time_slots: bool = False) -> Roster:
    """While one of the reader's questions is open, the roster holds the questions and no names.

    With `time_slots`, a list of places that gives seats by time slot is read for each of them.
    """
    try:
        if kind == "people":
            return _people_in(source, options)
        by_slot = read_each_slot(source, options, LIMITS) if time_slots else None
        return _by_slot(*by_slot) if by_slot else _places_in(read_places(source, options, LIMITS))
    except ReadError as error:
        if error.question is None:
            raise
        return _empty(error.findings, offer_slots=kind == "places")


def _by_slot(found: Listed[ListedPlace], seats: dict[str, dict[str, int]]) -> Roster:
    roster = _places_in(found) | {"slots": list(seats)}
    for place in roster["places"]:
        own = {slot: counts[place["name"]] for slot, counts in seats.items() if counts.get(place["name"])}
        place["capacity"], place["slot_seats"] = max(own.values(), default=0), own
    return roster


def _places_in(found: Listed[ListedPlace]) -> Roster:
    """A place has no `capacity` if the file gives none, so that the page can ask for it."""
    places: list[NewPlace] = []
    supervisors: dict[str, NewSupervisor] = {}
    for entry in found.entries:
        place = NewPlace(
            name=entry.name,
            description=entry.description,
            minimum=entry.minimum,
            may_close=entry.may_close,
            supervisor=entry.supervisor,
        )
        if entry.capacity is not None:
            place["capacity"] = entry.capacity
        places.append(place)
        if name := entry.supervisor:
            # A key that is left out keeps what a poll already knows of this supervisor.
            supervisor = supervisors.setdefault(name, {"name": name})
            if entry.supervisor_email:
                supervisor["email"] = entry.supervisor_email
            if entry.supervisor_capacity is not None:
                supervisor["capacity"] = entry.supervisor_capacity
    return _empty(found, offer_slots=True) | {"places": places, "supervisors": list(supervisors.values())}


def _people_in(source: Source, options: Options) -> Roster:
    found = read_people(source, options, LIMITS)
    people = [
        NewPerson(name=entry.name, email=entry.email, priority=entry.weight, excluded=list(entry.excluded))
        for entry in found.entries
    ]
    return _empty(found) | {"people": people}


def _empty(found: Findings, *, offer_slots: bool = False) -> Roster:
    """What the reader asked, assumed and mended."""
    more = sum(found.counts.values()) - MOST_WARNINGS
    warnings = [str(repair) for repair in found.repairs[:MOST_WARNINGS]] + [f"And {more:,} more."] * (
        more > 0
    )
    questions = [x if offer_slots else {**x, "slots": []} for x in blobs.report(found)["questions"]]
    return Roster(places=[], supervisors=[], people=[], warnings=warnings, questions=questions)
