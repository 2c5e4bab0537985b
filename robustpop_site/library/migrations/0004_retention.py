from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("library", "0003_rule_counts"),
    ]

    operations = [
        migrations.AddField(
            model_name="instance",
            name="deletion_notice_at",
            field=models.DateTimeField(editable=False, null=True),
        ),
    ]
