"""Allocations that people bring or make by hand, kept with an instance to compare with."""

import json
import zlib
from collections.abc import Mapping

from django.db import models

from robustpop_site.jobs import allowance
from robustpop_site.jobs.models import DependentJobs
from robustpop_site.library.models import NAME_LENGTH, Instance
from robustpop_site.teams.models import Authored


class Origin(models.TextChoices):
    UPLOADED = "uploaded"
    EDITED = "edited"


class SavedMatching(Authored):
    """Only its name ever changes. Use `defer("blob")` unless `matching()` is needed."""

    access_parent = "instance"
    FORMAT = 1

    instance = models.ForeignKey(Instance, models.CASCADE, related_name="matchings")
    name = models.CharField(max_length=NAME_LENGTH)
    origin = models.CharField(max_length=10, choices=Origin)
    size = models.PositiveIntegerField()
    format = models.PositiveSmallIntegerField(default=FORMAT, help_text="1: [[agent, job], ...] in zlib.")
    blob = models.BinaryField()

    jobs = DependentJobs()

    class Meta:
        verbose_name = "saved allocation"

    def __str__(self) -> str:
        return self.name

    @staticmethod
    def pack(matching: Mapping[str, str]) -> bytes:
        return zlib.compress(json.dumps(list(matching.items()), separators=(",", ":")).encode(), 1)

    def matching(self) -> dict[str, str]:
        if self.format != self.FORMAT:
            raise ValueError(f"This allocation has format {self.format}, which needs a newer RobustPop.")
        allowance.spend(self.size, on=self)
        return dict(json.loads(zlib.decompress(self.blob)))
