"""How a poll stands: its counts, the demand for each place, and what the organiser should be warned of."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import TypedDict
from unicodedata import normalize

from django.db.models import QuerySet

from robustpop_site.api.paging import count_of
from robustpop_site.polls import lists, slots
from robustpop_site.polls.models import MailKind, MailState, Participant, Place, Poll, Publication, Side
from solver.wording import counted, joined, people


class Progress(TypedDict):
    """The counts for one side of a poll."""

    total: int
    answered: int
    with_address: int
    to_invite: int
    to_remind: int
    mail_queued: int
    mail_failed: int


def polls_to_show() -> QuerySet[Poll]:
    return Poll.objects.select_related("team", "created_by", "version__instance").annotate(
        place_count=count_of(Place, "poll"),
        people_count=count_of(Participant, "poll", side=Side.PERSON),
        answer_count=count_of(Participant, "poll", side=Side.PERSON, answered_at__isnull=False),
    )


def due_for(kind: str, participants: QuerySet[Participant]) -> QuerySet[Participant]:
    """Those who get a kind of mail when nobody is named: the uninvited, the silent, or everyone."""
    reachable = participants.exclude(email="")
    if kind == MailKind.INVITATION:
        invited = participants.filter(mails__state__in=(MailState.QUEUED, MailState.SENT))
        return reachable.exclude(pk__in=invited.values("pk"))
    if kind == MailKind.REMINDER:
        # Whoever has lost a place from their list has reason to look again.
        return reachable.exclude(answered_at__isnull=False, lost=[])
    return reachable


def progress(participants: QuerySet[Participant]) -> Progress:
    return {
        "total": participants.count(),
        "answered": participants.exclude(answered_at=None).count(),
        "with_address": participants.exclude(email="").count(),
        "to_invite": due_for(MailKind.INVITATION, participants).count(),
        "to_remind": due_for(MailKind.REMINDER, participants).count(),
        "mail_queued": participants.filter(mails__state=MailState.QUEUED).count(),
        "mail_failed": participants.filter(mails__state=MailState.FAILED).count(),
    }


def with_demand(poll: Poll) -> list[Place]:
    """The places, each with how many people have it `first`, alone or in a tie, and how many `listed` it."""
    first, listed = Counter[str](), Counter[str]()
    for ranking in poll.people.values_list("ranking", flat=True):
        first.update(lists.names_in(ranking[:1]))
        listed.update(lists.names_in(ranking))
    places = list(poll.places.select_related("supervisor"))
    for place in places:
        vars(place).update(first=first[place.name], listed=listed[place.name])
    return places


def seat_count(poll: Poll, slot: str | None = None) -> int:
    """The seats that can be filled at once, or in one time `slot`, within supervisors' totals."""
    groups = Counter[tuple[object, int | None]]()
    rows = poll.places.values_list("supervisor", "supervisor__capacity", "capacity", "slot_seats")
    for supervisor, most, capacity, by_slot in rows:
        groups[supervisor, most] += capacity if slot is None or by_slot is None else by_slot.get(slot, 0)
    return sum(seats if most is None else min(seats, most) for (_, most), seats in groups.items())


def _seat_warnings(poll: Poll, count: int, slot: str | None = None) -> list[str]:
    """For `count` people, in the whole poll or in one time `slot`."""
    found, seats, when = [], seat_count(poll, slot), "" if slot is None else f" for “{slot}”"
    each = (poll.rounds and poll.rounds["each"]) or 1
    if count <= seats < count * each:
        found.append(
            f"There are too few seats: {seats:,}, where {each} places each would take {count * each:,}."
        )
    if seats < count:
        found.append(
            f"There are too few seats{when}: {seats:,} for {people(count)}. "
            f"At least {count - seats:,} will get no place."
        )
    bound = poll.places.filter(may_close=False, minimum__gt=0).values_list("minimum", "slot_seats")
    needed = sum(least for least, by_slot in bound if slot is None or by_slot is None or by_slot.get(slot))
    if needed > count * each:
        found.append(
            f"The places that must run{when} need {people(needed)}, and the poll has {count:,}. "
            "Lower some minimums, or let those places close."
        )
    return found


def _sharing(keyed: Iterable[tuple[str, str]]) -> list[str]:
    """The names, in quotes, that have the same key as another."""
    groups = defaultdict(list)
    for key, name in keyed:
        groups[key].append(name)
    return [f"“{name}”" for names in groups.values() if len(names) > 1 for name in names]


def _slip_warnings(poll: Poll) -> list[str]:
    """What may be meant, but is more often a slip in the lists."""
    found, everyone = [], list(poll.people.values_list("name", "email"))
    sides = {"people": [name for name, _ in everyone], "places": poll.places.values_list("name", flat=True)}
    for noun, names in sides.items():
        if alike := _sharing((" ".join(normalize("NFC", name).split()), name) for name in names):
            found.append(
                f"Some {noun} have names that look the same: {joined(alike)}. Rename or withdraw them."
            )
    if together := _sharing((email.lower(), name) for name, email in everyone if email):
        found.append(
            f"Some people share a mail address: {joined(together)}. Its reader gets each of their links."
        )
    return found


def warnings(poll: Poll) -> list[str]:
    count, rounds = poll.people.count(), slots.run_rounds(poll)
    if rounds and (rounds["seats"] or rounds["absent"]):
        away = Counter(slot for missed in rounds["absent"].values() for slot in missed)
        found = [text for slot in poll.slots for text in _seat_warnings(poll, count - away[slot], slot)]
    else:
        found = _seat_warnings(poll, count)
    if poll.slots and (shown := Publication.of(poll)) and slots.has_other_slots(poll, shown.run):
        found.append(f"The published result {slots.OTHER_SLOTS}. Run it again, and publish that.")
    places = poll.places.count()
    exclusions = poll.people.values_list("excluded", flat=True)
    if short := sum(places - len(excluded) < poll.min_choices for excluded in exclusions):
        found.append(
            f"{people(short)} may choose from fewer than the {counted(poll.min_choices, 'place')} that you "
            "ask for, and will be asked to rank all that they may."
        )
    if poll.version is None:  # From then on, names are fixed.
        found += _slip_warnings(poll)
    if poll.close_error:
        found.append(f"The poll closed, but no version could be made. {poll.close_error}")
    return found
