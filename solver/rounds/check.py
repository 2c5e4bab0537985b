"""The independent check of a whole timetable, by names and with no code of the planner's.

Each round has passed the checker on its own instance. This checks what spans the rounds.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from solver.model.instance import Instance
from solver.model.instance_data import TWO_SIDED, Ranking
from solver.rounds.request import Request

Matchings = Sequence[Mapping[str, str]]


def violations(request: Request, matchings: Matchings, leftovers: Matchings) -> list[str]:
    """How the rounds' `matchings`, with their `leftovers`, break the `request`. Empty if they do not."""
    whole = [{**extra, **matching} for matching, extra in zip(matchings, leftovers, strict=True)]
    faults = list(_people(request, whole))
    for number, instance in enumerate(request.instances):
        rounds = slice(number, number + 1) if request.slots else slice(None)
        faults += _seats(instance, matchings[rounds], whole[rounds])
        faults += _turned_down(instance, leftovers[rounds])
    return faults


def _people(request: Request, rounds: Matchings) -> Iterator[str]:
    held = Counter(pair for matching in rounds for pair in matching.items())
    assigned = Counter(pair for matching in request.assigned for pair in matching.items())
    for number, matching in enumerate(rounds):
        yield from (
            f"{p} has no part in round {number + 1}" for p in matching if not request.takes_part(p, number)
        )
        yield from (
            f"{p} is assigned elsewhere" for p, _ in request.assigned[number].items() - matching.items()
        )
    if not request.same_twice:
        yield from (
            f"{p} has {job} twice" for (p, job), count in held.items() if count > max(1, assigned[p, job])
        )
    yield from (f"{person} is banned from {place}" for person, place in request.bans if held[person, place])
    for person, place in request.pins.items():
        if any(person in matching for matching in rounds) if place is None else not held[person, place]:
            yield f"the pin of {person} is not kept"


def _turned_down(instance: Instance, leftovers: Matchings) -> Iterator[str]:
    """A place that someone listed, and that left them off its ranking, is no leftover seat for them."""

    def has(ranking: Ranking, name: str) -> bool:
        return any(name == entry if isinstance(entry, str) else name in entry for entry in ranking)

    for person, place in (
        pair for extra in leftovers if instance.model == TWO_SIDED for pair in extra.items()
    ):
        agent, job = instance.agent_index.get(person), instance.job_index.get(place)
        if agent is None or job is None:
            continue  # The other checks name these.
        if has(instance.agent_list(agent), place) and not has(instance.job_list(job), person):
            yield f"{place} turned down {person}"


def _seats(instance: Instance, chosen: Matchings, whole: Matchings) -> Iterator[str]:
    """Leftovers take seats, but do not count towards a minimum."""
    document = instance.to_dict()
    least, most = (Counter(job for matching in each for job in matching.values()) for each in (chosen, whole))
    yield from (f"{name} is not a place here" for name in most if name not in document["jobs"])
    for name, job in document["jobs"].items():
        closed = job.get("may_close") and not most[name]
        if most[name] > job.get("capacity", 1) or (least[name] < job.get("minimum", 0) and not closed):
            yield f"{name} is given {most[name]}"
    for name, group in document.get("groups", {}).items():
        low, high = (sum(loads[job] for job in group["jobs"]) for loads in (least, most))
        if high > group["capacity"] or low < group.get("minimum", 0):
            yield f"group {name} is given {high}"
