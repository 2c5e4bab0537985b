"""Random instances from a seed, with versions made by swaps.

>>> first, second = generate(100, 150, list_length=4, versions=2, seed=7)
>>> sum(first.agent_list(agent) != second.agent_list(agent) for agent in range(100))
1
"""

from dataclasses import replace
from numbers import Integral, Real

import numpy as np
from numpy.random import Generator

from solver._compiled.kernel import Ints
from solver.errors import InputError, Problem
from solver.graph.lists import Lists, starts
from solver.model.instance import Instance
from solver.model.instance_data import ONE_SIDED, TWO_SIDED

MOST_SKEW = 5
MOST_ENTRIES = 2**31 - 1
BLOCK = 2**22


def generate(
    agents: int,
    jobs: int | None = None,
    *,
    model: str = ONE_SIDED,
    list_length: int = 5,
    skew: float = 0.0,
    ties: float = 0.0,
    job_ties: float = 0.0,
    longest_tie: int | None = None,
    capacity: int = 1,
    max_capacity: int | None = None,
    versions: int = 1,
    changing: int = 1,
    swaps: int = 1,
    seed: int = 0,
) -> list[Instance]:
    """Versions of a random instance with agents a1, a2, … and jobs b1, b2, … (as many, by default).

    Args:
        agents, jobs: How many there are of each.
        model: In `two-sided` each job ranks those who list it, in a random order.
        list_length: Each agent draws so many jobs, one after another, or all if there are fewer.
        skew: Job k is drawn with a weight of k ** -skew.
        ties, job_ties: The chance that an entry ties with the one before it, on each side.
        longest_tie: The most entries in a tie.
        capacity, max_capacity: Capacities are uniform between the two.
        versions: How many to make.
        changing: So many agents, the same in every later version, differ from the first.
        swaps: Each of them swaps neighbours in its first list at so many different steps between ranks.
            An agent whose list has one rank cannot change, and one with few ranks makes fewer swaps.
        seed: The same settings and seed give the same versions.

    Returns:
        The versions, in order.

    Raises:
        InputError: With every setting that is out of range.
    """
    jobs = agents if jobs is None else jobs
    max_capacity = capacity if max_capacity is None else max_capacity
    _require(
        Integral,
        agents=(agents, 1, MOST_ENTRIES),
        jobs=(jobs, 1, MOST_ENTRIES),
        list_length=(list_length, 1, MOST_ENTRIES),
        longest_tie=(1 if longest_tie is None else longest_tie, 1, MOST_ENTRIES),
        capacity=(capacity, 0, MOST_ENTRIES),
        versions=(versions, 1, 1000),
        swaps=(swaps, 1, MOST_ENTRIES),
        seed=(seed, 0, 2**63 - 1),
    )
    _require(Integral, max_capacity=(max_capacity, capacity, MOST_ENTRIES), changing=(changing, 1, agents))
    _require(Real, skew=(skew, 0, MOST_SKEW), ties=(ties, 0, 1), job_ties=(job_ties, 0, 1))
    length = min(list_length, jobs)
    if agents * length > MOST_ENTRIES:
        raise InputError(f"The lists would hold {agents * length:,} pairs; the most is {MOST_ENTRIES:,}.")

    # A stream for each part, so that asking for ties or versions leaves the rest as it was.
    drawing, tying, ranking, seating, swapping = np.random.default_rng(seed).spawn(5)
    draw = _draw_by_race if jobs <= length * length else _draw_in_turn
    item = draw(drawing, agents, np.arange(1.0, jobs + 1) ** -float(skew), length).ravel()
    preferences = _with_ties(tying, np.full(agents, length), item, ties, longest_tie)
    first = Instance(
        model=model,
        agents=tuple(f"a{number}" for number in range(1, agents + 1)),
        jobs=tuple(f"b{number}" for number in range(1, jobs + 1)),
        groups=(),
        preferences=preferences,
        rankings=_rankings(ranking, preferences, jobs, job_ties, longest_tie) if model == TWO_SIDED else None,
        capacity=seating.integers(capacity, max_capacity, jobs, endpoint=True),
        group_of=np.full(jobs, -1),
        group_capacity=np.zeros(0, np.int64),
    )
    if versions == 1:
        return [first]
    able = np.flatnonzero(preferences.rank[length - 1 :: length] > 0)
    who = swapping.choice(able, min(changing, len(able)), replace=False)
    later = (_swapped(swapping, preferences, who, swaps) for _ in range(versions - 1))
    return [first, *(replace(first, preferences=lists) for lists in later)]


def _require(kind: type, **bounded: tuple[float, float, float]) -> None:
    noun = "a whole number" if kind is Integral else "a number"
    problems = [
        Problem(f"must be {noun} from {low:,} to {high:,}, not {value!r}", name)
        for name, (value, low, high) in bounded.items()
        if not (isinstance(value, kind) and low <= value <= high)
    ]
    if problems:
        raise InputError(problems)


def _draw_by_race(rng: Generator, rows: int, weights: np.ndarray, length: int) -> Ints:
    """Draw without replacement as the first to finish among exponential clocks. Cost: jobs a row."""
    drawn = np.empty((rows, length), np.int32)
    step = max(1, BLOCK // len(weights))
    for begin in range(0, rows, step):
        clocks = rng.standard_exponential((min(step, rows - begin), len(weights))) / weights
        first = np.argpartition(clocks, length - 1, axis=1)[:, :length]
        order = np.take_along_axis(clocks, first, 1).argsort(axis=1)
        drawn[begin : begin + step] = np.take_along_axis(first, order, 1)
    return drawn


def _draw_in_turn(rng: Generator, rows: int, weights: np.ndarray, length: int) -> Ints:
    """The same law, for short lists among many jobs. Cost: length² a row, whatever the skew.

    Each job is a stretch of a line. A row picks a point on what is left of the line, and the point
    steps over the stretches that the row has already taken, from left to right.
    """
    uniform = weights[0] == weights[-1]
    width = np.maximum(weights * (1 if uniform else 2**61 // len(weights)), 1).astype(np.int64)
    edge = starts(width)
    drawn = np.empty((rows, length), np.int32)
    left = np.full(rows, edge[-1])
    taken: list[tuple[Ints, Ints]] = []
    for column in range(length):
        point = rng.integers(left)
        for begin, size in taken:
            point += size * (point >= begin)
        job = point if uniform else _stretch_of(point, edge)
        drawn[:, column] = job
        begin, size = edge[job], width[job]
        left -= size
        # Insert the new stretch in order. Stretches to the right are never wider.
        for position, (old_begin, old_size) in enumerate(taken):
            taken[position] = np.minimum(begin, old_begin), np.maximum(size, old_size)
            begin, size = np.maximum(begin, old_begin), np.minimum(size, old_size)
        taken.append((begin, size))
    return drawn


def _stretch_of(point: Ints, edge: Ints) -> Ints:
    """Searching in sorted order is several times faster, as it stays in the cache."""
    order = point.argsort()
    job = np.empty(len(point), np.int64)
    job[order] = edge.searchsorted(point[order], side="right") - 1
    return job


def _with_ties(rng: Generator, lengths: Ints, item: Ints, chance: float, longest: int | None) -> Lists:
    start = starts(lengths)
    row_start = np.repeat(start[:-1], lengths)
    position = np.arange(len(item))
    if not chance:
        return Lists(start, item, position - row_start)
    opens = (rng.random(len(item)) >= chance) | (position == row_start)
    if longest:
        opens = (position - np.maximum.accumulate(position * opens)) % longest == 0
    count = np.cumsum(opens)
    return Lists(start, item, count - count[row_start])


def _rankings(rng: Generator, preferences: Lists, jobs: int, chance: float, longest: int | None) -> Lists:
    shuffled = rng.permutation(len(preferences.item))
    keys = np.sort((preferences.item[shuffled].astype(np.int64) << 32) | np.arange(len(shuffled)))
    applicants = shuffled[keys & 0xFFFFFFFF] // preferences.start[1]
    return _with_ties(rng, np.bincount(preferences.item, minlength=jobs), applicants, chance, longest)


def _swapped(rng: Generator, lists: Lists, who: Ints, swaps: int) -> Lists:
    item = lists.item.reshape(len(lists), -1).copy()
    steps = np.diff(lists.rank.reshape(item.shape)[who]) > 0
    order = np.where(steps, rng.random(steps.shape), np.inf).argsort(axis=1)
    for turn, columns in enumerate(order.T[:swaps]):
        able = steps.sum(axis=1) > turn
        row, column = who[able], columns[able]
        item[row, column], item[row, column + 1] = item[row, column + 1], item[row, column]
    return Lists(lists.start, item.ravel(), lists.rank)
