"""Deleting the instances, binned or not, that have outlived their team's retention time."""

from django.db import transaction

from robustpop_site.teams.models import Team
from robustpop_site.teams.services import activity, retention
from robustpop_site.workspace.services.instances import delete_for_good


def enforce_retention() -> None:
    for team in Team.objects.exclude(retention_days=None):
        retention.give_notice(team=team, rows=team.instances.all())
        with transaction.atomic():
            expired = retention.expired(team=team, rows=team.instances.all())
            for instance in expired:
                text = f"deleted “{instance}” for good, after {team.retention_days:,} days without a change"
                activity.record(on=team, user=None, action="retention.deleted", text=text)
            delete_for_good(expired)
