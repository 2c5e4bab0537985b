"""Refusing, when it is submitted, a run that could only fail."""

from collections import Counter
from collections.abc import Iterator, Sequence

from robustpop_site.library.contents import load_version
from robustpop_site.library.models import Version
from robustpop_site.runs.models import RoundOptions
from solver import InputError, Problem
from solver.rounds import slot_problems

Pin = Sequence[str | None]
Ban = Sequence[str]

STRANGERS_NAMED = 20
NOT_TWO_SIDED = {
    "minimum": "places with a minimum",
    "may_close": "places that may close",
    "group_minimum": "groups with a minimum",
    "weights": "priorities (weights)",
}


def validate(
    *,
    versions: Sequence[Version],
    model: str,
    goal: str,
    pins: Sequence[Pin],
    bans: Sequence[Ban],
    rounds: RoundOptions | None = None,
) -> None:
    problems = _version_problems(versions, model, goal) + _pair_problems(versions, pins, bans)
    if rounds:
        problems += _timetable_problems(versions, goal, rounds)
    if problems:
        raise InputError(problems)


def _version_problems(versions: Sequence[Version], model: str, goal: str) -> list[Problem]:
    problems = [
        Problem(f"“{version}” is given more than once.", "versions")
        for version, count in Counter(versions).items()
        if count > 1
    ]
    if goal == "stable" and model != "two-sided":
        text = "Stability needs places that rank people, which is the two-sided model."
        problems.append(Problem(text, "goal"))
    if goal == "lottery" and model == "two-sided":
        text = (
            "A lottery needs places that do not rank people: chances cannot tell how such a place would vote."
        )
        problems.append(Problem(text, "goal"))
    for version in versions if model == "two-sided" else ():
        if not version.has_rankings:
            problems.append(Problem(f"In “{version}” the places do not rank people.", "model"))
        if version.group_count > version.rule_counts.get("group_rankings", 0):
            text = f"“{version}” has groups with no ranking of people, which the two-sided model needs."
            problems.append(Problem(text, "model"))
        problems += [
            Problem(f"“{version}” has {words}, which the two-sided model cannot take.", "model")
            for rule, words in NOT_TWO_SIDED.items()
            if rule in version.rule_counts
        ]
    return problems


def round_problems(rounds: RoundOptions, *, versions: int) -> Iterator[Problem]:
    """What is wrong with these options for so many `versions`, whoever is in them."""
    slots = rounds["slots"]
    if (rounds["seats"] or rounds["absent"]) and (versions > 1 or not slots):
        yield Problem(
            "Seats by time slot and absences need one version, and named time slots.", "rounds.slots"
        )
    if versions == 1 and not slots:
        if rounds["same_twice"]:
            yield Problem("Only time slots can give a person the same place twice.", "rounds.same_twice")
        return
    if rounds["each"] is not None or rounds["wanted"]:
        text = "With time slots a person has one place in each. For a number of places, choose one version."
        yield Problem(text, "rounds.each")
    if versions > 1 and len(slots) not in (0, versions):
        yield Problem(f"Give a name for each of the {versions} versions, or none.", "rounds.slots")
    elif len(slots) == 1:
        yield Problem("Name at least two time slots.", "rounds.slots")
    for name in [name for name, count in Counter(slots).items() if count > 1]:
        yield Problem(f"Two time slots are called “{name}”.", "rounds.slots")


def _timetable_problems(versions: Sequence[Version], goal: str, rounds: RoundOptions) -> Iterator[Problem]:
    yield from round_problems(rounds, versions=len(versions))
    if goal == "lottery":
        yield Problem("There is no lottery over timetables, because each round depends on the last.", "goal")
    if len(versions) == 1 and rounds["slots"] and (rounds["seats"] or rounds["absent"]):
        yield from slot_problems(
            load_version(versions[0]), rounds["slots"], rounds["seats"], rounds["absent"]
        )
    people = load_version(versions[0]).agent_index if rounds["wanted"] else {}
    for person in [person for person in rounds["wanted"] if person not in people][:STRANGERS_NAMED]:
        yield Problem(f"“{versions[0]}” has no person called “{person}”.", "rounds.wanted")


def _pair_problems(versions: Sequence[Version], pins: Sequence[Pin], bans: Sequence[Ban]) -> list[Problem]:
    agents = {agent for agent, _ in (*pins, *bans)}
    jobs = {job for _, job in (*pins, *bans) if job is not None}
    for version in versions:
        if not agents and not jobs:
            break
        contents = load_version(version)
        agents = {agent for agent in agents if agent not in contents.agent_index}
        jobs = {job for job in jobs if job not in contents.job_index}

    problems = []
    for field, pairs in (("pins", pins), ("bans", bans)):
        for index, (agent, job) in enumerate(pairs):
            if agent in agents:
                problems.append(Problem(f"No version has a person called “{agent}”.", f"{field}[{index}]"))
            if job in jobs:
                problems.append(Problem(f"No version has a place called “{job}”.", f"{field}[{index}]"))
    pinned = set()
    banned = {tuple(ban) for ban in bans}
    for index, (agent, job) in enumerate(pins):
        if agent in pinned:
            problems.append(Problem(f"“{agent}” is pinned twice.", f"pins[{index}]"))
        if (agent, job) in banned:
            problems.append(
                Problem(f"“{agent}” is both pinned to “{job}” and banned from it.", f"pins[{index}]")
            )
        pinned.add(agent)
    return problems
