"""Rows of cells from CSV, TSV and pasted text."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from solver.errors import InputError, Problem
from solver.formats.cells import clean
from solver.formats.options import TooMuch
from solver.formats.report import ReadContext

Row = tuple[int, list[str]]
MOST_COLUMNS = 100_000
_SPARE_ROWS = 1_100_000  # A spreadsheet may save all its empty rows.
_NAMED = {"tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";", "space": " "}


@dataclass
class Sheet:
    """The rows that hold anything, each with its number in the file. Trailing blanks are cut."""

    place: str
    rows: list[Row]
    name: str | None = None


class _Cleaned(dict[str, str]):
    """Cleans each distinct cell once, so that equal cells share one string."""

    def __missing__(self, cell: str) -> str:
        self[cell] = cleaned = clean(cell)
        return cleaned


def gather(rows: Iterator[Row], place: str, context: ReadContext) -> list[Row]:
    cleaned, kept, cells, most = _Cleaned(), [], 0, context.limits.cells
    for line, raw in rows:
        row = list(map(cleaned.__getitem__, raw))
        while row and not row[-1]:
            row.pop()
        cells += len(row)
        if len(row) > MOST_COLUMNS:
            raise InputError(Problem(f"more than the limit of {MOST_COLUMNS:,} columns", place, line))
        if cells > most:
            check_cells(cells, place, context)
        if row:
            kept.append((line, row))
    return kept


def check_cells(count: int, place: str, context: ReadContext) -> None:
    limits = context.limits
    if count > limits.cells:
        message = f"more than {limits.cells:,} cells, the limit for {limits.pairs:,} listed pairs"
        raise TooMuch(Problem(message, place))


def read_delimited(text: str, place: str, context: ReadContext, separator: str | None = None) -> Sheet:
    return Sheet(place, gather(stream(text, place, context, separator), place, context))


def stream(text: str, place: str, context: ReadContext, separator: str | None) -> Iterator[Row]:
    """The rows as written, one at a time."""
    if declared := re.match(r'"?sep=(.)"?[ ,;\t]*(?=\n)', text, re.IGNORECASE):
        text, separator = text[declared.end() :], separator or declared[1]
    separator = _NAMED.get(separator, separator) if separator else _sniff(text)
    if separator is None:
        text, separator = re.sub(r" {2,}" if re.search(r"\S {2,}\S", text) else " ", "\t", text), "\t"
    elif len(separator) != 1 or separator in '"\n\r':
        raise InputError("the separator must be one character, or “tab”")
    elif separator == "|":  # A Markdown table has a rule below its headings.
        text = re.sub(r"(?m)^[ |:]*---[ |:-]*$", "", text)
    context.limits.check_count(place, pairs=text.count("\n") - _SPARE_ROWS)
    check_cells(text.count(separator) + text.count("\n") // 2, place, context)
    return _records(text, separator, place)


def _lines(text: str) -> Iterator[str]:
    return (line[0] for line in re.finditer(r"[^\n]*\n|[^\n]+", text))


def _records(text: str, separator: str, place: str) -> Iterator[Row]:
    """A row's number is the one that a spreadsheet shows."""
    end = "\uffff"  # A last row that an unclosed quotation mark would swallow.
    reader = csv.reader(_lines(f"{text}\n{end}"), delimiter=separator, skipinitialspace=separator != " ")
    number = lines = 0
    try:
        for number, row in enumerate(reader, 1):
            if row == [end]:
                continue
            if row and row[-1].endswith(end):
                raise InputError(Problem("a quotation mark is not closed", place, number))
            if reader.line_num > lines + 2 and any(
                cell.count("\n") > 1 and _holds_rows(cell, separator, len(row)) for cell in row
            ):
                raise InputError(Problem("a quotation mark is not closed in its row", place, number))
            lines = reader.line_num
            yield number, row
    except csv.Error:
        message = "a cell is too long; is a quotation mark not closed?"
        raise InputError(Problem(message, place, number + 1)) from None


def _holds_rows(cell: str, separator: str, width: int) -> bool:
    """Whether a cell's inner lines are whole rows of the table, caught between two stray quotes."""
    return width > 2 and all(line.count(separator) == width - 1 for line in cell.split("\n")[1:-1])


def _sniff(text: str) -> str | None:
    """The separator that splits the most rows into the same number of cells."""
    sample = text[:200_000]
    scores = {}
    for mark in "\t;,|":
        if mark not in sample:
            continue
        try:
            rows = list(islice(csv.reader(_lines(sample), delimiter=mark, skipinitialspace=True), 200))
        except csv.Error:
            rows = [line.split(mark) for line in sample.split("\n")[:200]]
        widths = [len(row) for row in rows if any(row)] or [1]
        split = [width for width in widths if width > 1]
        if len(split) < len(widths) / 4 or not split:
            continue
        even = Counter(split).most_common(1)[0][1] / len(widths)
        scores[mark] = 2 * len(split) / len(widths) + (1.1 if mark == "\t" else even / 2)
        scores[mark] += 0.3 * (widths[0] > 1) + _comes_first(sample, mark)
    return max(scores, key=lambda mark: scores[mark], default=None)


def _comes_first(sample: str, mark: str) -> float:
    """`Ada,P1;P2` is split at the comma and `Ada;3,2` at the semicolon. `Lee, Ada;P1` is not fooled."""
    firsts = [re.search(r"[\t;|]|,(?! )", line) for line in sample.split("\n")[:50] if line.strip()]
    return 0.1 * sum(bool(found and found[0] == mark) for found in firsts) / max(len(firsts), 1)
