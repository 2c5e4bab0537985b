"""The cells of one sheet, as numbers into a list of its distinct texts.

Later steps work on each distinct text once, and on whole columns of numbers.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from pathlib import PurePath
from typing import NamedTuple

import numpy as np

from solver._compiled.kernel import Ints
from solver.errors import InputError, Problem
from solver.formats.cells import clean, fold, mend_all
from solver.formats.named_lists import numbering, pick, spans
from solver.formats.options import TooMuch
from solver.formats.report import ReadContext

Row = tuple[int, list[str]]
MOST_COLUMNS = 100_000
NO_VALUE = "#NO-VALUE!"
"""Stands for a formula whose value the workbook does not hold."""
_ROWS_AT_ONCE = 2000
_ERROR = re.compile(
    r"#(N/A|NV|N/B|N/D|(REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC|ERROR|NO-VALUE|BEZUG|WERT|VALEUR|VERW|WAARDE|¡REF)!"
    r"|(NAME|NOM|NAAM)\?)|Err:5\d\d"
)


class Merge(NamedTuple):
    """A block of merged cells, from its first line and column to its last."""

    line: int
    column: int
    last_line: int
    last_column: int


class ErrorCell(NamedTuple):
    """A cell that shows a spreadsheet's error in place of a value."""

    line: int
    column: int
    text: str


@dataclass
class Sheet:
    """The rows that hold anything. Cell c of the row on `lines[r]` is `texts[codes[r, c]]`; code 0 is blank.

    Error cells are blank in `codes`, and listed in `errors`. `set_apart` says which lines are hidden or
    struck through.
    """

    place: str
    texts: list[str]
    codes: Ints
    lines: Ints
    name: str | None = None
    merges: list[Merge] = field(default_factory=list)
    errors: list[ErrorCell] = field(default_factory=list)
    file: str = ""
    set_apart: dict[int, str] = field(default_factory=dict)

    def is_called(self, name: str) -> bool:
        """Whether the user means this sheet by `name`: its place, its name, or a `file` it is alone in."""
        names = (self.place, self.name, self.file, PurePath(self.file or self.place).name)
        return fold(name) in {fold(each) for each in names if each}

    def top(self, count: int) -> list[Row]:
        """The first `count` rows as text, without their trailing blanks."""
        return [
            (line, pick(self.texts, np.trim_zeros(codes, "b")))
            for line, codes in zip(self.lines[:count].tolist(), self.codes, strict=False)
        ]

    def head(self, count: int) -> "Sheet":
        """The sheet of the first `count` rows."""
        return replace(self, codes=self.codes[:count], lines=self.lines[:count], errors=[])


def gather(rows: Iterable[Row], place: str, context: ReadContext, name: str | None = None) -> Sheet:
    """Clean the cells of `rows` into the sheet `name` of the file `place`.

    Raises:
        InputError: There are more cells or columns than the limits in `context` allow.
    """
    index, rows = numbering(), iter(rows)
    lines, lengths, chunks = list[int](), list[int](), [np.zeros(index[""], np.int32)]
    while batch := list(islice(rows, _ROWS_AT_ONCE)):
        numbers, cells = zip(*batch, strict=True)
        lines += numbers
        lengths += map(len, cells)
        chunks.append(np.fromiter(map(index.__getitem__, chain.from_iterable(cells)), np.int32))
    line = np.repeat(np.array(lines, np.int32), lengths)
    column = spans(np.zeros(len(lengths), np.int64), np.array(lengths, np.int64))
    return sheet_of(list(index), np.concatenate(chunks), line, column, place, context, name)


def sheet_of(
    raw: list[str],
    codes: Ints,
    row: Ints,
    column: Ints,
    place: str,
    context: ReadContext,
    name: str | None = None,
) -> Sheet:
    """As `gather`, from `raw` texts, the blank first, and each cell's code, `row` and `column`."""
    texts = mend_all(clean, raw)
    if texts is not raw or len(set(texts)) < len(texts):
        index = numbering()
        codes, texts = np.fromiter(map(index.__getitem__, texts), np.int32)[codes], list(index)
    errors = _take_errors(texts, codes, row, column)
    if not codes.all():
        filled = np.flatnonzero(codes)
        codes, row, column = codes[filled], row[filled], column[filled]
    return Sheet(place, texts, *_squared(codes, row, column, place, context), name, errors=errors)


def starting_with(texts: list[str], *beginnings: str) -> list[int]:
    """The positions of the `texts` that have one of these `beginnings`. Mostly one scan shows none."""
    joined = "\0" + "\0".join(texts)
    if not any(f"\0{beginning}" in joined for beginning in beginnings):
        return []
    return [code for code, text in enumerate(texts) if text.startswith(beginnings)]


def _take_errors(texts: list[str], codes: Ints, line: Ints, column: Ints) -> list[ErrorCell]:
    bad = [code for code in starting_with(texts, "#", "Err:") if _ERROR.fullmatch(texts[code])]
    at = np.flatnonzero(np.isin(codes, bad)) if bad else codes[:0]
    errors = list(map(ErrorCell, line[at].tolist(), column[at].tolist(), pick(texts, codes[at])))
    codes[at] = 0
    return errors


def _squared(codes: Ints, line: Ints, column: Ints, place: str, context: ReadContext) -> tuple[Ints, Ints]:
    width = int(column.max(initial=-1)) + 1
    if width > MOST_COLUMNS:
        message = f"more than the limit of {MOST_COLUMNS:,} columns"
        raise InputError(Problem(message, place, int(line[column.argmax()])))
    begins = np.diff(line, prepend=-1) != 0
    lines = line[begins]
    check_cells(width * len(lines), place, context)
    square = np.zeros((len(lines), width), np.int32)
    square[np.cumsum(begins) - 1, column] = codes
    return square, lines


def check_cells(count: int, place: str, context: ReadContext) -> None:
    """Raise `TooMuch`, naming the file `place`, if `count` cells are past the limit in `context`."""
    limits = context.limits
    if count > limits.cells:
        message = f"more than {limits.cells:,} cells, the limit for {limits.pairs:,} listed pairs"
        raise TooMuch(Problem(message, place))


def distinct_rows(codes: Ints) -> tuple[Ints, Ints]:
    """The position of the first of each distinct row of `codes`, ascending, and each row's number there."""
    keys = np.zeros(len(codes), np.int64)
    for column in codes.T:
        keys = np.unique(keys << 32 | column, return_inverse=True)[1]
    first = np.full(int(keys.max(initial=-1)) + 1, len(keys))
    np.minimum.at(first, keys, np.arange(len(keys)))
    order = np.argsort(first)
    return first[order], np.argsort(order)[keys]
