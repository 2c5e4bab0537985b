"""Reads of the library. Each takes a fixed number of queries and loads no preferences."""

from django.db.models import OuterRef, QuerySet, Subquery

from robustpop_site.api.paging import count_of
from robustpop_site.library.models import Instance, Version
from robustpop_site.runs.models import Run


def described() -> QuerySet[Instance]:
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
