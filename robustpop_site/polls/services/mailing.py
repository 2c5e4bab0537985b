"""Queueing a poll's mail, within the limit on how much a team and an account may send."""

from collections.abc import Sequence
from datetime import timedelta
from uuid import uuid4

from django.conf import settings
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone
from rest_framework.exceptions import Throttled

from robustpop_site.accounts.models import RateWindow, User
from robustpop_site.api.errors import Conflict
from robustpop_site.jobs.models import ACTIVE, Job
from robustpop_site.jobs.services import dispatch
from robustpop_site.polls.models import (
    Mail,
    MailKind,
    MailState,
    Participant,
    Poll,
    PollState,
    Publication,
    Side,
)
from robustpop_site.polls.services.locking import lock, record
from solver.wording import counted

KIND = "mail"
OVER_LIMIT = "Not sent: the limit on mail was reached. Send it again later, or hand out the link yourself."
# A batch is saved a moment before its job is. One that has no job after this long will never get one.
ORPHAN_AGE = timedelta(minutes=1)

Letter = tuple[Participant, str]


def require_mail() -> None:
    if not settings.MAIL_ENABLED:
        raise Conflict("This server sends no mail. Download the links, and send them yourself.", "no_mail")


def obstacle(poll: Poll, side: str, kind: str) -> str | None:
    """Why a kind of mail would make no sense to its readers now, if it would not."""
    if kind == MailKind.RESULT:
        if side == Side.SUPERVISOR:
            return "Results go to people, not to supervisors."
        return None if Publication.of(poll) else "No result is published."
    is_early = kind == MailKind.INVITATION and side == Side.PERSON and poll.state == PollState.SCHEDULED
    return None if is_early or poll.is_open_to(side) else "The poll is not open to them."


def send(*, poll: Poll, user: User, letters: Sequence[Letter], site: str) -> int:
    """Queue mail for a worker, and count it. What is over the limit is marked as failed, to be sent again.

    `site` is the address that the links begin with. Call this outside any transaction.
    """
    require_mail()
    batch = uuid4()
    with transaction.atomic():
        lock(poll)
        mails = [Mail(participant=row, kind=kind, batch=batch) for row, kind in _not_under_way(poll, letters)]
        allowed = _take_allowance([f"mail:team:{poll.team_id}", f"mail:user:{user.pk}"], len(mails))
        for mail in mails[allowed:]:
            mail.state, mail.error = MailState.FAILED, OVER_LIMIT
        Mail.objects.bulk_create(
            mails,
            update_conflicts=True,
            unique_fields=["participant", "kind"],
            update_fields=["batch", "state", "error", "changed_at"],
        )
        if allowed:
            record(poll, user, "mailed", f"sent {counted(allowed, 'message')} about")
    if allowed:
        arguments = {"site": site}
        dispatch.enqueue(
            KIND, team_id=poll.team_id, arguments=arguments, sources=[poll], user=user, key=str(batch)
        )
    return allowed


def send_or_refuse(*, poll: Poll, user: User, letters: Sequence[Letter], site: str) -> int:
    """As `send`, but with a refusal if the mail makes no sense now, or if the limit lets none of it go."""
    require_mail()
    for side, kind in {(row.side, kind) for row, kind in letters}:
        if text := obstacle(poll, side, kind):
            raise Conflict(text, "not_now")
    wanted = len(_not_under_way(poll, letters))
    if not (queued := send(poll=poll, user=user, letters=letters, site=site)) and wanted:
        raise Throttled(detail=OVER_LIMIT)
    return queued


def failed_letters(poll: Poll) -> list[Letter]:
    """What has failed and is still worth sending."""
    mails = Mail.objects.filter(participant__poll=poll, state=MailState.FAILED).select_related("participant")
    timely = {(side, kind) for side in Side for kind in MailKind if not obstacle(poll, side, kind)}
    return [(mail.participant, mail.kind) for mail in mails if (mail.participant.side, mail.kind) in timely]


def fail(mails: QuerySet[Mail], error: str) -> None:
    mails.filter(state=MailState.QUEUED).update(
        state=MailState.FAILED, error=error, changed_at=timezone.now()
    )


def fail_orphans() -> None:
    waiting = Mail.objects.filter(state=MailState.QUEUED, changed_at__lt=timezone.now() - ORPHAN_AGE)
    for batch in waiting.order_by().values_list("batch", flat=True).distinct():
        if not Job.objects.filter(key=str(batch), state__in=ACTIVE).exists():
            fail(waiting.filter(batch=batch), "The server stopped before it was sent.")


def _not_under_way(poll: Poll, letters: Sequence[Letter]) -> list[Letter]:
    """So a second click sends nothing twice. Those who have no address, or have just left, get nothing."""
    queued = Mail.objects.filter(participant__poll=poll, state=MailState.QUEUED)
    under_way = set(queued.values_list("participant", "kind"))
    reachable = set(poll.participants.exclude(email="").values_list("pk", flat=True))
    return [(row, kind) for row, kind in letters if row.pk in reachable and (row.pk, kind) not in under_way]


def _take_allowance(keys: Sequence[str], wanted: int) -> int:
    """Count up to `wanted` messages against every one of the limits, and say how many they all allow.

    Anyone can make more teams, so an account has the same limit over all of them.
    """
    if (rate := settings.RATE_LIMITS.get("mail")) is None:
        return wanted
    now = timezone.now()
    fresh = {"used": 0, "ends_at": now + timedelta(seconds=rate.seconds)}
    RateWindow.objects.filter(key__in=keys, ends_at__lte=now).update(**fresh)
    windows = [
        RateWindow.objects.select_for_update().get_or_create(key=key, defaults=fresh)[0] for key in keys
    ]
    allowed = max(0, min(wanted, *(rate.requests - window.used for window in windows)))
    RateWindow.objects.filter(key__in=keys).update(used=F("used") + allowed)
    return allowed
