"""Find a table's headings among its title rows, or learn that it has none."""

import re
from collections import Counter
from typing import NamedTuple

from solver.errors import InputError, Problem
from solver.formats.cells import fold, number, typed_seats
from solver.formats.tables import words
from solver.formats.tables.scales import is_rating
from solver.formats.tables.sheet import Row

_SEARCHED = 25
_COLUMNS = 200
_ENOUGH = 1.4
_TOPICS = (words.CHOICE, words.RANK, words.SCORE, words.CAPACITY, words.JOB, words.GROUP, words.TIME)


_FILLER = re.compile(r"|response|open ended response|unnamed \d+( level \d)?")


class Header(NamedTuple):
    """Headings on `line`, or 0 for none. They take the rows from index `first`; data begin at `start`."""

    line: int
    headings: list[str]
    first: int
    start: int


def locate(rows: list[Row], header_row: int | None, place: str) -> Header:
    """The header among the top `rows`: on the line `header_row`, none if that is 0, or found if it is None.

    Raises:
        InputError: That line of the file `place` is empty.
    """
    if header_row:
        at = next((at for at, (line, _) in enumerate(rows) if line == header_row), None)
        if at is None:
            raise InputError(Problem(f"row {header_row} is empty, so it cannot hold the headings", place))
    elif header_row is None and (found := find_header(rows)):
        at = found[0]
    else:
        titles = _leading_titles(rows) if header_row is None else 0
        return Header(0, [], titles, titles)
    (line, headings), below = rows[at], [cells for _, cells in rows[at + 2 : at + 51]]
    if at + 1 < len(rows) and continues(headings, rows[at + 1][1], below):
        return Header(line, join_rows(headings, rows[at + 1][1]), at, at + 2)
    if at and (continues(rows[at - 1][1], headings, below) or _tells_apart(rows[at - 1][1], headings)):
        return Header(line, join_rows(rows[at - 1][1], headings), at - 1, at + 1)
    return Header(line, headings, at, at + 1)


def _tells_apart(upper: list[str], headings: list[str]) -> bool:
    """Whether the `headings` repeat themselves, once under each cell of the row `upper`."""
    own, joined = (list(filter(None, row)) for row in (headings, join_rows(upper, headings)))
    return 1 < sum(map(bool, upper)) <= len(own) / 2 and len(set(own)) < len(own) == len(set(joined))


def _leading_titles(rows: list[Row]) -> int:
    """Above a table without headings, a lone cell is a title if it reads like one or a gap follows it."""
    count = 0
    if usual_width(rows) > 1:
        for at, (line, cells) in enumerate(rows[: min(10, len(rows) - 1)]):
            filled = [cell for cell in cells if cell]
            if len(filled) > 1 and not re.match(r"#(?!\d)", filled[0]):
                break
            if rows[at + 1][0] > line + 1 or re.search(r"^#|:|( \S+){3}", filled[0]):
                count = at + 1
    return count


def find_header(rows: list[Row]) -> tuple[int, int] | None:
    """The indices among `rows` of the one that holds the headings, and of the next. None if none does."""
    if rows[0][1][:2] == ["Person", "Place"]:  # An allocation that we exported.
        return 0, 1
    best, most, data_rows = None, _ENOUGH, 0
    width = usual_width(rows)
    for at, (_, cells) in enumerate(rows[:_SEARCHED]):
        filled = sum(map(bool, cells))
        if (
            filled < min(2, width)
            or (at and is_total(cells))
            or (data_rows and cells[0].startswith(("# ", "//")))
        ):
            continue
        below = [row[:_COLUMNS] for _, row in rows[at + 1 : at + 101] if row != cells and not is_total(row)]
        above = [row[:_COLUMNS] for _, row in rows[:at] if sum(map(bool, row)) >= width > 1 and data_rows]
        if not below and data_rows:
            break
        score = _score(cells[:_COLUMNS], below, above) * (1 + min(filled / width, 1)) / 2
        if score > most:
            best, most = at, score
        data_rows += score <= 0 and filled >= width
        if data_rows >= (1 if best is not None and width > 3 else 4):
            break
    return None if best is None else (best, best + 1)


def is_total(cells: list[str]) -> bool:
    """Whether `cells` are numbers beside a word such as "Total"."""
    texts = [cell for cell in cells if cell and number(cell) is None]
    return len(texts) == 1 and bool(words.TOTAL.search(words.plain(texts[0])))


def usual_width(rows: list[Row]) -> int:
    """How many filled cells most of the `rows` have."""
    widths = sorted(sum(map(bool, cells)) for _, cells in rows[:200])
    return max(widths[len(widths) * 2 // 3], 1) if widths else 1


def _score(cells: list[str], below: list[list[str]], above: list[list[str]]) -> float:
    """Evidence that a row heads the rows below it, less the evidence that it is one of them."""
    elsewhere = {fold(cell) for row in (*above, *below) for cell in row}
    numeric = [cell for cell in cells if number(cell) is not None or typed_seats(cell) is not None]
    if len(set(numeric)) < len(numeric):
        return 0
    stems = Counter(found[1] for cell in cells if (found := words.ordinal(cell)))
    score, started = 0.0, False
    for c, cell in enumerate(cells):
        column = [row[c] for row in below if c < len(row) and row[c]]
        corner, started = not started, started or bool(cell or column)
        if not cell:
            score += 1.9 * (corner and len(column) == len(below) > 0 and all(cells[c + 1 :]))
        elif cell not in numeric and not words.is_blank(cell):
            score += -1 if fold(cell) in elsewhere else _evidence(cell, column, bool(numeric), stems)
    return score


def _evidence(cell: str, column: list[str], beside_numbers: bool, stems: Counter[str]) -> float:
    text = words.plain(cell)
    parts = text.split()
    if "@" in cell and " " not in cell:
        return -1
    serial = len(parts) > 1 and any(part.isdigit() or len(part) == 1 for part in parts)
    if serial and any(words.plain(other).split()[:1] == parts[:1] for other in column[:10]):
        return 0  # `Student 1` above `Student 2`.
    if words.person_role(cell) and not re.search(r"\d", text):
        return 3
    over_ratings = bool(column) and sum(map(is_rating, column)) >= 0.8 * len(column)
    if beside_numbers:
        return 2 * bool(words.JOB.fullmatch(text) or (over_ratings and not is_rating(cell)))
    if any(topic.search(text) for topic in _TOPICS):
        lone = len(words.NAMING.sub("", text).split()) > 1 and words.JOB.search(text)
        return 0.6 if lone and not (over_ratings or words.CHOICE.search(text)) else 2
    if over_ratings:
        return 0 if is_rating(cell) else 1.5
    if (found := words.ordinal(cell)) and (stems[found[1]] > 1 or found[2]):
        return 1
    return 0.75 * (len(column) >= 6 and 2 * len(set(column)) <= len(column))


def join_rows(upper: list[str], lower: list[str]) -> list[str]:
    """Headings from two rows: the `upper` has each question above the first of its items in the `lower`."""
    joined, question = [], ""
    for c in range(max(len(upper), len(lower))):
        above, item = (row[c] if c < len(row) else "" for row in (upper, lower))
        above = "" if _is_filler(above) else above
        question = above or question
        if _is_filler(item):
            joined.append(above)
        else:
            joined.append(f"{question} [{item}]" if question and not words.person_role(item) else item)
    return joined


def _is_filler(cell: str) -> bool:
    return bool(_FILLER.fullmatch(words.plain(cell)))


def continues(upper: list[str], lower: list[str], below: list[list[str]]) -> bool:
    """Whether `upper` and `lower` head the rows `below` together: each has gaps that the other fills."""
    width = min(max(len(upper), len(lower)), _COLUMNS)
    used = [c for c in range(width) if any(c < len(row) and row[c] for row in below)]
    top, bottom = ({c for c in used if c < len(row) and not _is_filler(row[c])} for row in (upper, lower))
    later = {cell for row in below for cell in row}
    fresh = all(lower[c] not in later for c in bottom - top)
    return bool(
        top - bottom and bottom - top and top | bottom == set(used) and fresh and min(used) in top - bottom
    )
