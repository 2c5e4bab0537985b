"""Load test on loopback: the site beside 20 anonymous downloads of a result of 100,000 people.

One server with its default settings, on SQLite. An instance with lists of 5 is posted as JSON, solved, and
shared by a link that hides names. Twenty callers then ask for its workbook at once, with a plain GET. Until
the last has it, another user opens the library and starts a run of 100 people, by turns. Last, the owner
opens every tab of the result and of its instance, and takes every download. Memory is the most that any web
process held, sampled ten times a second from the start. The exit status is 1 if a request gets an error.
"""

import argparse
import statistics
import tempfile
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from benchmarks.load import document, lone_run
from tests.live import Client, Stack

DOWNLOADS = 20
LONE_RUNS = 15
LIBRARY_PAGE = ("me/", "instances/", "tags/")
RESULT_TABS = (
    *("result/", "rows/?page=9&ordering=person", "places/", "names/?search=77", "picture/", "pairs/"),
    *("analysis/", "matchings/", "votes/", "votes/voters/", "votes/chains/", "why-not/names/"),
    *("fragility/", "fragility/agents/", "theory/", "theory/agents/", "theory/jobs/", "theory/picture/"),
    *("export/?format=csv", "export/?format=json", "export/?format=html"),
)


def fetch(client: Client, path: str) -> bytes:
    response = client.request("GET", path)
    response.raise_for_status()
    return response.content


def seconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


class WebMemory(threading.Thread):
    """Keeps the largest resident size of any web process, in `peak`."""

    def __init__(self, stack: Stack) -> None:
        super().__init__(daemon=True)
        self.server, self.peak, self.done = stack.web.child("web server"), 0, threading.Event()

    def run(self) -> None:
        while not self.done.wait(0.1):
            self.peak = max([self.peak, *(process.memory_info().rss for process in self.server.children())])


def beside_downloads(stack: Stack, workbook: str) -> list[tuple[str, str, str]]:
    user = stack.sign_up()
    small = user.add_instance(document(100, seed=1))
    alone = statistics.median(lone_run(user, small) for _ in range(LONE_RUNS))
    pages, runs = [], []
    with ThreadPoolExecutor(DOWNLOADS) as pool:
        start = time.perf_counter()
        downloads = [pool.submit(fetch, Client(stack.url), workbook) for _ in range(DOWNLOADS)]
        while not all(download.done() for download in downloads):
            pages.append(seconds(lambda: [fetch(user, path) for path in LIBRARY_PAGE]))
            runs.append(lone_run(user, small))
        first = time.perf_counter() - start
    files = {download.result() for download in downloads}
    second = seconds(lambda: files.add(fetch(Client(stack.url), workbook)))
    beside = statistics.median(runs)
    return [
        (f"the library page, slowest of {len(pages)}", f"{max(pages):.2f} s", "1 s"),
        (
            "a small run against its time alone, medians",
            f"{beside:.2f} / {alone:.2f} s = {beside / alone:.1f}",
            "3",
        ),
        (f"all {DOWNLOADS} downloads", f"{first:.1f} s", ""),
        ("one more download", f"{second:.2f} s", "stored bytes"),
        ("different files among them all", str(len(files)), "1"),
    ]


def measure(stack: Stack, people: int) -> list[tuple[str, str, str]]:
    memory = WebMemory(stack)
    memory.start()
    owner = stack.sign_up()
    instance = owner.add_instance(document(people, seed=0))
    run = owner.wait(owner.submit(instance))["id"]
    token = owner.post(f"runs/{run}/links/")["token"]
    rows = beside_downloads(stack, f"shared/{token}/export/?format=xlsx")

    [version] = instance["versions"]
    for path in (
        *(f"runs/{run}/{tab}" for tab in RESULT_TABS),
        *(f"versions/{version}/{tab}" for tab in ("agents/?ordering=name", "jobs/", "export/")),
        f"instances/{instance['id']}/matrix/",
    ):
        fetch(owner, path)
    paging = statistics.median(
        seconds(partial(fetch, owner, f"runs/{run}/rows/?page={n}")) for n in range(2, 17)
    )
    memory.done.set()
    return [
        *rows,
        ("the next page of the result's table, median", f"{paging:.2f} s", ""),
        ("a web process at its largest", f"{memory.peak / 1e6:.0f} MB", "300 MB"),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--people", type=int, default=100_000)
    people = parser.parse_args().people
    with tempfile.TemporaryDirectory() as folder, Stack(Path(folder), database_url="", redis_url="") as stack:
        rows = measure(stack, people)
    print(f"| with a result of {people:,} people | measured | target |\n|---|---|---|")
    for row in rows:
        print("|", " | ".join(row), "|")


if __name__ == "__main__":
    main()
