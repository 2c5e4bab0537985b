"""Making a poll, changing its settings, and deleting it."""

from collections.abc import Sequence
from datetime import datetime
from typing import TypedDict, Unpack

from django.db import transaction
from django.utils import timezone

from robustpop_site.accounts.models import User
from robustpop_site.api.errors import Conflict
from robustpop_site.polls.models import Poll, PollState
from robustpop_site.polls.services import roster
from robustpop_site.polls.services.locking import lock, record
from robustpop_site.polls.shapes import NewPerson, NewPlace, NewSupervisor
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
    for key, value in changes.items():
        setattr(poll, key, value)
    check_settings(poll, set(changes))
    if changes:
        poll.save(update_fields=list(changes))
        record(poll, user, "edited", "changed the settings of")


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
