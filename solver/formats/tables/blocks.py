"""Part a sheet that holds several tables, such as seats below or beside the choices, or a table for each day.

Each part keeps its rows' numbers and its columns' letters, and goes on as a sheet of its own.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from pathlib import PurePath
from typing import NamedTuple

import numpy as np

from solver.formats.cells import fold, number
from solver.formats.named_lists import pick
from solver.formats.tables import words
from solver.formats.tables.layouts import position_of
from solver.formats.tables.scales import is_rating
from solver.formats.tables.sheet import Sheet
from solver.formats.tables.table import letter

_MOST_ROWS = 300
"""So many rows are tried as headings: all of a small sheet, and in a large one those that follow a gap."""
_MOST_COLUMNS = 60
_BELOW = 6
_TOP = 10


class Kind(NamedTuple):
    """A table has a row for each `key` (person, place or supervisor), and `holds` seats or lists."""

    key: str
    holds: str


def tables_in(sheet: Sheet) -> list[Sheet]:
    """The tables in `sheet`, from the top and from the left. Mostly that is the sheet itself."""
    parts = [part for band in _bands(sheet) for part in _side_by_side(band)]
    if len(parts) < 2:
        return [sheet]
    base, names = sheet.name or PurePath(sheet.place).stem, set[str]()
    for k, part in enumerate(parts):
        corner = f"{letter(int(part.codes.any(axis=0).argmax()))}{part.lines[0]}"
        title = _title(part, 0)
        if title and fold(title) not in names and (k or words.is_timely(title)):
            part.name = f"{sheet.name}: {title}" if sheet.name else title
            names.add(fold(title))
        else:
            part.name = f"{base} at {corner}" if k else base
        if k:
            part.place, part.file = f"{sheet.place}, table at {corner}", ""
    return parts


def _cells(sheet: Sheet, row: int, start: int = 0, end: int | None = None) -> list[str]:
    return pick(sheet.texts, sheet.codes[row, start:end][:_MOST_COLUMNS])


def _title(sheet: Sheet, row: int) -> str:
    """The text of a row that has one short cell."""
    filled = [cell for cell in _cells(sheet, row) if cell] if row >= 0 else []
    return filled[0].rstrip(":") if len(filled) == 1 and len(filled[0]) <= 60 else ""


def _kind(sheet: Sheet, row: int, start: int = 0, end: int | None = None) -> Kind | None:
    """The table that these cells of a row would head, if they are plainly headings."""
    cells = _cells(sheet, row, start, end)
    short = {c: words.plain(cell) for c, cell in enumerate(cells) if cell and len(cell) < 40}
    keys = [key for c, text in short.items() if (key := _key(cells[c], text))]
    if not keys:
        return None
    below = [_cells(sheet, r, start, end) for r in range(row + 1, min(row + _BELOW, len(sheet.lines)))]

    def is_over(column: int, counts: bool) -> bool:
        values = [each[column] for each in below if each[column]]
        return bool(values) and (number(values[0]) is not None if counts else all(map(is_rating, values[:2])))

    lists = sum(bool((found := position_of(cell)) and found[2]) for cell in cells) > 1 or any(
        words.RANK.fullmatch(text) or words.CHOICE.fullmatch(text) for text in short.values()
    )
    seats = any(words.CAPACITY.search(text) and is_over(c, True) for c, text in short.items())
    grid = keys[0] == "person" and sum(not is_rating(cells[c]) and is_over(c, False) for c in short) > 1
    if lists or (grid and not seats):
        return Kind(keys[0], "lists")
    return Kind(next((key for key in keys if key != "person"), "place"), "seats") if seats else None


def _key(cell: str, text: str) -> str | None:
    if any(character.isdigit() for character in text):
        return None
    if words.person_role(cell):
        return "person"
    bare = words.NAMING.sub("", text).strip()
    return "supervisor" if words.GROUP.fullmatch(bare) else "place" if words.JOB.fullmatch(bare) else None


def _bands(sheet: Sheet) -> Iterator[Sheet]:
    """A table begins at headings of another kind than those above, or under the name of a day."""
    height = len(sheet.lines)
    rows = np.arange(height)
    if height > _MOST_ROWS:
        after_gap = np.flatnonzero(np.diff(sheet.lines) > 1)[:_MOST_ROWS] + 1
        rows = np.unique(np.concatenate([rows[:_TOP], after_gap, np.minimum(after_gap + 1, height - 1)]))
    starts, above, above_row, titled = [0], None, -1, False
    for row in rows.tolist():
        if (kind := _kind(sheet, row)) is None:
            continue
        title = _title(sheet, row - 1)
        is_day = words.is_timely(title)
        if above is None:
            begins = kind.holds == "seats" and (np.count_nonzero(sheet.codes[:row], axis=1) > 2).sum() > 2
        else:
            begins = row > above_row + 1 and (kind != above or (is_day and titled))
        if begins:
            follows_gap = sheet.lines[row - 1] > sheet.lines[row - 2] + 1
            starts.append(row - bool(title and (is_day or follows_gap)))
        above, above_row, titled = kind, row, is_day
    for start, end in pairwise([*starts, height]):
        yield sheet if len(starts) == 1 else _part(sheet, slice(start, end), 0, sheet.codes.shape[1])


def _side_by_side(sheet: Sheet) -> Iterator[Sheet]:
    """Seats at the right are a table of their own if their rows have nothing to do with those at the left."""
    width, top = sheet.codes.shape[1], range(min(_TOP, len(sheet.lines)))
    starts = [0]
    for c in range(2, min(width, _MOST_COLUMNS) - 1):
        row = next((r for r in top if sheet.codes[r, c] and sheet.codes[r, c + 1]), None)
        first = sheet.texts[sheet.codes[row, c]] if row is not None else ""
        if row is None or not _key(first, words.plain(first)):
            continue
        right = _kind(sheet, row, c, c + 4)
        if right and right.holds == "seats" and _stands_apart(sheet, starts[-1], c, right):
            starts.append(c)
    for start, end in pairwise([*starts, width]):
        yield sheet if len(starts) == 1 else _part(sheet, slice(None), start, end)


def _stands_apart(sheet: Sheet, start: int, column: int, right: Kind) -> bool:
    rows = range(min(_TOP, len(sheet.lines)))
    row, left = next(((r, kind) for r in rows if (kind := _kind(sheet, r, start, column))), (0, None))
    if left is None:
        return False
    headings = _cells(sheet, row, start, column)
    keys = sheet.codes[row + 1 :, column]
    if np.count_nonzero(keys) != np.count_nonzero(np.unique(keys)):
        return False  # A name that recurs is a fact about its row.
    if sheet.codes[row, column] and fold(sheet.texts[sheet.codes[row, column]]) in map(fold, headings):
        return True
    numbered = sum(bool(position_of(cell)) for cell in headings) > 1
    uneven = not np.array_equal(keys != 0, sheet.codes[row + 1 :, start:column].any(axis=1))
    return (left.key == "person" and numbered) or (uneven and not sheet.codes[:, column - 1].any())


def _part(sheet: Sheet, rows: slice, start: int, end: int) -> Sheet:
    codes = sheet.codes[rows, :end].copy()
    codes[:, :start] = 0
    lines, filled = sheet.lines[rows], codes.any(axis=1)
    after = sheet.lines[rows.stop] if rows.stop is not None and rows.stop < len(sheet.lines) else np.inf
    before = lines[0] if rows.start else 0
    last = end if end < sheet.codes.shape[1] else np.inf
    errors = [cell for cell in sheet.errors if before <= cell.line < after and start <= cell.column < last]
    merges = [merge for merge in sheet.merges if start <= merge.column < end]
    return replace(sheet, codes=codes[filled], lines=lines[filled], errors=errors, merges=merges)
