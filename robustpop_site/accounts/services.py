"""Writes to accounts."""

from django.db import transaction

from robustpop_site.accounts.models import Token, User
from robustpop_site.accounts.secrets import digest, new_secret
from robustpop_site.api.errors import Conflict
from robustpop_site.teams import activity, members
from robustpop_site.teams.models import Invitation, Team


def create_token(*, user: User, name: str) -> tuple[Token, str]:
    """A new token and its secret, which cannot be recovered later."""
    secret = new_secret("rp_")
    return Token.objects.create(user=user, name=name, digest=digest(secret), hint=secret[:7]), secret


def stranded(user: User) -> list[Team]:
    """The teams whose other members would have no owner without `user`."""
    return [team for team in _shared_teams(user) if not members.has_other_owner(team, user)]


def _shared_teams(user: User) -> list[Team]:
    teams = Team.objects.filter(memberships__user=user)
    return [team for team in teams if team.memberships.exclude(user=user).exists()]


@transaction.atomic
def delete_account(*, user: User) -> None:
    """Delete a user, and the teams that nobody else is in. Work in other teams stays there."""
    teams = list(Team.objects.filter(memberships__user=user).order_by("pk"))
    for team in teams:
        members.lock(team)
    if names := ", ".join(f"“{team}”" for team in stranded(user)):
        raise Conflict(f"You are the only owner of {names}. Hand over first.", "last_owner")
    shared = _shared_teams(user)
    for team in teams:
        if team in shared:
            activity.record(on=team, user=None, action="member.left", text="deleted their account")
        else:
            team.delete()
    Invitation.objects.filter(created_by=user).delete()
    user.delete()
