"""Several places a person: the rounds beside a snake draft and beside the least total rank.

The rounds run with `place="most"` and no other option. In the snake draft people take the best place left,
in a random order that is reversed after each round. The least total rank is over the timetables that fill the
most seats. A person's total adds up their ranks; a missing place counts as one past the longest list.
"""

import random
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from statistics import mean

from benchmarks.measure import PUBLIC_DATA, timed
from solver import Instance, warm_up
from solver.examples import generate
from solver.formats import Options, read
from solver.rounds import flow_plan, solve_rounds
from solver.rounds.bookings import Bookings
from solver.rounds.request import Request

MOST_SECONDS = 10
Ranks = dict[str, list[int]]
"""The rank of each place that each person got."""


@dataclass(frozen=True)
class Case:
    """Strict lists and no groups. `each` is None with time slots."""

    name: str
    instances: Sequence[Instance]
    each: int | None = None

    @property
    def rounds(self) -> int:
        return self.each or len(self.instances)

    def lists(self, number: int) -> dict[str, list[str]]:
        document = self.instances[0 if self.each else number].to_dict()
        return {person: list(map(str, row)) for person, row in document["agents"].items()}


def cases() -> Iterator[Case]:
    if (agh := PUBLIC_DATA / "preflib/00009-00000001.soc").exists():
        yield Case(
            "AGH 2003: 146 people, 3 each, 50 seats a course", [read(agh, Options(capacity=50)).instance], 3
        )
    yield Case(
        "1,000 people, 3 each, 60 places of 52", generate(1000, 60, list_length=8, skew=0.5, capacity=52), 3
    )
    [same] = generate(1000, 40, list_length=8, skew=0.5, capacity=26)
    yield Case("1,000 people, 4 time slots, one list each, 40 places of 26", [same] * 4)
    own = [generate(1000, 40, list_length=5, skew=0.5, capacity=26, seed=seed)[0] for seed in range(4)]
    yield Case("1,000 people, 4 time slots, a list for each, 40 places of 26", own)


def in_rounds(case: Case) -> Ranks:
    timetable = solve_rounds(case.instances, each=case.each, place="most")
    ranks: Ranks = {person: [] for person in timetable.places}
    for number, each in enumerate(timetable.rounds):
        lists = case.lists(number)
        for person, place in (each.matching or {}).items():
            ranks[person].append(lists[person].index(place) + 1)
    return ranks


def snake_draft(case: Case) -> Ranks:
    order = list(case.instances[0].agents)
    random.Random(0).shuffle(order)
    held: dict[str, dict[str, int]] = {person: {} for person in order}
    taken: Counter[str] = Counter()
    for number in range(case.rounds):
        instance, lists = case.instances[0 if case.each else number], case.lists(number)
        taken = taken if case.each else Counter()
        for person in order[:: -1 if number % 2 else 1]:
            for rank, place in enumerate(lists[person], 1):
                if place not in held[person] and taken[place] < instance.capacity[instance.job_index[place]]:
                    held[person][place] = rank
                    taken[place] += 1
                    break
    return {person: list(places.values()) for person, places in held.items()}


def least_total_rank(case: Case) -> Ranks:
    """One flow, which is exact for shared seats and for time slots that are all alike."""
    bookings = Bookings(Request.of(case.instances, each=case.each), 0)
    stages = bookings.left(0)
    plan = flow_plan.fullest(stages, [stage.rank for stage in stages])
    ranks: Ranks = {person: [] for person in bookings.request.wanted}
    for stage, chosen in zip(plan.stages, plan.chosen, strict=True):
        for agent, rank in zip(stage.agent[chosen].tolist(), stage.rank[chosen].tolist(), strict=True):
            ranks[bookings.market.agents[agent]].append(rank + 1)
    return ranks


METHODS: dict[str, Callable[[Case], Ranks]] = {
    "rounds": in_rounds,
    "snake draft": snake_draft,
    "least total rank": least_total_rank,
}


def row(case: Case, method: str) -> list[str]:
    seconds, ranks = timed(lambda: METHODS[method](case), 1)
    missing = max(int(instance.preferences.lengths.max()) for instance in case.instances) + 1
    ours = method == "rounds"
    return [
        case.name if ours else "",
        method,
        f"{sum(len(own) == case.rounds for own in ranks.values()):,}",
        f"{sum(map(len, ranks.values())):,}",
        f"{mean(rank for own in ranks.values() for rank in own):.2f}",
        str(max(sum(own) + missing * (case.rounds - len(own)) for own in ranks.values())),
        f"{seconds:.1f}",
        f"≤ {MOST_SECONDS}{', missed' * (seconds > MOST_SECONDS)}" if ours and not case.each else "",
    ]


def main() -> None:
    warm_up()
    print(
        "| case | method | fully placed | seats | mean rank | worst total | seconds | target |\n"
        + "|---" * 8
        + "|"
    )
    for case in cases():
        for method in METHODS:
            if METHODS[method] is not least_total_rank or len(set(case.instances)) == 1:
                print(f"| {' | '.join(row(case, method))} |", flush=True)


if __name__ == "__main__":
    main()
