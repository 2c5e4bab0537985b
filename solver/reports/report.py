"""What every result file is made from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import cached_property
from typing import Any

from solver.model.instance import Instance
from solver.reports.allocation import Allocation, shown_answer
from solver.reports.wording import MODEL_TEXT, PREFERENCE_TEXT, Verdict, verdict


@dataclass(frozen=True)
class Extras:
    """The user's own columns, such as a student number: their headings, and each person's cells."""

    columns: Sequence[str] = ()
    rows: Mapping[str, Sequence[str]] = field(default_factory=dict)

    def cells(self, person: str) -> list[str]:
        cells = list(self.rows.get(person, ())[: len(self.columns)])
        return cells + [""] * (len(self.columns) - len(cells))


@dataclass(frozen=True, kw_only=True)
class Report:
    """`solution` is `Solution.to_dict()` for `versions`, which `names` names in order."""

    title: str
    names: Sequence[str]
    versions: Sequence[Instance]
    solution: Mapping[str, Any]
    date: datetime = field(default_factory=lambda: datetime.now(UTC))
    extras: Extras = field(default_factory=Extras)
    pins: Sequence[tuple[str, str | None]] = ()
    bans: Sequence[tuple[str, str]] = ()

    @cached_property
    def answer(self) -> Mapping[str, Any] | None:
        return shown_answer(self.solution)

    @cached_property
    def allocation(self) -> Allocation:
        return Allocation(self.versions, self.answer["matching"] if self.answer else {})

    @cached_property
    def verdict(self) -> Verdict:
        return verdict(self.solution, len(self.versions))

    def facts(self) -> list[tuple[str, str]]:
        """How the result came about, as labelled lines: enough to make it again."""
        solution, choice = self.solution, self.solution.get("choice")
        facts = [
            ("Instance", self.title),
            *((f"Version {number}", name) for number, name in enumerate(self.names, 1)),
            ("Date", self.date.astimezone(UTC).strftime("%Y-%m-%d %H:%M UTC")),
            ("Model", f"{solution['model']}: {MODEL_TEXT[solution['model']]}"),
            ("Goal", solution["goal"]),
            ("Method", solution["method"]["text"]),
        ]
        if fallback := solution.get("fallback"):
            facts.append(("Fallback method", fallback["method"]["text"]))
        if self.answer:
            placed = f"{self.allocation.placed:,} of {len(self.allocation.agents):,}"
            placed += ", proved largest" if self.answer.get("largest") else ", not proved largest"
            facts.append(("Placed", placed))
        if solution["status"] == "found" and choice and choice["prefer"] != "any":
            exact = "proved best" if choice["exact"] else "not proved best"
            facts.append(("Chosen by", f"{PREFERENCE_TEXT[choice['prefer']]}, {exact}"))
        if stability := solution.get("stability"):
            bound = "within" if stability["within_bound"] else "above"
            facts.append(
                ("Factor", f"{stability['factor']}, {bound} the longest tie of {stability['longest_tie']}")
            )
        if solution.get("time_limited"):
            facts.append(("Time limit", "reached, so another run may give another answer"))
        facts += [
            ("Pin", f"{person}: {'no place' if place is None else place}") for person, place in self.pins
        ]
        facts += [("Ban", f"{person}: {place}") for person, place in self.bans]
        return [
            *facts,
            ("Seed", str(solution["seed"])),
            ("Solver", f"RobustPop {solution['solver_version']}"),
        ]
