"""A sheet with its headings found, and its rows of data told from titles, notes and totals."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from functools import cached_property
from pathlib import PurePath

import numpy as np

from solver._compiled.kernel import Ints, Mask
from solver.errors import InputError, Problem
from solver.formats.cells import as_name, fold
from solver.formats.named_lists import pick
from solver.formats.options import Options
from solver.formats.report import CellAccount, ReadContext, TableView, listing, quoted
from solver.formats.tables import data_rows, header, words
from solver.formats.tables.exports import Export, find_export
from solver.formats.tables.ledger import Fate, Ledger
from solver.formats.tables.sheet import NO_VALUE, Row, Sheet
from solver.wording import counted

SAMPLE = 1000
_TOP = 130
"""The headings and enough rows below them to judge by lie within so many rows."""


def letter(column: int) -> str:
    """The spreadsheet's name for `column`, counted from 0: `A`, `Z`, `AA`."""
    text, column = "", column + 1
    while column:
        column, digit = divmod(column - 1, 26)
        text = chr(ord("A") + digit) + text
    return text


class Table:
    """`codes` and `lines` are those of the rows of data, and `ledger` has the fate of each of their cells.

    Layouts are spotted in `sample`, as text, and then read from `codes`. Columns `aside` take no part in
    that. `header_row` is the number of the row of headings: None to find it, 0 if there is none. The
    lines in `ignored` are left out, and so are rows like totals, if it `has_totals`.
    """

    def __init__(
        self,
        sheet: Sheet,
        context: ReadContext,
        header_row: int | None = None,
        ignored: Iterable[range] = (),
        has_totals: bool = True,
    ) -> None:
        if not len(sheet.lines):
            raise InputError(Problem("there is nothing in it", sheet.place))
        self.sheet, self.place, self.name, self.width = sheet, sheet.place, sheet.name, sheet.codes.shape[1]
        top = sheet.top(_TOP + (int(np.searchsorted(sheet.lines, header_row)) if header_row else 0))
        self.export, found = _locate(top, header_row, self.place)
        self.header_row, self.titles = found.line, top[: found.first]
        self.headings = [cell.replace("\n", " ") for cell in found.headings]
        self.headings += [""] * (self.width - len(self.headings))
        self.texts, self.aside = sheet.texts, set(self.export.aside if self.export else ())
        if self.export and self.export.no_answer:
            self.texts = ["-" if text in self.export.no_answer else text for text in sheet.texts]
        self.codes, self.lines, left_out = data_rows.select(sheet, found, self.export, ignored, has_totals)
        self.left_out = [(line, "is above the table") for line, _ in self.titles] + left_out
        self.heading_cells = int(np.count_nonzero(sheet.codes[found.first : found.start]))
        self.ledger = Ledger(self.codes)
        self._values: dict[int, list[str]] = {}

    def __len__(self) -> int:
        return len(self.lines)

    def head(self, count: int) -> "Table":
        """The first `count` rows with a ledger of their own, on which to try a reading."""
        table = copy(self)
        vars(table).pop("rows", None)
        table.codes, table.lines = self.codes[:count], self.lines[:count]
        table.ledger = Ledger(table.codes)
        return table

    def turned(self, corner: str | None, context: ReadContext) -> "Table":
        """The table with rows for columns, headed by its first column with this `corner`, or by nothing.

        What this one leaves out is reported to `context`, since the new one knows nothing of it.
        """
        self.report_left_out(context)
        first = self.filled[0] if self.filled else 0
        headings = [corner if corner and c == first else heading for c, heading in enumerate(self.headings)]
        heading_codes = [len(self.texts) + c if heading else 0 for c, heading in enumerate(headings)]
        codes = np.vstack([np.array(heading_codes, np.int32), self.codes]).T
        kept = np.flatnonzero(codes.any(axis=1))
        sheet = Sheet(self.place, [*self.texts, *headings], codes[kept], kept + 1, self.name)
        table = Table(sheet, context, first + 1 if corner else 0)
        table.titles = self.titles
        return table

    def set_aside(self, columns: Iterable[int]) -> None:
        """Keep `columns` from being taken for anything."""
        self.aside |= set(columns)
        vars(self).pop("filled", None)

    def text_rows(self, rows: Ints | slice) -> list[Row]:
        """These `rows` as text, each with its line."""
        cells = self.codes[rows]
        return list(zip(self.lines[rows].tolist(), (pick(self.texts, row) for row in cells), strict=True))

    @cached_property
    def rows(self) -> list[Row]:
        """Every row as text. A reader of large tables takes `cells`."""
        return self.text_rows(slice(None))

    def cells(self, columns: Sequence[int], rows: Ints | None = None) -> tuple[list[str], Ints]:
        """The distinct texts in these `columns` and `rows`, the blank first, and each cell's index there."""
        block = (
            self.codes[:, list(columns)] if rows is None else self.codes[np.ix_(rows, np.array(columns, int))]
        )
        present = np.zeros(len(self.texts), bool)
        present[0] = present[block] = True
        return pick(self.texts, np.flatnonzero(present)), (np.cumsum(present, dtype=np.int32) - 1)[block]

    @cached_property
    def sample(self) -> list[Row]:
        """The first rows, and as many again spread over the rest."""
        size = max(20, min(SAMPLE, 200_000 // self.width, 5_000_000 // max(len(self), 1) + 200))
        rest = np.arange(size, len(self), max(len(self) // size, 1))
        return self.text_rows(np.concatenate([np.arange(min(size, len(self))), rest]))

    def values(self, column: int) -> list[str]:
        """The filled cells of `column` in the sample."""
        if column in self.aside:
            return []
        if column not in self._values:
            cells = [row[column] for _, row in self.sample]
            names = {c: as_name(c) if "\n" not in c else c for c in set(cells) if not words.is_blank(c)}
            self._values[column] = [names[cell] for cell in cells if cell in names]
        return self._values[column]

    @cached_property
    def filled(self) -> list[int]:
        """The columns that have `values`."""
        return [c for c in range(self.width) if self.values(c)]

    def mostly(self, column: int, test: Callable[[str], object], share: float = 0.8) -> bool:
        """Whether this `share` of the values in `column` pass the `test`."""
        values = self.values(column)[:: len(self.values(column)) // 100 + 1]
        return bool(values) and sum(bool(test(value)) for value in values) >= share * len(values)

    def says(self, column: int, pattern: re.Pattern[str]) -> bool:
        """Whether the heading of `column` has a word of the `pattern`."""
        return column not in self.aside and bool(pattern.search(words.plain(self.headings[column])))

    @property
    def context(self) -> str:
        """The words around the table: titles, a key such as `5 = best`, and its sheet's or file's name."""
        titles = [cell for _, cells in self.titles for cell in cells]
        below = np.isin(self.sheet.lines[-10:], [line for line, _ in self.left_out])
        notes = pick(self.texts, self.sheet.codes[-10:][below].ravel())
        keys = [note[:300] for note in notes if re.search(r"\d ?=", note)]
        return " ".join([" ".join([self.name or PurePath(self.place).stem, *titles])[:300], *keys])

    def label(self, column: int) -> str:
        """What a message calls `column`."""
        return quoted(self.headings[column]) if self.headings[column] else f"column {letter(column)}"

    def labels(self, columns: Sequence[int]) -> str:
        """What a message calls several `columns`."""
        if len(columns) > 3:
            return f"{self.label(columns[0])} to {self.label(columns[-1])}"
        return ", ".join(map(self.label, columns))

    def find(self, references: Iterable[str]) -> list[int]:
        """The columns that `references` name by heading, letter, `#number` or range. Raises `InputError`."""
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

    def find_one(self, reference: str | None) -> int | None:
        """The first column that `reference` names, or None if there is no reference."""
        return self.find([reference])[0] if reference else None

    def named_columns(self, options: Options) -> dict[str, list[int]]:
        """The columns that `side_columns` in `options` names for this table, by role. Raises `InputError`."""
        given: dict[str, list[int]] = {}
        for name, role, columns in options.side_columns:
            if self.sheet.is_called(name):
                given.setdefault(role, []).extend(self.find([columns]))
        return given

    def _column(self, reference: str) -> int | None:
        text = reference.strip()
        if (
            text
            and not re.fullmatch(r"#\d+", text)
            and fold(text) in (folded := list(map(fold, self.headings)))
        ):
            return folded.index(fold(text))
        if re.fullmatch(r"#?[0-9]{1,6}", text):
            return int(text.lstrip("#")) - 1 if 0 < int(text.lstrip("#")) <= self.width else None
        return next((c for c in range(min(self.width, 20_000)) if letter(c) == text.upper()), None)

    def view(
        self, sheets: list[str], roles: Mapping[int, str] | None = None, holds: str = "choices"
    ) -> TableView:
        """The top of the table, with the file's `sheets`, the columns' `roles` and what it `holds`."""
        shown = min(self.width, 2000)
        rows = [(line, [cell[:200] for cell in cells[:shown]]) for line, cells in self.text_rows(slice(8))]
        headings = [heading[:300] for heading in self.headings[:shown]]
        named = [(roles or {}).get(column, "") for column in range(shown)]
        return TableView(self.name, sheets, self.header_row, headings, rows, None, named, self.place, holds)

    def close(self, context: ReadContext) -> None:
        """Report to `context` every filled cell that was not read, and record the account of all of them."""
        unread, ledger = self.ledger.open_cells(), self.ledger
        if not ledger.fates.any():
            context.repair("skipped", "this sheet was not read", self.place)
        else:
            self.report_left_out(context)
            self._report_columns(unread, context)
        ledger.enter(Fate.REPORTED, where=unread)
        outside = np.isin(self.sheet.lines, [line for line, _ in self.left_out])
        reported = ledger.count(Fate.REPORTED) + np.count_nonzero(self.sheet.codes[outside])
        filled, errors = np.count_nonzero(self.sheet.codes), len(self.sheet.errors)
        # A merged cell counts once for each cell that it covers.
        covered = np.count_nonzero(ledger.filled) - np.count_nonzero(
            self.sheet.codes[np.isin(self.sheet.lines, self.lines)]
        )
        used, carried = ledger.count(Fate.USED) + self.heading_cells, ledger.count(Fate.CARRIED)
        account = CellAccount(
            self.place, int(filled + covered + errors), used, carried, int(reported + errors)
        )
        context.findings.cells.append(account)

    def report_left_out(self, context: ReadContext) -> None:
        """Report to `context` the rows that hold no data or are set apart, and the cells that hold errors."""
        for line, reason in self.left_out:
            context.repair("skipped", f"this row {reason}, and was not read", self.place, line)
        for line in np.intersect1d(list(self.sheet.set_apart), self.lines).tolist():
            message = f"this row is {self.sheet.set_apart[line]}, and was read; delete it to leave it out"
            context.repair("caution", message, self.place, line)
        for line, column, text in self.sheet.errors:
            fault = "is a formula with no stored value" if text == NO_VALUE else f"holds the error {text}"
            advice = "; open the workbook in a spreadsheet program and save it again" * (text == NO_VALUE)
            message = f"the cell {letter(column)}{line} {fault}, and is read as empty{advice}"
            context.repair("unreadable-cell", message, self.place, line)

    def _report_columns(self, unread: Mask, context: ReadContext) -> None:
        for column in np.flatnonzero(unread.any(axis=0)).tolist():
            rows = np.flatnonzero(unread[:, column])
            example = quoted(self.texts[self.codes[rows[0], column]])
            message = f"{self.label(column)} was not read: {counted(len(rows), 'cell')}, such as {example}"
            context.repair("skipped", message, self.place, int(self.lines[rows[0]]))


def _locate(top: list[Row], header_row: int | None, place: str) -> tuple[Export | None, header.Header]:
    if header_row != 0 and (known := find_export(top)):
        at, export = known
        lines = [line for line, _ in top[at : at + export.depth]]
        if header_row is None or header_row in lines:
            return export, header.Header(lines[export.depth > 1], export.headings, at, at + export.depth)
    return None, header.locate(top, header_row, place)


def reference(columns: Sequence[int]) -> str:
    """The `columns` as `Table.find` reads them, whatever their headings."""
    if len(columns) > 1 and list(columns) == list(range(columns[0], columns[-1] + 1)):
        return f"#{columns[0] + 1}:#{columns[-1] + 1}"
    return ",".join(f"#{column + 1}" for column in columns)
