"""The rules that make a run end exactly once, step by step. tests/faults has them with real processes."""

import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from unittest import mock

import psutil
import pytest
from django.db import OperationalError, connection
from django.utils import timezone
from rest_framework.exceptions import NotFound

import solver
from robustpop_site.jobs import conf, execution
from robustpop_site.jobs.models import Failure
from robustpop_site.jobs.services import lifecycle
from robustpop_site.jobs.services.lifecycle import Attempt
from robustpop_site.jobs.sweep import sweep
from robustpop_site.runs import services
from robustpop_site.runs.models import Result, Run
from robustpop_site.teams.services import personal_team
from tests.faults.scenes import FOREVER, crowded
from tests.live import wait_for


def claim(run, lane=conf.QUICK):
    claimed = lifecycle.claim(Run.objects.all(), run.pk, lane)
    return claimed and Attempt(claimed)


def finish(attempt):
    return services.store_result(run=attempt.job, progress=attempt, verdict={}, summary={}, blob=b"")


def execute(run, lane=conf.QUICK):
    execution.execute(Run.objects.all(), run.pk, lane, watched=False)


def now(run):
    return Run.objects.get(pk=run.pk)


def long_ago(run, field):
    Run.objects.filter(pk=run.pk).update(**{field: timezone.now() - timedelta(hours=1)})


def test_only_the_latest_attempt_may_write(submit, queue):
    run = submit()
    first = claim(run)
    assert claim(run) is None
    sweep()
    assert now(run).state == "running"

    long_ago(run, "heartbeat_at")
    sweep()
    second = claim(run)
    assert not any([first.beat(), finish(first), first.fail(Failure.TIME, "Late."), first.requeue()])
    assert finish(second)
    assert not any([finish(second), lifecycle.cancel(Run.objects.all()), claim(run)])
    assert (now(run).state, Result.objects.count()) == ("finished", 1)


@pytest.fixture
def busy_slot():
    script = "print(flush=True)\nwhile True: pass"
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as child:
        child.stdout.readline()
        yield psutil.Process(child.pid)
        child.kill()


@pytest.mark.parametrize(
    ("slot", "state"), [("computing", "running"), ("frozen", "queued"), ("on to another run", "queued")]
)
def test_a_silent_slot_keeps_its_run_only_while_it_computes_on_it(submit, queue, busy_slot, slot, state):
    run = submit()
    claim(run)
    if slot == "frozen":
        busy_slot.suspend()
        wait_for(lambda: busy_slot.status() == "stopped", "the freeze")
    elif slot == "on to another run":
        assert claim(submit())
    Run.objects.update(pid=busy_slot.pid)
    long_ago(run, "heartbeat_at")
    sweep()
    assert now(run).state == state


def test_a_cancelled_run_gets_no_result(submit, queue, owner):
    run = submit()
    attempt = claim(run)
    services.cancel(run=run, user=owner)
    assert not finish(attempt)
    assert (now(run).state, Result.objects.count()) == ("cancelled", 0)


def test_attempts_are_capped(submit, queue):
    run = submit()
    for _ in range(conf.ATTEMPTS):
        assert claim(run)
        long_ago(run, "heartbeat_at")
        sweep()
    assert (now(run).state, now(run).failure) == ("failed", "worker_lost")


def test_the_sweep_sends_again_only_what_is_missing(submit, queue):
    queue.up = False
    first, second = submit(), submit()
    queue.up = True
    sweep()
    assert queue.messages == [(str(first.pk), "quick"), (str(second.pk), "quick")]

    long_ago(first, "sent_at")
    long_ago(second, "sent_at")
    sweep()
    assert len(queue.messages) == 2
    queue.messages.pop(0)
    sweep()
    assert queue.messages == [(str(second.pk), "quick"), (str(first.pk), "quick")]


def test_the_cap_holds_for_each_team_and_lane(submit, queue, make_instance, document, outsider, monkeypatch):
    ours = [submit() for _ in range(4)]
    theirs = submit(versions=make_instance(document, team=personal_team(outsider)).versions.all())
    monkeypatch.setattr(conf, "QUICK_PAIRS", 0)
    large = submit()
    assert [run_id for run_id, _ in queue.messages] == [str(run.pk) for run in (*ours[:2], theirs, large)]
    assert claim(ours[2]) is None

    execute(ours[0])
    assert queue.messages[4:] == [(str(ours[2].pk), "quick")]


def test_a_run_moved_to_the_long_lane_ignores_its_old_message(submit, queue):
    run = submit()
    assert claim(run).move_to_long_lane()
    sweep()
    assert claim(run, conf.QUICK) is None
    assert claim(run, conf.LONG)


@pytest.mark.parametrize(
    ("error", "failure", "words"),
    [
        (solver.InputError("Bad \0 lists"), "input", "lists"),
        (MemoryError(), "memory", "more memory"),
        (solver.CheckFailed("secret"), "internal", "withheld"),
        (KeyError("secret"), "internal", "fault in RobustPop"),
    ],
)
def test_a_solver_that_raises_leaves_a_plain_reason(submit, monkeypatch, error, failure, words):
    monkeypatch.setattr(solver, "solve", mock.Mock(side_effect=error))
    run = submit()
    assert (run.state, run.failure, Result.objects.count()) == ("failed", failure, 0)
    assert words in run.error
    assert "secret" not in run.error


def test_a_database_outage_does_not_fail_the_run(submit, queue, monkeypatch):
    run = submit()
    with monkeypatch.context() as patch, pytest.raises(OperationalError):
        patch.setattr(Attempt, "finish", mock.Mock(side_effect=OperationalError))
        execute(run)
    long_ago(run, "heartbeat_at")
    sweep()
    execute(run)
    assert now(run).state == "finished"


@pytest.mark.django_db(transaction=True)
def test_racing_submissions_respect_the_cap_and_racing_workers_claim_once(submit, queue):
    def race(action):
        barrier = threading.Barrier(8)

        def act(_):
            barrier.wait()
            try:
                return action()
            finally:
                connection.close()

        with ThreadPoolExecutor(8) as pool:
            return list(pool.map(act, range(8)))

    race(submit)
    admitted = list(Run.objects.filter(admitted=True))
    assert len(admitted) == len(queue.messages) == conf.TEAM_RUNNING
    assert sum(map(bool, race(lambda: claim(admitted[0])))) == 1


def test_the_bin_ends_an_instance_s_runs_and_no_others(submit, queue, api, owner, make_instance, document):
    running, queued = submit(), submit()
    other = submit(versions=make_instance(document).versions.all())
    attempt = claim(running)
    api(owner).delete(f"/api/v1/instances/{running.instance_id}/")
    assert not finish(attempt)
    sweep()
    assert [now(run).state for run in (running, queued, other)] == ["cancelled", "cancelled", "queued"]
    assert claim(other)
    with pytest.raises(NotFound):
        submit()


def test_a_stop_before_the_first_answer_is_said_and_ends_the_search(submit, queue, api, owner, make_instance):
    run = submit(versions=make_instance(crowded()).versions.all(), time_limit=FOREVER)
    stopped = api(owner).post(f"/api/v1/runs/{run.pk}/stop/").json()
    assert "As you asked" in stopped["message"]
    with mock.patch.object(solver, "solve", wraps=solver.solve) as solve:
        execute(run)
    assert solve.call_args.kwargs["stopped"]()
    assert (now(run).state, Result.objects.get().summary["time_limited"]) == ("finished", True)
