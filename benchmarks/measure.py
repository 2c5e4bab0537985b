"""Inputs and timings that the solver's benchmarks share."""

import gc
import json
import time
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from itertools import chain
from multiprocessing import get_context
from pathlib import Path
from random import Random
from typing import Any, TypeVar

from solver import Instance, solve
from solver.examples import generate

PUBLIC_DATA = Path(__file__).resolve().parents[2] / "shared/data"
AGENTS = 100_000
REPEATS = 3
Value = TypeVar("Value")


@dataclass(frozen=True)
class Row:
    """`seconds` of our work beside the `reference` seconds that it is compared with."""

    note: str
    seconds: float
    reference: float


def timed(work: Callable[[], Value], repeats: int = REPEATS) -> tuple[float, Value]:
    """The least of a few wall-clock times, and the work's value."""
    least, kept = float("inf"), list[Value]()
    for _ in range(repeats):
        kept.clear()  # Freeing the last value is no part of the work.
        gc.collect()
        began = time.perf_counter()
        kept.append(work())
        least = min(least, time.perf_counter() - began)
    return least, kept[0]


def files(agents: int = AGENTS, **options: Any) -> list[str]:
    """A generated instance's versions as JSON, with lists of 10. Another process makes them."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(_files, agents, options).result()


def _files(agents: int, options: dict[str, Any]) -> list[str]:
    return [json.dumps(version.to_dict()) for version in generate(agents, list_length=10, **options)]


def files_with_rules(agents: int = AGENTS, **options: Any) -> list[str]:
    """One generated version in which half of the agents weigh 2 or 3, and some jobs have a minimum.

    Those are a fifth of the jobs that have three applicants for each seat, and they must be half full.
    """
    document = json.loads(files(agents, **options)[0])
    applicants, rng = Counter(chain.from_iterable(document["agents"].values())), Random(0)
    document["weights"] = {name: rng.choice((2, 3)) for name in document["agents"] if rng.random() < 0.5}
    for name, job in document["jobs"].items():
        if applicants[name] >= 3 * job.get("capacity", 1) and rng.random() < 0.2:
            job["minimum"] = (job.get("capacity", 1) + 1) // 2
    return [json.dumps(document)]


def chain_files(model: str, agents: int = AGENTS) -> list[str]:
    """A chain in which each pair of agents can settle only after the next has: one round an agent.

    In the later versions the first agent swaps its last two choices.
    """
    lists = {}
    for link in range(agents // 2):
        ahead = [f"y{link + 1}", f"x{link + 1}"]
        lists[f"p{link}"], lists[f"q{link}"] = [*ahead, f"x{link}"], [*ahead, f"y{link}", f"x{link}"]
    jobs: dict[str, Any] = {f"{side}{link}": {} for link in range(agents // 2 + 1) for side in "xy"}
    swapped = {**lists, "q0": ["y1", "x1", "x0", "y0"]}
    return [json.dumps({"model": model, "agents": each, "jobs": jobs}) for each in (lists, swapped, swapped)]


def against_parse(texts: Sequence[str], goal: str = "popular", place: str = "any") -> Row:
    """`from_dict`, `solve` and `to_dict`, checking included, beside `json.loads` of the same files.

    Each file is parsed and read before the next, as a program short of memory would do it.
    """
    parse = ours = 0.0
    versions = []
    for text in texts:
        seconds, reading, version = min(
            (_read(text) for _ in range(REPEATS)), key=lambda each: each[0] + each[1]
        )
        parse, ours = parse + seconds, ours + reading
        versions.append(version)
    seconds, result = timed(lambda: solve(versions, goal, None, fallback=False, place=place).to_dict())
    note = f"factor {result['stability']['factor']}" if result["stability"] else result["status"]
    return Row(note, ours + seconds, parse)


def _read(text: str) -> tuple[float, float, Instance]:
    parse, document = timed(lambda: json.loads(text), 1)
    return parse, *timed(lambda: Instance.from_dict(document), 1)
