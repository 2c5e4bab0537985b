"""Runs that really pass the server's limits on time and memory."""

import random

import pytest

from tests.faults.scenes import BRISK, FOREVER, SMALL, for_cp_sat, results
from tests.live import Stack


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    limits = {"ROBUSTPOP_OVERRUN_SECONDS": 0.01, "ROBUSTPOP_RUN_MEMORY_MB": 400}
    with Stack(tmp_path_factory.mktemp("stack"), BRISK | limits, workers=1) as stack:
        yield stack


def fails_and_leaves_the_workers_well(stack, user, run):
    failed = user.wait(run)
    assert (failed["state"], results(stack, run)) == ("failed", 0)
    assert user.wait(user.submit(user.add_instance(SMALL), time_limit=FOREVER))["state"] == "finished"
    assert user.read(run) == failed
    return failed


def test_a_run_that_overruns_its_time_limit_is_stopped_and_succeeds_with_a_longer_one(stack, user):
    dice = random.Random(1)
    lists = {f"a{i}": [f"j{j}" for j in dice.sample(range(60_000), 5)] for i in range(30_000)}
    instance = user.add_instance({"model": "one-sided", "agents": lists})
    # One round can end before the watch first looks at the clock. Four take ten times as long as that.
    run = user.submit(instance, time_limit=0, fallback=False, rounds={"each": 4})
    failed = fails_and_leaves_the_workers_well(stack, user, run)
    assert failed["failure"] == "time"
    assert "after its time limit of 0 seconds" in failed["message"]
    assert user.wait(user.post(f"runs/{run['id']}/retry/", {"time_limit": FOREVER}))["state"] == "finished"


def test_a_run_that_passes_the_memory_limit_is_stopped_and_succeeds_without_its_search(stack, user):
    run = user.submit(user.add_instance(*for_cp_sat(people=990)), time_limit=FOREVER)
    failed = fails_and_leaves_the_workers_well(stack, user, run)
    assert failed["failure"] == "memory"
    assert "more memory than the 400 MB" in failed["message"]
    assert user.wait(user.post(f"runs/{run['id']}/retry/", {"fallback": False}))["state"] == "finished"
