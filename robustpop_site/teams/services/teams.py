"""Making and renaming teams."""

from django.db import transaction

from robustpop_site.accounts.models import User
from robustpop_site.teams.models import Membership, Role, Team
from robustpop_site.teams.services import activity


@transaction.atomic
def create_team(*, user: User, name: str) -> Team:
    team = Team.objects.create(name=name)
    Membership.objects.create(team=team, user=user, role=Role.OWNER)
    return team


@transaction.atomic
def rename_team(*, team: Team, user: User, name: str) -> None:
    if name != team.name:
        activity.record(on=team, user=user, action="team.renamed", text=f"renamed “{team}” to “{name}”")
        team.name = name
        Team.objects.filter(pk=team.pk).update(name=name)
