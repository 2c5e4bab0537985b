"""An upload is a draft. Saving it makes a version, which keeps the files and how they were read."""

import uuid

from django.db import models
from django.utils import timezone

from robustpop_site.jobs.fields import JSONText
from robustpop_site.jobs.models import DependentJobs
from robustpop_site.library.models import NAME_LENGTH, Instance, Version
from robustpop_site.teams.models import Authored, Team


class State(models.TextChoices):
    QUEUED = "queued"
    READING = "reading"
    READY = "ready"
    QUESTION = "question"
    INVALID = "invalid"
    SAVED = "saved"


class FileRole(models.TextChoices):
    PREFERENCES = "preferences"
    CAPACITIES = "capacities"
    JOB_PREFERENCES = "job_preferences"


class Upload(Authored):
    """`instance` is the one that gets a new version, if any. `revision` counts changes to the input."""

    access_parent = "team"

    team = models.ForeignKey(Team, models.CASCADE, related_name="+")
    instance = models.ForeignKey(Instance, models.CASCADE, null=True, blank=True, related_name="+")
    version = models.ForeignKey(Version, models.CASCADE, null=True, blank=True, related_name="+")
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    revision = models.PositiveIntegerField(default=1)
    updated_at = models.DateTimeField(default=timezone.now, db_index=True)
    options = JSONText(default=dict)
    save_as = JSONText(null=True, blank=True, help_text="What to save it as once it is read, if anything.")
    report = JSONText(default=dict, help_text="What the last reading found, but for its long lists.")

    jobs = DependentJobs()

    def __str__(self) -> str:
        return f"Upload {self.pk}"


class UploadResult(models.Model):
    """The large parts of a reading: `Instance.to_bytes()`, and repairs and extras packed by `blobs`."""

    upload = models.OneToOneField(Upload, models.CASCADE, primary_key=True, related_name="+")
    contents = models.BinaryField()
    repairs = models.BinaryField()
    extras = models.BinaryField()

    def __str__(self) -> str:
        return f"Result of {self.pk}"


class SlotResult(models.Model):
    """One time slot of an upload that was read as several. Each is saved as a version."""

    result = models.ForeignKey(UploadResult, models.CASCADE, related_name="slots")
    name = models.CharField(max_length=NAME_LENGTH)
    options = JSONText(help_text="Those that read this slot alone.")
    report = JSONText()
    contents = models.BinaryField()
    repairs = models.BinaryField()
    extras = models.BinaryField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name


class StoredFile(models.Model):
    """A file, byte for byte. Leave `data` out of lists."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    role = models.CharField(max_length=20, choices=FileRole)
    position = models.PositiveSmallIntegerField(default=0)
    name = models.CharField(max_length=NAME_LENGTH)
    size = models.PositiveBigIntegerField()
    data = models.BinaryField()

    class Meta:
        abstract = True
        ordering = ["-role", "position"]

    def __str__(self) -> str:
        return self.name


class UploadFile(StoredFile):
    upload = models.ForeignKey(Upload, models.CASCADE, related_name="files")


class OriginalFile(StoredFile):
    access_parent = "version"

    version = models.ForeignKey(Version, models.CASCADE, related_name="original_files")


class Origin(models.Model):
    """How a version was read from its files. `repairs` and `extras` are packed by `blobs`."""

    access_parent = "version"

    version = models.OneToOneField(Version, models.CASCADE, primary_key=True, related_name="+")
    options = JSONText(default=dict)
    report = JSONText(default=dict)
    repairs = models.BinaryField()
    extras = models.BinaryField()

    def __str__(self) -> str:
        return f"Origin of {self.pk}"
