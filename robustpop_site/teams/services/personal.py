"""Each user's personal team, which is made when it is first needed."""

from uuid import UUID

from django.db import transaction

from robustpop_site.accounts.models import User
from robustpop_site.teams import access
from robustpop_site.teams.models import Membership, Role, Team

PERSONAL = "Personal"


def personal_team(user: User) -> Team:
    """The team that a user's work goes to by default, made if they have none."""
    if team := Team.objects.filter(personal_of=user).first():
        return team  # On SQLite a transaction would wait for the write lock.
    with transaction.atomic():
        team, made = Team.objects.get_or_create(personal_of=user, defaults={"name": PERSONAL})
        if made:
            Membership.objects.create(team=team, user=user, role=Role.OWNER)
    return team


def destination_team(user: User, team_id: UUID | str | None) -> Team:
    """The team that new work goes to: the one named, which the user must edit, or their personal one."""
    return personal_team(user) if team_id is None else access.get(user, Team, team_id, need=Role.EDITOR)
