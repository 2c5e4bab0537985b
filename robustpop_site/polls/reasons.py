"""Why someone did not get a place that they listed, in words that name nobody else.

Each reason is a fact that can be read off the seats that were given and the run's rules. None claims that
another allocation was impossible, which only a search for that person and place could prove.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from math import inf

import solver
from robustpop_site.polls import lists
from robustpop_site.runs.models import Run
from solver.wording import people

SETTLED = "The organiser settled your case in advance."
HAD_ROOM = "It had room, but this allocation did not give it to you. The organiser can look into why."


class Reasons:
    """For one set of seats: an allocation, a time slot, or rounds that share theirs.

    `given` has a person and a place for each seat, and `closed` the places that do not run. The seats hold in
    all the `versions`, and people know their lists from the `newest`.
    """

    def __init__(
        self,
        run: Run,
        versions: Sequence[solver.Instance],
        newest: solver.Instance,
        given: Iterable[tuple[str, str]],
        closed: Collection[str],
    ) -> None:
        self.run, self.versions, self.newest, self.closed = run, versions, newest, closed
        holders = defaultdict(list)
        for person, place in given:
            holders[place].append(person)
        self._holders = dict(holders)
        self._lowest: dict[str, float] = {}
        self._rankings: dict[tuple[int, str], dict[str, int]] = {}

    def by_rule(self, name: str, place: str) -> str | None:
        """Why `name` could not have `place`, whoever else wanted it."""
        if [name, place] in self.run.bans:
            return "The organiser ruled it out for you."
        if place in self.closed or not seats_of(self.newest, place):
            return "It does not run."
        if any(place not in ranks_of(version, name) for version in self.versions):
            return "It was not on your list both before and after a late change, as this allocation required."
        if self.run.model == "two-sided" and any(
            name not in self._ranked_by(v, place) for v in self.versions
        ):
            return "Its supervisor’s ranking did not include you."
        return None

    def by_seats(self, name: str, place: str, own: str | None) -> str | None:
        """Why `name` could not simply have left their `own` place for `place`."""
        return self._no_room(name, place, own) or self._needed(place, own)

    def _no_room(self, name: str, place: str, own: str | None) -> str | None:
        seats = min(seats_of(version, place) for version in self.versions)
        if self._load(place) >= seats:
            return self._full(name, place, seats)
        for version in self.versions:
            group = _group(version, place)
            if group not in (-1, _group(version, own)) and (
                self._group_load(version, group) >= version.group_capacity[group]
            ):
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
        return ranks_of(self.newest, name).get(place, inf)

    def _lowest_rank_at(self, place: str) -> float:
        if place not in self._lowest:
            self._lowest[place] = max(self._rank_between(holder, place) for holder in self._holders[place])
        return self._lowest[place]

    def _ranked_by(self, version: solver.Instance, place: str) -> dict[str, int]:
        if (key := (id(version), place)) not in self._rankings:
            self._rankings[key] = lists.ranks_in(version.job_list(version.job_index[place]))
        return self._rankings[key]

    def _needed(self, place: str, own: str | None) -> str | None:
        """Whether leaving their `own` place would break a minimum."""
        if own is None:
            return None
        for version in self.versions:
            group = _group(version, own)
            if self._load(own) <= version.minimum[version.job_index[own]]:
                return "It had room, but without you your place would have had too few people."
            if group not in (-1, _group(version, place)) and (
                self._group_load(version, group) <= version.group_minimum[group]
            ):
                return "It had room, but without you your supervisor would have had too few people."
        return None

    def _load(self, place: str) -> int:
        return len(self._holders.get(place, ()))

    def _group_load(self, version: solver.Instance, group: int) -> int:
        return sum(self._load(version.jobs[job]) for job in (version.group_of == group).nonzero()[0])


def ranks_of(version: solver.Instance, person: str) -> dict[str, int]:
    agent = version.agent_index.get(person)
    return {} if agent is None else lists.ranks_in(version.agent_list(agent))


def seats_of(version: solver.Instance, place: str) -> int:
    return int(version.capacity[version.job_index[place]])


def _group(version: solver.Instance, place: str | None) -> int:
    return -1 if place is None else int(version.group_of[version.job_index[place]])
