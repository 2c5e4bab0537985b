from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("teams", "0002_activity_instance_id"),
    ]

    operations = [
        migrations.AddField(
            model_name="team",
            name="retention_days",
            field=models.PositiveIntegerField(
                editable=False,
                help_text="Work is deleted this long after its last change. Null: never.",
                null=True,
            ),
        ),
        migrations.AddField(
            model_name="team",
            name="retention_set_at",
            field=models.DateTimeField(editable=False, null=True),
        ),
    ]
