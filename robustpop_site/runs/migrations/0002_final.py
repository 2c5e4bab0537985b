"""Takes over the final mark from the app `results`, with its table."""

import uuid
from typing import Any

import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import robustpop_site.jobs.fields


def keep_permissions(apps: Any, schema_editor: Any) -> None:
    types = apps.get_model("contenttypes", "ContentType").objects
    types.filter(app_label="results", model="final").update(app_label="runs")


class Migration(migrations.Migration):
    dependencies = [
        ("contenttypes", "0002_remove_content_type_name"),
        ("results", "0002_final_to_runs"),
        ("library", "0002_initial"),
        ("runs", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.SeparateDatabaseAndState(
            state_operations=[
                migrations.AlterField(
                    model_name="result",
                    name="summary",
                    field=robustpop_site.jobs.fields.JSONText(
                        help_text="From `presentation.summary.summarise`."
                    ),
                ),
                migrations.CreateModel(
                    name="Final",
                    fields=[
                        (
                            "id",
                            models.UUIDField(
                                default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                            ),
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
                            "instance",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="final",
                                to="library.instance",
                            ),
                        ),
                        (
                            "run",
                            models.OneToOneField(
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="final",
                                to="runs.run",
                            ),
                        ),
                    ],
                    options={
                        "verbose_name": "final allocation",
                        "db_table": "results_final",
                    },
                ),
            ]
        ),
        migrations.RunPython(keep_permissions, migrations.RunPython.noop),
    ]
