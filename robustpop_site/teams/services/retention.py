"""A team's retention time. Work that has not changed for that long is deleted, after notice.

Any model that inherits `Retained` can follow it. Its app's sweep calls `give_notice` with the team's rows,
and deletes those that `expired` returns, as `workspace.services.retention` does for instances.
"""

import logging
from datetime import datetime, timedelta
from typing import TypeVar

from django.conf import settings
from django.core.mail import send_mass_mail
from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.template.loader import render_to_string
from django.utils import timezone

from robustpop_site.accounts.models import User
from robustpop_site.teams.models import NOTICE, Retained, Role, Team
from robustpop_site.teams.services import activity

logger = logging.getLogger(__name__)
R = TypeVar("R", bound=Retained)


@transaction.atomic
def set_retention(*, team: Team, user: User, days: int | None) -> None:
    """None keeps work for ever. Any change voids the notices given so far."""
    if days == team.retention_days:
        return
    team.retention_days, team.retention_set_at = days, timezone.now()
    team.save(update_fields=["retention_days", "retention_set_at"])
    text = f"set work to be deleted {days:,} days after its last change" if days else "set work to be kept"
    activity.record(on=team, user=user, action="team.retention_changed", text=text)


def give_notice(*, team: Team, rows: QuerySet[R]) -> None:
    """Announce, in the activity list and by mail, those of the team's `rows` that are about to fall due."""
    now = timezone.now()
    with transaction.atomic():
        soon = _unchanged_until(team, rows, now + NOTICE).exclude(_under_notice())
        announced = list(soon.select_related("team").select_for_update(of=["self"]))
        rows.filter(pk__in=[row.pk for row in announced]).update(deletion_notice_at=now)
        for row in announced:
            text = f"will delete “{row}” for good on {row.deletes_at:%Y-%m-%d}, unless it is changed first"
            activity.record(on=team, user=None, action="retention.notice", text=text)
    if announced and settings.MAIL_ENABLED:
        _mail_owners(team, announced)


def expired(*, team: Team, rows: QuerySet[R]) -> list[R]:
    """The team's `rows` whose time and notice have both run out, locked until the transaction ends."""
    now = timezone.now()
    due = _unchanged_until(team, rows, now).filter(_under_notice(), deletion_notice_at__lte=now - NOTICE)
    return list(due.select_for_update(of=["self"]))


def _unchanged_until(team: Team, rows: QuerySet[R], moment: datetime) -> QuerySet[R]:
    """The rows whose retention time is over at `moment`; none if an owner has just changed that time."""
    if team.retention_days is None:
        return rows.none()
    last_change = moment - timedelta(days=team.retention_days)
    return rows.filter(team=team, team__retention_days=team.retention_days, updated_at__lte=last_change)


def _under_notice() -> Q:
    """The rule of `Retained.deletes_at`, for a query."""
    return Q(
        Q(deletion_notice_at__gte=F("updated_at")),
        Q(deletion_notice_at__gte=F("team__retention_set_at")),
        deletion_notice_at__isnull=False,
    )


def _mail_owners(team: Team, rows: list[R]) -> None:
    subject = " ".join(f"{settings.ACCOUNT_EMAIL_SUBJECT_PREFIX}Work of {team} will be deleted".split())
    url = settings.PUBLIC_URL and f"{settings.PUBLIC_URL}/teams/{team.pk}"
    body = render_to_string("teams/retention_notice.txt", {"team": team, "rows": rows, "url": url})
    owners = team.memberships.filter(role=Role.OWNER).values_list("user__email", flat=True)
    try:
        send_mass_mail([(subject, body, None, [address]) for address in owners])
    except (OSError, ValueError):
        logger.exception("The mail server did not take a notice of deletion.")
