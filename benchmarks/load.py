"""Load test on loopback: 50 users submit 1,000 runs as fast as the server takes them.

    python -m benchmarks.load                  SQLite and the embedded broker
    .ci/services python -m benchmarks.load     that, then PostgreSQL and Redis with one worker and with two

It starts its own servers, and exits with status 1 if a run is lost or any request gets an error.
`benchmarks.load_large` is its other half: one large result, and many who download it.
"""

import argparse
import os
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from solver.examples import generate
from solver.model import InstanceDocument
from tests.live import ENDED, Client, Stack

POLL_SECONDS = 2
DEADLINE_SECONDS = 1800
LONE_RUNS = 20


@dataclass
class Measures:
    seconds: float = 0
    submit: list[float] = field(default_factory=list)
    poll: list[float] = field(default_factory=list)
    turnaround: list[float] = field(default_factory=list)
    lone: list[float] = field(default_factory=list)
    statuses: list[int] = field(default_factory=list)
    finished: list[str] = field(default_factory=list)

    def timed(self, times: list[float], request: Callable[[], Any]) -> Any:
        start = time.perf_counter()
        response = request()
        times.append(time.perf_counter() - start)
        self.statuses.append(response.status_code)
        return response.json() if response.ok else None


def document(agents: int, seed: int) -> InstanceDocument:
    return generate(agents, 2 * agents, list_length=5, seed=seed)[0].to_dict()


def one_user(user: Client, instance: dict[str, Any], count: int, measures: Measures) -> None:
    """Submit `count` runs without a pause, then watch the list until all have ended."""
    accepted = set()
    for seed in range(count):
        body = {"versions": instance["versions"], "seed": seed, "fallback": False}
        if run := measures.timed(measures.submit, partial(user.request, "POST", "runs/", json=body)):
            accepted.add(run["id"])
    deadline = time.monotonic() + DEADLINE_SECONDS
    # In this order, running and queued runs come before those that have ended.
    ask = partial(user.request, "GET", "runs/", params={"ordering": "-state", "page_size": 1})
    while accepted and time.monotonic() < deadline:
        if (page := measures.timed(measures.poll, ask)) and page["results"][0]["state"] in ENDED:
            break
        time.sleep(POLL_SECONDS)
    for run in user.get("runs/", page_size=1000)["results"]:
        if run["id"] in accepted and run["state"] == "finished" and run["summary"]:
            measures.finished.append(run["id"])
            waited = datetime.fromisoformat(run["finished_at"]) - datetime.fromisoformat(run["created_at"])
            measures.turnaround.append(waited.total_seconds())


def lone_run(user: Client, instance: dict[str, Any]) -> float:
    """The seconds from submitting one run to holding its result."""
    start = time.perf_counter()
    run = user.submit(instance, fallback=False)
    while user.read(run)["state"] not in ENDED:
        time.sleep(0.02)
    user.get(f"runs/{run['id']}/result/")
    return time.perf_counter() - start


def measure(stack: Stack, args: argparse.Namespace) -> Measures:
    measures = Measures()
    # In this order Ctrl-C stops the servers first, which ends the users' threads.
    with ThreadPoolExecutor(args.users) as pool, stack:
        users = [stack.sign_up() for _ in range(args.users)]
        instances = [user.add_instance(document(args.agents, seed)) for seed, user in enumerate(users)]
        measures.lone = [lone_run(users[0], instances[0]) for _ in range(LONE_RUNS)]
        counts = [len(range(first, args.runs, args.users)) for first in range(args.users)]
        start = time.perf_counter()
        list(pool.map(one_user, users, instances, counts, [measures] * args.users))
        measures.seconds = time.perf_counter() - start
    return measures


def spread(times: Sequence[float]) -> str:
    return " / ".join(f"{value:.2f}" for value in np.percentile(times, [50, 95, 99])) if times else "none"


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--users", type=int, default=50)
    parser.add_argument("--runs", type=int, default=1000)
    parser.add_argument("--agents", type=int, default=100, help="in each user's instance")
    args = parser.parse_args()
    if not (1 <= args.users <= min(args.runs, 200) and args.runs <= 900 * args.users and args.agents >= 3):
        parser.error("Use 1 to 200 users, 1 to 900 runs for each, and at least 3 agents.")

    # One slot a worker, so that a second worker is all that differs.
    one_slot = {"ROBUSTPOP_QUICK_SLOTS": 1, "ROBUSTPOP_LONG_SLOTS": 1}
    setups: dict[str, dict[str, Any]] = {"SQLite, embedded": {"database_url": "", "redis_url": ""}}
    if os.environ.get("DATABASE_URL") and os.environ.get("REDIS_URL"):
        setups["PostgreSQL, 1 worker"] = {"env": one_slot, "workers": 1}
        setups["PostgreSQL, 2 workers"] = {"env": one_slot, "workers": 2}

    print(f"{args.users} users, {args.runs:,} runs of {args.agents:,} agents. Seconds: median / 95% / 99%.")
    print(f"{os.cpu_count()} cores; load average before the start {os.getloadavg()[0]:.1f}.\n")
    print("| setup | finished | 5xx | runs a second | submit | poll | submit to finish | one run alone |")
    print("|---|---|---|---|---|---|---|---|")
    sound, seconds = True, []
    for name, options in setups.items():
        with tempfile.TemporaryDirectory() as folder:
            found = measure(Stack(Path(folder), **options), args)
        errors = Counter(status for status in found.statuses if status >= 400)
        sound &= len(found.finished) == args.runs and not errors
        seconds.append(found.seconds)
        cells = [name, f"{len(found.finished):,}", sum(n for status, n in errors.items() if status >= 500)]
        cells += [f"{len(found.finished) / found.seconds:.1f}"]
        cells += map(spread, (found.submit, found.poll, found.turnaround, found.lone))
        print("|", " | ".join(map(str, cells)), "|", flush=True)
    if len(seconds) == 3:
        print(f"\nThe second worker multiplies throughput by {seconds[1] / seconds[2]:.2f}.")
    return 0 if sound else 1


if __name__ == "__main__":
    sys.exit(main())
