"""Instances that are really slow or really large, a view of a run's row, and frozen processes."""

import contextlib
import random
import sqlite3
import uuid

import psutil
import psycopg

from tests.live import is_alive, wait_for

BRISK = {
    "ROBUSTPOP_HEARTBEAT_SECONDS": 0.3,
    "ROBUSTPOP_SWEEP_SECONDS": 0.3,
    "ROBUSTPOP_STALE_SECONDS": 20,
    "ROBUSTPOP_QUICK_SECONDS": 0.5,
}
SMALL = {"model": "one-sided", "agents": {"Ada": ["Robot", "Bridge"], "Ben": ["Robot"], "Cy": ["Bridge"]}}
FOREVER = 900


def crowded(people=300, courses=30):
    """Everyone wants much the same courses. Nothing is popular, and the least margin takes hours to prove."""
    dice = random.Random(1)
    lists = [sorted(range(courses), key=lambda course: course + dice.gauss(0, 3)) for _ in range(people)]
    return {
        "model": "one-sided",
        "agents": {f"Student {i}": [f"Course {j}" for j in choices] for i, choices in enumerate(lists)},
        "jobs": {f"Course {j}": {"capacity": people // courses} for j in range(courses)},
    }


def for_cp_sat(**size):
    """Two crowded versions that group their places differently. Those go to CP-SAT without annealing."""
    first = crowded(**size)
    return first, {**first, "groups": {"Lab": {"capacity": len(first["agents"]), "jobs": ["Course 0"]}}}


def query(stack, sql, run):
    """One row of `sql`, in which ? is the run's id."""
    if url := stack.env.get("DATABASE_URL"):
        with psycopg.connect(url) as database:
            return database.execute(sql.replace("?", "%s"), [run["id"]]).fetchone()
    with sqlite_of(stack) as database:
        return database.execute(sql, [uuid.UUID(run["id"]).hex]).fetchone()


def sqlite_of(stack):
    return contextlib.closing(sqlite3.connect(stack.data_dir / "robustpop.sqlite3", timeout=60))


def field(stack, run, name):
    return query(stack, f"SELECT {name} FROM runs_run WHERE id = ?", run)[0]


def results(stack, run):
    return query(stack, "SELECT count(*) FROM runs_result WHERE run_id = ?", run)[0]


def searching(stack, run, after=0):
    """Wait for an attempt later than `after` to be at work in the long lane. Gives its number and process."""
    sql = (
        "SELECT attempt, pid FROM runs_run WHERE id = ? AND state = 'running' AND lane = 'long' "
        f"AND stage != 'loading' AND attempt > {after}"
    )
    attempt, pid = wait_for(lambda: query(stack, sql, run), lambda: f"the search:\n{stack.log}")
    return attempt, psutil.Process(pid)


def finishes_once(stack, user, run):
    """Cut a search short, and see it finish with one checked result."""
    user.post(f"runs/{run['id']}/stop/")
    ended = user.wait(run)
    assert (ended["state"], ended["summary"]["status"], results(stack, run)) == ("finished", "none", 1)
    return ended


def freeze(stack, processes):
    """Stop processes where they are, but never inside a write, which would hold SQLite's one lock."""
    with contextlib.ExitStack() as held:
        if "DATABASE_URL" not in stack.env:
            held.enter_context(sqlite_of(stack)).execute("BEGIN IMMEDIATE")
        for process in processes:
            with contextlib.suppress(psutil.NoSuchProcess):
                process.suspend()
        wait_for(lambda: all(one.status() == "stopped" for one in filter(is_alive, processes)), "the freeze")


@contextlib.contextmanager
def frozen(stack, processes):
    freeze(stack, processes)
    try:
        yield
    finally:
        for process in processes:
            with contextlib.suppress(psutil.NoSuchProcess):
                process.resume()


def is_idle(process):
    """Whether it does no work for a second, or has ended, perhaps during that second."""
    try:
        return process.cpu_percent(interval=1) == 0
    except psutil.NoSuchProcess:
        return True


def slots_for_requests(stack):
    """Every slot that could answer a request. The long lane does, until the worker for requests is there."""

    def slots(worker):
        wanted = next(int(word.split("=")[1]) for word in worker.cmdline() if "--concurrency" in word)
        return wait_for(lambda: len(found := worker.children()) >= wanted and found, "the slots to start")

    return [
        slot for lane in ("requests", "long") for slot in slots(stack.servers[-1].child(f"{lane} worker"))
    ]
