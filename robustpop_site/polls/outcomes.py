"""What an allocation means for one person, in words that name nobody else.

Each reason is a fact that can be read off the allocation and the run's rules. None claims that another
allocation was impossible, which only a search for that person and place could prove.
"""

from collections import Counter
from datetime import datetime
from functools import cached_property
from math import inf
from typing import TypedDict

import solver
from robustpop_site.api.errors import Conflict
from robustpop_site.polls import lists
from robustpop_site.polls.models import Participant
from robustpop_site.runs.contents import load_run, require_result
from robustpop_site.runs.models import Run
from solver.reports import Allocation, shown_answer
from solver.wording import people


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
        self._lowest: dict[str, float] = {}
        self._rankings: dict[tuple[int, str], dict[str, int]] = {}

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
        ranks = _ranks(self.newest, name)
        rank, chances = ranks.get(place) if place else None, self._chances(name)
        how = self._how(name, place, rank)
        missed = [
            Missed(place=other, rank=its, reason=self._reason(name, other) + _luck(chances, other))
            for other, its in ranks.items()
            if rank is None or its < rank
        ]
        summary = _summary(how, answered=bool(ranks))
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
            return "The organiser settled your case in advance."
        if [name, place] in self.run.bans:
            return "The organiser ruled it out for you."
        if place in self.solution.get("closed", []) or not self._seats(self.newest, place):
            return "It does not run."
        if any(place not in _ranks(version, name) for version in self.versions):
            return "It was not on your list both before and after a late change, as this allocation required."
        if self.run.model == "two-sided" and any(
            name not in self._ranked_by(v, place) for v in self.versions
        ):
            return "Its supervisor’s ranking did not include you."
        return self._no_room(name, place) or self._needed(name, place) or self._had_room()

    def _no_room(self, name: str, place: str) -> str | None:
        seats = min(self._seats(version, place) for version in self.versions)
        if self._loads[place] >= seats:
            return self._full(name, place, seats)
        for version in self.versions:
            group, own = _group(version, place), _group(version, self.matching.get(name))
            if group not in (-1, own) and self._group_load(version, group) >= version.group_capacity[group]:
                return "Its supervisor could take no more people."
        return None

    def _full(self, name: str, place: str, seats: int) -> str:
        if not seats:
            return "It had no seats before a late change, and the allocation had to hold then too."
        taken = "Its one seat went to someone" if seats == 1 else f"Its {seats:,} seats went to people"
        if self._lowest_rank_at(place) > self._rank_between(name, place):
            return (
                f"It was full. It has room for {people(seats)}, and not everyone who wanted it could have it."
            )
        if self.run.model == "two-sided":
            return f"{taken} whom its supervisor ranked at least as high as you."
        return f"{taken} who ranked it at least as high as you did."

    def _rank_between(self, name: str, place: str) -> float:
        """The rank that counts for a seat: the place's of the person if it ranks, and else theirs of it."""
        if self.run.model == "two-sided":
            return self._ranked_by(self.newest, place).get(name, inf)
        return _ranks(self.newest, name).get(place, inf)

    def _lowest_rank_at(self, place: str) -> float:
        if place not in self._lowest:
            holders = self._laid_out.holders(self._laid_out.job_index[place])
            self._lowest[place] = max(self._rank_between(self._laid_out.agents[k], place) for k in holders)
        return self._lowest[place]

    def _ranked_by(self, version: solver.Instance, place: str) -> dict[str, int]:
        if (key := (id(version), place)) not in self._rankings:
            self._rankings[key] = lists.ranks_in(version.job_list(version.job_index[place]))
        return self._rankings[key]

    def _needed(self, name: str, place: str) -> str | None:
        """Whether leaving their own place would break a minimum."""
        if (own := self.matching.get(name)) is None:
            return None
        for version in self.versions:
            group = _group(version, own)
            if self._loads[own] <= version.minimum[version.job_index[own]]:
                return "It had room, but without you your place would have had too few people."
            if group not in (-1, _group(version, place)) and (
                self._group_load(version, group) <= version.group_minimum[group]
            ):
                return "It had room, but without you your supervisor would have had too few people."
        return None

    def _had_room(self) -> str:
        if len(self.versions) > 1:
            return "It had room, but the allocation had to suit the lists from before a late change too."
        return "It had room, but this allocation did not give it to you. The organiser can look into why."

    @cached_property
    def _loads(self) -> Counter[str]:
        return Counter(self.matching.values())

    @cached_property
    def _laid_out(self) -> Allocation:
        return Allocation(self.versions, self.matching)

    def _group_load(self, version: solver.Instance, group: int) -> int:
        return sum(self._loads[version.jobs[job]] for job in (version.group_of == group).nonzero()[0])

    @staticmethod
    def _seats(version: solver.Instance, place: str) -> int:
        return int(version.capacity[version.job_index[place]])


def _ranks(version: solver.Instance, person: str) -> dict[str, int]:
    agent = version.agent_index.get(person)
    return {} if agent is None else lists.ranks_in(version.agent_list(agent))


def _group(version: solver.Instance, place: str | None) -> int:
    return -1 if place is None else int(version.group_of[version.job_index[place]])


def _luck(chances: list[Chance] | None, place: str) -> str:
    possible = any(chance["place"] == place for chance in chances or ())
    return " Another draw could have given it to you." if possible else ""


def _summary(how: str, *, answered: bool) -> str:
    cause = "You did not get any of your choices" if answered else "No choices came from you"
    return {
        "chosen": "",
        "assigned": "The organiser gave you this place.",
        "leftover": f"{cause}, so you were given a seat that was free.",
        "unplaced": f"{cause}. Please ask the organiser what happens next.",
    }[how]
