"""What a caller hands to the reader: files, limits, and answers to its questions."""

import os
import re
from dataclasses import dataclass, replace
from pathlib import Path

from solver.errors import InputError, Problem

MEGABYTE = 1_000_000
EVERY_DAY = "all"
"""As the option `day`: every place, where each runs on one day only."""


class TooMuch(InputError):
    """Input past a limit, with at least this many pairs and names."""

    def __init__(self, problem: Problem, pairs: int = 0, names: int = 0) -> None:
        super().__init__(problem)
        self.pairs, self.names = pairs, names


@dataclass(frozen=True)
class Limits:
    """How much the reader takes on. Past a limit it refuses before doing the work."""

    size: int = 1000 * MEGABYTE
    pairs: int = 50_000_000
    names: int = 5_000_000

    @property
    def cells(self) -> int:
        """A table holds more than its pairs: names, dates, blanks."""
        return max(5 * self.pairs, 100_000)

    def check_size(self, size: int, place: str) -> None:
        """Raise `InputError` if `size` bytes are too many for the file `place`."""
        if size > self.size:
            message = f"the file is larger than the limit of {self.size / MEGABYTE:,g} MB"
            raise InputError(Problem(message, place))

    def check_count(self, place: str, line: int | None = None, *, pairs: int = 0, names: int = 0) -> None:
        """Raise `TooMuch`, at `line` of the file `place`, if there are too many `pairs` or `names`."""
        if pairs > self.pairs:
            message = f"more than the limit of {self.pairs:,} listed pairs"
            raise TooMuch(Problem(message, place, line), pairs, names)
        if names > self.names:
            message = f"more than the limit of {self.names:,} people or places"
            raise TooMuch(Problem(message, place, line), pairs, names)


@dataclass(frozen=True)
class Source:
    """The bytes of a file or of pasted text. The name appears in messages and hints at the format."""

    data: bytes
    name: str = "the text"

    @classmethod
    def from_text(cls, text: str, name: str = "the text") -> "Source":
        """Pasted `text`, which messages call `name`."""
        return cls(text.encode("utf-8", "replace"), name)

    @classmethod
    def from_path(cls, path: str | os.PathLike[str], limits: Limits | None = None) -> "Source":
        """The file at `path`. Raises `InputError` if it cannot be opened, or is past the `limits`."""
        limits, name = limits or Limits(), os.fspath(path)
        try:
            with open(path, "rb") as file:
                size = os.fstat(file.fileno()).st_size
                limits.check_size(size, name)
                # A pipe has no size to ask for.
                return cls(file.read() if size else file.read(limits.size + 1), name)
        except OSError as error:
            raise InputError(Problem(f"cannot be opened: {error.strerror or error}", name)) from None

    @property
    def suffix(self) -> str:
        """The end of the name, such as `.csv`, in lower case."""
        return Path(self.name).suffix.lower()


FORMATS = ("json", "text", "table", "preflib", "glasgow", "graphmatching", "graphml")
LAYOUTS = ("choices", "grid", "long", "cell")

#: The options that take one of a few fixed words.
WORDS = {
    "format": FORMATS,
    "layout": LAYOUTS,
    "best": ("low", "high"),
    "job_best": ("low", "high"),
    "zero": ("unacceptable", "acceptable"),
    "rows": ("people", "jobs"),
    "job_rows": ("people", "jobs"),
    "second_field": ("capacity", "choice"),
    "spaces": ("separate", "keep"),
    "unlisted_jobs": ("keep", "drop"),
    "repeats": ("latest", "separate"),
    "quotes": ("stray", "keep"),
    "blank_supervisors": ("above", "none"),
    "priority": ("weight", "rank", "ignore"),
    "assigned": ("fix", "ignore"),
}

#: What a column of a side file or a further sheet can be said to hold.
SIDE_ROLES = (
    *("place", "alias", "description", "seats", "minimum", "may-close"),
    *("supervisor", "supervisor-alias", "supervisor-seats", "supervisor-minimum", "supervisor-email"),
    *("person", "email", "choice", "rank", "priority", "assigned", "excluded", "day", "ignore"),
)
#: What a column may be shown as, in any table. `job` is a long table's place.
VIEW_ROLES = (*SIDE_ROLES, "id", "job", "place-rank", "supervisor-rank")


@dataclass(frozen=True)
class Options:
    """Everything that the reader would otherwise work out or ask. Each is a flag of the same name.

    A column is named by its heading, its letter (`C`) or its number (`#3`); `F:H` is a range. Each of
    `side_columns` is a file or sheet, one of `SIDE_ROLES` and a column. Each of `side_header_rows` is a file
    or sheet and the number of its row of headings.
    """

    model: str | None = None
    capacity: int | None = None
    format: str | None = None
    encoding: str | None = None
    separator: str | None = None
    sheet: str | None = None
    header_row: int | None = None
    layout: str | None = None
    person_columns: tuple[str, ...] = ()
    id_column: str | None = None
    choice_columns: tuple[str, ...] = ()
    job_column: str | None = None
    rank_column: str | None = None
    capacity_column: str | None = None
    rows: str | None = None
    best: str | None = None
    zero: str | None = None
    order: tuple[str, ...] = ()
    job_rows: str | None = None
    job_best: str | None = None
    job_order: tuple[str, ...] = ()
    second_field: str | None = None
    spaces: str | None = None
    unlisted_jobs: str | None = None
    same_job: tuple[tuple[str, str], ...] = ()
    ignore_columns: tuple[str, ...] = ()
    day_column: str | None = None
    day: str | None = None
    repeats: str | None = None
    quotes: str | None = None
    priority_column: str | None = None
    priority: str | None = None
    assigned_column: str | None = None
    assigned: str | None = None
    side_columns: tuple[tuple[str, str, str], ...] = ()
    side_header_rows: tuple[tuple[str, int], ...] = ()
    blank_supervisors: str | None = None
    ignore_rows: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for key, words in WORDS.items():
            if getattr(self, key) not in (None, *words):
                raise InputError(f"{key} must be one of {', '.join(words)}")
        if self.capacity is not None and self.capacity < 0:
            raise InputError("a capacity is a whole number, 0 or more")
        if any(role not in SIDE_ROLES for _, role, _ in self.side_columns):
            raise InputError(f"a column's role must be one of {', '.join(SIDE_ROLES)}")

    def ignored_rows(self) -> list[range]:
        """The rows in `ignore_rows`, such as `7` or `2,10:12`. Raises `InputError` if one is no row."""
        spans = []
        for part in filter(str.strip, ",".join(self.ignore_rows).split(",")):
            if not (found := re.fullmatch(r" *([0-9]{1,9})(?: *[:-] *([0-9]{1,9}))? *", part)):
                raise InputError(f"a row to ignore is a number, or a range such as 10:12, not “{part[:80]}”")
            first, last = sorted((int(found[1]), int(found[2] or found[1])))
            spans.append(range(first, last + 1))
        return spans

    def over(self, defaults: "Options") -> "Options":
        """These options, and the `defaults` wherever these say nothing."""
        given = {key: value for key, value in vars(self).items() if value not in (None, ())}
        return replace(defaults, **given)
