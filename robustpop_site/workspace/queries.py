"""Teams and instances with their counts. Each takes a fixed number of queries and loads no preferences."""

from django.db.models import Case, OuterRef, QuerySet, Subquery, When
from django.db.models.functions import Lower

from robustpop_site.accounts.models import User
from robustpop_site.api.paging import count_of
from robustpop_site.library.models import Instance, Version
from robustpop_site.runs.models import Run
from robustpop_site.teams import access
from robustpop_site.teams.models import Membership, Team
from robustpop_site.teams.services import personal_team


def teams_of(user: User) -> QuerySet[Team]:
    """The user's teams with their counts, the personal one first."""
    personal_team(user)
    return (
        access.visible(user, Team)
        .annotate(
            personal=Case(When(personal_of=user, then=True), default=False),
            member_count=count_of(Membership, "team"),
            instance_count=count_of(Instance, "team", binned_at__isnull=True),
        )
        .order_by("-personal", Lower("name"), "pk")
    )


def instances_to_show() -> QuerySet[Instance]:
    """Instances with all that `InstanceSerializer` shows."""
    latest = Version.objects.filter(instance=OuterRef("pk")).order_by("-number")[:1]
    return (
        Instance.objects.select_related("team", "created_by")
        .prefetch_related("tags")
        .annotate(
            version_count=count_of(Version, "instance"),
            run_count=count_of(Run, "instance"),
            latest_version=Subquery(latest.values("pk")),
            agent_count=Subquery(latest.values("agent_count")),
            job_count=Subquery(latest.values("job_count")),
        )
    )
