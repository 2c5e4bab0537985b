"""Find a table's headings among its title rows, or learn that it has none."""

import re
from collections import Counter

from solver.formats.cells import fold, number
from solver.formats.tables import words
from solver.formats.tables.delimited import Row
from solver.formats.tables.scales import is_rating

_SEARCHED = 25
_COLUMNS = 200
_ENOUGH = 1.4
_TOPICS = (words.CHOICE, words.RANK, words.SCORE, words.CAPACITY, words.JOB, words.GROUP, words.TIME)


def find_header(rows: list[Row]) -> tuple[int, int] | None:
    """The indices of the row that holds the headings, and of the first row of data."""
    if rows[0][1][:2] == ["Person", "Place"]:  # Our own exports.
        return 0, 1
    for at, (_, cells) in enumerate(rows[:_SEARCHED]):
        if at and any(
            cell.startswith('{"ImportId"') for cell in cells
        ):  # The third row of a Qualtrics export.
            return at - 1, at + 1
    best, most, data_rows = None, _ENOUGH, 0
    width = usual_width(rows)
    for at, (_, cells) in enumerate(rows[:_SEARCHED]):
        filled = sum(map(bool, cells))
        if filled < min(2, width) or (at and is_total(cells)):
            continue
        below = [row[:_COLUMNS] for _, row in rows[at + 1 : at + 101] if row != cells and not is_total(row)]
        if not below and data_rows:
            break
        score = _score(cells[:_COLUMNS], below) * (1 + min(filled / width, 1)) / 2
        if score > most:
            best, most = at, score
        data_rows += score <= 0 and filled >= width
        if data_rows >= (1 if best is not None and width > 3 else 4):
            break
    if best is None:
        return None
    if best + 1 < len(rows) and _spells_out(rows[best][1], rows[best + 1][1]):
        best += 1
    return best, best + 1


def is_total(cells: list[str]) -> bool:
    texts = [cell for cell in cells if cell and number(cell) is None]
    return len(texts) == 1 and bool(words.TOTAL.search(words.plain(texts[0])))


def usual_width(rows: list[Row]) -> int:
    widths = sorted(sum(map(bool, cells)) for _, cells in rows[:200])
    return max(widths[len(widths) * 2 // 3], 1) if widths else 1


def _spells_out(codes: list[str], texts: list[str]) -> bool:
    """Whether the second row gives the questions for a first row of codes such as `Q9_1`."""
    coded = [c for c, cell in enumerate(codes) if re.fullmatch(r"Q\d+(_\d+)+", cell)]
    return len(coded) > 1 and all(c < len(texts) and re.search(r"\w ?- ?\w", texts[c]) for c in coded)


def _score(cells: list[str], below: list[list[str]]) -> float:
    """Evidence that a row heads the rows below it, less the evidence that it is one of them."""
    later = {fold(cell) for row in below for cell in row}
    numeric = [cell for cell in cells if number(cell) is not None]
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
            score += -1 if fold(cell) in later else _evidence(cell, column, bool(numeric), stems)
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
        lone = len(parts) > 1 and words.JOB.search(text) and not words.CHOICE.search(text)
        return 0.6 if lone and not over_ratings else 2
    if over_ratings:
        return 0 if is_rating(cell) else 1.5
    if (found := words.ordinal(cell)) and (stems[found[1]] > 1 or found[2]):
        return 1
    return 0.75 * (len(column) >= 6 and 2 * len(set(column)) <= len(column))


def join_rows(upper: list[str], lower: list[str]) -> list[str]:
    """Headings from two rows: a question above the first of its items, as SurveyMonkey writes them."""
    joined, question = [], ""
    for c in range(max(len(upper), len(lower))):
        above, item = (row[c] if c < len(row) else "" for row in (upper, lower))
        question = above or question
        if words.plain(item) in ("", "response", "open ended response"):
            joined.append(above)
        else:
            joined.append(f"{question} [{item}]" if question and not words.person_role(item) else item)
    return joined


def continues(upper: list[str], lower: list[str], below: list[list[str]]) -> bool:
    """Whether two rows head the table together: each has gaps, over data, that the other fills."""
    width = min(max(len(upper), len(lower)), _COLUMNS)
    used = [c for c in range(width) if any(c < len(row) and row[c] for row in below)]
    top, bottom = ({c for c in used if c < len(row) and row[c]} for row in (upper, lower))
    later = {cell for row in below for cell in row}
    fresh = all(lower[c] not in later for c in bottom - top)
    return bool(
        top - bottom and bottom - top and top | bottom == set(used) and fresh and min(used) in top - bottom
    )
