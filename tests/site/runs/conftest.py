import pytest

from robustpop_site.jobs import broker, conf
from robustpop_site.runs import services


class FakeBroker:
    """Keeps the messages instead of running them."""

    def __init__(self):
        self.up = True
        self.workers = 1
        self.messages = []

    def publish(self, task, run_id, lane, /, **options):
        if self.up:
            self.messages.append((run_id, lane))
        return self.up

    def status(self, fresh=False):
        waiting = {lane: sum(its == lane for _, its in self.messages) for lane in conf.LANES}
        return broker.Status(self.up, dict.fromkeys(conf.LANES, self.workers), waiting)


@pytest.fixture
def queue(monkeypatch):
    fake = FakeBroker()
    monkeypatch.setattr(broker, "publish", fake.publish)
    monkeypatch.setattr(broker, "status", fake.status)
    return fake


@pytest.fixture
def submit(owner, version):
    return lambda **options: services.submit(**{"user": owner, "versions": [version], **options})
