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
    ]
