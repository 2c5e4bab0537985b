"""A line of activity keeps its instance's id as a plain value, so that teams know nothing of the library."""

from typing import Any

from django.db import migrations, models

ABOUT: dict[str, Any] = {
    "blank": True,
    "db_index": True,
    "help_text": "What it is about. The line outlives it.",
    "null": True,
}


class Migration(migrations.Migration):
    dependencies = [("teams", "0001_initial")]

    operations = [
        migrations.AlterField("activity", "instance", models.UUIDField(db_column="instance_id", **ABOUT)),
        migrations.SeparateDatabaseAndState(
            state_operations=[
                migrations.RemoveField("activity", "instance"),
                migrations.AddField("activity", "instance_id", models.UUIDField(**ABOUT)),
            ]
        ),
    ]
