"""Release 1.0 left a deleted account's name in activity, in its team's name and in the admin's log."""

from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor

from robustpop_site.teams.former_members import forget_deleted_accounts


def forget(apps: Apps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    log = apps.get_model("admin", "LogEntry").objects
    users = [str(id) for id in apps.get_model("accounts", "User").objects.values_list("pk", flat=True)]
    about_users = log.filter(content_type__app_label="accounts", content_type__model="user")
    for id in set(about_users.values_list("object_id", flat=True)).difference(users):
        about_users.filter(object_id=id).delete()
    # A line with no author of either kind was written by, or for, an account that has been deleted.
    orphaned = apps.get_model("teams", "Activity").objects.filter(created_by=None, imported_author="")
    for team in apps.get_model("teams", "Team").objects.filter(pk__in=orphaned.values("team")):
        forget_deleted_accounts(team)
        log.filter(object_id=str(team.pk)).delete()


class Migration(migrations.Migration):
    dependencies = [("teams", "0003_retention"), ("admin", "0003_logentry_add_action_flag_choices")]
    operations = [migrations.RunPython(forget, migrations.RunPython.noop)]
