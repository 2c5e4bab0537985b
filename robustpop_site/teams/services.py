"""Making, renaming and deleting teams."""

from django.db import transaction

from robustpop_site.accounts.models import User
from robustpop_site.api.errors import Conflict
from robustpop_site.teams import activity, members
from robustpop_site.teams.models import Membership, Role, Team

PERSONAL = "Personal"


@transaction.atomic
def personal_team(user: User) -> Team:
    """The team that a user's work goes to by default, made if they have none."""
    team, made = Team.objects.get_or_create(personal_of=user, defaults={"name": PERSONAL})
    if made:
        Membership.objects.create(team=team, user=user, role=Role.OWNER)
    return team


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
