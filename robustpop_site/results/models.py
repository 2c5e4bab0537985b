"""What a team adds to a result: comments, and the mark of the final allocation."""

from django.db import models

from robustpop_site.teams.models import Authored

COMMENT_LENGTH = 10_000


class Comment(Authored):
    access_parent = "run"

    run = models.ForeignKey("runs.Run", models.CASCADE, related_name="comments")
    text = models.TextField()

    class Meta:
        ordering = ["created_at"]

    def __str__(self) -> str:
        return self.text[:80]


class Final(Authored):
    """The one run of an instance whose allocation the team has settled on."""

    access_parent = "instance"

    instance = models.OneToOneField("library.Instance", models.CASCADE, related_name="final")
    run = models.OneToOneField("runs.Run", models.CASCADE, related_name="final")

    class Meta:
        verbose_name = "final allocation"

    def __str__(self) -> str:
        return f"Final allocation of {self.instance}"
