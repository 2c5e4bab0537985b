"""Check a RobustPop result without trusting RobustPop. It needs Python 3.9 or later, and nothing else.

    python verify.py RESULT.json [VERSION.json ...]

RESULT.json is a result's JSON download, which holds everyone's lists. Give the versions, as JSON, to check
it against your own copy of the lists instead. It prints what it checked and what it did not. The exit
status is 0 if all that it checked holds, 1 if something does not, and 2 if a file cannot be read.

An allocation is *popular* if no *rival*, another allocation that keeps the rules, would win a vote against
it. Rivals are too many to try. A *certificate* is a list of numbers that caps the lead of all of them at
once; `best_lead` and `check_witness` say why. Wrong numbers can only spoil a proof, never fake one.
"""

from __future__ import annotations

import hashlib
import json
import math
import sys
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any, Optional

Json = Any
Place = Optional[str]  # noqa: UP045 - None is having no place.
Matching = dict[str, str]
Lottery = list[tuple[int, Matching]]  # Each allocation follows its number of tickets.
Finding = tuple[bool, str]  # Whether a claim was checked, and the claim.


class Refused(Exception):
    """A claim of the result does not hold."""


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise Refused(otherwise)


def whole(number: Json) -> int:
    require(type(number) is int, f"{number!r} is not a whole number")
    return int(number)


def named(names: list[str], numbers: list[Json]) -> dict[str, int]:
    require(len(names) == len(numbers), "the certificate has not one number for each name")
    return {name: whole(numbers[position]) for position, name in enumerate(names)}


def ranks(ranking: Json) -> dict[str, int]:
    """Each name's position in a `ranking`, where an inner list is a tie."""
    return {name: k for k, tie in enumerate(ranking) for name in (tie if isinstance(tie, list) else [tie])}


def prefers(new: float, old: float) -> int:
    """A voter's vote, +1, 0 or -1, for a change from the rank `old` to the rank `new`."""
    return (new < old) - (new > old)


class Version:
    """One version's lists and rules, with the places in `closed` not running."""

    def __init__(self, document: Json, closed: Iterable[str] = ()) -> None:
        self.model, self.groups = document["model"], document.get("groups") or {}
        self.weight, self.assigned = document.get("weights") or {}, document.get("assigned") or {}
        self.lists = lists = {person: ranks(ranking) for person, ranking in document["agents"].items()}
        self.group_of = {place: name for name, group in self.groups.items() for place in group["jobs"]}
        mentioned = [*(p for row in lists.values() for p in row), *self.group_of, *self.assigned.values()]
        places = document.get("jobs") or {place: {} for place in mentioned}
        self.may_close = {place for place, entry in places.items() if entry.get("may_close")}
        self.bounds = {p: (entry.get("minimum", 0), entry.get("capacity", 1)) for p, entry in places.items()}
        self.bounds.update(dict.fromkeys(self.may_close.intersection(closed), (0, 0)))
        self.group_bounds = {name: (g.get("minimum", 0), g["capacity"]) for name, g in self.groups.items()}
        self.ranking = {place: ranks(entry.get("ranking") or []) for place, entry in places.items()}
        for group in self.groups.values():
            self.ranking.update(dict.fromkeys(group["jobs"], ranks(group.get("ranking") or [])))
        # A person's options are the places that they can have, each with its rank, and having none.
        self.options: dict[str, dict[Place, float]] = {
            person: {**{p: rank for p, rank in row.items() if self.usable(person, p)}, None: math.inf}
            for person, row in lists.items()
        }
        self.options.update({person: {place: 0} for person, place in self.assigned.items()})

    def is_open(self, place: str) -> bool:
        return bool(self.bounds[place][1] and self.group_bounds.get(self.group_of.get(place), (0, 1))[1])

    def turned_down(self, person: str, place: str) -> bool:
        """Whether `person` listed `place`, which ranks people and left them off."""
        listed = place in self.lists.get(person, ())
        return listed and self.model == "two-sided" and person not in self.ranking[place]

    def usable(self, person: str, place: str) -> bool:
        return self.is_open(place) and not self.turned_down(person, place)

    def loads(self, matching: Matching) -> tuple[Counter[str], Counter[Any]]:
        """How many people `matching` gives each place, and each group."""
        return Counter(matching.values()), Counter(map(self.group_of.get, matching.values()))

    def check_loads(self, matching: Matching) -> None:
        require(set(matching.values()) <= set(self.bounds), "someone is given a place that does not exist")
        loads, totals = self.loads(matching)
        for bounds, load in ((self.bounds, loads), (self.group_bounds, totals)):
            for name, (least, most) in bounds.items():
                require(least <= load[name] <= most, f"{name!r} takes {least} to {most}, not {load[name]}")

    def check_rules(self, matching: Matching) -> None:
        for person in {*matching, *self.assigned}:
            place = matching.get(person)
            require(place in self.options.get(person, {}), f"{person!r} cannot be given {place!r}")
        self.check_loads(matching)

    def votes(self, lottery: Lottery, person: str, option: Place) -> int:
        """What giving `person` this `option` adds to a rival's lead, summed over the `lottery`'s tickets."""
        rank, lead = self.options[person], 0
        for tickets, matching in lottery:
            own = matching.get(person)
            lead += tickets * self.weight.get(person, 1) * prefers(rank[option], rank[own])
            if self.model == "indifferent-jobs":  # A seat votes for being filled.
                lead += tickets * ((own is None) - (option is None))
        return lead

    def lead(self, lottery: Lottery, rival: Matching, least_placed: int) -> int:
        """By how much `rival`, which must place `least_placed`, beats the `lottery`. Places do not rank."""
        self.check_rules(rival)
        require(len(rival) >= least_placed, "the rival places too few people to stand")
        return sum(self.votes(lottery, person, rival.get(person)) for person in self.options)

    def best_lead(self, lottery: Lottery, least_placed: int, names: Json, levels: Json) -> int:
        """A cap on `lead` for all rivals, from the `levels` of the places and groups in `names`.

        Add the level of each person's option to their votes, and let each take their best option. That
        overstates a rival's lead, once the levels are taken off again. The levels to take off add up, over
        places, groups and having no place, to the load times the step up from the level above; and each load
        is within its bounds.
        """
        root = whole(levels.get("root_level", names.get("top", 0)))
        group = named(names["groups"], levels["group_levels"])
        level: dict[Any, int] = {None: whole(levels.get("out_level", root))}
        level.update(named(names["jobs"], levels["job_levels"]))
        cap = sum(
            max(self.votes(lottery, person, option) + level[option] - root for option in options)
            for person, options in self.options.items()
        )
        steps = [(root - level[None], (0, len(self.options) - least_placed))]
        steps += [(root - group[name], bounds) for name, bounds in self.group_bounds.items()]
        for place, bounds in self.bounds.items():
            above = group[self.group_of[place]] if place in self.group_of else root
            steps.append((above - level[place], bounds if self.is_open(place) else (0, 0)))
        return cap + sum(max(step * least, step * most) for step, (least, most) in steps)

    def check_witness(self, matching: Matching, least_placed: int, names: Json, entry: Json) -> None:
        """Where places rank: the values in `entry`, beside `names`, prove `matching` popular.

        A seat is worth minus its holder's value. Each pair that a rival could make is worth at least its two
        votes, and each person or seat that it leaves alone at least that one vote. So the rival's lead is at
        most the sum of all values, which is 0. A price is charged only on a limit that `matching` reaches, so
        no rival, which must keep that limit, gains by it.
        """
        value, out = named(names["agents"], entry["agent_values"]), whole(entry.get("out_price", 0))
        price: dict[Any, int] = (
            named(names["groups"], entry["group_prices"]) if "group_prices" in entry else {}
        )
        loads, totals = self.loads(matching)
        require(out == 0 or (out > 0 and len(matching) == least_placed), "the price on size is not due")
        for name, (_, most) in self.group_bounds.items():
            due = price.get(name, 0) == 0 or (price[name] > 0 and totals[name] == most)
            require(due, f"the price on {name!r} is not due")
        # For each place and value of holder, only the holder that it likes least matters.
        empty = {place: out - price.get(self.group_of.get(place), 0) for place in self.bounds}
        seats = {p: {empty[p]: math.inf} if loads[p] < most else {} for p, (_, most) in self.bounds.items()}
        voters = [person for person in self.options if person not in self.assigned]
        for person in voters:
            own, worth = matching.get(person), value[person]
            require(
                worth == 0 if own is None else -1 <= worth <= 1 + empty[own], f"{person!r} has a bad value"
            )
            if own is not None:
                seats[own][worth] = max(seats[own].get(worth, 0), self.ranking[own][person])
        for person in voters:
            rank, own = self.options[person], matching.get(person)
            for place in (place for place in rank if place is not None and place != own):
                for holder_value, holder_rank in seats[place].items():
                    votes = prefers(rank[place], rank[own]) + prefers(
                        self.ranking[place][person], holder_rank
                    )
                    require(value[person] - holder_value >= votes, f"the certificate fails at {person!r}")

    def blocking_pairs(self, matching: Matching) -> Iterator[tuple[str, str]]:
        """Each person and place who would both rather have each other than what `matching` gives them."""
        loads, totals = self.loads(matching)
        worst: dict[str, int] = defaultdict(int)
        group_worst: dict[Any, int] = defaultdict(int)
        for person, held in matching.items():
            if person not in self.assigned:
                worst[held] = max(worst[held], self.ranking[held][person])
                group = self.group_of.get(held)
                group_worst[group] = max(group_worst[group], worst[held])
        for person, rank in self.options.items():
            own = matching.get(person)
            for place in (place for place in rank if place is not None and rank[place] < rank[own]):
                standing, group = self.ranking[place][person], self.group_of.get(place)
                if loads[place] == self.bounds[place][1]:
                    blocks = standing < worst[place]
                elif group is None or totals[group] < self.group_bounds[group][1]:
                    blocks = True
                else:
                    blocks = self.group_of.get(own) == group or standing < group_worst[group]
                if blocks:
                    yield person, place


class Result:
    """A download, and the versions that it is about. Each `check_` method yields findings, or refuses."""

    def __init__(self, download: Json, documents: list[Json]) -> None:
        self.claims, self.documents = download, documents
        self.answer = download if download["status"] == "found" else download["fallback"] or {}
        self.pins, self.bans = dict(download["pins"]), set(map(tuple, download["bans"]))
        self.place_most = download.get("place") == "most"
        require(
            len(documents) == len(download["version_names"]), "the number of versions is not the result's"
        )
        require(all(d["model"] == download["model"] for d in documents), "a version is in another model")
        # A part that the verdict does not call for would be read by people, and checked by nothing below.
        found = download["status"] == "found"
        drawn_by_lot = found and download["goal"] == "lottery"
        called_for = {
            "matching": found,
            "fallback": not found,
            "lottery": drawn_by_lot,
            "draws": drawn_by_lot,
        }
        called_for["leftovers"] = self.answer.get("matching") is not None
        for part, wanted in called_for.items():
            require(wanted or not download.get(part), f"`{part}` has no place in this result")

    def findings(self) -> Iterator[Finding]:
        status, lottery = self.claims["status"], self.claims.get("lottery")
        if status == "none":
            yield False, f"that no allocation is {self.claims['goal']}, and the reason given"
        if self.claims.get("extra_seats"):
            yield False, "that the extra seats would give a popular allocation"
        if status == "found" and self.claims["goal"] == "lottery":
            yield from self.check_lottery(lottery)
            yield from self.check_most(lottery["allocations"][0]["matching"])
            yield from self.check_draws(lottery)
            if self.answer["matching"] is not None:
                yield from self.check_allocation(self.answer["matching"])
        elif self.answer:
            yield from self.check_allocation(self.answer["matching"])
            yield from self.check_most(self.answer["matching"])
        yield False, "that it is the largest or best-ranked of its kind, or that ties were broken at random"
        yield False, "the sentences in the file, and that its lists, pins and bans are the ones people gave"

    def allows(self, person: str, place: Place) -> bool:
        return self.pins.get(person, place) == place and (person, place) not in self.bans

    def check_rules(self, versions: list[Version], matching: Matching, leftovers: Matching) -> None:
        for person in {*matching, *self.pins}:
            require(self.allows(person, matching.get(person)), f"a pin or ban on {person!r} is broken")
        for person, place in leftovers.items():
            known = any(person in version.options for version in versions)
            free = known and person not in matching and self.allows(person, place)
            require(free, f"{person!r} cannot be given the leftover seat in {place!r}")
        for version in versions:
            version.check_rules(matching)
            version.check_loads({**matching, **leftovers})
            for person, place in leftovers.items():
                require(not version.turned_down(person, place), f"{place!r} turned {person!r} down")
        if self.place_most and self.claims["goal"] != "stable":
            require(len(matching) == self.claims["most"], "an allocation does not place the most")

    def check_allocation(self, matching: Matching) -> Iterator[Finding]:
        versions, used = [Version(document) for document in self.documents], set(matching.values())
        empty = {place for version in versions for place in version.may_close - used}
        if empty:
            versions = [Version(document, empty) for document in self.documents]
        if self.claims["goal"] != "lottery":
            require(empty == set(self.claims.get("closed") or ()), "the list of closed places is wrong")
        leftovers = self.claims.get("leftovers") or {}
        self.check_rules(versions, matching, leftovers)
        require(self.answer["size"] == len(matching), f"the allocation places {len(matching)} people")
        require(len(self.answer["versions"]) == len(versions), "there is not one report for each version")
        for report in self.answer["versions"]:
            agrees = report["feasible"] and report["popular"] == (report["margin"] == 0)
            require(agrees, "a report contradicts itself")
        yield True, f"the allocation places {len(matching)}, and keeps every list, limit, rule, pin and ban"
        if leftovers:
            yield True, "the leftovers are free seats, given to people who had no place"
        if empty:
            yield False, "the choice of places to close: rivals are taken to run the same places"
        if versions[0].model == "two-sided":
            yield from self.check_stability(versions, matching)
        promised = self.claims["status"] == "found" and self.claims["goal"] == "popular"
        if promised or self.claims["certificate"]:
            yield from self.check_certificate(versions, matching)
        else:
            require(not self.claims.get("popular_against_all"), "it is called popular, with no certificate")
            yield from self.check_rivals(versions, matching)

    def check_stability(self, versions: list[Version], matching: Matching) -> Iterator[Finding]:
        found = [list(version.blocking_pairs(matching)) for version in versions]
        for number, pairs in enumerate(found):
            report, example = self.answer["versions"][number], f", such as {pairs[0]!r}" if pairs else ""
            agrees = (report["blocking_pairs"], report["stable"]) == (len(pairs), not pairs)
            promised = self.claims["goal"] == "stable"
            require(agrees and not (pairs and promised), f"there are {len(pairs)} blocking pairs{example}")
        yield True, "the number of blocking pairs" if any(found) else "it is stable in every version"

    def check_certificate(self, versions: list[Version], matching: Matching) -> Iterator[Finding]:
        certificate = self.claims["certificate"]
        require(certificate, "the allocation is called popular, but has no certificate")

        def prove(least_placed: int) -> None:
            for number, version in enumerate(versions):
                entry, report = certificate["versions"][number], self.answer["versions"][number]
                require(report["popular"] and report["margin"] == 0, "a report contradicts the certificate")
                if version.model == "two-sided":
                    version.check_witness(matching, least_placed, certificate, entry)
                else:
                    cap = version.best_lead([(1, matching)], least_placed, certificate, entry)
                    require(cap <= 0, f"the certificate does not prove it popular in version {number + 1}")

        as_many = self.place_most and certificate.get("place") == "most"
        prove(len(matching) * as_many)
        rivals = "that keeps the rules and places as many" if as_many else "that keeps the rules"
        yield True, f"it is popular in every version: no allocation {rivals} would win a vote"
        if as_many and self.claims.get("popular_against_all") is not None:
            yield False, "whether an allocation that places fewer would win a vote"

    def check_rivals(self, versions: list[Version], matching: Matching) -> Iterator[Finding]:
        if versions[0].model == "two-sided":
            yield False, "its margins, factors and rivals"
            return
        for number, version in enumerate(versions):
            report = self.answer["versions"][number]
            rival = matching if report["rival"] is None else report["rival"]
            lead = version.lead([(1, matching)], rival, len(matching) * self.place_most)
            require(lead == report["margin"], f"the rival in version {number + 1} wins by {lead}")
        worst = max(report["margin"] for report in self.answer["versions"])
        require(self.answer.get("worst_margin", worst) == worst, f"the worst margin is {worst}")
        yield True, "each rival shown keeps the rules, and wins by the margin stated"
        yield False, "that no rival wins by more; the factors; any lower bound on the margin"

    def check_lottery(self, lottery: Json) -> Iterator[Finding]:
        versions = [Version(document, self.claims.get("closed") or ()) for document in self.documents]
        shares = [(whole(entry["tickets"]), entry["matching"]) for entry in lottery["allocations"]]
        may_close = {place for version in versions for place in version.may_close}
        require(may_close.issuperset(self.claims.get("closed") or ()), "the list of closed places is wrong")
        total, counts = lottery["tickets"], [tickets for tickets, _ in shares]
        require(min(counts) > 0 and sum(counts) == total, "the tickets do not add up")
        for entry in lottery["allocations"]:
            self.check_rules(versions, entry["matching"], entry["leftovers"])
        yield True, f"the {total} tickets add up, and each allocation keeps every rule, pin and ban"
        least_placed, margins = len(shares[0][1]) * self.place_most, []
        for number, version in enumerate(versions):
            report, levels = lottery["versions"][number], lottery["certificate"]["versions"][number]
            lead = 0 if report["rival"] is None else version.lead(shares, report["rival"], least_placed)
            cap = version.best_lead(shares, least_placed, lottery["certificate"], levels)
            require(cap <= lead == Fraction(report["margin"]) * total, "the lottery's margin is not proved")
            margins.append(Fraction(lead, total))
        worst = max(margins)
        stated = Fraction(lottery["worst_margin"]), lottery["popular"]
        require(stated == (worst, worst == 0), f"the lottery's worst margin is {worst}")
        yield True, f"the lottery's margin, the most by which any allocation wins on average, is {worst}"
        if worst:
            yield False, "that no lottery has a smaller margin"
        if self.claims.get("closed"):
            yield False, "the choice of places to close: rivals are taken to run the same places"

    def check_draws(self, lottery: Json) -> Iterator[Finding]:
        shown = lottery.get("draw")
        for draw in [*filter(None, [shown]), *self.claims.get("draws", [])]:
            ticket = int(hashlib.sha256(draw["seed"].encode()).hexdigest(), 16) % lottery["tickets"]
            owner, end = 0, lottery["allocations"][0]["tickets"]
            while end <= ticket:
                owner += 1
                end += lottery["allocations"][owner]["tickets"]
            outcome = f"the seed {draw['seed']!r} draws ticket {ticket}, which is allocation {owner}'s"
            require((draw["ticket"], draw["allocation"]) == (ticket, owner), outcome)
            yield True, outcome
        if shown or self.answer["matching"] is not None:
            drawn = lottery["allocations"][shown["allocation"]]
            given = self.answer["matching"], self.claims.get("leftovers") or {}
            require(given == (drawn["matching"], drawn["leftovers"]), "the allocation is not the one drawn")
            yield False, "that the seed was chosen fairly, and that no other draw was made"

    def check_most(self, matching: Matching) -> Iterator[Finding]:
        """Place more people than `matching` does, along chains of moves, for as long as that is possible."""
        if (most := self.claims.get("most")) is None:
            return
        versions = [Version(document) for document in self.documents]
        reachable = len(matching) + count_paths(self.moves(versions, matching))
        # `moves` ignores the minimum of a place that may close, and all groupings but the first.
        exact = all(not v.may_close and v.group_of == versions[0].group_of for v in versions)
        require(most == reachable if exact else len(matching) <= most <= reachable, "`most` is wrong")
        yield exact or len(matching) == reachable, f"the most who can be placed is {most}"

    def moves(self, versions: list[Version], matching: Matching) -> dict[Any, Counter[Any]]:
        """The network of changes to `matching` that all the `versions` allow: `room[u][v]` may go u to v."""
        first = versions[0]
        room: dict[Any, Counter[Any]] = defaultdict(Counter)
        loads, totals = first.loads(matching)
        for person, options in first.options.items():
            own = matching.get(person)
            room["start" if own is None else ("place", own)]["person", person] = 1
            for place in options.keys() - {own, None}:
                if self.allows(person, place) and all(place in v.options.get(person, ()) for v in versions):
                    room["person", person]["place", place] = 1
        for place in first.bounds:
            above = ("group", first.group_of[place]) if place in first.group_of else "end"
            room["place", place][above] = min(v.bounds.get(place, (0, 0))[1] for v in versions) - loads[place]
            least = max(0 if place in v.may_close else v.bounds.get(place, (0, 0))[0] for v in versions)
            room[above]["place", place] = loads[place] - least
        alike = [version for version in versions if version.group_of == first.group_of]
        for name in set(first.group_of.values()):
            room["group", name]["end"] = min(v.group_bounds[name][1] for v in alike) - totals[name]
        return room


def count_paths(room: dict[Any, Counter[Any]]) -> int:
    """How many units can go from "start" to "end" in the network `room`, by augmenting paths."""
    count, before = 0, -1
    while count > before:
        before, came_from = count, dict[Any, Any](start=None)
        for person in list(+room["start"]):
            stack, came_from[person] = [person], "start"
            while stack and "end" not in came_from:
                node = stack.pop()
                for other in +room[node]:
                    if other not in came_from:
                        came_from[other] = node
                        stack.append(other)
            if "end" in came_from:
                count, node = count + 1, "end"
                while node != "start":
                    previous = came_from.pop(node)
                    room[previous][node] -= 1
                    room[node][previous] += 1
                    node = previous
    return count


def read(path: str) -> Json:
    """The JSON in the file at `path`. A repeated key is refused, since readers disagree on which counts."""

    def unrepeated(pairs: list[tuple[str, Json]]) -> Json:
        if len(entries := dict(pairs)) < len(pairs):
            raise ValueError("a key is repeated")
        return entries

    with open(path, encoding="utf-8-sig") as file:
        return json.load(file, object_pairs_hook=unrepeated, parse_constant=int)


def main(paths: list[str]) -> int:
    """Check the result and any versions at these `paths`, print the findings, and return the exit status."""
    files = []
    for path in paths:
        try:
            files.append(read(path))
        except (OSError, ValueError, RecursionError) as error:
            print(f"{path} cannot be read as JSON: {error}", file=sys.stderr)
            return 2
    if not files or not isinstance(files[0], dict) or "version_names" not in files[0]:
        print("Give a result's JSON download, or what `solve --output RESULT.json` saves.", file=sys.stderr)
        return 2
    if not (documents := files[1:] or files[0].get("instances")):
        print("This download holds no lists. Give each version's JSON after it, in order.", file=sys.stderr)
        return 2
    try:
        findings = dict.fromkeys(Result(files[0], documents).findings())
    except Refused as error:
        print(f"REFUSED: {error}.")
        return 1
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError) as error:
        print(f"REFUSED: a part of the file is missing or malformed: {error!r}.")
        return 1
    for heading, wanted in (("Checked, and true:", True), ("Not checked:", False)):
        claims = [claim for checked, claim in findings if checked == wanted]
        print(heading, *(claims or ["nothing: the result holds no allocation"]), sep="\n  - ")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
