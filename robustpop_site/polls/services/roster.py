"""Putting places, supervisors and people into a poll."""

from collections import Counter
from collections.abc import Container, Iterator, Sequence

from django.db import transaction
from django.db.models import Max, QuerySet

from robustpop_site.accounts.models import User
from robustpop_site.accounts.secrets import new_secret
from robustpop_site.polls import slots
from robustpop_site.polls.models import MOST_PEOPLE, MOST_PLACES, Participant, Place, Poll, Side
from robustpop_site.polls.services.locking import lock, record
from robustpop_site.polls.shapes import NewPerson, NewPlace, NewSupervisor
from solver import InputError, Problem, wording

NOT_TWO_SIDED = "which a poll in which supervisors rank people cannot keep"


@transaction.atomic
def add_places(
    *, poll: Poll, user: User, places: Sequence[NewPlace], supervisors: Sequence[NewSupervisor] = ()
) -> list[Place]:
    lock(poll, changing=True)
    record(poll, user, "places_added", f"added {wording.counted(len(places), 'place')} to")
    return insert_places(poll, places, supervisors)


@transaction.atomic
def add_people(*, poll: Poll, user: User, people: Sequence[NewPerson]) -> list[Participant]:
    lock(poll, changing=True)
    record(poll, user, "people_added", f"added {wording.people(len(people))} to")
    return insert_people(poll, people)


def insert_places(
    poll: Poll, places: Sequence[NewPlace], supervisors: Sequence[NewSupervisor]
) -> list[Place]:
    taken, problems, rows = set(poll.places.values_list("name", flat=True)), [], []
    if len(taken) + len(places) > MOST_PLACES:
        raise InputError(Problem(f"A poll may have {MOST_PLACES:,} places.", "places"))
    names = [supervisor_name(poll, place["name"], place.get("supervisor", "")) for place in places]
    known = ensure_supervisors(poll, [name for name in names if name], supervisors)
    first = _next_position(poll.places.all())
    for index, (place, name) in enumerate(zip(places, names, strict=True)):
        rows.append(Place(poll=poll, position=first + index, **{**place, "supervisor": known.get(name)}))
        settle_capacity(rows[-1])
        problems += [Problem(fault, f"places[{index}]") for fault in place_faults(rows[-1], taken)]
        taken.add(place["name"])
    if problems:
        raise InputError(problems)
    return Place.objects.bulk_create(rows)


def settle_capacity(place: Place) -> None:
    """Where it has seats by time slot, give `place` the most of them as its capacity, unsaved."""
    if place.slot_seats is not None:
        place.capacity = max(place.slot_seats.values(), default=0)


def supervisor_name(poll: Poll, place: str, given: str) -> str:
    """Where places rank people someone must do the ranking, so a place with no supervisor stands for one."""
    return given or (place if poll.two_sided else "")


def ensure_supervisors(
    poll: Poll, names: Sequence[str], details: Sequence[NewSupervisor] = ()
) -> dict[str, Participant]:
    """The poll's supervisors by name, once those of `names` exist and have been given their `details`."""
    known = {row.name: row for row in poll.supervisors}
    fresh = [name for name in dict.fromkeys(names) if name not in known]
    rows = [
        Participant(poll=poll, side=Side.SUPERVISOR, name=name, position=position)
        for position, name in enumerate(fresh, _next_position(poll.supervisors))
    ]
    known |= {row.name: row for row in Participant.objects.bulk_create(rows)}
    problems, seen = [], set()
    for index, given in enumerate(details):
        if (row := known.get(given["name"])) is None:
            faults = [f"No place has “{given['name']}” as its supervisor."]
        else:
            if given.get("email", row.email) != row.email:
                end_mailed_link(row)
            vars(row).update(given)
            faults = [f"“{row}” is given twice."] if row.name in seen else list(participant_faults(row, ()))
            seen.add(row.name)
        problems += [Problem(fault, f"supervisors[{index}]") for fault in faults]
    if problems:
        raise InputError(problems)
    fields = ["email", "token", "capacity", "minimum"]
    Participant.objects.bulk_update([known[name] for name in seen], fields, 200)
    return known


def end_mailed_link(row: Participant) -> None:
    """For a new address: give `row` a new link, unsaved, if the old one may have gone to someone else.

    A message that failed counts too, because it takes the place of any earlier one that was delivered.
    """
    if row.email and row.mails.all().delete()[0]:
        row.token = new_secret()


def insert_people(poll: Poll, people: Sequence[NewPerson]) -> list[Participant]:
    """People who share a name are told apart by their addresses, which become part of their names."""
    present = dict(poll.people.values_list("name", "email"))
    if len(present) + len(people) > MOST_PEOPLE:
        raise InputError(Problem(f"A poll may have {MOST_PEOPLE:,} people.", "people"))
    places, first = set(poll.places.values_list("name", flat=True)), _next_position(poll.people)
    namesakes = Counter([*present, *(person["name"] for person in people)])
    problems, rows = [], []
    for index, person in enumerate(people):
        row = Participant(poll=poll, position=first + index, **person)
        addressed = f"{row.name} ({row.email})"
        is_new_address = row.email and row.email.lower() != present.get(row.name, "").lower()
        if addressed in present or (namesakes[row.name] > 1 and is_new_address):
            row.name = addressed
        faults = list(participant_faults(row, places))
        if row.name in present:
            advice = "If they are two people, give them different addresses, or add to one name."
            faults.append(f"“{person['name']}” would be in the poll twice. {advice}")
        problems += [Problem(fault, f"people[{index}]") for fault in faults]
        present[row.name] = row.email
        rows.append(row)
    if problems:
        raise InputError(problems)
    return Participant.objects.bulk_create(rows)


def place_faults(place: Place, taken: Container[str]) -> Iterator[str]:
    if place.name in taken:
        yield f"“{place}” would be in the poll twice."
    if place.minimum > place.capacity:
        yield f"“{place}” needs {place.minimum:,}, but has only {wording.counted(place.capacity, 'seat')}."
    else:
        yield from slots.seat_faults(place)
    if place.poll.two_sided and (place.minimum or place.may_close):
        yield f"“{place}” has a minimum or may close, {NOT_TWO_SIDED}."


def participant_faults(row: Participant, places: Container[str]) -> Iterator[str]:
    for name in row.excluded:
        if name not in places:
            yield f"“{row}” may not choose “{name}”, but the poll has no such place."
    yield from slots.absence_faults(row)
    if row.capacity is not None and row.minimum > row.capacity:
        yield f"“{row}” needs {row.minimum:,}, but takes at most {row.capacity:,}."
    if row.poll.two_sided and (row.priority != 1 or row.minimum):
        yield f"“{row}” has a {'minimum' if row.minimum else 'priority'}, {NOT_TWO_SIDED}."


def _next_position(rows: QuerySet[Place] | QuerySet[Participant]) -> int:
    return (rows.aggregate(last=Max("position"))["last"] or 0) + 1
