"""Saving a list: its owner's own, or an organiser's on their behalf."""

from django.db import transaction
from django.utils import timezone
from rest_framework.exceptions import NotFound

from robustpop_site.accounts.models import User
from robustpop_site.api.errors import Conflict
from robustpop_site.polls import lists
from robustpop_site.polls.ballots import Ballot
from robustpop_site.polls.lists import Ranking
from robustpop_site.polls.models import Participant, PollState
from robustpop_site.polls.services.locking import lock_row, record

NO_SUCH_LINK = "This link does not work. It may be incomplete, or the organiser may have replaced it."


@transaction.atomic
def answer(*, participant: Participant, ranking: Ranking, revision: int | None = None) -> Ballot:
    """Once this returns, the list is in every version that a later close makes."""
    token = participant.token
    poll = lock_row(participant, changing=True)
    if participant.token != token:
        raise NotFound(NO_SUCH_LINK)
    if not poll.is_open_to(participant.side):
        if poll.state in (PollState.SCHEDULED, PollState.OPEN):
            raise Conflict("It is too early to answer. Nothing was saved.", "not_open")
        raise Conflict("This poll has closed, so this list was not saved. Ask the organiser.", "closed")
    return _save(participant, ranking, revision, on_behalf=False)


@transaction.atomic
def answer_on_behalf(
    *, participant: Participant, user: User, ranking: Ranking, revision: int | None = None
) -> Ballot:
    """An organiser may do so at any time, after the close too, and with fewer choices than are asked for."""
    poll = lock_row(participant, changing=True)
    record(poll, user, "list_entered", f"entered a list on a {participant.side}’s behalf in")
    return _save(participant, ranking, revision, on_behalf=True)


def _save(participant: Participant, given: Ranking, revision: int | None, *, on_behalf: bool) -> Ballot:
    ballot, ranking = Ballot(participant), lists.from_tiers(lists.tiers(given))
    is_new = ranking != participant.ranking
    # A request that is sent again, because its reply was lost, overwrites nothing and is no conflict.
    if is_new and revision not in (None, participant.revision):
        raise Conflict("The list has been changed elsewhere since you opened it. Nothing was saved.", "stale")
    ballot.check(given, may_be_short=on_behalf)
    participant.ranking, participant.revision = ranking, participant.revision + is_new
    participant.answered_at, participant.on_behalf, participant.lost = timezone.now(), on_behalf, []
    participant.save(update_fields=["ranking", "revision", "answered_at", "on_behalf", "lost"])
    return ballot
