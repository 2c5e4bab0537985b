"""Reads of teams, each in a fixed number of queries."""

from django.db.models import Case, QuerySet, When
from django.db.models.functions import Lower

from robustpop_site.accounts.models import User
from robustpop_site.api.paging import count_of
from robustpop_site.library.models import Instance
from robustpop_site.teams import access
from robustpop_site.teams.models import Membership, Team


def teams_of(user: User) -> QuerySet[Team]:
    """The user's teams with their counts, the personal one first."""
    return (
        access.visible(user, Team)
        .annotate(
            personal=Case(When(personal_of=user, then=True), default=False),
            member_count=count_of(Membership, "team"),
            instance_count=count_of(Instance, "team", binned_at__isnull=True),
        )
        .order_by("-personal", Lower("name"), "pk")
    )
