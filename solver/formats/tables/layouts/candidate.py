"""A proposed reading with its evidence, and what all layouts ask of headings and values."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from solver.formats.cells import fold, fold_all, number
from solver.formats.names import Names
from solver.formats.tables import words
from solver.formats.tables.identity import Identity
from solver.formats.tables.scales import is_rating
from solver.formats.tables.table import Table

_BRACKETED = re.compile(r"(.*?)\s*[\[［【](.+)[\]］】]")

# What a proposal is worth before it is tried. Two within CLOSE of each other make a question.
PLAIN = 5.0
"""The headings say in so many words that these are the choices."""
LIKELY = 3.0
"""Headings and values fit the layout."""
POSSIBLE = 2.0
"""Only the values do."""
LAST_RESORT = 0.5
CLOSE = 0.5


@dataclass(frozen=True)
class Survey:
    """What a layout has to go by: the columns that are `free` to hold choices, and the `known` places.

    `unnamed` is one more free column, which is thought to hold the people although no heading says so.
    """

    table: Table
    free: list[int]
    identity: Identity
    known: Names
    unnamed: int | None = None


@dataclass
class Candidate:
    """Columns that may hold the lists. For a long table they are the place's and the rank's.

    Attributes:
        score: The sum of the points that its `evidence` is worth.
        question: What the headings ask.
        items: The places that the headings name, or that a sample of the cells does.
        person: The people's column, if the layout itself shows it.
        fallbacks: Further blocks of choices, from other branches of one form.
        variant: Whether it is a likelier candidate with a doubtful column more or less.
        tiers: Whether each cell is expected to hold several places.
        levels: Each column's rank, where several columns share one.
        paired: Whether every second column holds the rank or score of the place before it.
        across: Whether a grid's lists run down its columns.
    """

    layout: str
    columns: list[int]
    score: float
    question: str = ""
    items: list[str] = field(default_factory=list)
    person: list[int] = field(default_factory=list)
    fallbacks: list[list[int]] = field(default_factory=list)
    evidence: list[str] = field(default_factory=list)
    variant: bool = False
    tiers: bool = False
    levels: list[int] = field(default_factory=list)
    paired: bool = False
    across: bool = False

    @property
    def all_columns(self) -> list[int]:
        """Its columns, and those of its fallbacks."""
        return [column for block in (self.columns, *self.fallbacks) for column in block]

    def weigh(self, points: float, reason: str, holds: object = True) -> "Candidate":
        """Add `points` for a `reason`, if that `holds`. Returns the candidate."""
        if holds:
            self.score += points
            self.evidence.append(reason)
        return self


def split_heading(heading: str) -> tuple[str, str]:
    """A `heading` such as `Rank these [Robot]` as its question and its item."""
    found = _BRACKETED.fullmatch(heading) if heading.endswith(("]", "］", "】")) else None
    return (found[1], found[2].strip()) if found else ("", heading)


def position_of(heading: str) -> tuple[int, str, bool] | None:
    """The place of `heading` in a row of choices, its other words, and whether it plainly names a choice."""
    question, item = split_heading(heading)
    if not question and " - " in heading and (tail := words.ordinal(heading.rpartition(" - ")[2])):
        question, _, item = (
            heading.rpartition(" - ") if tail[2] or words.CHOICE.search(tail[1]) else ("", "", item)
        )
    if (found := words.ordinal(item)) is None or words.COMMENT.search(words.plain(item)):
        return None
    rank, stem, spelled = found
    numbered_job = any(
        words.JOB.fullmatch(word) for word in re.findall(rf"(\w+) (?:# )?0*{rank}\b", words.plain(item))
    )
    plainly = bool(words.CHOICE.search(stem)) or (spelled and (not stem or bool(words.JOB.search(stem))))
    return rank, f"{words.plain(question)} {stem}".strip(), plainly and (spelled or not numbered_job)


def domain(table: Table, columns: list[int]) -> set[str]:
    """The distinct values in these `columns` of `table`, folded."""
    return {key for column in columns for key in fold_all(list(set(table.values(column))))}


def parts_of(value: str) -> list[str]:
    """The names that the cell `value` may hold, folded."""
    return [fold(part) for part in re.split(r"[;,|\n]", value) if part.strip()]


def holds_ratings(table: Table, columns: list[int]) -> bool:
    """Whether these `columns` of `table` hold ranks, scores or answers on a known scale."""
    return all(table.mostly(column, is_rating) for column in columns if table.values(column))


def numbers_by_row(
    table: Table, columns: list[int], parse: Callable[[str], float | None] = number
) -> list[list[float | None]]:
    """The numbers that `parse` finds in these `columns` of `table`, for some rows of its sample."""
    rows = [cells for _, cells in table.sample[: max(30, 20_000 // max(len(columns), 1))]]
    value = {text: parse(text) for text in {cells[column] for cells in rows for column in columns}}
    return [[value[cells[column]] for column in columns] for cells in rows]
