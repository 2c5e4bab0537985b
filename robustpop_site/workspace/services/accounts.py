"""Deleting accounts and teams, with all that is theirs."""

from uuid import UUID

from django.contrib.admin.models import LogEntry
from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.models import Session
from django.db import transaction
from django.db.models import Q

from robustpop_site.accounts.models import User
from robustpop_site.api.errors import Conflict
from robustpop_site.jobs.services.parts import forget_outputs
from robustpop_site.teams import erasure
from robustpop_site.teams.former_members import NAMING_LINES, forget_deleted_accounts
from robustpop_site.teams.models import Activity, Invitation, Team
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
    if team.polls.exists():
        raise Conflict("This team still has polls. Delete them first.", "not_empty")
    team.delete()
    erasure.note_deletion()


def teams_left_without_owner(user: User) -> list[Team]:
    """The teams whose other members would have no owner without `user`."""
    return [team for team in _shared_teams(user) if not members.has_other_owner(team, user)]


def _shared_teams(user: User) -> list[Team]:
    teams = Team.objects.filter(memberships__user=user)
    return [team for team in teams if team.memberships.exclude(user=user).exists()]


@transaction.atomic
def delete_account(*, user: User) -> None:
    """Delete a user, and the teams that nobody else is in. Work in other teams stays, without their name."""
    teams = list(Team.objects.filter(memberships__user=user).order_by("pk"))
    for team in teams:
        members.lock(team)
    if names := ", ".join(f"“{team}”" for team in teams_left_without_owner(user)):
        raise Conflict(f"You are the only owner of {names}. Hand over first.", "last_owner")
    shared, team_ids = _shared_teams(user), [team.pk for team in teams]
    for team in teams:
        if team in shared:
            activity.record(on=team, user=None, action="member.left", text="deleted their account")
        else:
            team.delete()
    Invitation.objects.filter(Q(created_by=user) | Q(email__iexact=user.email)).delete()
    _delete_sessions(user)
    remembering = _teams_that_remember(user)
    _clear_admin_log(user, [*team_ids, *(team.pk for team in remembering)])
    user.delete()
    for team in remembering:
        forget_deleted_accounts(team)
    # Stored archives and analyses name their authors.
    forget_outputs(team_ids=[team.pk for team in remembering])
    erasure.note_deletion()


def _teams_that_remember(user: User) -> list[Team]:
    """Those that `user` is in, and those in whose activity they appear."""
    named = Q(action__in=NAMING_LINES) & (Q(text__contains=str(user)) | Q(text__contains=user.email))
    lines = Activity.objects.filter(Q(created_by=user) | named)
    return list(
        Team.objects.filter(Q(pk__in=lines.values("team")) | Q(pk__in=user.memberships.values("team")))
    )


def _delete_sessions(user: User) -> None:
    """allauth keeps in each the address that was used to sign in."""
    sessions = Session.objects.iterator()
    theirs = [session.pk for session in sessions if session.get_decoded().get(SESSION_KEY) == str(user.pk)]
    Session.objects.filter(pk__in=theirs).delete()


def _clear_admin_log(user: User, team_ids: list[UUID]) -> None:
    """The admin's history names whatever it changed, and for a team that includes its members."""
    ids = [str(id) for id in (user.pk, *team_ids)]
    LogEntry.objects.filter(Q(object_id__in=ids) | Q(object_repr__iexact=user.email)).delete()
