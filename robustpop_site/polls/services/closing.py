"""Closing a poll, which makes a version, and opening it again."""

from datetime import datetime

from django.db import transaction
from django.utils import timezone

from robustpop_site.accounts.models import User
from robustpop_site.api.errors import Conflict
from robustpop_site.library import services as library
from robustpop_site.library.contents import load_version
from robustpop_site.library.models import Version
from robustpop_site.polls.contents import contents_of
from robustpop_site.polls.models import Poll, PollState, Side
from robustpop_site.polls.services.locking import lock, record
from robustpop_site.polls.services.polls import check_settings
from solver import InputError


@transaction.atomic
def close(*, poll: Poll, user: User, side: str = Side.PERSON) -> None:
    """End the turn of one `side`, and put the lists in the library. To repeat it ends nothing more."""
    lock(poll)
    if side == Side.SUPERVISOR:
        if not poll.two_sided or poll.state in (PollState.SCHEDULED, PollState.OPEN):
            raise Conflict(
                "No supervisors are ranking. They do so once a two-sided poll has closed.", "not_ranking"
            )
        poll.ranked_at = poll.ranked_at or timezone.now()
    poll.closed_at = poll.closed_at or timezone.now()
    _take_version(poll, user)
    record(poll, user, "closed", "closed")


@transaction.atomic
def close_if_due(*, poll: Poll) -> None:
    """The close by the clock. Any number of sweeps may try at once."""
    lock(poll)
    if poll.closed_at or not poll.closes_at or timezone.now() < poll.closes_at:
        return
    poll.closed_at = poll.closes_at
    try:
        with transaction.atomic():
            _take_version(poll, poll.created_by)
    except InputError as error:
        # Trying again would fail again, so the poll closes and its page says what is wrong.
        poll.close_error = str(error)
        poll.save()
    record(poll, None, "closed_by_clock", "closed")


@transaction.atomic
def reopen(*, poll: Poll, user: User, closes_at: datetime | None = None) -> None:
    lock(poll)
    if poll.state in (PollState.SCHEDULED, PollState.OPEN):
        raise Conflict("This poll has not closed.", "not_closed")
    poll.closed_at, poll.ranked_at, poll.opens_at, poll.closes_at = None, None, None, closes_at
    check_settings(poll, {"closes_at"})
    poll.save()
    record(poll, user, "reopened", "reopened")


def _take_version(poll: Poll, user: User | None) -> None:
    poll.version, poll.changed, poll.close_error = _version_of(poll, user), False, ""
    pairs = [(person.name, place) for person in poll.people for place in person.excluded]
    library.set_exclusions(poll.version.instance, pairs)
    poll.save()


def _version_of(poll: Poll, user: User | None) -> Version:
    """A new version, unless the last one says the same."""
    contents, instance, last = contents_of(poll), poll.instance, poll.version
    answered = poll.people.exclude(answered_at=None).count()
    note = f"From the poll “{poll}”: {answered:,} of {len(contents.agents):,} had answered."
    if instance is None or last is None:
        made = library.create_instance(
            team=poll.team,
            user=user,
            name=poll.name,
            contents=contents,
            version_name="At the close",
            note=note,
        )
        return made.versions.get()
    # A result reaches only those who were in the poll when its version was made, whatever their names.
    has_newcomers = poll.people.filter(added_at__gt=last.created_at).exists()
    if not has_newcomers and load_version(last).to_dict() == contents.to_dict():
        return last
    name = (
        "With supervisors’ rankings"
        if poll.ranked_at and poll.ranked_at > last.created_at
        else "After a late change"
    )
    return library.add_version(
        instance=instance, user=user, contents=contents, name=name, note=note, based_on=last
    )
