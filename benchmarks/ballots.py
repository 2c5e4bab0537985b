"""Load test on loopback: 1,000 people behind one address answer a poll, as fast as the server takes them.

Each loads the page, reads their ballot and saves a list of 5, on a new connection each time, 50 people at
once. The server is the embedded default, with its rate limits on. The poll is then closed, and a list counts
as lost unless the version has it exactly. It exits with status 1 if any is lost or any request is refused.
"""

import random
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import NamedTuple

import numpy as np

from tests.live import PATIENCE, Client, Stack

PEOPLE = 1000
AT_ONCE = 50
CHOICES = 5
PLACE_COUNTS = (40, 600)
TARGET_SECONDS = 60
DESCRIPTION = "What the project is about, and what it asks of those who take it. " * 3


class Visit(NamedTuple):
    statuses: list[int]
    seconds_to_save: float


def visit(url: str, token: str, ranking: list[str]) -> Visit:
    person, path = Client(url), f"ballots/{token}/"
    replies = [person.session.get(f"{url}/ballot", timeout=PATIENCE), person.request("GET", path)]
    start = time.perf_counter()
    replies.append(person.request("PUT", path, json={"list": ranking}))
    return Visit([reply.status_code for reply in replies], time.perf_counter() - start)


def measure(organiser: Client, place_count: int) -> bool:
    """Print one row, and say whether every list arrived."""
    places, lot = [f"Project {number}" for number in range(place_count)], random.Random(0)
    lists = {f"Person {number}": lot.sample(places, CHOICES) for number in range(PEOPLE)}
    body = {
        "name": "Load",
        "places": [{"name": name, "description": DESCRIPTION} for name in places],
        "people": [{"name": name} for name in lists],
    }
    poll = f"polls/{organiser.post('polls/', body)['id']}/"
    tokens = [link["token"] for link in organiser.post(f"{poll}links/")["results"]]
    start = time.perf_counter()
    with ThreadPoolExecutor(AT_ONCE) as pool:
        visits = list(pool.map(partial(visit, organiser.url), tokens, lists.values()))
    seconds = time.perf_counter() - start
    version = organiser.post(f"{poll}close/")["version"]
    rows = organiser.get(f"versions/{version}/agents/", page_size=PEOPLE)["results"]
    lost = PEOPLE - sum(row["preferences"] == lists[row["name"]] for row in rows)
    refused = Counter(status for each in visits for status in each.statuses if status != 200)
    saving = " / ".join(
        f"{x:.2f}" for x in np.percentile([each.seconds_to_save for each in visits], [50, 99])
    )
    cells = [
        place_count,
        f"{seconds:.0f} s",
        f"{TARGET_SECONDS} s",
        lost,
        refused[429],
        refused.total(),
        saving,
    ]
    print("|", " | ".join(map(str, cells)), "|", flush=True)
    return not lost and not refused


def main() -> int:
    print("| places | all answer in | target | lost | throttled | all errors | a save, median / 99% (s) |")
    print("|---|---|---|---|---|---|---|")
    limits = {"ROBUSTPOP_RATE_LIMITS": "on"}
    with (
        tempfile.TemporaryDirectory() as folder,
        Stack(folder, limits, database_url="", redis_url="") as stack,
    ):
        organiser = stack.sign_up()
        sound = [measure(organiser, count) for count in PLACE_COUNTS]
    return 0 if all(sound) else 1


if __name__ == "__main__":
    sys.exit(main())
