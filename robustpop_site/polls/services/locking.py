"""The one lock on a poll, which puts ballots, changes and the close in a single order."""

from django.utils import timezone
from rest_framework.exceptions import NotFound

from robustpop_site.accounts.models import User
from robustpop_site.polls.models import Participant, Place, Poll
from robustpop_site.teams.services import activity


def lock(poll: Poll, *, changing: bool = False) -> None:
    """Hold the poll's row until the transaction ends, on any database, and read it afresh.

    Judge its state only after this. A ballot then either commits before a close reads the lists, or finds
    the poll closed. `changing` notes that the next version may differ from the last.
    """
    changes = {"changed": True} if changing else {}
    if not Poll.objects.filter(pk=poll.pk).update(updated_at=timezone.now(), **changes):
        raise NotFound("This poll has just been deleted.")
    poll.refresh_from_db()


def lock_row(row: Participant | Place, *, changing: bool = False) -> Poll:
    """Lock the poll of `row`, and read both afresh."""
    poll = row.poll
    lock(poll, changing=changing)
    try:
        row.refresh_from_db()
    except (Participant.DoesNotExist, Place.DoesNotExist):
        raise NotFound("This has just been withdrawn from the poll.") from None
    row.poll = poll
    return poll


def record(poll: Poll, user: User | None, action: str, text: str) -> None:
    """Add a line to the team's activity. It outlives the poll, so `text` must name no participant."""
    activity.record(on=poll.team, user=user, action=f"poll.{action}", text=f"{text} the poll “{poll}”")
