"""The recorder of a team's activity list."""

from robustpop_site.accounts.models import User
from robustpop_site.library.models import Instance
from robustpop_site.teams.models import Activity, Team


def record(*, on: Instance | Team, user: User | None, action: str, text: str) -> Activity:
    """Note that `user` did something.

    `action` is a stable key such as `run.started`. `text` follows the user's name and names the instance:
    `started a run of “Projects”`. Keep agents' names out of it, because it outlives the instance.
    """
    team_id, instance = (on.team_id, on) if isinstance(on, Instance) else (on.pk, None)
    return Activity.objects.create(
        team_id=team_id, instance=instance, created_by=user, action=action, text=text
    )
