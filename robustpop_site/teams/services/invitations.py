"""Single-use, expiring links that let someone join a team."""

import logging
from datetime import timedelta

from django.conf import settings
from django.core.mail import send_mail
from django.db import transaction
from django.db.models import QuerySet
from django.template.loader import render_to_string
from django.utils import timezone
from rest_framework.exceptions import NotFound

from robustpop_site.accounts.models import User
from robustpop_site.accounts.secrets import digest, new_secret
from robustpop_site.api.errors import Conflict
from robustpop_site.teams.models import Invitation, Team
from robustpop_site.teams.services import activity, members
from robustpop_site.teams.services.personal import PERSONAL
from robustpop_site.teams.services.teams import rename_team

logger = logging.getLogger(__name__)
GONE = "This invitation has expired, been used or been withdrawn. Ask for a new one."


@transaction.atomic
def invite(
    *, team: Team, user: User, role: str, email: str = "", days: int | None = None
) -> tuple[Invitation, str]:
    """A new invitation and the secret in its link, which cannot be recovered later."""
    if team.personal_of and team.name == PERSONAL:
        # The guest has a team of that name too.
        rename_team(team=team, user=user, name=f"{str(team.personal_of)[:150]}’s team")
    secret = new_secret()
    expires_at = timezone.now() + timedelta(days=days or settings.INVITATION_DAYS)
    invitation = team.invitations.create(
        created_by=user, role=role, email=email, digest=digest(secret), expires_at=expires_at
    )
    activity.record(on=team, user=user, action="invitation.created", text=f"invited a new {role}")
    return invitation, secret


def mail(invitation: Invitation, url: str) -> bool:
    """Send the link, if there is an address and a mail server that takes it."""
    if not (invitation.email and settings.MAIL_ENABLED):
        return False
    subject = " ".join(f"{settings.ACCOUNT_EMAIL_SUBJECT_PREFIX}Join {invitation.team}".split())
    body = render_to_string("teams/invitation.txt", {"invitation": invitation, "url": url})
    try:
        return bool(send_mail(subject, body, None, [invitation.email]))
    except (OSError, ValueError):
        logger.exception("The mail server did not take an invitation.")
        return False


def valid(secret: str) -> QuerySet[Invitation]:
    return Invitation.objects.filter(digest=digest(secret), expires_at__gt=timezone.now())


def find(secret: str) -> Invitation:
    invitation = valid(secret).select_related("team", "created_by").first()
    if invitation is None:
        raise NotFound(GONE)
    return invitation


@transaction.atomic
def accept(*, user: User, secret: str) -> Team:
    invitation = find(secret)
    team = invitation.team
    members.lock(team)
    if team.memberships.filter(user=user).exists():
        raise Conflict(
            "You are already in this team. The link still works for someone else.", "already_member"
        )
    used, _ = valid(secret).delete()
    if not used:
        raise NotFound(GONE)
    team.memberships.create(user=user, role=invitation.role)
    activity.record(on=team, user=user, action="member.joined", text=f"joined as {invitation.role}")
    return team


@transaction.atomic
def withdraw(*, invitation: Invitation, user: User) -> None:
    activity.record(
        on=invitation.team, user=user, action="invitation.withdrawn", text="withdrew an invitation"
    )
    invitation.delete()


def delete_expired() -> None:
    Invitation.objects.filter(expires_at__lte=timezone.now()).delete()
