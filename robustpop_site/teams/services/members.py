"""Changes of membership. Each locks the team, so that two at once cannot leave it without an owner."""

from django.db import transaction
from rest_framework.exceptions import NotFound

from robustpop_site.accounts.models import User
from robustpop_site.api.errors import Conflict
from robustpop_site.teams.models import Membership, Role, Team
from robustpop_site.teams.services import activity
from robustpop_site.teams.services.personal import personal_team


def lock(team: Team) -> None:
    """Hold the team's row until the transaction ends. On SQLite a transaction already holds everything."""
    if not Team.objects.select_for_update().filter(pk=team.pk).first():
        raise NotFound("This team has just been deleted.")


def has_other_owner(team: Team, user: User) -> bool:
    return team.memberships.filter(role=Role.OWNER).exclude(user=user).exists()


@transaction.atomic
def change_role(*, member: Membership, user: User, role: str) -> None:
    _reread(member)
    if member.role == role:
        return
    _step_down(member)
    member.role = role
    member.save(update_fields=["role"])
    whose = "their own role" if member.user == user else f"the role of {member.user}"
    text = f"changed {whose} to {role}"
    activity.record(on=member.team, user=user, action="member.role_changed", text=text)


@transaction.atomic
def remove(*, member: Membership, user: User) -> None:
    _reread(member)
    _step_down(member)
    if member.user == user:
        activity.record(on=member.team, user=user, action="member.left", text="left the team")
    else:
        activity.record(on=member.team, user=user, action="member.removed", text=f"removed {member.user}")
    member.delete()


@transaction.atomic
def hand_over(*, to: Membership, user: User) -> None:
    """Make another member an owner, and `user` an editor."""
    _reread(to)
    if to.user == user:
        raise Conflict("Choose someone else to hand over to.", "same_person")
    mine = to.team.memberships.filter(user=user, role=Role.OWNER).first()
    if mine is None:
        raise Conflict("You are no longer an owner of this team.", "stale")
    Membership.objects.filter(pk=to.pk).update(role=Role.OWNER)
    _step_down(mine)
    Membership.objects.filter(pk=mine.pk).update(role=Role.EDITOR)
    activity.record(
        on=to.team, user=user, action="team.handed_over", text=f"handed the team over to {to.user}"
    )


def _reread(member: Membership) -> None:
    lock(member.team)
    try:
        member.refresh_from_db()
    except Membership.DoesNotExist:
        raise NotFound("This person has just left the team.") from None


def _step_down(member: Membership) -> None:
    """What follows when `member` stops being an owner, if they are one."""
    team = member.team
    if member.role != Role.OWNER:
        return
    if not has_other_owner(team, member.user):
        raise Conflict("A team needs an owner. Make someone else an owner first.", "last_owner")
    # Otherwise a link kept from before would let them back in.
    team.invitations.filter(created_by=member.user).delete()
    if Team.objects.filter(pk=team.pk, personal_of=member.user).update(personal_of=None):
        personal_team(member.user)
