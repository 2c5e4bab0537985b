"""Changing and withdrawing a poll's places and participants, and what that does to the lists that are in."""

from collections.abc import Container
from typing import TypedDict, Unpack

from django.db import transaction

from robustpop_site.accounts.models import User
from robustpop_site.accounts.secrets import new_secret
from robustpop_site.api.errors import Conflict
from robustpop_site.jobs.services.parts import forget_outputs
from robustpop_site.polls import lists
from robustpop_site.polls.models import Participant, Place, Poll, Side
from robustpop_site.polls.services import roster
from robustpop_site.polls.services.locking import lock_row, record
from robustpop_site.polls.shapes import PlaceDetails
from robustpop_site.teams import erasure
from solver import InputError, Problem

LIST_FIELDS = ["ranking", "excluded", "lost", "revision"]
ONLY_FOR = {Side.PERSON: ("priority", "excluded", "absent"), Side.SUPERVISOR: ("capacity", "minimum")}


class ParticipantChanges(TypedDict, total=False):
    name: str
    email: str
    priority: int
    excluded: list[str]
    absent: list[str]
    capacity: int | None
    minimum: int


@transaction.atomic
def edit_place(
    *,
    place: Place,
    user: User,
    name: str | None = None,
    supervisor: str | None = None,
    **details: Unpack[PlaceDetails],
) -> None:
    poll = lock_row(place)
    before = _place_rules(place)
    if (
        place.slot_seats is not None
        and "slot_seats" not in details
        and details.get("capacity", place.capacity) != place.capacity
    ):
        raise InputError(Problem(f"“{place}” has seats by time slot. Change `slot_seats`.", "capacity"))
    vars(place).update(details)
    roster.settle_capacity(place)
    if name not in (None, place.name):
        _rename(place, str(name))
    if supervisor is not None:
        supervisor = roster.supervisor_name(poll, place.name, supervisor)
        place.supervisor = roster.ensure_supervisors(poll, [supervisor])[supervisor] if supervisor else None
    others = set(poll.places.exclude(pk=place.pk).values_list("name", flat=True))
    if faults := list(roster.place_faults(place, others)):
        raise InputError(map(Problem, faults))
    place.save()
    _after_change(poll, matters=before != _place_rules(place))
    record(poll, user, "place_edited", "changed a place in")


@transaction.atomic
def withdraw_place(*, place: Place, user: User) -> list[Participant]:
    """Delete a place, and give the people whose lists it has left."""
    poll = lock_row(place)
    if poll.places.count() == 1:
        raise Conflict("A poll needs a place. Add another first, or delete the poll.", "last_place")
    people = [row for row in poll.people if place.name in (*lists.names_in(row.ranking), *row.excluded)]
    affected = [person for person in people if _strike(person, {place.name})]
    for person in people:
        person.excluded = [name for name in person.excluded if name != place.name]
    Participant.objects.bulk_update(people, LIST_FIELDS, 200)
    place.delete()
    _after_change(poll)
    record(poll, user, "place_withdrawn", "withdrew a place from")
    return affected


@transaction.atomic
def edit_participant(*, participant: Participant, user: User, **changes: Unpack[ParticipantChanges]) -> None:
    """A new address ends the old link, which may have gone to someone else."""
    poll = lock_row(participant)
    new = {key: value for key, value in changes.items() if value != getattr(participant, key)}
    problems = [
        Problem(f"Only a {side} has this.", key)
        for side, keys in ONLY_FOR.items()
        for key in keys
        if key in new and side != participant.side
    ]
    if "name" in new:
        if poll.participants.filter(side=participant.side, name=new["name"]).exists():
            problems.append(Problem(f"“{new['name']}” is in the poll already.", "name"))
        _rename(participant, changes["name"])
    if "email" in new:
        roster.end_mailed_link(participant)
    vars(participant).update(new)
    places = set(poll.places.values_list("name", flat=True))
    if problems := problems + [Problem(fault) for fault in roster.participant_faults(participant, places)]:
        raise InputError(problems)
    _strike(participant, set(participant.excluded))
    participant.save()
    _after_change(poll, matters=bool(new.keys() - {"email", "absent"}))
    record(poll, user, "person_edited", f"changed a {participant.side}’s details in")


@transaction.atomic
def withdraw_person(*, person: Participant, user: User) -> None:
    """Delete a person, with their address, link and list."""
    poll = lock_row(person)
    if person.side != Side.PERSON:
        raise Conflict("A supervisor goes with their last place. Give their places to others.", "supervisor")
    if poll.people.count() == 1:
        raise Conflict("A poll needs a person. Add another first, or delete the poll.", "last_person")
    supervisors = list(poll.supervisors)
    for row in supervisors:
        row.ranking = lists.keeping(row.ranking, lambda name: name != person.name)
    Participant.objects.bulk_update(supervisors, ["ranking"], 200)
    person.delete()
    _after_change(poll)
    record(poll, user, "person_withdrawn", "withdrew a person from")
    forget_outputs(team_ids=[poll.team_id])  # A stored archive would still hold them.
    erasure.note_deletion()


@transaction.atomic
def replace_link(*, participant: Participant, user: User) -> None:
    """The old link stops working at once. The list stays, and they count as not yet invited."""
    poll = lock_row(participant)
    participant.token = new_secret()
    participant.save(update_fields=["token"])
    participant.mails.all().delete()
    record(poll, user, "link_replaced", "replaced a link to")


def _place_rules(place: Place) -> tuple[object, ...]:
    return place.name, place.capacity, place.minimum, place.may_close, place.supervisor_id


def _strike(person: Participant, places: Container[str]) -> bool:
    """Take `places` off a list, and keep a note of it for its owner and the organiser. Nothing is saved."""
    struck = [name for name in lists.names_in(person.ranking) if name in places]
    if struck:
        person.ranking = lists.keeping(person.ranking, lambda name: name not in places)
        person.lost, person.revision = [*person.lost, *struck], person.revision + 1
    return bool(struck)


def _rename(row: Place | Participant, name: str) -> None:
    """Give `row` a new name, unsaved, and change the lists that hold the old one."""
    poll, old = row.poll, row.name
    if poll.version_id:
        text = "Names are fixed once a poll has closed, because its versions and results go by them."
        raise Conflict(text, "name_fixed")
    row.name = name
    if isinstance(row, Participant) and row.side == Side.SUPERVISOR:
        return
    holders = poll.people if isinstance(row, Place) else poll.supervisors
    changed = [other for other in holders if old in (*lists.names_in(other.ranking), *other.excluded)]
    for other in changed:
        other.ranking = lists.renamed(other.ranking, old, name)
        other.excluded = [name if place == old else place for place in other.excluded]
    Participant.objects.bulk_update(changed, LIST_FIELDS, 200)


def _after_change(poll: Poll, *, matters: bool = True) -> None:
    """Drop supervisors who have no place left. If the change `matters`, the last version is out of date."""
    poll.supervisors.filter(places=None).delete()
    if matters:
        Poll.objects.filter(pk=poll.pk).update(changed=True)
