"""Why no allocation exists, cut down to what a picture can show."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from solver.reports.allocation import Allocation

ONE_BY_ONE_UP_TO = 50
CROWDS_SHOWN = 24
PLACES_SHOWN = 50
NAMES_SHOWN = 3
RULES_SHOWN = 20


def describe(reason: Mapping[str, Any], allocation: Allocation) -> dict[str, Any]:
    """The reason's people, places and lines. Many people with the same options become one crowd."""
    options = {agent: tuple(sorted(jobs)) for agent, jobs in reason.get("options") or []}
    agents, jobs = reason.get("agents") or [], reason.get("jobs") or []
    crowds: dict[Any, list[str]] = {}
    for agent in agents:
        key = agent if len(agents) <= ONE_BY_ONE_UP_TO else options.get(agent, ())
        crowds.setdefault(key, []).append(agent)
    shown = sorted(crowds.values(), key=len, reverse=True)
    if len(shown) > ONE_BY_ONE_UP_TO:
        shown = shown[:CROWDS_SHOWN]

    wanted = Counter(job for crowd in shown for job in options.get(crowd[0], ()))
    places = sorted(jobs, key=lambda job: -wanted[job])[:PLACES_SHOWN]
    if len(jobs) > PLACES_SHOWN:
        places = [job for job in places if wanted[job]] or places
    described = sorted((_place(job, allocation) for job in places), key=lambda place: place["group"] or "")
    row = {place["name"]: position for position, place in enumerate(described)}
    drawn: list[dict[str, Any]] = [
        {
            "names": crowd[:NAMES_SHOWN],
            "count": len(crowd),
            "options": sorted(row[job] for job in options.get(crowd[0], ()) if job in row),
        }
        for crowd in shown
    ]
    groups = {place["group"] for place in described}.intersection(reason.get("groups") or [])
    return {
        "text": reason["text"],
        "kind": reason.get("kind") or "",
        "people_count": len(agents),
        "place_count": len(jobs),
        "seats": reason.get("seats"),
        "versions": list(reason.get("versions") or []),
        "crowds": sorted(drawn, key=lambda crowd: sum(crowd["options"]) / max(len(crowd["options"]), 1)),
        "places": described,
        "groups": [{"name": name, "seats": _group_seats(name, allocation)} for name in sorted(groups)],
        "pins": [list(pair) for pair in (reason.get("pins") or [])[:RULES_SHOWN]],
        "bans": [list(pair) for pair in (reason.get("bans") or [])[:RULES_SHOWN]],
    }


def _place(name: str, allocation: Allocation) -> dict[str, Any]:
    job = allocation.job_index[name]
    return {
        "name": name,
        "seats": int(allocation.capacity[:, job].min()),
        "group": allocation.group_names[job],
    }


def _group_seats(name: str, allocation: Allocation) -> int:
    return min(
        int(version.group_capacity[version.groups.index(name)])
        for version in allocation.versions
        if name in version.groups
    )
