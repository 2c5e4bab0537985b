"""Showing people their places, what that would change, and whether a late change upsets an allocation."""

from typing import TypedDict

from django.db import transaction

import solver
from robustpop_site.accounts.models import User
from robustpop_site.api.errors import Conflict
from robustpop_site.library.contents import load_version
from robustpop_site.polls import slots
from robustpop_site.polls.models import Mail, MailKind, MailState, Participant, Poll, Publication
from robustpop_site.polls.outcomes import Outcomes
from robustpop_site.polls.services.locking import lock, record
from robustpop_site.polls.timetable_outcomes import AnyOutcomes, outcomes_of
from robustpop_site.runs.models import Draw, Run
from solver import InputError, Problem
from solver.wording import joined, people


class Move(TypedDict):
    name: str
    before: str | None
    after: str | None


class Preview(TypedDict):
    """`first` says that there is nothing to compare with, and then there are no `moves`."""

    draw: int | None
    first: bool
    placed: int
    unplaced: int
    moves: list[Move]
    to_mail: int
    warnings: list[str]


def draw_of(run: Run, number: int | None = None) -> Draw | None:
    """A lottery's draw with that `number`, by default its last. Other runs have none."""
    if run.goal != "lottery" and number is None:
        return None
    if draw := (run.draws.filter(number=number) if number else run.draws).last():
        return draw
    if number:
        raise InputError(Problem("This run has no such draw.", "draw"))
    raise Conflict("Nothing has been drawn from this lottery yet. Draw first.", "no_allocation")


def preview(*, poll: Poll, run: Run, draw: Draw | None = None) -> Preview:
    """What publishing would do. Moves are from what people were last told, or from before a late change."""
    since = earlier_allocation(poll)
    everyone = list(poll.people)
    outcomes = _publishable(poll, run, draw, everyone)
    was_told = any(person.told is not None for person in everyone)
    moves = []
    for person in everyone if was_told or since else ():
        before = since.place_of(person) if since and not was_told else ", ".join(person.told or ()) or None
        if before != (after := ", ".join(outcomes.news_for(person)) or None):
            moves.append(Move(name=person.name, before=before, after=after))
    placed = sum(bool(outcomes.places_of(person)) for person in everyone)
    return {
        "draw": draw.number if draw else None,
        "first": not (was_told or since),
        "placed": placed,
        "unplaced": len(everyone) - placed,
        "moves": moves,
        "to_mail": sum(bool(person.email) for person in _with_news(poll, outcomes, everyone)),
        "warnings": _warnings(poll, outcomes, everyone),
    }


@transaction.atomic
def publish(*, poll: Poll, user: User, run: Run, draw: Draw | None = None) -> list[Participant]:
    """Publish an allocation in place of any other, and give the people for whom it is news."""
    lock(poll)
    everyone = list(poll.people)
    outcomes = _publishable(poll, run, draw, everyone)
    changed = _with_news(poll, outcomes, everyone)
    for person in changed:
        person.told = outcomes.news_for(person)
    Participant.objects.bulk_update(changed, ["told"], 200)
    Publication.objects.filter(poll=poll).delete()
    Publication.objects.create(poll=poll, run=run, seed=draw.seed if draw else "", created_by=user)
    record(poll, user, "published", "published a result of")
    return changed


@transaction.atomic
def withdraw(*, poll: Poll, user: User) -> None:
    """What people were told is remembered, so that the next publication can say whose place changes."""
    lock(poll)
    if Publication.objects.filter(poll=poll).delete()[0]:
        record(poll, user, "unpublished", "withdrew the result of")


def earlier_allocation(poll: Poll) -> Outcomes | None:
    """The published allocation, or else the last one found, if its run knows nothing of the last close."""
    # A timetable is claimed to hold in no version as a whole, so there is nothing for a late change to upset.
    if poll.instance is None or poll.version is None or poll.rounds:
        return None
    older = poll.instance.runs.filter(rounds__isnull=True).exclude(
        inputs__version__created_at__gte=poll.version.created_at
    )
    if shown := Publication.of(poll):
        return Outcomes(shown.run, shown.seed) if older.filter(pk=shown.run_id).exists() else None
    run = next((run for run in older.order_by("-created_at") if run.has_allocation), None)
    if run is None:
        return None
    draw = draw_of(run)
    return Outcomes(run, draw.seed if draw else "")


def rules_that_carry_over(poll: Poll, run: Run) -> dict[str, list[list[str | None]]]:
    """The `pins` and `bans` of an earlier run, without those on people or places that have gone."""
    people, places = (set(rows.values_list("name", flat=True)) for rows in (poll.people, poll.places.all()))
    return {
        key: [
            [person, place]
            for person, place in pairs
            if person in people and (place is None or place in places)
        ]
        for key, pairs in (("pins", run.pins), ("bans", run.bans))
    }


def still_stands(poll: Poll, outcomes: Outcomes) -> bool:
    """Whether an allocation meets its goal in the poll's last version too, with the same people and rules."""
    assert poll.version, "only a closed poll has runs"
    run = outcomes.run
    version = load_version(poll.version, run.model)
    everyone = list(poll.people)
    if outcomes.lottery or outcomes.leftovers or _barred(outcomes, everyone):
        return False  # The check below says nothing of chances or of leftover seats.
    matching = {name: place for name, place in outcomes.matching.items() if name in version.agent_index}
    if not all(map(outcomes.includes, everyone)) or set(matching.values()) - set(version.jobs):
        return False
    (report,) = solver.check([version], matching, place=run.place).versions
    # Against rivals of its own size it may hold, although the change has made room for more.
    places_enough = run.place != "most" or len(matching) == len(version.agents)
    return bool(places_enough and (report.stable if run.goal == "stable" else report.popular))


def _publishable(poll: Poll, run: Run, draw: Draw | None, everyone: list[Participant]) -> AnyOutcomes:
    if poll.instance is None:
        raise Conflict("Close the poll first, and run the version that this makes.", "not_closed")
    if run.instance_id != poll.instance.pk:
        raise InputError(Problem(f"This is not a run of “{poll.instance}”, which the poll made.", "run"))
    outcomes = outcomes_of(run, draw.seed if draw else "")
    if barred := _barred(outcomes, everyone):
        text = f"This run gives {joined(barred)} a place that they may not choose."
        raise Conflict(f"{text} Close the poll again, and make a new run.", "excluded")
    return outcomes


def _barred(outcomes: AnyOutcomes, everyone: list[Participant]) -> list[str]:
    return [person.name for person in everyone if outcomes.is_barred(person)]


def _with_news(poll: Poll, outcomes: AnyOutcomes, everyone: list[Participant]) -> list[Participant]:
    """Those whose place changes, and those whom the mail about it never reached."""
    failed = Mail.objects.filter(participant__poll=poll, kind=MailKind.RESULT, state=MailState.FAILED)
    missed = set(failed.values_list("participant", flat=True))
    return [person for person in everyone if person.pk in missed or person.told != outcomes.news_for(person)]


def _warnings(poll: Poll, outcomes: AnyOutcomes, everyone: list[Participant]) -> list[str]:
    found = []
    if poll.changed or (poll.version and outcomes.made_at < poll.version.created_at):
        found.append("The poll has changed since the lists that this run used.")
    if slots.has_other_slots(poll, outcomes.run):
        found.append(f"This run {slots.OTHER_SLOTS}.")
    if absent := [person.name for person in everyone if not outcomes.includes(person)]:
        found.append(f"The run leaves out {people(len(absent))} of the poll: {joined(absent)}.")
    given = {place for person in everyone for place in outcomes.places_of(person)}
    if gone := sorted(given - set(poll.places.values_list("name", flat=True))):
        found.append(f"It gives out {joined(gone)}, which the poll does not offer.")
    return found
