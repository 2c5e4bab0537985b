"""Jobs, what they read and write, and who waits for them. The row is the truth; a message only names it."""

import uuid
from collections.abc import Iterable
from typing import Any

from django.conf import settings
from django.contrib.contenttypes.fields import GenericForeignKey, GenericRelation
from django.contrib.contenttypes.models import ContentType
from django.db import models
from django.db.models import Q, QuerySet
from django.utils import timezone

from robustpop_site.jobs.fields import JSONText
from robustpop_site.teams.models import Authored, Team


class State(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    FINISHED = "finished"
    FAILED = "failed"
    CANCELLED = "cancelled"


class Failure(models.TextChoices):
    INPUT = "input"
    TIME = "time"
    MEMORY = "memory"
    WORKER_LOST = "worker_lost"
    INTERNAL = "internal"


ACTIVE = (State.QUEUED, State.RUNNING)
# A job in one of these states has its answer or will have it, so no second job with its key is needed.
USABLE = (*ACTIVE, State.FINISHED)


class AbstractJob(Authored):
    """The columns by which work is queued, claimed, watched and recovered. `kind` names its `Kind`."""

    kind: Any

    state = models.CharField(max_length=10, choices=State, default=State.QUEUED)
    stage = models.CharField(max_length=40, blank=True)
    message = models.TextField(blank=True)
    failure = models.CharField(max_length=20, choices=Failure, blank=True)
    error = models.TextField(blank=True)
    started_at = models.DateTimeField(null=True, blank=True)
    finished_at = models.DateTimeField(null=True, blank=True)

    lane = models.CharField(max_length=10, default="quick")
    admitted = models.BooleanField(default=False, help_text="It counts towards its team's cap.")
    sent_at = models.DateTimeField(null=True, blank=True, help_text="When its message went to the broker.")
    attempt = models.PositiveIntegerField(default=0, help_text="Only the latest attempt may write.")
    losses = models.PositiveIntegerField(default=0, help_text="Attempts whose worker died or fell silent.")
    machine = models.CharField(max_length=400, blank=True)
    pid = models.PositiveIntegerField(null=True, blank=True)
    heartbeat_at = models.DateTimeField(null=True, blank=True)
    stop_requested = models.BooleanField(default=False, help_text="Finish with the best answer so far.")

    class Meta:
        abstract = True


class Job(AbstractJob):
    """Work of any kind that needs no table of its own. It is deleted some time after it ends."""

    access_parent = "team"

    kind = models.CharField(max_length=20)
    team = models.ForeignKey(Team, models.CASCADE, related_name="+")
    key = models.CharField(max_length=100, blank=True, help_text="Jobs with one key would do the same work.")
    arguments = JSONText(default=dict)
    has_written = models.BooleanField(default=False, help_text="It has changed data, so it cannot be undone.")
    output = JSONText(null=True, blank=True, help_text="What it made, apart from the bytes in its parts.")
    output_size = models.PositiveBigIntegerField(default=0)
    used_at = models.DateTimeField(default=timezone.now, db_index=True)

    class Meta:
        indexes = [models.Index(fields=["state", "kind"], name="jobs_by_state")]
        constraints = [
            models.UniqueConstraint(
                fields=["key"], condition=Q(state__in=USABLE) & ~Q(key=""), name="one_usable_job_a_key"
            )
        ]

    def __str__(self) -> str:
        return f"Job {self.pk}"


class Part(models.Model):
    """A piece of a job's input or output. In pieces, neither need be in memory or hold a lock for long."""

    INPUT = 0

    job = models.ForeignKey(Job, models.CASCADE, related_name="parts")
    attempt = models.PositiveIntegerField(help_text="The attempt that wrote it, or 0 for the input.")
    position = models.PositiveIntegerField()
    data = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["job", "attempt", "position"], name="part_once")]

    def __str__(self) -> str:
        return f"Part {self.position} of job {self.job_id}"


class Source(models.Model):
    """A row whose data a job holds."""

    job = models.ForeignKey(Job, models.CASCADE, related_name="sources")
    content_type = models.ForeignKey(ContentType, models.CASCADE, related_name="+")
    object_id = models.UUIDField(db_index=True)
    row = GenericForeignKey()

    def __str__(self) -> str:
        return f"Source of job {self.job_id}"


class DependentJobs(GenericRelation):
    """Give a model this field, and deleting one of its rows deletes every job that has it as a source."""

    def __init__(self) -> None:
        super().__init__("jobs.Source")

    def bulk_related_objects(self, objs: Iterable[models.Model], using: str = "default") -> QuerySet[Job]:
        sources = Source.objects.filter(object_id__in=[row.pk for row in objs])
        return Job.objects.using(using).filter(pk__in=sources.values("job"))


class Ticket(models.Model):
    """One caller's wait for a job, which others may share. Without a `user`, its id alone opens it."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    job = models.ForeignKey(Job, models.CASCADE, related_name="tickets")
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.CASCADE, null=True, blank=True, related_name="+"
    )

    def __str__(self) -> str:
        return f"Ticket for job {self.job_id}"
