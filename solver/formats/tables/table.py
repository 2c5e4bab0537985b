"""A sheet with its headings found and its rows squared off."""

import re
from collections.abc import Callable, Iterable
from functools import cached_property
from pathlib import PurePath

from solver.errors import InputError, Problem
from solver.formats.cells import as_name, fold
from solver.formats.report import ReadContext, TableView, listing, quoted
from solver.formats.tables import header, words
from solver.formats.tables.delimited import Row, Sheet, check_cells

SAMPLE = 1000


def letter(column: int) -> str:
    text, column = "", column + 1
    while column:
        column, digit = divmod(column - 1, 26)
        text = chr(ord("A") + digit) + text
    return text


class Table:
    """`header_row` is the number of the row of headings: None to find it, 0 if there is none."""

    def __init__(self, sheet: Sheet, context: ReadContext, header_row: int | None = None) -> None:
        self.place, self.name, self.top = sheet.place, sheet.name, sheet.rows[:12]
        rows = sheet.rows
        if not rows:
            raise InputError(Problem("there is nothing in it", self.place))
        self.width = max(len(cells) for _, cells in rows)
        check_cells(self.width * len(rows), self.place, context)
        self.header_row, headings = 0, list[str]()
        if (found := self._locate(rows, header_row)) is None:
            self.titles = _leading_titles(rows) if header_row is None else []
            start = len(self.titles)
        else:
            at, start = found
            self.header_row, headings = rows[at]
            below = [cells for _, cells in rows[start + 1 : start + 50]]
            if start == at + 1 < len(rows) and header.continues(headings, rows[start][1], below):
                headings, start = header.join_rows(headings, rows[start][1]), start + 1
            elif start == at + 1 and at and header.continues(rows[at - 1][1], headings, below):
                headings, at = header.join_rows(rows[at - 1][1], headings), at - 1
            self.titles = rows[:at] if start <= at + 1 or at > 1 else []
        self.headings = [cell.replace("\n", " ") for cell in headings] + [""] * (self.width - len(headings))
        self.rows: list[Row] = []
        self.left_out = [(line, "is above the table") for line, _ in self.titles]
        for line, cells in rows[start:]:
            if reason := _not_data(cells, headings, line >= rows[-1][0] - 3, line == rows[start][0]):
                self.left_out.append((line, reason))
            else:
                self.rows.append(
                    (line, cells if len(cells) == self.width else cells + [""] * (self.width - len(cells)))
                )
        self._values: dict[int, list[str]] = {}

    def _locate(self, rows: list[Row], header_row: int | None) -> tuple[int, int] | None:
        found = header.find_header(rows) if header_row != 0 else None
        if not header_row or (found and rows[found[0]][0] == header_row):
            return found
        for at, (line, _) in enumerate(rows):
            if line == header_row:
                return at, at + 1
        raise InputError(Problem(f"row {header_row} is empty, so it cannot hold the headings", self.place))

    def report_left_out(self, context: ReadContext) -> None:
        for line, reason in self.left_out:
            context.repair("skipped", f"this row {reason}, and was not read", self.place, line)

    def values(self, column: int) -> list[str]:
        """The filled cells of a column, in a sample of the rows."""
        if column not in self._values:
            cells = (row[column] for _, row in self.sample)
            self._values[column] = [
                as_name(c) if "\n" not in c else c for c in cells if not words.is_blank(c)
            ]
        return self._values[column]

    @cached_property
    def sample(self) -> list[Row]:
        size = max(20, min(SAMPLE, 200_000 // self.width))
        return self.rows[:size] + self.rows[size :: max(len(self.rows) // size, 1)]

    @cached_property
    def filled(self) -> list[int]:
        return [c for c in range(self.width) if self.values(c)]

    def mostly(self, column: int, test: Callable[[str], object], share: float = 0.8) -> bool:
        values = self.values(column)[:: len(self.values(column)) // 100 + 1]
        return bool(values) and sum(bool(test(value)) for value in values) >= share * len(values)

    def says(self, column: int, pattern: re.Pattern[str]) -> bool:
        return bool(pattern.search(words.plain(self.headings[column])))

    @property
    def context(self) -> str:
        """The words around the table: its titles, and the name of its sheet or file."""
        titles = [cell for _, cells in self.titles for cell in cells]
        return " ".join([self.name or PurePath(self.place).stem, *titles])[:300]

    def label(self, column: int) -> str:
        return quoted(self.headings[column]) if self.headings[column] else f"column {letter(column)}"

    def labels(self, columns: list[int]) -> str:
        if len(columns) > 3:
            return f"{self.label(columns[0])} to {self.label(columns[-1])}"
        return ", ".join(map(self.label, columns))

    def find(self, references: Iterable[str]) -> list[int]:
        """The columns that the user names by heading, letter, `#number` or range."""
        found: list[int] = []
        for reference in references:
            whole = self._column(reference) is not None
            for part in [reference] if whole else reference.split(","):
                ends = [self._column(part)]
                if ends == [None] and part.count(":") == 1:
                    ends = [self._column(end) for end in part.split(":")]
                if None in ends:
                    known = listing(filter(None, self.headings), 12) or f"A to {letter(self.width - 1)}"
                    raise InputError(Problem(f"there is no column {quoted(part)} among {known}", self.place))
                first, last = ends[0] or 0, ends[-1] or 0
                found += range(first, last + 1) if first <= last else range(first, last - 1, -1)
        return list(dict.fromkeys(found))

    def _column(self, reference: str) -> int | None:
        text = reference.strip()
        if (
            not re.fullmatch(r"#\d+", text)
            and text
            and fold(text) in (folded := list(map(fold, self.headings)))
        ):
            return folded.index(fold(text))
        if re.fullmatch(r"#?[0-9]{1,6}", text):
            return int(text.lstrip("#")) - 1 if 0 < int(text.lstrip("#")) <= self.width else None
        return next((c for c in range(min(self.width, 20_000)) if letter(c) == text.upper()), None)

    def view(self, sheets: list[str]) -> TableView:
        shown = min(self.width, 2000)
        rows = [(line, [cell[:200] for cell in cells[:shown]]) for line, cells in self.rows[:8]]
        headings = [heading[:300] for heading in self.headings[:shown]]
        return TableView(self.name, sheets, self.header_row, headings, rows, None, [""] * shown)


def reference(columns: list[int]) -> str:
    """Columns as `Table.find` reads them, whatever their headings."""
    if len(columns) > 1 and columns == list(range(columns[0], columns[-1] + 1)):
        return f"#{columns[0] + 1}:#{columns[-1] + 1}"
    return ",".join(f"#{column + 1}" for column in columns)


def _leading_titles(rows: list[Row]) -> list[Row]:
    """Above a table without headings, a lone cell is a title if it reads like one or a gap follows it."""
    count = 0
    if header.usual_width(rows) > 1:
        for at, (line, cells) in enumerate(rows[: min(10, len(rows) - 1)]):
            filled = [cell for cell in cells if cell]
            if len(filled) > 1 and not filled[0].startswith("#"):
                break
            if rows[at + 1][0] > line + 1 or re.search(r"^#|:|( \S+){3}", filled[0]):
                count = at + 1
    return rows[:count]


def _not_data(cells: list[str], headings: list[str], near_end: bool, first: bool) -> str | None:
    if cells == headings:
        return "repeats the headings"
    if "Survey Preview" in cells:
        return "is a preview of the survey"
    if near_end and header.is_total(cells):
        return "is a total"
    if (
        first
        and headings
        and cells[0] in ("", "-")
        and all(re.fullmatch(r"-?|[(\[].*[)\]]", cell) for cell in cells)
    ):
        return "explains the headings"
    return None
