"""Polls, their places and participants, the mail that goes to them, and what has been published."""

import uuid
from zoneinfo import ZoneInfo

from django.db import models
from django.db.models import QuerySet
from django.utils import timezone

from robustpop_site.accounts.secrets import new_secret
from robustpop_site.jobs.fields import JSONText
from robustpop_site.jobs.models import DependentJobs
from robustpop_site.library.models import NAME_LENGTH, Instance, Version
from robustpop_site.runs.models import Run
from robustpop_site.teams.models import Authored, Retained, Team

# A place's name can be a project's whole title, and a person's may have their address added to it.
LONG_NAME = 500
MOST_PEOPLE = 20_000
MOST_PLACES = 5_000


class PollState(models.TextChoices):
    SCHEDULED = "scheduled"
    OPEN = "open"
    RANKING = "ranking"  # People have chosen, and the supervisors of a two-sided poll rank them.
    CLOSED = "closed"


class Side(models.TextChoices):
    PERSON = "person"
    SUPERVISOR = "supervisor"


class Poll(Retained):
    """One round of choosing. Whatever writes to it, or to a row of it, first calls `locking.lock`."""

    access_parent = "team"

    team = models.ForeignKey(Team, models.CASCADE, related_name="polls")
    name = models.CharField(max_length=NAME_LENGTH)
    description = models.TextField(blank=True, help_text="Shown above the ballot.")
    model = models.CharField(max_length=20, default="one-sided")
    time_zone = models.CharField(max_length=64, default="UTC")
    opens_at = models.DateTimeField(null=True, blank=True)
    closes_at = models.DateTimeField(null=True, blank=True)
    min_choices = models.PositiveIntegerField(default=1)
    max_choices = models.PositiveIntegerField(null=True, blank=True)
    allow_ties = models.BooleanField(default=True)
    rounds = JSONText(null=True, blank=True, help_text="`RoundOptions`, if people get several places.")

    closed_at = models.DateTimeField(null=True, blank=True, help_text="When people's choices were taken.")
    ranked_at = models.DateTimeField(null=True, blank=True, help_text="When supervisors' rankings were.")
    version = models.ForeignKey(
        Version, models.SET_NULL, null=True, blank=True, related_name="+", help_text="From the last close."
    )
    changed = models.BooleanField(default=False, help_text="Lists, people or places did, since that close.")
    close_error = models.TextField(blank=True, help_text="Why the close by the clock made no version.")

    jobs = DependentJobs()

    def __str__(self) -> str:
        return self.name

    @property
    def two_sided(self) -> bool:
        return self.model == "two-sided"

    @property
    def slots(self) -> list[str]:
        return self.rounds["slots"] if self.rounds else []

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    @property
    def state(self) -> PollState:
        """The clock alone ends the choosing, even if the sweep has not yet made the version."""
        now = timezone.now()
        if self.closed_at or (self.closes_at and self.closes_at <= now):
            return PollState.RANKING if self.two_sided and not self.ranked_at else PollState.CLOSED
        return PollState.SCHEDULED if self.opens_at and now < self.opens_at else PollState.OPEN

    @property
    def instance(self) -> Instance | None:
        """Where its versions go, unless that has been deleted, put in the bin or moved to another team."""
        instance = self.version.instance if self.version else None
        return instance if instance and instance.team_id == self.team_id and not instance.binned_at else None

    @property
    def people(self) -> "QuerySet[Participant]":
        return self.participants.filter(side=Side.PERSON)

    @property
    def supervisors(self) -> "QuerySet[Participant]":
        return self.participants.filter(side=Side.SUPERVISOR)

    def is_open_to(self, side: str) -> bool:
        return self.state == (PollState.OPEN if side == Side.PERSON else PollState.RANKING)


class Participant(models.Model):
    """Someone with a link and a ballot: a person, who ranks places, or a supervisor, who ranks people."""

    access_parent = "poll"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    poll = models.ForeignKey(Poll, models.CASCADE, related_name="participants")
    side = models.CharField(max_length=10, choices=Side, default=Side.PERSON)
    position = models.PositiveIntegerField()
    name = models.CharField(max_length=LONG_NAME, help_text="As in the poll's versions.")
    email = models.EmailField(blank=True)
    added_at = models.DateTimeField(default=timezone.now)
    token = models.CharField(max_length=64, unique=True, editable=False, default=new_secret)

    priority = models.PositiveSmallIntegerField(default=1)
    excluded = JSONText(default=list, blank=True, help_text="The places that a person may not choose.")
    absent = JSONText(default=list, blank=True, help_text="The time slots that a person misses.")
    capacity = models.PositiveIntegerField(null=True, blank=True, help_text="A supervisor's total.")
    minimum = models.PositiveIntegerField(default=0, help_text="The least that a supervisor must get.")

    ranking = JSONText(default=list, blank=True)
    revision = models.PositiveIntegerField(default=0, help_text="Counts changes to `ranking`, by anyone.")
    answered_at = models.DateTimeField(null=True, blank=True)
    on_behalf = models.BooleanField(default=False, help_text="An organiser entered the list.")
    lost = JSONText(default=list, blank=True, help_text="Places taken off the list since it was saved.")
    told = JSONText(null=True, blank=True, help_text="The places last published to them; null if never.")

    class Meta:
        ordering = ["position"]
        constraints = [models.UniqueConstraint(fields=["poll", "side", "name"], name="participant_once")]

    def __str__(self) -> str:
        return self.name


class Place(models.Model):
    access_parent = "poll"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    poll = models.ForeignKey(Poll, models.CASCADE, related_name="places")
    position = models.PositiveIntegerField()
    name = models.CharField(max_length=LONG_NAME)
    description = models.TextField(blank=True)
    capacity = models.PositiveIntegerField(default=1)
    slot_seats = JSONText(null=True, blank=True, help_text="Its seats in each time slot in which it runs.")
    minimum = models.PositiveIntegerField(default=0)
    may_close = models.BooleanField(default=False)
    supervisor = models.ForeignKey(Participant, models.SET_NULL, null=True, blank=True, related_name="places")

    class Meta:
        ordering = ["position"]
        constraints = [models.UniqueConstraint(fields=["poll", "name"], name="place_once_a_poll")]

    def __str__(self) -> str:
        return self.name


class MailKind(models.TextChoices):
    INVITATION = "invitation"
    REMINDER = "reminder"
    RESULT = "result"


class MailState(models.TextChoices):
    QUEUED = "queued"
    SENT = "sent"
    FAILED = "failed"


class Mail(models.Model):
    """The last message of one kind to one participant. Its text is written when it is sent."""

    participant = models.ForeignKey(Participant, models.CASCADE, related_name="mails")
    kind = models.CharField(max_length=10, choices=MailKind)
    batch = models.UUIDField(db_index=True, help_text="One job sends a batch, and has this as its key.")
    state = models.CharField(max_length=10, choices=MailState, default=MailState.QUEUED, db_index=True)
    error = models.TextField(blank=True)
    changed_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["changed_at", "pk"]
        constraints = [models.UniqueConstraint(fields=["participant", "kind"], name="one_mail_a_kind")]

    def __str__(self) -> str:
        return f"{self.kind} {self.pk}"


class Publication(Authored):
    """The allocation that a poll's links show. Withdrawing it deletes the row."""

    access_parent = "poll"

    poll = models.OneToOneField(Poll, models.CASCADE, related_name="+")
    run = models.ForeignKey(Run, models.CASCADE, related_name="+")
    seed = models.TextField(blank=True, help_text="For a lottery, the seed of the draw that was published.")

    def __str__(self) -> str:
        return f"Publication of {self.poll}"

    @staticmethod
    def of(poll: Poll) -> "Publication | None":
        """What is in the bin is hidden, and so is its publication."""
        rows = Publication.objects.filter(poll=poll, run__instance__binned_at=None)
        return rows.select_related("run", "created_by").first()
