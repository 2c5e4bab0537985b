"""Writes to teams and their members."""

from django.db import transaction

from robustpop_site.accounts.models import User
from robustpop_site.teams.models import Membership, Role, Team


@transaction.atomic
def personal_team(user: User) -> Team:
    """The team that a user's work goes to by default, made if they have none."""
    team, made = Team.objects.get_or_create(personal_of=user, defaults={"name": "Personal"})
    if made:
        Membership.objects.create(team=team, user=user, role=Role.OWNER)
    return team


@transaction.atomic
def create_team(*, user: User, name: str) -> Team:
    team = Team.objects.create(name=name)
    Membership.objects.create(team=team, user=user, role=Role.OWNER)
    return team
