from unittest import mock

import pytest

from robustpop_site.jobs import broker, conf, execution
from robustpop_site.jobs.models import Job
from robustpop_site.runs import services as runs


@pytest.fixture
def run(owner, version):
    return runs.submit(user=owner, versions=[version])


@pytest.fixture
def everything_is_large(monkeypatch):
    monkeypatch.setattr(conf, "INLINE_PAIRS", 0)


@pytest.fixture
def work(run, monkeypatch):
    """Jobs stay queued until `work()` does them all."""
    monkeypatch.setattr(broker, "publish", mock.Mock(return_value=True))
    monkeypatch.setattr(
        broker, "status", lambda fresh=False: broker.Status(True, dict.fromkeys(conf.LANES, 1))
    )

    def do_all():
        while job := Job.objects.filter(state="queued", admitted=True).first():
            execution.execute(Job.objects.all(), job.pk, job.lane, watched=False)

    return do_all
