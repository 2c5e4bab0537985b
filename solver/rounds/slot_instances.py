"""One set of lists as an instance for each time slot, each with its own places, seats and people."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from solver.errors import InputError, Problem
from solver.model.instance import Instance
from solver.rounds.round_instance import keep_people
from solver.wording import counted

SlotSeats = Mapping[str, Mapping[str, int]]
Absences = Mapping[str, Collection[str]]


def time_slots(
    instance: Instance,
    names: Sequence[str],
    *,
    seats: SlotSeats | None = None,
    absent: Absences | None = None,
) -> list[Instance]:
    """What `solve_rounds` takes, where one `instance` serves the time slots of these `names`.

    >>> camp = Instance.from_dict({"model": "one-sided", "agents": {"Ada": ["Kiln"], "Ben": ["Kiln"]}})
    >>> days = time_slots(camp, ["Mon", "Tue"], seats={"Kiln": {"Tue": 5}}, absent={"Ben": ["Mon"]})
    >>> [(list(day.agents), day.capacity.tolist()) for day in days]
    [(['Ada'], [0]), (['Ada', 'Ben'], [5])]

    Args:
        instance: Everyone's lists, and the seats of a place that runs in every time slot.
        names: The time slots.
        seats: For each place that differs, the time slots in which it runs and its seats in each. In the
            others it stays on the lists with no seat, so that ranks mean the same throughout.
        absent: For each person who misses some time slots, those.

    Raises:
        InputError: A name is unknown, or a place runs with fewer seats than its minimum.
    """
    seats, absent = seats or {}, absent or {}
    if problems := list(slot_problems(instance, names, seats, absent)):
        raise InputError(problems)
    return [_slot(instance, name, seats, absent) if seats or absent else instance for name in names]


def slot_problems(
    instance: Instance, names: Sequence[str], seats: SlotSeats, absent: Absences
) -> Iterator[Problem]:
    """What is wrong with these arguments of `time_slots`."""
    for key, given, known, noun in (
        ("seats", seats, instance.job_index, "place"),
        ("absent", absent, instance.agent_index, "person"),
    ):
        yield from (
            Problem(f"there is no {noun} called {name!r}", key) for name in given if name not in known
        )
        for slot in dict.fromkeys(slot for slots in given.values() for slot in slots if slot not in names):
            yield Problem(f"there is no time slot called {slot!r}", key)
    for place in filter(instance.job_index.__contains__, seats):
        least = int(instance.minimum[instance.job_index[place]])
        for slot, count in seats[place].items():
            if type(count) is not int or count < 0:
                yield Problem(f"{place!r} needs a whole number in {slot!r}, not {count!r}", "seats")
            elif 0 < count < least:
                yield Problem(
                    f"{place!r} needs {least}, but has {counted(count, 'seat')} in {slot!r}", "seats"
                )


def _slot(instance: Instance, name: str, seats: SlotSeats, absent: Absences) -> Instance:
    document = instance.to_dict()
    keep_people(document, lambda person: name not in absent.get(person, ()))
    idle = {place for place, counts in seats.items() if not counts.get(name)}
    for place, counts in seats.items():
        document["jobs"][place]["capacity"] = counts.get(name, 0)
    for place in idle:
        document["jobs"][place].pop("minimum", None)
        document["jobs"][place].pop("may_close", None)
    for group in document.get("groups", {}).values():
        if idle.issuperset(group["jobs"]):
            group.pop("minimum", None)
    document["assigned"] = {
        p: place for p, place in document.get("assigned", {}).items() if place not in idle
    }
    return Instance.from_dict(document)
