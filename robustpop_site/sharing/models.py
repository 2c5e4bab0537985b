"""Read-only links to one result."""

from django.db import models
from django.db.models import Q
from django.utils import timezone

from robustpop_site.accounts.secrets import new_secret
from robustpop_site.jobs.fields import JSONText
from robustpop_site.jobs.models import DependentJobs
from robustpop_site.runs.models import Run
from robustpop_site.teams.models import Authored


class Link(Authored):
    """Whoever holds `token` may read the run's result. Revoking a link deletes it."""

    access_parent = "run"

    run = models.ForeignKey(Run, models.CASCADE, related_name="links")
    token = models.CharField(max_length=64, unique=True, editable=False, default=new_secret)
    note = models.CharField(max_length=200, blank=True, help_text="For the team; never shown under the link.")
    hide_names = models.BooleanField()
    hide_places = models.BooleanField(default=False)
    expires_at = models.DateTimeField(null=True, blank=True)
    secret_places = JSONText(null=True, editable=False, help_text="Hidden along with people; null for all.")
    screened = models.BooleanField(
        default=False, editable=False, help_text="Whether `secret_places` is settled by the present rules."
    )
    summary = JSONText(null=True, editable=False, help_text="The result's summary with the names hidden.")

    jobs = DependentJobs()

    class Meta:
        ordering = ["-created_at"]
        constraints = [
            models.CheckConstraint(
                condition=Q(hide_names=True) | Q(hide_places=False), name="places_hidden_only_with_names"
            )
        ]

    def __str__(self) -> str:
        return self.note or "Link"

    @property
    def expired(self) -> bool:
        return self.expires_at is not None and self.expires_at <= timezone.now()
