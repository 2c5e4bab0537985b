"""A result with people's names taken out.

Names become numbers drawn by lot, and every list is put in the order of those numbers, because the order
of an alphabetical file would give the names away. What is left is a whole instance and a whole solution,
so nothing that is computed from them (a search, a sort, an error, a file) can hold a real name.

The seed goes too. With the real names it gives the order in which ties were settled, and so who is who.
"""

from collections.abc import Iterable, Mapping, Sequence
from operator import itemgetter
from typing import TypeVar, cast

from robustpop_site.sharing.aliases import Aliases
from solver import (
    CertificateDocument,
    FallbackDocument,
    Instance,
    LotteryDocument,
    ReasonDocument,
    ReportDocument,
    ResultDocument,
    reason_text,
)
from solver.rounds import TimetableDocument

Job = TypeVar("Job", bound=str | None)
Document = Mapping[str, object]

# The keys that hold no name. Only what is named in this file passes, so a key that the solver gains later
# stays hidden until it is added.
PLAIN_IN_SOLUTION = (
    *("status", "goal", "model", "solver_version", "size", "largest", "time_limited"),
    *("method", "choice", "stability", "place", "most", "closed_proved", "popular_against_all"),
)
PLAIN_IN_FALLBACK = ("size", "worst_margin", "lower_bound", "largest", "method", "stalled")
PLAIN_IN_REPORT = ("feasible", "popular", "margin", "factor", "stable", "blocking_pairs")
PLAIN_IN_REASON = ("kind", "goal", "seats", "versions", "place", "placed", "leftovers", "available")
PLAIN_IN_LOTTERY = ("tickets", "worst_margin", "popular", "lower_bound", "popular_exists")
PLAIN_IN_TIMETABLE = (
    "status",
    "slots",
    "fewest_moves",
    "placed",
    "most",
    "most_proved",
    "place",
    "time_limited",
)
PLAIN_IN_CERTIFICATE = ("kind", "top", "place")
PLAIN_IN_LEVELS = ("root_level", "out_level", "out_price")
# Each list of numbers in a certificate, and the list of names that it runs beside.
SIDE_OF_NUMBERS = {
    "agent_values": "agents",
    "job_levels": "jobs",
    "group_levels": "groups",
    "group_prices": "groups",
}


def _plain(document: Document, keys: Iterable[str]) -> dict[str, object]:
    return {key: document[key] for key in keys if key in document}


class Mask:
    """`lot` is the secret that the numbers are drawn from. `secret_places` are hidden; None means all."""

    def __init__(
        self, versions: Sequence[Instance], *, lot: bytes, secret_places: Iterable[str] | None
    ) -> None:
        secret = set(secret_places or ())
        self.agents = Aliases((version.agents for version in versions), "Person", lot + b"a")
        self.groups = Aliases((version.groups for version in versions), "Group", lot + b"g")
        self.jobs = Aliases(
            (version.jobs for version in versions),
            "Hidden place",
            lot + b"j",
            lambda name: secret_places is None or name in secret,
        )

    def instance(self, version: Instance) -> Instance:
        return version.rearranged(agents=self.agents.alias, jobs=self.jobs.alias, groups=self.groups.alias)

    def pairs(self, pairs: Iterable[tuple[str, Job]]) -> list[tuple[str, Job]]:
        """(person, place) pairs; the place may be None."""
        return [(agent, cast(Job, self._place(job))) for agent, job in self.agents.keyed(pairs)]

    def solution(self, solution: ResultDocument, version_names: Sequence[str]) -> ResultDocument:
        fallback, reason, certificate = solution["fallback"], solution["reason"], solution["certificate"]
        masked = {
            **_plain(solution, PLAIN_IN_SOLUTION),
            **self._answer(solution),
            "seed": None,
            "fallback": fallback and {**_plain(fallback, PLAIN_IN_FALLBACK), **self._answer(fallback)},
            "reason": reason and self._reason(reason, version_names),
            "certificate": certificate and self._certificate(certificate),
        }
        if "closed" in solution:
            masked["closed"] = solution["closed"] and self.jobs.of(solution["closed"])
        if "leftovers" in solution:
            masked["leftovers"] = self._matching(solution["leftovers"])
        if "extra_seats" in solution:
            extra = solution["extra_seats"]
            masked["extra_seats"] = extra and {
                **_plain(extra, ("seats", "fewest")),
                "jobs": self.jobs.keyed((str(name), seats) for name, seats in extra["jobs"]),
                "groups": self.groups.keyed((str(name), seats) for name, seats in extra["groups"]),
            }
        if "lottery" in solution:
            masked["lottery"] = solution["lottery"] and self._lottery(solution["lottery"])
        return cast(ResultDocument, masked)

    def timetable(self, timetable: TimetableDocument) -> TimetableDocument:
        """The rounds are numbered too, since a time slot's name is anybody's text."""
        word = "Time slot" if timetable["slots"] else "Round"
        names = [f"{word} {number}" for number in range(1, len(timetable["names"]) + 1)]
        moves = [
            {
                "round": move["round"],
                "person": person,
                "place": self._place(move["place"]),
                "instead_of": self._place(move["instead_of"]),
            }
            for person, move in self.agents.keyed((move["person"], move) for move in timetable["moves"])
        ]
        unmet = [
            {**_plain(x, ("side", "rule", "by", "round")), "name": name}
            for side in ("jobs", "groups")
            for name, x in getattr(self, side).keyed(
                (x["name"], x) for x in timetable["unmet"] if x["side"] == side
            )
        ]
        places = self.agents.keyed(timetable["places"].items())
        masked = {
            **_plain(timetable, PLAIN_IN_TIMETABLE),
            "names": names,
            "places": {person: [*map(self._place, held)] for person, held in places},
            "rounds": [self.solution(x, [name]) for x, name in zip(timetable["rounds"], names, strict=False)],
            "wanted": dict(self.agents.keyed(timetable["wanted"].items())),
            "absent": dict(self.agents.keyed(timetable["absent"].items())),
            "weights": [dict(self.agents.keyed(weights.items())) for weights in timetable["weights"]],
            "pinned": dict(self.agents.keyed(timetable["pinned"].items())),
            "moves": sorted(moves, key=itemgetter("round")),
            "closed": self.jobs.of(timetable["closed"]),
            "unmet": unmet,
        }
        return cast(TimetableDocument, masked)

    def _place(self, job: str | None) -> str | None:
        return None if job is None else self.jobs[job]

    def _matching(self, matching: Mapping[str, str] | None) -> dict[str, str] | None:
        return None if matching is None else dict(self.pairs(matching.items()))

    def _answer(self, answer: ResultDocument | FallbackDocument) -> Document:
        reports = answer["versions"]
        return {
            "matching": self._matching(answer["matching"]),
            "versions": reports and [self._report(report) for report in reports],
        }

    def _report(self, report: ReportDocument) -> Document:
        return {**_plain(report, PLAIN_IN_REPORT), "rival": self._matching(report["rival"]), "problems": []}

    def _reason(self, reason: ReasonDocument, version_names: Sequence[str]) -> Document:
        options = cast(list[tuple[str, list[str]]], reason["options"])
        # A long reason has options for only the first people in the file, which would mark them out.
        if len(options) != len(reason["agents"]):
            options = []
        masked = {
            **_plain(reason, PLAIN_IN_REASON),
            "agents": self.agents.of(reason["agents"]),
            "jobs": self.jobs.of(reason["jobs"]),
            "groups": self.groups.of(reason["groups"]),
            "options": [[agent, self.jobs.of(jobs)] for agent, jobs in self.agents.keyed(options)],
            "pins": self.pairs(cast(list[tuple[str, str | None]], reason["pins"])),
            "bans": self.pairs(cast(list[tuple[str, str]], reason["bans"])),
        }
        if "closed" in reason:
            masked["closed"] = self.jobs.of(reason["closed"])
        if "changes" in reason:
            renamed = [(getattr(self, x["side"])[x["name"]], x) for x in reason["changes"]]
            masked["changes"] = [{**x, "name": name} for name, x in sorted(renamed, key=lambda pair: pair[0])]
        return {"text": reason_text(cast(ReasonDocument, masked), version_names), **masked}

    def _lottery(self, lottery: LotteryDocument) -> Document:
        return {
            **_plain(lottery, PLAIN_IN_LOTTERY),
            "allocations": [
                {
                    "tickets": allocation["tickets"],
                    "matching": self._matching(allocation["matching"]),
                    "leftovers": self._matching(allocation["leftovers"]),
                }
                for allocation in lottery["allocations"]
            ],
            "versions": [
                {"margin": version["margin"], "rival": self._matching(version["rival"])}
                for version in lottery["versions"]
            ],
            "certificate": self._certificate(cast(CertificateDocument, lottery["certificate"])),
            # The ticket is a hash of the seed, against which guesses could be tried.
            "draw": lottery["draw"]
            and {"seed": None, "ticket": None, "allocation": lottery["draw"]["allocation"]},
        }

    def _certificate(self, certificate: CertificateDocument) -> Document:
        names = cast(dict[str, list[str]], _plain(certificate, ("agents", "jobs", "groups")))

        def version(numbers: Document) -> Document:
            return _plain(numbers, PLAIN_IN_LEVELS) | {
                key: getattr(self, side).reordered(names[side], numbers[key])
                for key, side in SIDE_OF_NUMBERS.items()
                if key in numbers
            }

        return {
            **_plain(certificate, PLAIN_IN_CERTIFICATE),
            **{side: getattr(self, side).of(listed) for side, listed in names.items()},
            "versions": [version(numbers) for numbers in certificate["versions"]],
        }
