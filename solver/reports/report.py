"""What every result file is made from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import cached_property

from solver.checking.result_form import AnswerDocument, ResultDocument
from solver.model.instance import Instance
from solver.reports.allocation import Allocation, shown_answer
from solver.reports.lesser_claims import claims
from solver.reports.notes import ON_THE_PAGE, OptionWords, extra_seats_text
from solver.reports.wording import MODEL_TEXT, Verdict, verdict
from solver.wording import counted, joined

CLOSED_NAMED = 40


@dataclass(frozen=True)
class Extras:
    """The user's own columns, such as a student number: their headings, and each person's cells."""

    columns: Sequence[str] = ()
    rows: Mapping[str, Sequence[str]] = field(default_factory=dict)

    def cells(self, person: str) -> list[str]:
        """The cells of `person`, one for each column."""
        cells = list(self.rows.get(person, ())[: len(self.columns)])
        return cells + [""] * (len(self.columns) - len(cells))


@dataclass(frozen=True)
class DrawRecord:
    """One draw from a lottery. `by` is empty where nobody is known, or nobody may be named."""

    by: str
    at: datetime
    seed: int | str


def time_text(moment: datetime) -> str:
    """The `moment` to the minute, in UTC."""
    return moment.astimezone(UTC).strftime("%Y-%m-%d %H:%M UTC")


@dataclass(frozen=True, kw_only=True)
class Report:
    """`solution` is `Solution.to_dict()` for `versions`, which `names` names in order.

    For a lottery, `draws` lists every draw, oldest first, and `solution` holds the allocation of the last
    or, before any, a `matching` of None. `other_draw_count` counts the draws made in other runs of these
    lists. `words` is how the reader asks for an option.
    """

    title: str
    names: Sequence[str]
    versions: Sequence[Instance]
    solution: ResultDocument
    date: datetime = field(default_factory=lambda: datetime.now(UTC))
    extras: Extras = field(default_factory=Extras)
    pins: Sequence[tuple[str, str | None]] = ()
    bans: Sequence[tuple[str, str]] = ()
    draws: Sequence[DrawRecord] = ()
    words: OptionWords = ON_THE_PAGE
    other_draw_count: int = 0

    @cached_property
    def answer(self) -> AnswerDocument | None:
        """The allocation to show with its checks, if there is one."""
        return shown_answer(self.solution)

    @cached_property
    def allocation(self) -> Allocation:
        """The answer laid over the versions. With no answer it places nobody."""
        if self.answer is None:
            return Allocation(self.versions, {})
        return Allocation(self.versions, self.answer["matching"], self.solution.get("leftovers"))

    @cached_property
    def verdict(self) -> Verdict:
        """The solution in sentences."""
        return verdict(self.solution, self.versions, words=self.words)

    @cached_property
    def every_draw(self) -> Sequence[DrawRecord]:
        """The `draws`, or else the one that `solve` itself made for its seed, unless that is withheld."""
        lottery = self.solution.get("lottery")
        if self.draws or not lottery or self.answer is None or lottery["draw"]["seed"] is None:
            return self.draws
        return [DrawRecord("", self.date, lottery["draw"]["seed"])]

    def remarks(self) -> list[tuple[str, str]]:
        """What follows the verdict's headline and detail, as labelled paragraphs, with the names put in."""
        remarks = []
        for note in self.verdict.notes:
            text = note["text"]
            if note["kind"] == "extra_seats":
                text += f" {extra_seats_text(self.solution)}"
            elif note["kind"] == "closed" and self.solution["closed"]:
                text += f" Not running: {joined(self.solution['closed'], CLOSED_NAMED)}."
            remarks.append(("Note", text))
        if self.other_draw_count:
            others = counted(self.other_draw_count, "more draw was", "more draws were")
            remarks.append(("Note", f"{others} made in other runs of this instance."))
        if reason := self.solution.get("reason"):
            remarks.append(("Reason", reason["text"]))
        return remarks

    def facts(self) -> list[tuple[str, str]]:
        """How the result came about, as labelled lines: enough to make it again."""
        solution = self.solution
        facts = [
            ("Instance", self.title),
            *((f"Version {number}", name) for number, name in enumerate(self.names, 1)),
            ("Date", time_text(self.date)),
            ("Model", f"{MODEL_TEXT[solution['model']]} ({solution['model']})"),
            ("Goal", solution["goal"] + ", placing as many as possible" * (solution.get("place") == "most")),
            ("Method", solution["method"]["text"]),
        ]
        if fallback := solution.get("fallback"):
            facts.append(("Fallback method", fallback["method"]["text"]))
        if self.answer:
            facts.append(("Placed", f"{self.allocation.placed:,} of {len(self.allocation.agents):,}"))
        seed_label = "The run’s seed" if self.every_draw else "Seed"  # Each draw has one of its own.
        return [
            *facts,
            *((claim["label"], claim["text"]) for claim in claims(solution)),
            *(("Pin", f"{person}: {'no place' if place is None else place}") for person, place in self.pins),
            *(("Ban", f"{person}: {place}") for person, place in self.bans),
            (seed_label, "hidden" if solution["seed"] is None else str(solution["seed"])),
            ("Solver", f"RobustPop {solution['solver_version']}"),
        ]
