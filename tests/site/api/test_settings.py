import json
import re
import socket
import subprocess
import sys
import tomllib

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.db import connection

from robustpop_site.settings import env
from tests.compatibility.observe import surface
from tests.live import ROOT, clean_environment


def start(folder, *arguments, **variables):
    variables = {**clean_environment(), "ROBUSTPOP_DATA_DIR": str(folder), **variables}
    command = [sys.executable, *arguments]
    return subprocess.Popen(
        command, cwd=ROOT, env=variables, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )


def test_production_settings_pass_the_deployment_check(tmp_path):
    check = start(tmp_path, "manage.py", "check", "--deploy", ROBUSTPOP_URL="https://robustpop.example.org")
    assert check.communicate()[0].strip() == "System check identified no issues (0 silenced)."


def test_the_secret_key_is_made_once_and_kept_private(tmp_path):
    def keys(count, folder, **variables):
        code = "from robustpop_site import settings; print(settings.SECRET_KEY)"
        processes = [start(folder, "-c", code, **variables) for _ in range(count)]
        return {process.communicate()[0].strip() for process in processes}

    path = tmp_path / "made" / "secret-key"
    assert keys(3, path.parent) == {path.read_text()}
    assert len(path.read_text()) >= 50 and path.stat().st_mode & 0o077 == 0
    assert keys(1, tmp_path / "given", ROBUSTPOP_SECRET_KEY="given") == {"given"}
    assert not (tmp_path / "given" / "secret-key").exists()


@pytest.mark.skipif(connection.vendor != "sqlite", reason="the tests are running on PostgreSQL")
def test_sqlite_is_set_up_for_several_processes(db):
    assert connection.cursor().execute("PRAGMA journal_mode").fetchone() == ("wal",)
    assert connection.transaction_mode == "IMMEDIATE"


@pytest.mark.parametrize(
    ("text", "rate"), [("", (1, 1)), ("30/m", (30, 60)), ("5/2H", (5, 7200)), ("off", None)]
)
def test_rates(monkeypatch, text, rate):
    monkeypatch.setenv("EXAMPLE", text)
    assert env.rate("EXAMPLE", "1/s") == rate


@pytest.mark.parametrize(
    ("read", "default"),
    [(env.rate, "1/s"), (env.integer, 1), (env.number, 1), (env.flag, True), (env.choice, ["a"])],
)
def test_a_bad_value_names_its_variable(monkeypatch, read, default):
    monkeypatch.setenv("EXAMPLE", "lots")
    with pytest.raises(ImproperlyConfigured, match=r"EXAMPLE must be .*, not 'lots'"):
        read("EXAMPLE", default)


def test_healthz_gives_up_on_a_database_that_never_answers(tmp_path):
    code = """
import django, json, psycopg.conninfo
django.setup()
from django.db import connection
from django.test import Client
print(psycopg.conninfo.timeout_from_conninfo(connection.get_connection_params()))
connection.settings_dict["OPTIONS"]["connect_timeout"] = 2
print(Client().get("/healthz", headers={"Host": "localhost"}).text)
"""
    with socket.create_server(("127.0.0.1", 0)) as silent:
        url = f"postgresql://robustpop@127.0.0.1:{silent.getsockname()[1]}/robustpop"
        probe = start(
            tmp_path, "-c", code, DATABASE_URL=url, DJANGO_SETTINGS_MODULE="robustpop_site.settings"
        )
        seconds, health = probe.communicate()[0].splitlines()
    assert (seconds, json.loads(health)["status"]) == ("5", "down")


def test_every_setting_is_described_once():
    """A description is a row of a table that starts with the name. Other pages may only mention it."""
    rows = [
        (name, page.name)
        for page in ROOT.glob("docs/*.md")
        for cell in re.findall(r"^\| ([^|]*)", page.read_text(), re.MULTILINE)
        for name in re.findall(r"`(ROBUSTPOP_\w+|DATABASE_URL|REDIS_URL)`", cell)
    ]
    in_code = surface(ROOT)["settings"].keys()
    assert sorted(rows) == sorted((name, "settings.md") for name in in_code)
    texts = [
        path.read_text() for pattern in ("docs/*.md", "robustpop_site/**/*.py") for path in ROOT.glob(pattern)
    ]
    assert set(re.findall(r"ROBUSTPOP_[A-Z_]*[A-Z]\b", "".join(texts))) <= in_code


def test_the_image_installs_a_pinned_version_of_every_dependency():
    needed = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    pinned = re.findall(r"^(\S+)==", (ROOT / "requirements.txt").read_text(), re.MULTILINE)
    assert {re.split("[<>=~]", line)[0] for line in needed} <= set(pinned)
    assert "--requirement /source/requirements.txt" in (ROOT / "Dockerfile").read_text()
