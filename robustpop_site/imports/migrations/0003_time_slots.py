import django.db.models.deletion
from django.db import migrations, models

import robustpop_site.jobs.fields


class Migration(migrations.Migration):
    dependencies = [
        ("imports", "0002_jobs"),
    ]

    operations = [
        migrations.CreateModel(
            name="SlotResult",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                (
                    "options",
                    robustpop_site.jobs.fields.JSONText(help_text="Those that read this slot alone."),
                ),
                ("report", robustpop_site.jobs.fields.JSONText()),
                ("contents", models.BinaryField()),
                ("repairs", models.BinaryField()),
                ("extras", models.BinaryField()),
                (
                    "result",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="slots",
                        to="imports.uploadresult",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
    ]
