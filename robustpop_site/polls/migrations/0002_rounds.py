from django.db import migrations

import robustpop_site.jobs.fields


class Migration(migrations.Migration):
    dependencies = [("polls", "0001_initial")]

    operations = [
        migrations.AddField(
            model_name="poll",
            name="rounds",
            field=robustpop_site.jobs.fields.JSONText(
                blank=True, help_text="`RoundOptions`, if people get several places.", null=True
            ),
        ),
        migrations.AddField(
            model_name="participant",
            name="absent",
            field=robustpop_site.jobs.fields.JSONText(
                blank=True, default=list, help_text="The time slots that a person misses."
            ),
        ),
        migrations.AddField(
            model_name="place",
            name="slot_seats",
            field=robustpop_site.jobs.fields.JSONText(
                blank=True, help_text="Its seats in each time slot in which it runs.", null=True
            ),
        ),
    ]
