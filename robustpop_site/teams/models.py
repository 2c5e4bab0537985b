"""Teams, who is in them, and what has happened in them."""

import uuid
from datetime import datetime, timedelta

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone

# Nothing is deleted for its age without this much warning, so no retention time is shorter.
NOTICE = timedelta(days=7)
LONGEST_RETENTION_DAYS = 36_500


class Role(models.TextChoices):
    OWNER = "owner"
    EDITOR = "editor"
    VIEWER = "viewer"


class Authored(models.Model):
    """A row with a UUID, an author and a date. It outlives its author's account.

    `access_parent` names the foreign key that leads towards the team; see `access`.
    """

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    created_at = models.DateTimeField(default=timezone.now)
    imported_author = models.CharField(
        max_length=254, blank=True, default="", help_text="The author's name, for a row from an archive."
    )

    class Meta:
        abstract = True

    @property
    def author(self) -> str:
        """The name to show. In a list, use `select_related("created_by")`."""
        return str(self.created_by or self.imported_author or "A former member")


class Team(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    name = models.CharField(max_length=200)
    personal_of = models.OneToOneField(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    created_at = models.DateTimeField(default=timezone.now)
    retention_days = models.PositiveIntegerField(
        null=True, editable=False, help_text="Work is deleted this long after its last change. Null: never."
    )
    retention_set_at = models.DateTimeField(null=True, editable=False)

    def __str__(self) -> str:
        return self.name


class Retained(Authored):
    """Work that follows its `team`'s retention time; see `services.retention`."""

    team: Team
    updated_at = models.DateTimeField(default=timezone.now)
    deletion_notice_at = models.DateTimeField(null=True, editable=False)

    class Meta:
        abstract = True

    @property
    def deletes_at(self) -> datetime | None:
        """When it will be deleted if nothing changes. A notice counts only if it came after every change."""
        days, set_at, notice = self.team.retention_days, self.team.retention_set_at, self.deletion_notice_at
        if days is None or set_at is None:
            return None
        if notice is None or notice < max(self.updated_at, set_at):
            notice = timezone.now()
        return max(self.updated_at + timedelta(days=days), notice + NOTICE)


class Membership(models.Model):
    access_parent = "team"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    team = models.ForeignKey(Team, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=10, choices=Role)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["team", "user"], name="one_membership_a_team"),
            models.CheckConstraint(condition=Q(role__in=Role.values), name="membership_role_known"),
        ]

    def __str__(self) -> str:
        return f"{self.user}, {self.role} of {self.team}"


class Invitation(Authored):
    """A link that lets one person join. It is deleted when used or withdrawn."""

    access_parent = "team"

    team = models.ForeignKey(Team, models.CASCADE, related_name="invitations")
    role = models.CharField(max_length=10, choices=Role)
    email = models.EmailField(blank=True)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"Invitation to {self.team}"


class Activity(Authored):
    """One line of a team's history: its author, then `text`."""

    access_parent = "team"

    team = models.ForeignKey(Team, models.CASCADE, related_name="activity")
    instance_id = models.UUIDField(
        null=True, blank=True, db_index=True, help_text="What it is about. The line outlives it."
    )
    action = models.CharField(max_length=40)
    text = models.TextField()

    class Meta:
        verbose_name_plural = "activity"
        indexes = [models.Index(fields=["team", "-created_at"], name="activity_newest_first")]

    def __str__(self) -> str:
        return self.text

    @property
    def author(self) -> str:
        return (
            "RobustPop" if self.action.startswith(("retention.", "poll.closed_by_clock")) else super().author
        )
