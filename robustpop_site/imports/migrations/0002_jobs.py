from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [
        ("imports", "0001_initial"),
    ]

    operations = [
        migrations.RemoveField(
            model_name="upload",
            name="attempt",
        ),
        migrations.RemoveField(
            model_name="upload",
            name="heartbeat_at",
        ),
        migrations.RemoveField(
            model_name="upload",
            name="lane",
        ),
        migrations.RemoveField(
            model_name="upload",
            name="machine",
        ),
        migrations.RemoveField(
            model_name="upload",
            name="pid",
        ),
        migrations.RemoveField(
            model_name="upload",
            name="sent_at",
        ),
    ]
