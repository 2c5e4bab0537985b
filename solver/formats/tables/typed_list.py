"""A list of places as someone types it, where no separator marks the columns: `- Robot arm (4 seats)`."""

import re

from solver.formats.cells import fold, number, typed_seats
from solver.formats.report import ReadContext
from solver.formats.tables.sheet import Row, Sheet, gather

_BULLET = re.compile(r"\s*[-–*•·]\s+")
_SIZED = re.compile(r"(.{1,500}?) ?(?:[(\[]([\w. ]{1,20})[)\]]|(?: [-–—x×] |[:=] ?)([\w. ]{1,20}))")


def typed_lists(text: str, place: str, context: ReadContext) -> list[Sheet]:
    """The `text` of the file `place` with a row for each place, in each way that fits, under `context`.

    The first has the places with their seats, if every line ends in a number. The last has whole lines.
    """
    lines = [(k, _BULLET.sub("", line, 1) if _BULLET.match(line) else line) for k, line in _lines(text)]
    ways = [_in_pairs(lines) or _with_seats(lines), [(k, [line]) for k, line in lines]]
    return [gather(rows, place, context) for rows in ways if rows]


def _lines(text: str) -> list[tuple[int, str]]:
    return [(k, line) for k, line in enumerate(text.split("\n"), 1) if line.strip()]


def _with_seats(lines: list[tuple[int, str]]) -> list[Row]:
    """The first line may be a title. Names that recur show that the numbers belong to them."""
    items = _one_line(lines) or lines
    matches = (_SIZED.fullmatch(line.strip()) for _, line in items)
    found = [m if m and typed_seats(m[2] or m[3]) is not None else None for m in matches]
    sized = list(filter(None, found))
    if len(sized) < 2 or not all(found[1:]) or len({fold(each[1]) for each in sized}) < len(sized):
        return []
    rows: list[Row] = [(k, [m[1], m[2] or m[3]]) for (k, _), m in zip(items, found, strict=True) if m]
    return rows if found[0] else [(items[0][0], [items[0][1].rstrip(": ") + ":"]), *rows]


def _one_line(lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """The items of a list that is all on one line, each as a row."""
    parts = re.split(r";" if ";" in lines[0][1] else r",", lines[0][1]) if len(lines) == 1 else []
    return list(enumerate(filter(str.strip, parts), 1))


def _in_pairs(lines: list[tuple[int, str]]) -> list[Row]:
    """`Robot;2;Bridge;3` has each name before its seats."""
    items = [item.strip() for _, item in _one_line(lines)]
    if len(items) < 4 or [number(item) is not None for item in items] != [False, True] * (len(items) // 2):
        return []
    return [(k // 2 + 1, items[k : k + 2]) for k in range(0, len(items), 2)]
