import subprocess
import sys

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.db import connection

from robustpop_site.settings import env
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
