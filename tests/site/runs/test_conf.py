import pytest

from robustpop_site.jobs import conf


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
    assert (conf.redis_url(), conf.celery_url()) == (redis, celery)
