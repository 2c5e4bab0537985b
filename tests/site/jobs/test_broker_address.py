import shutil
import subprocess
import sys
from urllib.parse import quote

import kombu
import pytest
from django.core.exceptions import ImproperlyConfigured
from redis import Redis
from redis.connection import parse_url

from robustpop_site.jobs.broker_address import celery_url, redis_url
from robustpop_site.serve import children, resources
from tests.live import ROOT, clean_environment, wait_for

PASSWORD = "p;a/s@s db=+%"
QUOTED = quote(PASSWORD, safe="")


@pytest.mark.parametrize(
    ("given", "redis", "celery"),
    [
        ("redis://localhost/2", "redis://localhost/2", "redis://localhost/2"),
        ("unix:///run/r.sock?db=2", "unix:///run/r.sock?db=2", "redis+socket:///run/r.sock?virtual_host=2"),
        ("redis+socket:///r?virtual_host=2", "unix:///r?db=2", "redis+socket:///r?virtual_host=2"),
        ("rediss://localhost/0", "rediss://localhost/0", "rediss://localhost/0?ssl_cert_reqs=required"),
    ],
)
def test_both_clients_are_given_the_same_broker(monkeypatch, given, redis, celery):
    monkeypatch.setenv("REDIS_URL", given)
    assert (redis_url(), celery_url()) == (redis, celery)


@pytest.mark.parametrize(
    "given",
    [
        "redis://localhost?db=3",
        "redis://localhost/1?db=3",
        f"redis://localhost:7000/?password={QUOTED}&username=ada",
        f"REDIS://:{QUOTED}@[::1]:7000/2?socket_timeout=5&health_check_interval=3",
        "rediss://localhost?ssl_ca_certs=/etc/ca.pem&ssl_check_hostname=no&ssl_cert_reqs=optional",
    ],
)
def test_both_clients_read_a_host_as_the_redis_package_reads_the_original(monkeypatch, given):
    monkeypatch.setenv("REDIS_URL", given)
    meant, ours, celery = parse_url(given), parse_url(redis_url()), kombu.Connection(celery_url())
    address = [meant.get(key) for key in ("host", "port", "username", "password")]
    assert [ours.get(key) for key in ("host", "port", "username", "password")] == address
    assert [celery.hostname, celery.port, celery.userid, celery.password] == address
    assert ours["db"] == int(celery.virtual_host) == meant.get("db", 0)
    assert "socket_timeout" not in ours
    for key in ("ssl_ca_certs", "ssl_check_hostname"):
        assert ours.get(key) == (celery.ssl or {}).get(key) == meant.get(key)


@pytest.fixture(scope="module")
def locked_socket():
    path = resources.socket_folder() / "broker.sock"
    with subprocess.Popen([*children.broker(path).command, "--requirepass", PASSWORD]) as broker:
        try:
            wait_for(path.exists, "the broker")
            yield path
        finally:
            broker.kill()
    shutil.rmtree(path.parent)


@pytest.mark.parametrize(
    "form",
    [
        "unix://:{password}@{path}?db=3",
        "unix://{path}?password={password}&db=3&socket_timeout=5",
        "redis+socket://default:{password}@{path}?virtual_host=3",
    ],
)
def test_both_clients_reach_the_same_database_behind_a_socket_with_a_password(
    monkeypatch, locked_socket, form
):
    monkeypatch.setenv("REDIS_URL", form.format(password=QUOTED, path=locked_socket))
    with kombu.Connection(celery_url()) as celery, Redis.from_url(redis_url()) as ours:
        celery.channel().client.set("form", form)
        assert (ours.get("form").decode(), ours.client_info()["db"]) == (form, 3)
        assert QUOTED not in celery.as_uri()


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ("amqp://:hush@localhost", "must look like"),
        ("redis://ada:hush/0", "must look like"),
        ("redis://:hush@localhost?db=three", "must look like"),
        ("redis://:hush@localhost/three", "number after the host"),
        ("redis://:hush@localhost?colour=red&ssl_certfile=a", "colour, ssl_certfile"),
        ("rediss://:hush@localhost?ssl_cert_reqs=requird", "required, optional or none"),
        ("unix://:hush@redis.sock", "whole path"),
    ],
)
def test_any_other_address_is_refused_without_showing_its_password(monkeypatch, given, cause):
    monkeypatch.setenv("REDIS_URL", given)
    with pytest.raises(ImproperlyConfigured, match=f"^REDIS_URL .*{cause}") as refusal:
        redis_url()
    assert "hush" not in str(refusal.value)


def test_celerys_own_variables_do_not_choose_the_broker(tmp_path):
    names = [
        "CELERY_BROKER_URL",
        "CELERY_BROKER_READ_URL",
        "CELERY_BROKER_WRITE_URL",
        "CELERY_RESULT_BACKEND",
    ]
    variables = clean_environment() | dict.fromkeys(names, f"redis+socket://{tmp_path}/theirs")
    variables |= {"REDIS_URL": f"unix://{tmp_path}/ours", "ROBUSTPOP_DATA_DIR": str(tmp_path)}
    code = (
        "from robustpop_site.celery import app;"
        "print(app.conf.broker_read_url, app.conf.broker_write_url, app.conf.result_backend)"
    )
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=ROOT, env=variables, capture_output=True, text=True
    )
    assert done.stdout.split() == [f"redis+socket://{tmp_path}/ours"] * 2 + ["None"]
    assert all(f"{name} is ignored" in done.stderr for name in names)
