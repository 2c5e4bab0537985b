"""Closes polls when their time comes, notices mail that lost its job, and enforces retention times."""

from contextlib import suppress

from django.core.cache import cache
from django.db import transaction
from django.utils import timezone
from rest_framework.exceptions import NotFound

from robustpop_site.polls.models import Poll
from robustpop_site.polls.services import closing, mailing
from robustpop_site.teams import erasure
from robustpop_site.teams.models import Team
from robustpop_site.teams.services import activity, retention

KEY = "polls-swept"
SECONDS_BETWEEN = 60


def sweep() -> None:
    for poll in Poll.objects.filter(closed_at=None, closes_at__lte=timezone.now()):
        with suppress(NotFound):
            closing.close_if_due(poll=poll)
    if not cache.get(KEY) and cache.add(KEY, True, timeout=SECONDS_BETWEEN):
        mailing.fail_orphans()
        enforce_retention()


def enforce_retention() -> None:
    for team in Team.objects.exclude(retention_days=None).exclude(polls=None):
        retention.give_notice(team=team, rows=team.polls.all())
        with transaction.atomic():
            for poll in retention.expired(team=team, rows=team.polls.all()):
                text = (
                    f"deleted the poll “{poll}” for good, after {team.retention_days:,} days without a change"
                )
                activity.record(on=team, user=None, action="retention.deleted", text=text)
                poll.delete()
                erasure.note_deletion()
