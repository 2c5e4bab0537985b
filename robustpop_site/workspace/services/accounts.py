"""Deleting accounts and teams, with all that is theirs."""

from django.db import transaction

from robustpop_site.accounts.models import User
from robustpop_site.api.errors import Conflict
from robustpop_site.teams.models import Invitation, Team
from robustpop_site.teams.services import activity, members


@transaction.atomic
def delete_team(*, team: Team) -> None:
    """Only an empty team can go, so that no work ever skips the bin."""
    members.lock(team)
    if team.personal_of_id:
        raise Conflict("A personal team goes only with its account.", "personal_team")
    if team.instances.exists():
        raise Conflict(
            "This team still has instances, in its library or its bin. Move or delete them first.",
            "not_empty",
        )
    team.delete()


def teams_left_without_owner(user: User) -> list[Team]:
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
    if names := ", ".join(f"“{team}”" for team in teams_left_without_owner(user)):
        raise Conflict(f"You are the only owner of {names}. Hand over first.", "last_owner")
    shared = _shared_teams(user)
    for team in teams:
        if team in shared:
            activity.record(on=team, user=None, action="member.left", text="deleted their account")
        else:
            team.delete()
    Invitation.objects.filter(created_by=user).delete()
    user.delete()
