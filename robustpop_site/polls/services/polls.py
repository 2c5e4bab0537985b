"""Making a poll, changing its settings, and deleting it."""

from collections.abc import Sequence
from datetime import datetime
from typing import TypedDict, Unpack

from django.db import transaction
from django.utils import timezone

from robustpop_site.accounts.models import User
from robustpop_site.api.errors import Conflict
from robustpop_site.polls.models import Participant, Place, Poll, PollState
from robustpop_site.polls.services import roster
from robustpop_site.polls.services.locking import lock, record
from robustpop_site.polls.shapes import NewPerson, NewPlace, NewSupervisor
from robustpop_site.polls.slots import absence_faults
from robustpop_site.runs.models import RoundOptions
from robustpop_site.runs.validation import round_problems
from robustpop_site.teams import erasure
from robustpop_site.teams.models import Team
from solver import InputError, Problem
from solver.wording import counted


class Settings(TypedDict, total=False):
    name: str
    description: str
    time_zone: str
    opens_at: datetime | None
    closes_at: datetime | None
    min_choices: int
    max_choices: int | None
    allow_ties: bool
    rounds: RoundOptions | None


@transaction.atomic
def create_poll(
    *,
    team: Team,
    user: User,
    places: Sequence[NewPlace],
    people: Sequence[NewPerson],
    supervisors: Sequence[NewSupervisor] = (),
    model: str = "one-sided",
    **settings: Unpack[Settings],
) -> Poll:
    poll = Poll.objects.create(team=team, created_by=user, model=model, **settings)
    roster.insert_places(poll, places, supervisors)
    roster.insert_people(poll, people)
    check_settings(poll, set(settings))
    record(poll, user, "created", "created")
    return poll


@transaction.atomic
def edit_poll(*, poll: Poll, user: User, **settings: Unpack[Settings]) -> None:
    """Lists that are saved already stay as they are, whatever the new limits."""
    lock(poll)
    changes = {key: value for key, value in settings.items() if value != getattr(poll, key)}
    if changes.keys() & {"opens_at", "closes_at"} and poll.state in (PollState.RANKING, PollState.CLOSED):
        raise Conflict("This poll has closed. Reopen it to give it new dates.", "closed")
    slots_before = poll.slots
    for key, value in changes.items():
        setattr(poll, key, value)
    check_settings(poll, set(changes))
    if poll.slots != slots_before:
        _carry_over_slots(poll, slots_before)
    if changes:
        poll.save(update_fields=list(changes))
        record(poll, user, "edited", "changed the settings of")


def _carry_over_slots(poll: Poll, before: list[str]) -> None:
    """Seats and absences follow a time slot that is renamed, and go with one that is removed."""
    gone, fresh = [x for x in before if x not in poll.slots], [x for x in poll.slots if x not in before]
    places = list(poll.places.filter(slot_seats__isnull=False))
    people = list(poll.people.exclude(absent=[]))
    if gone and fresh and len(gone) != len(fresh) and (places or people):
        text = "Seats or absences differ by time slot. Rename time slots in one step, and add or remove next."
        raise InputError(Problem(text, "rounds.slots"))
    now = {slot: slot for slot in poll.slots} | dict(zip(gone, fresh, strict=False))
    running = [place for place in places if place.capacity]
    for place in places:
        kept = {now[slot]: seats for slot, seats in place.slot_seats.items() if slot in now}
        place.slot_seats = kept if poll.slots else None
        roster.settle_capacity(place)
    for person in people:
        person.absent = [now[slot] for slot in person.absent if slot in now]
    faults = [fault for person in people for fault in absence_faults(person)]
    faults += [f"“{x}” would run in no time slot. Change or withdraw it." for x in running if not x.capacity]
    if faults:
        raise InputError(Problem(fault, "rounds.slots") for fault in faults)
    Place.objects.bulk_update(places, ["slot_seats", "capacity"], 200)
    Participant.objects.bulk_update(people, ["absent"], 200)


def check_settings(poll: Poll, new: set[str]) -> None:
    """Refuse what nobody could meet. Time and withdrawals outdate settings, so some bind only if `new`."""
    problems = []
    if poll.max_choices is not None and poll.min_choices > poll.max_choices:
        text = f"Nobody can rank at least {poll.min_choices:,} places and at most {poll.max_choices:,}."
        problems.append(Problem(text, "min_choices"))
    if "min_choices" in new and poll.min_choices > (count := poll.places.count()):
        text = f"Nobody can rank {poll.min_choices:,} places: the poll has {counted(count, 'place')}."
        problems.append(Problem(text, "min_choices"))
    if rounds := poll.rounds:
        problems += round_problems(rounds, versions=1)
        if rounds["wanted"] or not (rounds["each"] or rounds["slots"]):
            text = "Give `each` or `slots`. People’s own numbers are set on a run, once the poll has closed."
            problems.append(Problem(text, "rounds"))
        if rounds["seats"] or rounds["absent"]:
            problems.append(Problem("In a poll, give a place `slot_seats`, and a person `absent`.", "rounds"))
    if poll.opens_at and poll.closes_at and poll.closes_at <= poll.opens_at:
        problems.append(Problem("The poll must close after it opens.", "closes_at"))
    elif "closes_at" in new and poll.closes_at and poll.closes_at <= timezone.now():
        problems.append(Problem("The closing time has already passed.", "closes_at"))
    if problems:
        raise InputError(problems)


@transaction.atomic
def delete_poll(*, poll: Poll, user: User) -> None:
    """Delete it for good, with its people, addresses, links and ballots. Its instance stays."""
    lock(poll)
    record(poll, user, "deleted", "deleted")
    poll.delete()
    erasure.note_deletion()
