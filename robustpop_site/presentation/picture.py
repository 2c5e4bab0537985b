"""The data behind the picture of an allocation. Its size is bounded, whatever the instance's."""

from collections.abc import Container, Sequence
from typing import TypedDict

import numpy as np

from solver.model import Ints
from solver.reports import Allocation

EVERYONE_UP_TO = 80
EVERY_PLACE_UP_TO = 60
FOCUS_PEOPLE = 50
FOCUS_HOLDERS = 24
WISHES_SHOWN = 6
MOST_WANTED = 6
BANDS = 5  # Ranks 1 to 4, then "5th or lower".


class Wish(TypedDict):
    place: int
    rank: int


class DrawnPerson(TypedDict):
    name: str
    place: int | None
    rank: int | None
    wishes: list[Wish]


class DrawnPlace(TypedDict):
    name: str
    seats: int
    filled: int
    group_full: bool


class Pairs(TypedDict):
    """People by name. A `place` in them is a position in `places`."""

    people: list[DrawnPerson]
    places: list[DrawnPlace]
    people_left_out: int


class Target(TypedDict):
    name: str
    places: int
    seats: int
    by_rank: list[int]


class WantedPlace(TypedDict):
    name: str
    first_choices: int
    seats: int


class Overview(TypedDict):
    by_place: bool
    targets: list[Target]
    unmatched: int
    most_wanted: list[WantedPlace]


class Picture(TypedDict):
    """It has exactly one of the two."""

    pairs: Pairs | None
    overview: Overview | None


def whole(allocation: Allocation, version: int) -> Picture:
    """Every person by name if they are few, else counts by rank and place."""
    if len(allocation.agents) <= EVERYONE_UP_TO:
        return _by_name(allocation, version, range(len(allocation.agents)))
    return {"pairs": None, "overview": _overview(allocation, version)}


def around_person(allocation: Allocation, version: int, agent: int) -> Picture:
    """One person, the places that they would rather have, and who holds those."""
    wishes = [job for job, _ in _wishes(allocation, version, agent)]
    holders = [allocation.holders(job) for job in wishes]
    share = FOCUS_HOLDERS // max(len(wishes), 1)
    people = [agent, *(holder for held in holders for holder in held[:share])]
    left_out = sum(map(len, holders)) + 1 - len(people)
    own = int(allocation.job_of[agent])
    return _by_name(
        allocation, version, people, left_out=left_out, within=[own, *wishes] if own >= 0 else wishes
    )


def around_place(allocation: Allocation, version: int, job: int) -> Picture:
    """One place, who holds it, and who would rather have it than what they got."""
    agents, jobs, ranks = allocation.choices(version)
    own = allocation.ranks[version][agents]
    envious = agents[(jobs == job) & (allocation.job_of[agents] != job) & ((own == 0) | (ranks < own))]
    envious = envious[~allocation.assigned[envious]]
    holders = allocation.holders(job)
    people = holders[: max(FOCUS_PEOPLE // 2, FOCUS_PEOPLE - len(envious))]
    people += envious[: FOCUS_PEOPLE - len(people)].tolist()
    left_out = len(holders) + len(envious) - len(people)
    return _by_name(allocation, version, people, left_out=left_out, within=[job])


def _wishes(
    allocation: Allocation, version: int, agent: int, within: Container[int] | None = None
) -> list[tuple[int, int]]:
    """The first few places that someone ranks above their own, with those ranks."""
    if allocation.assigned[agent]:
        return []
    own = allocation.ranks[version, agent]
    listed = zip(*allocation.list_of(agent, version), strict=True)
    better = [(job, rank) for job, rank in listed if not own or rank < own]
    return [(job, rank) for job, rank in better if within is None or job in within][:WISHES_SHOWN]


def _by_name(
    allocation: Allocation,
    version: int,
    people: Sequence[int],
    *,
    left_out: int = 0,
    within: Sequence[int] | None = None,
) -> Picture:
    """These people, their places, and their wishes for the places `within`: by default, those held."""
    held = {agent: int(allocation.job_of[agent]) for agent in people}
    if within is None:
        taken = set(held.values())
        wishes = {agent: _wishes(allocation, version, agent, taken) for agent in people}
        order = _untangled(held, wishes)
    else:
        wishes = {agent: _wishes(allocation, version, agent, within) for agent in people}
        order = list(dict.fromkeys([*within, *(job for job in held.values() if job >= 0)]))
    row = {job: position for position, job in enumerate(order)}
    ranks, group_full = allocation.ranks[version], allocation.in_full_group(version)
    pairs: Pairs = {
        "people": [
            {
                "name": allocation.agents[agent],
                "place": row.get(held[agent]),
                "rank": int(ranks[agent]) or None,
                "wishes": [{"place": row[job], "rank": rank} for job, rank in wishes[agent]],
            }
            for agent in sorted(people, key=lambda agent: (row.get(held[agent], len(row)), ranks[agent]))
        ],
        "places": [
            {
                "name": allocation.jobs[job],
                "seats": int(allocation.capacity[version, job]),
                "filled": int(allocation.filled[job]),
                "group_full": bool(group_full[job]),
            }
            for job in order
        ],
        "people_left_out": left_out,
    }
    return {"pairs": pairs, "overview": None}


def _untangled(held: dict[int, int], wishes: dict[int, list[tuple[int, int]]]) -> list[int]:
    """The places in depth-first order along people's wishes, which keeps the lines of wishes short."""
    near: dict[int, list[int]] = {job: [] for job in sorted(held.values()) if job >= 0}
    for agent, own in held.items():
        for job, _ in wishes[agent]:
            if own >= 0:
                near[job].append(own)
                near[own].append(job)
    order: dict[int, None] = {}
    stack = list(reversed(near))
    while stack:
        job = stack.pop()
        if job not in order:
            order[job] = None
            stack += near[job]
    return list(order)


def _overview(allocation: Allocation, version: int) -> Overview:
    """People counted by the rank they got, for each place or, past a few dozen, each kind of place."""
    capacity, demand = allocation.capacity[version], allocation.first_choice_demand(version)
    by_place = len(allocation.jobs) <= EVERY_PLACE_UP_TO
    target: Ints
    if by_place:
        labels, target = allocation.jobs, np.arange(len(allocation.jobs))
    else:
        labels = ["First choice of too many", "Room for all who put it first", "Nobody's first choice"]
        target = np.select([demand > capacity, demand > 0], [0, 1], 2)
    placed = allocation.ranks[version] > 0
    counts = np.zeros((len(labels), BANDS), np.int64)
    bands = np.minimum(allocation.ranks[version][placed], BANDS) - 1
    np.add.at(counts, (target[allocation.job_of[placed]], bands), 1)
    targets: list[Target] = [
        {
            "name": label,
            "places": int((target == row).sum()),
            "seats": int(capacity[target == row].sum()),
            "by_rank": counts[row].tolist(),
        }
        for row, label in enumerate(labels)
        if (target == row).any()
    ]
    if by_place:
        targets.sort(key=lambda place: _mean_band(place["by_rank"]))
    return {
        "by_place": by_place,
        "targets": targets,
        "unmatched": int((allocation.job_of < 0).sum()),
        "most_wanted": [
            {"name": allocation.jobs[job], "first_choices": int(demand[job]), "seats": int(capacity[job])}
            for job in np.argsort(capacity - demand, kind="stable")[:MOST_WANTED]
            if demand[job] > capacity[job]
        ],
    }


def _mean_band(counts: list[int]) -> float:
    return sum(band * count for band, count in enumerate(counts)) / sum(counts) if any(counts) else BANDS
