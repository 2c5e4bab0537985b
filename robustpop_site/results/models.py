"""A team's comments on a result."""

from django.db import models

from robustpop_site.runs.models import Run
from robustpop_site.teams.models import Authored

COMMENT_LENGTH = 10_000


class Comment(Authored):
    access_parent = "run"

    run = models.ForeignKey(Run, models.CASCADE, related_name="comments")
    text = models.TextField()

    class Meta:
        ordering = ["created_at"]

    def __str__(self) -> str:
        return self.text[:80]
