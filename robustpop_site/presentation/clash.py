"""Why no allocation exists, cut down to what a picture can show."""

from collections.abc import Mapping, Sequence
from heapq import nsmallest
from statistics import fmean
from typing import TypedDict

import numpy as np

from robustpop_site.presentation.listing import TopOfList, top_of_list
from solver import Instance, ReasonDocument, RuleChange
from solver.reports import Allocation

CROWDS_SHOWN = 50
PLACES_SHOWN = 70
PLACES_SAMPLED = 8
NAMES_SHOWN = 3
RULES_SHOWN = 20
CHANGES_SHOWN = 5
VERSIONS_SHOWN = 3
SWEEPS = 8


class Crowd(TypedDict):
    names: list[str]
    count: int
    options: list[int]


class ClashGroup(TypedDict):
    name: str
    seats: int


class ClashPlace(ClashGroup):
    group: str | None


class ChangedLists(TypedDict):
    person: str
    lists: list[TopOfList]


class Changes(TypedDict):
    change_count: int
    changes: list[ChangedLists]


class Clash(Changes):
    text: str
    kind: str
    seats: int
    versions: list[int]
    people_count: int
    place_count: int
    crowds: list[Crowd]
    places: list[ClashPlace]
    groups: list[ClashGroup]
    pins: list[list[str | None]]
    bans: list[list[str | None]]
    rule_changes: list[RuleChange]
    rule_change_count: int


def clash_picture(reason: ReasonDocument, allocation: Allocation) -> Clash:
    """The reason's people, places and lines. Many people with the same options become one crowd."""
    options = {str(agent): frozenset(jobs) for agent, jobs in reason["options"]}
    crowds, jobs = _crowds(reason["agents"], options), reason["jobs"]
    if not crowds or len(jobs) > PLACES_SHOWN:
        crowds, jobs = [], jobs[:PLACES_SAMPLED]

    # A shortage of seats is at its worst in the smallest version, and a shortage of people in the largest.
    extreme = min if reason["kind"] == "crowded" else max
    versions = [allocation.versions[index] for index in reason["versions"]]
    binding = set(reason["groups"])
    places: list[ClashPlace] = []
    for name in jobs:
        job = allocation.job_index[name]
        seats, group = allocation.capacity[reason["versions"], job].tolist(), allocation.group_names[job]
        places.append({"name": name, "seats": extreme(seats), "group": group if group in binding else None})
    places = _untangled(places, [options[crowd[0]] for crowd in crowds])
    groups = dict.fromkeys(place["group"] for place in places if place["group"] is not None)

    row = {place["name"]: position for position, place in enumerate(places)}
    drawn: list[Crowd] = [
        {
            "names": crowd[:NAMES_SHOWN],
            "count": len(crowd),
            "options": sorted(row[job] for job in options[crowd[0]] if job in row),
        }
        for crowd in crowds
    ]
    return {
        "text": reason["text"],
        "kind": reason["kind"],
        "seats": reason["seats"],
        "versions": reason["versions"],
        "people_count": len(reason["agents"]),
        "place_count": len(reason["jobs"]),
        "crowds": sorted(drawn, key=lambda crowd: sum(crowd["options"]) / max(len(crowd["options"]), 1)),
        "places": places,
        "groups": [
            {"name": name, "seats": extreme(_group_seats(name, versions), default=0)} for name in groups
        ],
        **_changes(reason, allocation),
        "pins": reason["pins"][:RULES_SHOWN],
        "bans": reason["bans"][:RULES_SHOWN],
        "rule_changes": reason.get("changes", [])[:RULES_SHOWN],
        "rule_change_count": len(reason.get("changes", [])),
    }


def _changes(reason: ReasonDocument, allocation: Allocation) -> Changes:
    """Who differs between the versions that clash. Those in the clash, or who list its places, come first."""
    versions = reason["versions"]
    changed, near = np.zeros((2, len(allocation.agents)), bool)
    if len(versions) > 1:
        from scipy.sparse import csr_array  # It is slow to load, and few results need it.

        jobs = [allocation.job_index[name] for name in reason["jobs"]]
        first = None
        for version in versions:
            agent, job, rank = allocation.choices(version)
            near[agent[np.isin(job, jobs)]] = True
            shape = (len(allocation.agents), len(allocation.jobs))
            ranks = csr_array((rank, (agent, job)), shape)
            first = ranks if first is None else first
            changed[(ranks != first).nonzero()[0]] = True
    named = set(reason["agents"])
    people = np.flatnonzero(changed).tolist()
    shown = nsmallest(
        CHANGES_SHOWN, people, lambda agent: (allocation.agents[agent] not in named, not near[agent])
    )
    return {
        "change_count": len(people),
        "changes": [
            {
                "person": allocation.agents[agent],
                "lists": [top_of_list(allocation, agent, version) for version in versions[:VERSIONS_SHOWN]],
            }
            for agent in shown
        ],
    }


def _crowds(agents: Sequence[str], options: Mapping[str, frozenset[str]]) -> list[list[str]]:
    """Everyone, alone or in crowds, or else nobody: a part of a clash would seem to have seats enough."""
    if len(options) < len(agents):
        return []
    if len(agents) <= CROWDS_SHOWN:
        return [[agent] for agent in agents]
    alike: dict[frozenset[str], list[str]] = {}
    for agent in agents:
        alike.setdefault(options[agent], []).append(agent)
    return list(alike.values()) if len(alike) <= CROWDS_SHOWN else []


def _untangled(places: list[ClashPlace], lines: list[frozenset[str]]) -> list[ClashPlace]:
    """Move each place towards those that share people with it, keeping groups together."""
    for _ in range(SWEEPS):
        row = {place["name"]: position for position, place in enumerate(places)}
        pulls: dict[str, list[float]] = {name: [] for name in row}
        for jobs in filter(None, (jobs.intersection(row) for jobs in lines)):
            middle = fmean(row[job] for job in jobs)
            for job in jobs:
                pulls[job].append(middle)
        goal = {name: fmean(pull or [row[name]]) for name, pull in pulls.items()}
        blocks: dict[tuple[str | None, str | None], list[ClashPlace]] = {}
        for place in sorted(places, key=lambda place: goal[place["name"]]):
            group = place["group"]
            blocks.setdefault((group, place["name"] if group is None else None), []).append(place)
        ordered = sorted(blocks.values(), key=lambda block: fmean(goal[place["name"]] for place in block))
        places = [place for block in ordered for place in block]
    return places


def _group_seats(name: str, versions: Sequence[Instance]) -> list[int]:
    return [int(v.group_capacity[v.groups.index(name)]) for v in versions if name in v.groups]
