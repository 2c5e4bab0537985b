"""The final mark belongs to the app `runs`, whose lists show it. Its table stays as it is."""

from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("results", "0001_initial")]

    operations = [migrations.SeparateDatabaseAndState(state_operations=[migrations.DeleteModel("Final")])]
