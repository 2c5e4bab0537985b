"""Runs that really pass the server's limits on time and memory."""

import random

import pytest

from tests.faults.scenes import BRISK, FOREVER, SMALL, for_cp_sat, results
from tests.live import Stack


@pytest.fixture
def stack(tmp_path, limit):
    with Stack(tmp_path, BRISK | limit, workers=1) as stack:
        yield stack


def fails_and_leaves_the_workers_well(stack, user, run):
    failed = user.wait(run)
    assert (failed["state"], results(stack, run)) == ("failed", 0)
    assert user.wait(user.submit(user.add_instance(SMALL), time_limit=FOREVER))["state"] == "finished"
    assert user.read(run) == failed
    return failed


@pytest.mark.parametrize("limit", [{"ROBUSTPOP_OVERRUN_SECONDS": 0.01}])
def test_a_run_that_overruns_its_time_limit_is_stopped_and_succeeds_with_a_longer_one(stack, user):
    dice = random.Random(1)
    lists = {f"a{i}": [f"j{j}" for j in dice.sample(range(30_000), 5)] for i in range(15_000)}
    instance = user.add_instance({"model": "one-sided", "agents": lists})
    # One round can end before the watch first looks at the clock. Four take several times as long.
    run = user.submit(instance, time_limit=0, fallback=False, rounds={"each": 4})
    failed = fails_and_leaves_the_workers_well(stack, user, run)
    assert failed["failure"] == "time"
    assert "after its time limit of 0 seconds" in failed["message"]
    assert user.wait(user.post(f"runs/{run['id']}/retry/", {"time_limit": FOREVER}))["state"] == "finished"


@pytest.mark.parametrize("limit", [{"ROBUSTPOP_RUN_MEMORY_MB": 400}])
def test_a_run_that_passes_the_memory_limit_is_stopped_and_succeeds_without_its_search(stack, user):
    run = user.submit(user.add_instance(*for_cp_sat(people=990)), time_limit=FOREVER)
    failed = fails_and_leaves_the_workers_well(stack, user, run)
    assert failed["failure"] == "memory"
    assert "more memory than the 400 MB" in failed["message"]
    assert user.wait(user.post(f"runs/{run['id']}/retry/", {"fallback": False}))["state"] == "finished"
