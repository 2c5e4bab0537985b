"""A web server and two separate workers around an outside broker, which stops, freezes and is wiped."""

import contextlib
import shutil
import signal
import subprocess

import pytest
import redis

from robustpop_site.serve import children, resources
from tests.faults.scenes import (
    BRISK,
    FOREVER,
    SMALL,
    crowded,
    field,
    finishes_once,
    frozen,
    is_idle,
    results,
    searching,
)
from tests.live import Stack, wait_for


class Broker:
    """One of our own, so that no other test suffers with it."""

    def __init__(self, folder):
        self.path = folder / "broker.sock"
        self.url = f"unix://{self.path}"
        self.client = redis.Redis.from_url(self.url)

    def start(self):
        self.process = subprocess.Popen(children.broker(self.path).command)
        wait_for(self.path.exists, "the broker")

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.path.unlink(missing_ok=True)


@pytest.fixture(scope="module")
def broker():
    folder = resources.socket_folder()
    broker = Broker(folder)
    broker.start()
    yield broker
    broker.kill()
    shutil.rmtree(folder)


@pytest.fixture(scope="module")
def stack(tmp_path_factory, broker):
    settings = BRISK | {"ROBUSTPOP_STALE_SECONDS": 6, "ROBUSTPOP_RUN_ATTEMPTS": 10}
    with Stack(tmp_path_factory.mktemp("stack"), settings, redis_url=broker.url) as stack:
        yield stack


@contextlib.contextmanager
def runs_in_the_queue(stack, user, broker):
    """Gives an instance and three runs of it, while no worker takes messages."""
    small = user.add_instance(SMALL)
    with frozen(stack, [server.child("quick worker") for server in stack.workers]):
        wait_for(lambda: stack.health()["workers"]["quick"] == 0, "the workers to be missed")
        runs = [user.submit(small) for _ in range(3)]
        wait_for(lambda: broker.client.llen(f"{stack.env['ROBUSTPOP_QUEUE_PREFIX']}.quick") >= 2, "messages")
        assert (
            "No worker is running" in user.wait(runs[0], lambda run: run["stage"] == "no_worker")["message"]
        )
        yield small, runs


def submit_in_the_dark(stack, user, small):
    run = user.wait(user.submit(small), lambda run: run["stage"] == "broker_down")
    assert run["state"] == "queued"
    assert "The job queue is not answering. Your run is saved" in run["message"]
    assert (stack.health()["status"], stack.health()["broker"]) == ("degraded", "down")
    return run


def all_finish_once(stack, user, runs):
    assert [(user.wait(run)["state"], results(stack, run)) for run in runs] == [("finished", 1)] * len(runs)


def test_a_stopped_broker_loses_no_run_and_refuses_none(stack, user, broker):
    with runs_in_the_queue(stack, user, broker) as (small, runs):
        broker.kill()
    try:
        runs.append(submit_in_the_dark(stack, user, small))
    finally:
        broker.start()
    all_finish_once(stack, user, runs)


def test_a_frozen_broker_loses_no_run_and_refuses_none(stack, user, broker):
    with runs_in_the_queue(stack, user, broker) as (small, runs):
        broker.process.send_signal(signal.SIGSTOP)
    try:
        other = stack.sign_up()  # Under its cap, so that its request does try the broker.
        theirs = submit_in_the_dark(stack, other, other.add_instance(SMALL))
        runs.append(submit_in_the_dark(stack, user, small))
    finally:
        broker.process.send_signal(signal.SIGCONT)
    all_finish_once(stack, user, runs)
    all_finish_once(stack, other, [theirs])


def test_a_wiped_broker_loses_no_run(stack, user, broker):
    with runs_in_the_queue(stack, user, broker) as (_, runs):
        broker.client.flushall()
    all_finish_once(stack, user, runs)


def test_a_search_finishes_without_the_broker(stack, user, broker):
    run = user.submit(user.add_instance(crowded()), time_limit=FOREVER)
    searching(stack, run)
    broker.kill()
    try:
        finishes_once(stack, user, run)
    finally:
        broker.start()


def test_the_other_worker_takes_over_from_a_silent_one_which_cannot_write_when_it_wakes(stack, user):
    run = user.submit(user.add_instance(crowded()), time_limit=FOREVER)
    attempt, slot = searching(stack, run)
    worker = slot.parent()
    with frozen(stack, [slot, worker]):
        assert "gone quiet" in user.wait(run, lambda run: run["stage"] == "worker_silent")["message"]
        _, successor = searching(stack, run, after=attempt)
        assert successor.parent() != worker
        ended = finishes_once(stack, user, run)
    wait_for(lambda: is_idle(slot), "the old attempt to give up")
    assert (user.read(run), results(stack, run)) == (ended, 1)
    assert field(stack, run, "losses") >= 1
