from django.db import migrations, models

import robustpop_site.jobs.fields


class Migration(migrations.Migration):
    dependencies = [("runs", "0004_draws")]

    operations = [
        migrations.AddField(
            model_name="run",
            name="rounds",
            field=robustpop_site.jobs.fields.JSONText(
                blank=True, help_text="`RoundOptions`, if the run is to make a timetable.", null=True
            ),
        ),
        migrations.AlterField(
            model_name="result",
            name="format",
            field=models.PositiveSmallIntegerField(
                default=1, help_text="JSON in zlib: 1 for a solution, and 2 for a timetable."
            ),
        ),
    ]
