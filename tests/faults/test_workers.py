"""Workers that die, freeze, get a message twice or are told to stop, in the middle of a real search."""

import contextlib
import signal
import subprocess
import sys

import psutil

from tests.faults.scenes import (
    FOREVER,
    SMALL,
    crowded,
    field,
    finishes_once,
    for_cp_sat,
    freeze,
    is_idle,
    results,
    searching,
)
from tests.live import ROOT, is_alive, wait_for


def search(user):
    return user.submit(user.add_instance(crowded()), time_limit=FOREVER)


def test_a_killed_pool_child_costs_one_attempt(stack, user):
    run = search(user)
    attempt, slot = searching(stack, run)
    slot.kill()
    searching(stack, run, after=attempt)
    assert (
        "after a worker stopped (attempt 2 of 3)"
        in user.wait(run, lambda run: "attempt" in run["message"])["message"]
    )
    finishes_once(stack, user, run)


def test_a_killed_worker_is_restarted_and_its_run_finishes(stack, user):
    run = search(user)
    attempt, slot = searching(stack, run)
    worker = slot.parent()
    supervisor, slots = worker.parent(), worker.children()
    worker.kill()
    searching(stack, run, after=attempt)
    wait_for(lambda: not any(map(is_alive, slots)), "its slots to end")
    finishes_once(stack, user, run)
    server = next(server for server in stack.servers if server.process.pid == supervisor.pid)
    server.wait_for_log(r"(?s)The long worker stopped \(signal 9\).*Started the long worker")


def test_a_run_that_keeps_killing_its_worker_fails_with_a_reason_and_can_be_retried(stack, user):
    run, attempt = search(user), 0
    for _ in range(3):
        attempt, slot = searching(stack, run, after=attempt)
        slot.kill()
    failed = user.wait(run)
    assert (failed["state"], failed["failure"], results(stack, run)) == ("failed", "worker_lost", 0)
    assert "stopped in the middle of this run, 3 times" in failed["message"]
    assert user.wait(user.post(f"runs/{run['id']}/retry/", {"fallback": False}))["state"] == "finished"
    assert user.read(run) == failed


def test_a_message_delivered_again_changes_nothing(stack, user):
    small = user.add_instance(SMALL)
    done, running = user.wait(user.submit(small)), search(user)
    attempt, _ = searching(stack, running)
    redis_url = stack.redis_url or "unix://" + next(
        str(connection.laddr)
        for connection in stack.web.child("broker").net_connections("unix")
        if connection.laddr
    )
    send = (
        "import sys; from robustpop_site.celery import app; from robustpop_site.jobs import conf\n"
        "for run in sys.argv[1:] * 2:\n"
        "    for lane in conf.LANES: app.send_task('robustpop.solve', [run, lane], queue=conf.queue(lane))"
    )
    env = stack.env | {"REDIS_URL": redis_url, "ROBUSTPOP_DATA_DIR": str(stack.data_dir)}
    subprocess.run([sys.executable, "-c", send, done["id"], running["id"]], env=env, cwd=ROOT, check=True)

    # Queues are first in, first out: a later run that has passed through both lanes came after the copies.
    later = search(user)
    searching(stack, later)
    assert (user.read(done), field(stack, done, "attempt"), results(stack, done)) == (done, 1, 1)
    assert field(stack, running, "attempt") == attempt
    finishes_once(stack, user, running)


def test_cancelling_inside_cp_sat_frees_the_slot(stack, user):
    run = user.submit(user.add_instance(*for_cp_sat()), time_limit=FOREVER)
    _, slot = searching(stack, run)
    user.wait(run, lambda run: "Searching exactly" in run["message"])
    # CP-SAT has a thread of its own, and no other beside the main one does any work to speak of.
    wait_for(lambda: any(thread.user_time > 0.5 for thread in slot.threads()[1:]), "CP-SAT to be at work")
    cancelled = user.post(f"runs/{run['id']}/cancel/")
    assert (cancelled["state"], cancelled["interim"]["status"]) == ("cancelled", "none")
    wait_for(lambda: is_idle(slot), "the search to stop")
    assert (user.read(run), results(stack, run)) == (cancelled, 0)


def test_searches_hold_up_no_small_run_and_one_team_starves_no_other(stack, user):
    hard = user.add_instance(crowded())
    runs = [user.submit(hard, time_limit=FOREVER) for _ in range(3)]

    wait_for(lambda: all(field(stack, run, "lane") == "long" for run in runs), "the long lane")
    wait_for(lambda: sum(field(stack, run, "admitted") for run in runs) == 2, "two to be admitted")
    (held,) = [run for run in runs if not field(stack, run, "admitted")]
    going = [run for run in runs if run is not held]
    for run in going:
        searching(stack, run)
    assert user.read(held)["stage"] == "team_cap"
    assert "already has 2 long runs going" in user.read(held)["message"]

    other = stack.sign_up()
    theirs = search(other)
    searching(stack, theirs)  # On the embedded default every long slot is now taken.
    assert user.wait(user.submit(user.add_instance(SMALL)))["state"] == "finished"
    assert [user.read(run)["state"] for run in going] == ["running", "running"]
    other.post(f"runs/{theirs['id']}/cancel/")

    assert user.read(held)["stage"] == "team_cap"
    finishes_once(stack, user, going[0])
    searching(stack, held)


def test_runs_outlive_a_server_that_is_killed_or_stopped(stack, user):
    run = search(user)
    attempt, _ = searching(stack, run)
    small = user.add_instance(SMALL)
    queued = [user.submit(small) for _ in range(5)]
    # All are frozen first, as in a power cut: none may see another die and tidy up.
    supervisors = [psutil.Process(server.process.pid) for server in stack.servers]
    everything = supervisors + [process for server in stack.servers for process in server.descendants()]
    freeze(stack, everything)
    for process in reversed(everything):
        with contextlib.suppress(psutil.NoSuchProcess):
            process.kill()
    for server in stack.servers:
        server.process.wait()
    stack.start()
    assert [(user.wait(one)["state"], results(stack, one)) for one in queued] == [("finished", 1)] * 5
    attempt, _ = searching(stack, run, after=attempt)
    assert field(stack, run, "losses") == 1

    assert set(stack.stop(signal.SIGINT)) == {0}
    assert field(stack, run, "state") == "queued"
    stack.start()
    searching(stack, run, after=attempt)
    finishes_once(stack, user, run)
