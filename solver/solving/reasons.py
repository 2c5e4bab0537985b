"""Why there is no answer, in the user's own names.

A reason is a JSON object. Its `text` is made from its other keys alone, so it can be made again
with other names.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from solver.goals.search_result import UNDECIDED, SearchResult
from solver.methods.assignment import Obstacle
from solver.methods.task import Task
from solver.model.market import Market
from solver.search import MOST_PAIRS

NAMED = 12
MOST_OPTIONS = 200
_NOTHING = np.empty(0, np.int32)


def describe(
    task: Task, outcome: SearchResult, goal: str, markets: Sequence[Market], names: Sequence[str]
) -> dict[str, Any]:
    """The reason for an outcome on `task`, which holds some of all the `markets`."""
    base = task.base
    obstacle = outcome.obstacle or _broken_rules(task, outcome)
    options: dict[str, list[str]] = {
        name: [] for name in _named(base, "agents", obstacle.agents)[:MOST_OPTIONS]
    }
    for agent, job in obstacle.options.tolist():
        options.get(base.agents[agent], []).append(base.jobs[job])
    rules = [(r.pin, [base.agents[r.agent], base.jobs[r.job] if r.job >= 0 else None]) for r in task.rules]
    reason = {
        "kind": obstacle.kind,
        "goal": goal,
        **{side: _named(base, side, getattr(obstacle, side)) for side in ("agents", "jobs", "groups")},
        "seats": obstacle.seats,
        "options": [[agent, jobs] for agent, jobs in options.items()],
        "versions": [markets.index(market) for market in task.markets],
        "pins": [pair for pin, pair in rules if pin and outcome.status != UNDECIDED],
        "bans": [pair for pin, pair in rules if not pin and outcome.status != UNDECIDED],
    }
    return {"text": reason_text(reason, names), **reason}


def _named(market: Market, side: str, indices: np.ndarray) -> list[str]:
    names = getattr(market, side)
    return list(names.take(names.in_order(indices)))


def _broken_rules(task: Task, outcome: SearchResult) -> Obstacle:
    """Stands in for a cut where the proof was of another kind."""
    if outcome.status == UNDECIDED:
        kind = "too-large" if outcome.too_large else "time"
    elif outcome.method != "rules":
        kind = "search" if outcome.method == "exact-search" else "proof"
    elif len({rule.agent for rule in task.rules}) < len(task.rules):
        kind = "contradiction"
    else:
        pinned = task.base.lists.owner[task.allowed]
        listed = all(rule.agent in pinned for rule in task.rules if rule.pin and rule.job >= 0)
        kind = "overfull" if listed else "unlisted"
    return Obstacle(kind, _NOTHING, _NOTHING, _NOTHING, 0, _NOTHING.reshape(0, 2))


def reason_text(reason: Mapping[str, Any], version_names: Sequence[str]) -> str:
    """The sentences for a reason. `version_names` names all the versions of the run."""
    goal, kind = reason["goal"], reason["kind"]
    versions = [f"“{version_names[number]}”" for number in reason["versions"]]
    if kind in ("time", "too-large"):
        question = f"whether any matching is {goal}" + (" in every version" if len(version_names) > 1 else "")
        if kind == "time":
            return f"The time ran out before the search could tell {question}. A longer limit may settle it."
        return (
            f"The quick methods could not tell {question}, and exact search takes "
            f"at most {MOST_PAIRS:,} listed pairs over all versions."
        )
    where = ""
    if len(version_names) > 1:
        where = f" in {'both ' * (len(versions) == 2)}{_listing(versions)}{' at once' * (len(versions) > 2)}"
    rules = [f"the pin of {agent} to {'no place' if job is None else job}" for agent, job in reason["pins"]]
    rules += [f"the ban on {agent} getting {job}" for agent, job in reason["bans"]]
    if kind in ("contradiction", "unlisted", "overfull"):
        cause = {
            "contradiction": "they contradict each other",
            "unlisted": "the place is closed, or the two are not on each other's list where that is needed",
            "overfull": "there are not enough seats",
        }[kind]
        return f"No matching at all can keep {_listing(rules)}{where}: {cause}."
    verdict = f"No matching{f' that keeps {_listing(rules)}' if rules else ''} is {goal}{where}."
    return f"{verdict} {_cause(reason)}".rstrip()


def _cause(reason: Mapping[str, Any]) -> str:
    agents, jobs, seats = reason["agents"], reason["jobs"], reason["seats"]
    places = [*jobs, *(f"group {group}" for group in reason["groups"])]
    if reason["kind"] == "crowded" and not jobs:
        return f"To be popular it could not give {_listing(agents)} any place, nor leave them without one."
    if reason["kind"] == "crowded":
        limits = f", given the limit on {_listing(reason['groups'])}" if reason["groups"] else ""
        return (
            f"To be popular it would have to place {_listing(agents)} in {_listing(jobs, 'or')}, "
            f"but that is {_count(len(agents), 'person', 'people')} for {_count(seats, 'seat')}{limits}."
        )
    if reason["kind"] == "unfilled":
        takers = f"only {_listing(agents)}" if agents else "nobody"
        return (
            f"To be popular it would have to fill {_count(seats, 'seat')} in {_listing(places)}, "
            f"but could give {'it' if seats == 1 else 'them'} to {takers}."
        )
    if reason["kind"] == "shrunk":
        return (
            f"To be popular it would have to fill {_count(seats, 'seat')} in {_listing(places)}, "
            "which has fewer than that in one of these versions."
        )
    return "An exhaustive search ruled out every one." if reason["kind"] == "search" else ""


def _count(number: int, one: str, many: str = "") -> str:
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def _listing(items: Sequence[str], last: str = "and") -> str:
    if len(items) > NAMED:
        items = [*items[: NAMED - 2], f"{len(items) - NAMED + 2:,} others"]
    return f"{', '.join(items[:-1])} {last} {items[-1]}" if len(items) > 1 else "".join(items)
