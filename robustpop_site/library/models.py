"""Instances and their immutable versions."""

from typing import Any

from django.db import models

from robustpop_site.jobs.fields import JSONText
from robustpop_site.jobs.models import DependentJobs
from robustpop_site.teams.models import Authored, Retained, Team

NAME_LENGTH = 200
TAG_LENGTH = 50


class Instance(Retained):
    """One allocation problem in a team's library. The preferences are in its versions."""

    access_parent = "team"

    team = models.ForeignKey(Team, models.CASCADE, related_name="instances")
    name = models.CharField(max_length=NAME_LENGTH)
    description = models.TextField(blank=True)
    model = models.CharField(max_length=20, help_text="The model that a new run starts from.")
    revision = models.PositiveIntegerField(
        default=1, help_text="Counts edits to the details above and the tags."
    )
    binned_at = models.DateTimeField(null=True, blank=True)

    jobs = DependentJobs()

    def __str__(self) -> str:
        return self.name


class Tag(models.Model):
    access_parent = "instance"

    instance = models.ForeignKey(Instance, models.CASCADE, related_name="tags")
    name = models.CharField(max_length=TAG_LENGTH)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["instance", "name"], name="tag_once_an_instance")]

    def __str__(self) -> str:
        return self.name


class Exclusions(models.Model):
    """The places that an instance's people were not allowed to choose, and must not get as leftovers."""

    instance = models.OneToOneField(Instance, models.CASCADE, primary_key=True, related_name="+")
    pairs = JSONText(help_text="[[agent, job], ...]")

    class Meta:
        verbose_name_plural = "exclusions"

    def __str__(self) -> str:
        return f"Exclusions of {self.pk}"

    @staticmethod
    def of(instance: Instance) -> list[tuple[str, str]]:
        row = Exclusions.objects.filter(instance=instance).first()
        return [(agent, job) for agent, job in row.pairs] if row else []


class Version(Authored):
    """One state of the preferences, never changed once saved. `contents.load_version` gives its contents."""

    access_parent = "instance"

    instance = models.ForeignKey(Instance, models.CASCADE, related_name="versions")
    number = models.PositiveIntegerField()
    name = models.CharField(max_length=NAME_LENGTH)
    note = models.TextField(blank=True)
    based_on = models.ForeignKey("self", models.SET_NULL, null=True, blank=True, related_name="+")
    model = models.CharField(max_length=20)
    agent_count = models.PositiveIntegerField()
    job_count = models.PositiveIntegerField()
    group_count = models.PositiveIntegerField()
    seat_count = models.PositiveBigIntegerField()
    pair_count = models.PositiveBigIntegerField()
    has_rankings = models.BooleanField(help_text="Whether the jobs rank the agents.")
    rule_counts = models.JSONField(default=dict, blank=True, help_text="From `services.count_rules`.")

    jobs = DependentJobs()

    class Meta:
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(fields=["instance", "number"], name="version_number_once"),
            models.UniqueConstraint(fields=["instance", "name"], name="version_name_once"),
        ]

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise TypeError("A version cannot be changed. Add a new one.")
        super().save(*args, **kwargs)

    @property
    def size(self) -> int:
        """What it costs to work on, in listed pairs. People and places that no list names cost too."""
        return max(self.pair_count, self.agent_count, self.job_count)


class VersionContents(models.Model):
    """A version's preferences, as `solver.Instance.to_bytes()`. They lie apart so that no list loads them."""

    version = models.OneToOneField(Version, models.CASCADE, primary_key=True, related_name="+")
    blob = models.BinaryField()

    def __str__(self) -> str:
        return f"Contents of {self.pk}"
