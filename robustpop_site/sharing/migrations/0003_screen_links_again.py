"""Links that hide names were screened without student numbers, and their summaries held the seed."""

from django.apps.registry import Apps
from django.db import migrations, models
from django.db.backends.base.schema import BaseDatabaseSchemaEditor


def drop_summaries(apps: Apps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    apps.get_model("sharing", "Link").objects.update(summary=None)


class Migration(migrations.Migration):
    dependencies = [("sharing", "0002_hidden_summary")]
    operations = [
        migrations.AddField(
            model_name="link",
            name="screened",
            field=models.BooleanField(
                default=False,
                editable=False,
                help_text="Whether `secret_places` is settled by the present rules.",
            ),
        ),
        migrations.RunPython(drop_summaries, migrations.RunPython.noop),
    ]
