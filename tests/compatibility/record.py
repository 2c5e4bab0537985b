"""Make the stored fixture of a release, and record what that release answers.

    git worktree add ../released TAG_OR_COMMIT
    python tests/compatibility/record.py ../released

It writes the folder release-VERSION beside this file, which the tests pick up. Record a release once, and
never edit the result. All the data is made up, and so are its passwords, tokens and secret key.
"""

import base64
import contextlib
import json
import os
import re
import sqlite3
import sys
import tempfile
from pathlib import Path
from unittest import mock

import observe
import scenario

SECRET_KEY = "made-up-key-of-the-release-fixture"
CENTURY_DAYS = 36_500
# Django fills the first three by itself, and the others hold only counters that soon expire.
UNSTORED = {"django_migrations", "django_content_type", "auth_permission"}
UNSTORED |= {"robustpop_cache", "accounts_ratewindow", "sqlite_sequence"}
ID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")
TIME = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d[\d.]*(Z|\+00:00)")


def main(checkout, scratch):
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(checkout))
    set_up_django(scratch)
    from solver import __version__

    folder = Path(__file__).parent / f"release-{__version__}"
    folder.mkdir(exist_ok=True)
    site = scenario.Site()
    # The name of the machine would otherwise be stored with each run.
    with mock.patch("robustpop_site.runs.processes.machine", return_value="made-up"):
        site.fill()
    (folder / "archive.zip").write_bytes(site.archive)
    migrations, rows = dump(scratch / "robustpop.sqlite3")
    write_lines(folder / "database.jsonl", rows)
    replies = [{**request, "reply": site.send(request)} for request in site.requests()]
    stored = json.dumps(rows)
    write_lines(folder / "api.jsonl", [{**r, "reply": generalised(r["reply"], stored)} for r in replies])

    for name, text in scenario.FILES.items():
        (scratch / name).write_text(text)
    commands = [{"line": line, **observe.command(line, scratch)} for line in scenario.COMMANDS]
    write_lines(folder / "commands.jsonl", commands)
    values = observe.calls(scenario.PYTHON_SETUP, scenario.PYTHON_CALLS, scratch)
    write_lines(folder / "python.jsonl", values.items())
    names = observe.surface(checkout)
    write_lines(folder / "surface.jsonl", [[part, *item] for part in names for item in names[part].items()])
    about = {"migrations": migrations, "secret_key": SECRET_KEY, **site.keepsakes()}
    about |= {"files": scenario.FILES, "python_setup": scenario.PYTHON_SETUP}
    (folder / "about.json").write_text(json.dumps(about, indent=1, ensure_ascii=False) + "\n")


def set_up_django(data_dir):
    """Sessions and invitations last a century, so that the fixture does not age."""
    import django
    from django.conf import settings
    from django.core.management import call_command

    for name in [name for name in os.environ if name.startswith(("ROBUSTPOP_", "DATABASE_URL", "REDIS_URL"))]:
        del os.environ[name]
    os.environ.update(
        DJANGO_SETTINGS_MODULE="robustpop_site.settings",
        ROBUSTPOP_DATA_DIR=str(data_dir),
        ROBUSTPOP_SECRET_KEY=SECRET_KEY,
        ROBUSTPOP_ALLOWED_HOSTS="testserver",
        ROBUSTPOP_RATE_LIMITS="off",
        ROBUSTPOP_INVITATION_DAYS=str(CENTURY_DAYS),
    )
    django.setup()
    settings.SESSION_COOKIE_AGE = CENTURY_DAYS * 86_400
    settings.CELERY_TASK_ALWAYS_EAGER = True
    call_command("migrate", verbosity=0)


def dump(path):
    """Each app's last migration, and the rows as SQLite holds them, untouched by any model."""
    with contextlib.closing(sqlite3.connect(path)) as database:
        database.row_factory = sqlite3.Row
        migrations = dict(database.execute("SELECT app, max(name) FROM django_migrations GROUP BY app"))
        tables = {name for (name,) in database.execute("SELECT name FROM sqlite_master WHERE type = 'table'")}
        return migrations, [
            [table, {column: as_json(value) for column, value in dict(row).items()}]
            for table in sorted(tables - UNSTORED)
            for row in database.execute(f"SELECT * FROM {table} ORDER BY rowid")
        ]


def as_json(value):
    return {"base64": base64.b64encode(value).decode()} if isinstance(value, bytes) else value


def generalised(reply, stored):
    """Ids, times and secrets that were made after the dump differ on every run, so they become `<new>`."""

    def unless_stored(match, as_stored):
        return match[0] if as_stored in stored else "<new>"

    text = json.dumps(reply)
    text = ID.sub(lambda match: unless_stored(match, match[0].replace("-", "")), text)
    text = TIME.sub(lambda match: unless_stored(match, match[0][:23].rstrip("Z").replace("T", " ")), text)
    if reply["status"] == 201:
        text = re.sub(r'"(token|url|hint)": "[^"]*"', r'"\1": "<new>"', text)
    return json.loads(text)


def write_lines(path, items):
    path.write_text("".join(json.dumps(x, ensure_ascii=False, separators=(",", ":")) + "\n" for x in items))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(sys.argv[1]).resolve(), Path(scratch))
