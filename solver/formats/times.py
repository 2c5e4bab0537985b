"""Timestamps, read only to tell which of a person's answers is the latest."""

import re
from collections.abc import Sequence
from itertools import pairwise

from solver.formats.cells import number

Moment = tuple[float, ...]
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_DATE = re.compile(r"(?<![\d.])(\d{1,4})[-/.年] ?(\d{1,2})[-/.月] ?(\d{1,4})(?![\d])")
_WORDY = re.compile(rf"(?:(\d\d?)[ -])?({'|'.join(_MONTHS)})[a-z]*\.?[ -](?:(\d\d?),? )?(\d{{4}}|\d\d\b)")
_CLOCK = re.compile(r"(\d\d?):(\d\d)(?::(\d\d))?")


def is_time(cell: str) -> bool:
    """Whether `cell` is a date or a time of day."""
    date = _DATE.match(cell)
    if date and (len(date[1]) == 4 or len(date[3]) == 4 or _CLOCK.search(cell)):
        return len(cell) < 50
    return bool(_WORDY.match(cell.lower()) or _CLOCK.fullmatch(cell))


def moment(cell: str, day_first: bool) -> Moment | None:
    """A key that sorts `cell` by time, read `day_first` or not, or None if it is no time that way."""
    if (serial := number(cell)) is not None:
        return (serial,)
    text = cell.lower()
    if found := _DATE.search(text):
        a, b, c = map(int, found.groups())
        year, month, day = (a, b, c) if a > 31 else (c, b, a) if day_first else (c, a, b)
    elif found := _WORDY.search(text):
        year, month, day = int(found[4]), _MONTHS.index(found[2]) + 1, int(found[1] or found[3] or 1)
    else:
        return None
    hour, minute, second = (
        (int(part or 0) for part in clock.groups()) if (clock := _CLOCK.search(text)) else (0, 0, 0)
    )
    if re.search(r"(?<![a-z])p\.? ?m\b|下午|午後|오후", text):
        hour = hour % 12 + 12
    elif re.search(r"(?<![a-z])a\.? ?m\b|上午|午前|오전", text):
        hour %= 12
    return (year, month, day, hour, minute, second) if month <= 12 else None


def is_day_first(cells: Sequence[str]) -> bool:
    """The reading under which more `cells` are dates; then the one that keeps them closer and in order."""

    def fit(day_first: bool) -> tuple[int, float]:
        moments = [m for cell in cells if (m := moment(cell, day_first)) and len(m) > 2]
        days = [372 * m[0] + 31 * m[1] + m[2] for m in moments]
        return len(moments), -sum(abs(b - a) for a, b in pairwise(days))

    return fit(True) >= fit(False)
