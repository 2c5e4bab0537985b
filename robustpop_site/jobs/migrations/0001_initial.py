import uuid

import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import robustpop_site.jobs.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("contenttypes", "0002_remove_content_type_name"),
        ("teams", "0002_activity_instance_id"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Job",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "imported_author",
                    models.CharField(
                        blank=True,
                        default="",
                        help_text="The author's name, for a row from an archive.",
                        max_length=254,
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("queued", "Queued"),
                            ("running", "Running"),
                            ("finished", "Finished"),
                            ("failed", "Failed"),
                            ("cancelled", "Cancelled"),
                        ],
                        default="queued",
                        max_length=10,
                    ),
                ),
                ("stage", models.CharField(blank=True, max_length=40)),
                ("message", models.TextField(blank=True)),
                (
                    "failure",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("input", "Input"),
                            ("time", "Time"),
                            ("memory", "Memory"),
                            ("worker_lost", "Worker Lost"),
                            ("internal", "Internal"),
                        ],
                        max_length=20,
                    ),
                ),
                ("error", models.TextField(blank=True)),
                ("started_at", models.DateTimeField(blank=True, null=True)),
                ("finished_at", models.DateTimeField(blank=True, null=True)),
                ("lane", models.CharField(default="quick", max_length=10)),
                (
                    "admitted",
                    models.BooleanField(default=False, help_text="It counts towards its team's cap."),
                ),
                (
                    "sent_at",
                    models.DateTimeField(
                        blank=True, help_text="When its message went to the broker.", null=True
                    ),
                ),
                (
                    "attempt",
                    models.PositiveIntegerField(default=0, help_text="Only the latest attempt may write."),
                ),
                (
                    "losses",
                    models.PositiveIntegerField(
                        default=0, help_text="Attempts whose worker died or fell silent."
                    ),
                ),
                ("machine", models.CharField(blank=True, max_length=400)),
                ("pid", models.PositiveIntegerField(blank=True, null=True)),
                ("heartbeat_at", models.DateTimeField(blank=True, null=True)),
                (
                    "stop_requested",
                    models.BooleanField(default=False, help_text="Finish with the best answer so far."),
                ),
                ("kind", models.CharField(max_length=20)),
                (
                    "key",
                    models.CharField(
                        blank=True, help_text="Jobs with one key would do the same work.", max_length=100
                    ),
                ),
                ("arguments", robustpop_site.jobs.fields.JSONText(default=dict)),
                (
                    "has_written",
                    models.BooleanField(
                        default=False, help_text="It has changed data, so it cannot be undone."
                    ),
                ),
                (
                    "output",
                    robustpop_site.jobs.fields.JSONText(
                        blank=True, help_text="What it made, apart from the bytes in its parts.", null=True
                    ),
                ),
                ("output_size", models.PositiveBigIntegerField(default=0)),
                ("used_at", models.DateTimeField(db_index=True, default=django.utils.timezone.now)),
                (
                    "created_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "team",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="teams.team"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Part",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "attempt",
                    models.PositiveIntegerField(help_text="The attempt that wrote it, or 0 for the input."),
                ),
                ("position", models.PositiveIntegerField()),
                ("data", models.BinaryField()),
                (
                    "job",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="parts", to="jobs.job"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Source",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("object_id", models.UUIDField(db_index=True)),
                (
                    "content_type",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="contenttypes.contenttype",
                    ),
                ),
                (
                    "job",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="sources", to="jobs.job"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Ticket",
            fields=[
                (
                    "id",
                    models.UUIDField(default=uuid.uuid4, editable=False, primary_key=True, serialize=False),
                ),
                (
                    "job",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="tickets", to="jobs.job"
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.AddIndex(
            model_name="job",
            index=models.Index(fields=["state", "kind"], name="jobs_by_state"),
        ),
        migrations.AddConstraint(
            model_name="job",
            constraint=models.UniqueConstraint(
                condition=models.Q(
                    ("state__in", ("queued", "running", "finished")), models.Q(("key", ""), _negated=True)
                ),
                fields=("key",),
                name="one_usable_job_a_key",
            ),
        ),
        migrations.AddConstraint(
            model_name="part",
            constraint=models.UniqueConstraint(fields=("job", "attempt", "position"), name="part_once"),
        ),
    ]
