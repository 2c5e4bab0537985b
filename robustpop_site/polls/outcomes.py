"""What an allocation means for one person, in words that name nobody else."""

from collections import Counter
from datetime import datetime
from typing import TypedDict

import solver
from robustpop_site.api.errors import Conflict
from robustpop_site.polls.models import Participant
from robustpop_site.polls.reasons import HAD_ROOM, SETTLED, Reasons, ranks_of
from robustpop_site.runs.contents import load_run, require_result
from robustpop_site.runs.models import Run
from solver.reports import shown_answer


class Missed(TypedDict):
    place: str
    rank: int
    reason: str


class Chance(TypedDict):
    place: str | None
    chance: float


class BallotBooking(TypedDict):
    slot: str | None
    place: str | None
    rank: int | None
    leftover: bool
    missed: list[Missed]


class Outcome(TypedDict):
    """`how` is chosen, leftover, assigned, unplaced or absent."""

    how: str
    place: str | None
    rank: int | None
    summary: str
    method: str
    missed: list[Missed]
    chances: list[Chance] | None
    timetable: list[BallotBooking] | None


ABSENT = Outcome(
    how="absent",
    place=None,
    rank=None,
    summary="You were not part of this allocation, so you have no place yet. Please ask the organiser.",
    method="",
    missed=[],
    chances=None,
    timetable=None,
)


class Outcomes:
    """The allocation of a run or, for a lottery, the one that `seed` draws. All who read it share one."""

    def __init__(self, run: Run, seed: str = "") -> None:
        require_result(run)
        contents = load_run(run)
        self.run, self.solution, self.versions = run, contents.solution, contents.versions
        self.lottery = self.solution.get("lottery")
        if self.lottery:
            drawn = self.lottery["allocations"][solver.draw(self.lottery, seed)["allocation"]]
            self.matching, self.leftovers = drawn["matching"], drawn["leftovers"]
        elif answer := shown_answer(self.solution):
            self.matching, self.leftovers = answer["matching"], self.solution.get("leftovers", {})
        else:
            raise Conflict("This run found no allocation, so there is nothing to publish.", "no_allocation")
        made: list[datetime] = [version.created_at for version in run.versions]
        self.made_at = max(made)
        self.index = made.index(self.made_at)
        self.newest = self.versions[self.index]
        closed = self.solution.get("closed", [])
        self._reasons = Reasons(run, self.versions, self.newest, self.matching.items(), closed)

    def includes(self, person: Participant) -> bool:
        """Someone added later may have the name of one who was withdrawn, and must not be taken for them."""
        return person.added_at <= self.made_at and person.name in self.newest.agent_index

    def place_of(self, person: Participant) -> str | None:
        place = self.matching.get(person.name, self.leftovers.get(person.name))
        return place if self.includes(person) else None

    def places_of(self, person: Participant) -> list[str]:
        place = self.place_of(person)
        return [] if place is None else [place]

    news_for = places_of

    def is_barred(self, person: Participant) -> bool:
        """Whether they have a place that they may not choose, and that the organiser did not assign."""
        return self.place_of(person) in person.excluded and not self.is_assigned(person.name)

    def is_assigned(self, name: str) -> bool:
        return any(v.assigned[v.agent_index[name]] >= 0 for v in self.versions if name in v.agent_index)

    def of(self, person: Participant) -> Outcome:
        if not self.includes(person):
            return ABSENT
        name, place = person.name, self.place_of(person)
        ranks = ranks_of(self.newest, name)
        rank, chances = ranks.get(place) if place else None, self._chances(name)
        how = self._how(name, place, rank)
        missed = [
            Missed(place=other, rank=its, reason=self._reason(name, other) + _luck(chances, other))
            for other, its in ranks.items()
            if rank is None or its < rank
        ]
        summary = _summary(how, "You did not get any of your choices" if ranks else _why_no_choices(person))
        return Outcome(
            how=how,
            place=place,
            rank=rank,
            summary=summary,
            method=self._method(),
            missed=missed,
            chances=chances,
            timetable=None,
        )

    def _how(self, name: str, place: str | None, rank: int | None) -> str:
        if place is None:
            return "unplaced"
        if self.is_assigned(name) or name in dict(self.run.pins):
            return "assigned"
        return "leftover" if rank is None else "chosen"

    def _chances(self, name: str) -> list[Chance] | None:
        """Leftover seats count too, so that "no place" means what it says."""
        if not self.lottery:
            return None
        tickets = Counter[str | None]()
        for each in self.lottery["allocations"]:
            tickets[each["matching"].get(name, each["leftovers"].get(name))] += each["tickets"]
        total = self.lottery["tickets"]
        return [Chance(place=place, chance=count / total) for place, count in tickets.most_common()]

    def _method(self) -> str:
        if self.lottery:
            return "Places were drawn in a lottery, whose chances were worked out from everyone’s lists."
        if self.solution["status"] != "found":
            return (
                "No allocation was found that would hold against every other in a vote. This one loses by "
                "the least of those that were found."
            )
        if self.run.goal == "stable":
            return "This allocation is stable: no person and place would both rather have each other."
        limits = ["places as many people"] * (self.run.place == "most")
        limits += ["keeps the organiser’s rules"] * any(version.has_rules for version in self.versions)
        rival = f"No other allocation that {' and '.join(limits)}" if limits else "No other allocation"
        return f"{rival} would win a vote against this one."

    def _reason(self, name: str, place: str) -> str:
        if self.is_assigned(name) or name in dict(self.run.pins):
            return SETTLED
        reasons, own = self._reasons, self.matching.get(name)
        return reasons.by_rule(name, place) or reasons.by_seats(name, place, own) or self._had_room()

    def _had_room(self) -> str:
        if len(self.versions) > 1:
            return "It had room, but the allocation had to suit the lists from before a late change too."
        return HAD_ROOM


def _luck(chances: list[Chance] | None, place: str) -> str:
    possible = any(chance["place"] == place for chance in chances or ())
    return " Another draw could have given it to you." if possible else ""


def _why_no_choices(person: Participant) -> str:
    """Why the run had an empty list for them."""
    if person.ranking:
        return "This allocation was made without your list"
    return "None of your choices is on offer any more" if person.lost else "No choices came from you"


def _summary(how: str, cause: str) -> str:
    return {
        "chosen": "",
        "assigned": "The organiser gave you this place.",
        "leftover": f"{cause}, so you were given a seat that was free.",
        "unplaced": f"{cause}. Please ask the organiser what happens next.",
    }[how]
