"""What the organiser asks for: how many places each, or which time slots, with pins and bans."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from solver.errors import InputError, Problem
from solver.model.instance import Instance
from solver.solving.pipeline import pair_problems

MOST_ROUNDS = 100


@dataclass(frozen=True, eq=False)
class Request:
    """With time slots, `instances` has one for each. Otherwise its one instance serves all the rounds.

    `wanted` has everyone's number of places, in the user's order. `names` names the rounds.
    """

    instances: Sequence[Instance]
    slots: bool
    names: Sequence[str]
    wanted: Mapping[str, int]
    same_twice: bool
    pins: Mapping[str, str | None]
    bans: Sequence[tuple[str, str]]

    @staticmethod
    def of(
        instances: Instance | Sequence[Instance],
        *,
        each: int | None = None,
        wanted: Mapping[str, int] | None = None,
        names: Sequence[str] | None = None,
        same_twice: bool = False,
        pins: Mapping[str, str | None] | None = None,
        bans: Iterable[Sequence[str]] | None = None,
    ) -> "Request":
        """The request for these arguments of `solve_rounds`. Raises `InputError` with every fault in them."""
        instances = [instances] if isinstance(instances, Instance) else list(instances)
        if not instances or not all(isinstance(instance, Instance) for instance in instances):
            raise InputError("Give one Instance, or one for each time slot (see Instance.from_dict).")
        slots, own, pins, bans = len(instances) > 1, wanted or {}, pins or {}, list(bans or ())
        if not isinstance(own, Mapping):
            raise InputError(Problem('must map people to numbers, like {"Ada": 2}', "wanted"))
        counts: dict[str, int] = {}
        for instance in instances:
            for person in instance.agents:
                counts[person] = counts.get(person, 0) + 1
        places = {job for instance in instances for job in instance.jobs}
        if problems := [
            *_number_problems(slots, each, own, same_twice, counts),
            *pair_problems(pins, bans, counts, places),
        ]:
            raise InputError(problems)
        if not slots:
            counts = {person: own.get(person, each or 1) for person in counts}
        rounds = len(instances) if slots else max([1, *counts.values()])
        if names is not None and len(names) != rounds:
            raise InputError(f"There are {rounds} rounds but {len(names)} names for them.")
        names = names or [f"{'Time slot' if slots else 'Round'} {k}" for k in range(1, rounds + 1)]
        return Request(instances, slots, names, counts, bool(same_twice), pins, [(a, b) for a, b in bans])

    def instance(self, number: int) -> Instance:
        """The instance that the round of this `number`, counted from 0, draws on."""
        return self.instances[number if self.slots else 0]

    def takes_part(self, person: str, number: int) -> bool:
        """Whether `person` is to have a place in the round of this `number`."""
        return person in self.instances[number].agent_index if self.slots else self.wanted[person] > number

    @cached_property
    def absent(self) -> dict[str, list[int]]:
        """For each person who misses some time slots, their numbers."""
        return {
            person: [k for k in range(len(self.names)) if not self.takes_part(person, k)]
            for person, count in self.wanted.items()
            if self.slots and count < len(self.names)
        }

    def bans_in(self, instance: Instance) -> list[tuple[str, str]]:
        """The bans on people and places that a round's `instance` has."""
        return [(p, job) for p, job in self.bans if p in instance.agent_index and job in instance.job_index]

    @cached_property
    def assigned(self) -> list[dict[str, str]]:
        """Each round's assigned people. Where the rounds share an instance, that is their first place."""
        found: list[dict[str, str]] = [{} for _ in self.names]
        for number, instance in enumerate(self.instances):
            pairs = zip(instance.agents, instance.assigned.tolist(), strict=True)
            found[number] = {person: instance.jobs[job] for person, job in pairs if job >= 0}
        return found


def _number_problems(
    slots: bool, each: int | None, own: Mapping[str, int], same_twice: bool, people: Mapping[str, int]
) -> Iterable[Problem]:
    if slots and (each is not None or own):
        yield Problem("with time slots a person has one place in each, so give no number", "each")
    if slots and max(people.values(), default=0) > MOST_ROUNDS:
        yield Problem(f"there may be at most {MOST_ROUNDS}", "time slots")
    if same_twice and not slots:
        yield Problem("only time slots can give a person the same place twice", "same_twice")
    if each is not None and not (type(each) is int and 1 <= each <= MOST_ROUNDS):
        yield Problem(f"must be a whole number from 1 to {MOST_ROUNDS}, not {each!r}", "each")
    for person, count in own.items():
        if person not in people:
            yield Problem(f"{person!r} is not one of the people", "wanted")
        elif not (type(count) is int and 0 <= count <= MOST_ROUNDS):
            yield Problem(f"{person!r} needs a whole number from 0 to {MOST_ROUNDS}, not {count!r}", "wanted")
