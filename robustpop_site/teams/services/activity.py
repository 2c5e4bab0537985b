"""The recorder of a team's activity list."""

from typing import Protocol
from uuid import UUID

from robustpop_site.accounts.models import User
from robustpop_site.teams.models import Activity, Team


class TeamWork(Protocol):
    """What a line can be about, other than its team: an instance."""

    id: UUID
    team_id: UUID


def record(*, on: TeamWork | Team, user: User | None, action: str, text: str) -> Activity:
    """Note that `user` did something.

    `action` is a stable key such as `run.started`. `text` follows the user's name and names the instance:
    `started a run of “Projects”`. Keep agents' names out of it, because it outlives the instance.
    """
    team_id, instance_id = (on.id, None) if isinstance(on, Team) else (on.team_id, on.id)
    return Activity.objects.create(
        team_id=team_id, instance_id=instance_id, created_by=user, action=action, text=text
    )


def detach(*, instance_ids: list[UUID]) -> None:
    """These instances are being deleted. The lines about them stay."""
    Activity.objects.filter(instance_id__in=instance_ids).update(instance_id=None)
