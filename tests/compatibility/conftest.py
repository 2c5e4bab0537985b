"""Each recorded release, and its database as today's migrations leave it."""

import base64
import contextlib
import json
import os
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from django.conf import global_settings
from django.contrib.contenttypes.models import ContentType
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.test import override_settings
from rest_framework.test import APIClient

from tests.live import scratch_database


class Release:
    """A folder that record.py wrote."""

    def __init__(self, folder):
        self.folder = folder
        self.about = json.loads((folder / "about.json").read_text())

    def lines(self, name):
        return [json.loads(line) for line in (self.folder / f"{name}.jsonl").read_text().splitlines()]

    def client(self, who):
        """A client with the token or the session that `who` had at the release."""
        client = APIClient()
        if token := self.about["tokens"].get(who):
            client.credentials(HTTP_AUTHORIZATION=f"Bearer {token}")
        elif session := self.about["sessions"].get(who):
            client.cookies["sessionid"] = session
        return client


@pytest.fixture(scope="module", params=sorted(Path(__file__).parent.glob("release-*")), ids=lambda p: p.name)
def release(request):
    return Release(request.param)


@pytest.fixture(scope="module")
def upgraded(release, django_db_blocker, tmp_path_factory):
    """The release, with its rows in the default database. Tests share that, and nothing is rolled back."""
    hashers = global_settings.PASSWORD_HASHERS
    with (
        django_db_blocker.unblock(),
        _empty_database(tmp_path_factory.mktemp("release")),
        override_settings(SECRET_KEY=release.about["secret_key"], PASSWORD_HASHERS=hashers),
    ):
        state = MigrationExecutor(connection).migrate(list(release.about["migrations"].items()))
        _insert(release.lines("database"), state.apps.get_models())
        call_command("migrate", verbosity=0)
        yield release


@contextlib.contextmanager
def _empty_database(folder):
    """Data migrations use the default connection, so that is the one to point elsewhere."""
    with contextlib.ExitStack() as stack:
        name = str(folder / "robustpop.sqlite3")
        if connection.vendor == "postgresql":
            name = urlsplit(stack.enter_context(scratch_database(os.environ["DATABASE_URL"]))).path[1:]
        connection.close()
        stack.callback(connection.settings_dict.update, NAME=connection.settings_dict["NAME"])
        stack.callback(connection.close)
        # Django remembers the ids of content types by the connection's alias, and each database has its own.
        ContentType.objects.clear_cache()
        stack.callback(ContentType.objects.clear_cache)
        connection.settings_dict["NAME"] = name
        yield


def _insert(rows, models):
    """Plain SQL, because a field of today's code might store a value differently."""
    fields = [(model._meta.db_table, field) for model in models for field in model._meta.fields]
    booleans = {(table, f.column) for table, f in fields if f.get_internal_type() == "BooleanField"}

    def stored(table, column, value):
        if isinstance(value, dict):
            return base64.b64decode(value["base64"])
        return bool(value) if (table, column) in booleans else value

    with transaction.atomic(), connection.cursor() as cursor:
        for table, row in rows:
            columns, marks = ", ".join(map(connection.ops.quote_name, row)), ", ".join(["%s"] * len(row))
            values = [stored(table, *item) for item in row.items()]
            cursor.execute(f"INSERT INTO {table} ({columns}) VALUES ({marks})", values)
        for statement in connection.ops.sequence_reset_sql(no_style(), models):
            cursor.execute(statement)
