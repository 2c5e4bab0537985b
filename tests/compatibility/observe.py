"""What a program sees of RobustPop, as JSON. record.py uses this on a release, and the tests on today's code.

As a script it prints the names that programs and operators rely on: settings, flags, tasks and routes.
"""

import argparse
import contextlib
import csv
import inspect
import io
import json
import os
import pkgutil
import subprocess
import sys
import tempfile
import zipfile
from functools import cache
from importlib import import_module
from pathlib import Path

from python_calamine import CalamineWorkbook

SETTING_READERS = ("text", "words", "integer", "number", "flag", "choice", "rate")
DOCUMENTED_PACKAGES = ("solver", "solver.explain", "solver.formats", "solver.reports")


def reply(client, request):
    """Send `request`: a `method`, a `path` under /api/v1/, and perhaps a `body` or a form with `files`."""
    send, path = getattr(client, request["method"].lower()), f"/api/v1/{request['path']}"
    if "files" in request:
        files = {field: _upload(*file) for field, file in request["files"].items()}
        response = send(path, request.get("body", {}) | files, format="multipart")
    else:
        response = send(path, request.get("body"), format="json")
    kind = response.get("Content-Type", "").partition(";")[0]
    return {"status": response.status_code, "type": kind, "body": _contents(kind, response.getvalue())}


def _upload(name, text):
    file = io.BytesIO(text.encode())
    file.name = name
    return file


def _contents(kind, data):
    if kind == "application/json":
        return json.loads(data)
    if kind == "text/csv":
        return _columns(list(csv.reader(io.StringIO(data.decode("utf-8-sig")))))
    if kind.endswith("spreadsheetml.sheet"):
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        return {name: _columns(book.get_sheet_by_name(name).to_python()) for name in book.sheet_names}
    if kind == "application/zip":
        return archive_members(data)
    return data.decode().partition("\n")[0][:15].lower() if kind == "text/html" else data.decode()


def archive_members(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = {name: archive.read(name).decode() for name in archive.namelist()}
    return {name: json.loads(text) if name.endswith(".json") else text for name, text in members.items()}


def _columns(rows):
    """A table by its headings, so that a new column is a new key."""
    return {heading: [row[column] for row in rows[1:]] for column, heading in enumerate(rows[0])}


def command(line, folder):
    """Run `robustpop LINE` in `folder`. What it prints is kept as text, unless it is JSON."""
    from robustpop_site.cli import main

    printed = io.TextIOWrapper(io.BytesIO(), encoding="utf-8")
    with (
        contextlib.chdir(folder),
        contextlib.redirect_stdout(printed),
        contextlib.redirect_stderr(io.StringIO()),
    ):
        status = main(line.split())
    printed.seek(0)
    text = printed.read()
    return {"status": status, "output": json.loads(text) if text.startswith("{") else text}


def calls(setup, expressions, folder):
    """The value of each expression, after the statements `setup`."""
    names = {}
    with contextlib.chdir(folder):
        exec(setup, names)
        return {text: json.loads(json.dumps(eval(text, names))) for text in expressions}


@cache
def surface(checkout):
    """What this script prints for `checkout`. Settings are read on import, so it takes a new process."""
    with tempfile.TemporaryDirectory() as folder:
        environment = {
            "PYTHONPATH": str(checkout),
            "PYTHONDONTWRITEBYTECODE": "1",
            "DJANGO_SETTINGS_MODULE": "robustpop_site.settings",
            "ROBUSTPOP_DATA_DIR": folder,
            # Some settings are read only with HTTPS or with an identity provider.
            "ROBUSTPOP_URL": "https://allocate.example.org",
            "ROBUSTPOP_OIDC_ISSUER": "https://id.example.org",
        }
        printed = subprocess.check_output([sys.executable, os.path.abspath(__file__)], env=environment)
    return json.loads(printed)


def _settings():
    """Each variable that the site reads as its modules load, with its default."""
    import django

    import robustpop_site
    from robustpop_site.settings import env

    found = {}

    def noting(read):
        def noted(name, *args, **kwargs):
            value = read(name, *args, **kwargs)
            found[name] = None if name in os.environ else value
            return value

        return noted

    for reader in SETTING_READERS:
        setattr(env, reader, noting(getattr(env, reader)))
    django.setup()
    for module in pkgutil.walk_packages(robustpop_site.__path__, "robustpop_site."):
        if not module.name.endswith(("__main__", "test_settings")):
            import_module(module.name)
    return found


def _flags(parser):
    return {
        flag: {"takes": action.nargs, "choices": dict.fromkeys(map(str, action.choices or ()), True)}
        for action in parser._actions
        for flag in action.option_strings
    }


def _command_flags():
    from robustpop_site.cli import COMMANDS

    parsers = {name: argparse.ArgumentParser() for name in COMMANDS if name != "manage"}
    for name, parser in parsers.items():
        import_module(f"robustpop_site.cli.{name}").add_arguments(parser)
    return {name: _flags(parser) for name, parser in parsers.items()}


def _management_flags():
    from django.core.management import get_commands, load_command_class

    return {
        name: _flags(load_command_class(app, name).create_parser("manage", name))
        for name, app in get_commands().items()
        if app.startswith("robustpop_site")
    }


def _celery():
    from celery.app.utils import find_app

    app = find_app("robustpop_site.celery")
    app.loader.import_default_modules()
    return {
        "tasks": {name: True for name in app.tasks if not name.startswith("celery.")},
        "queues": {queue.name: True for queue in app.conf.task_queues},
    }


def _routes():
    """Each route with the names of its query's parameters."""
    from drf_spectacular.generators import SchemaGenerator

    return {
        f"{method.upper()} {path}": {item["name"]: item["in"] for item in operation.get("parameters", [])}
        for path, methods in SchemaGenerator().get_schema(public=True)["paths"].items()
        for method, operation in methods.items()
    }


def _signatures():
    """Each exported function's parameters, with the position of those that can be given by position."""
    return {
        f"{package.__name__}.{name}": {
            parameter.name: None if parameter.kind is parameter.KEYWORD_ONLY else position
            for position, parameter in enumerate(inspect.signature(function).parameters.values())
        }
        for package in map(import_module, DOCUMENTED_PACKAGES)
        for name in package.__all__
        if inspect.isfunction(function := getattr(package, name))
    }


if __name__ == "__main__":
    sys.path.remove(str(Path(__file__).parent))
    parts = [_settings, _command_flags, _management_flags, _celery, _routes, _signatures]
    print(json.dumps({part.__name__.lstrip("_"): part() for part in parts}, sort_keys=True))
