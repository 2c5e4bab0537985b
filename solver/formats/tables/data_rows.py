"""Which rows below the headings hold data, and what merged cells hold in each of those rows."""

import re
from collections.abc import Iterable

import numpy as np

from solver._compiled.kernel import Ints
from solver.formats.cells import number
from solver.formats.named_lists import pick
from solver.formats.tables import header, words
from solver.formats.tables.exports import Export
from solver.formats.tables.scales import is_strict_ranking
from solver.formats.tables.sheet import Sheet, starting_with

TOTAL_ROW = "is a total"
_COMMENT = re.compile(r"(#+|//)(\s|$|[^\W\d]{2})|(%+|;+|--+) \w")
_EXAMPLE = re.compile(r"(?i)\(?(e\.g\.? |(example|beispiel|voorbeeld|exemple|ejemplo)(\)|:|$))")
_BAND = re.compile(r"(?i)(class|year|grade|form|section|group|klasse?|classe) \d{1,2} ?\w?")
_NOTE = re.compile(
    r"(\S+ ){6}|.*\w \w.*:$|(?i:notes?|n\.?b\.?|hinweis|remarque|nota) ?: |[*>]+ \w|[-=*_~]{3}"
    r"|(?i:exported|generated|printed|downloaded|created|(last )?updated|erstellt|exportiert|page)\b.*\d"
)


def select(
    sheet: Sheet, found: header.Header, export: Export | None, ignored: Iterable[range], has_totals: bool
) -> tuple[Ints, Ints, list[tuple[int, str]]]:
    """The codes and lines of the rows of data in `sheet`, and each other line with what it is.

    `found` is the sheet's header, and `export` the system that wrote it, if that is known. The user
    leaves out the lines in `ignored`. The last rows may be totals only if it `has_totals`.
    """
    codes, lines = sheet.codes[found.start :], sheet.lines[found.start :]
    if not len(lines):
        return codes, lines, []
    reasons = _notes(sheet.texts, codes)
    for at in range(found.first, found.start):
        repeats = np.flatnonzero((codes == sheet.codes[at]).all(axis=1))
        reasons |= dict.fromkeys(repeats.tolist(), "repeats the headings")
        above = repeats[repeats > 0] - 1
        alone = above[np.count_nonzero(codes[above], axis=1) == 1].tolist()
        reasons |= {row: "is a title" for row in alone if found.first and row not in reasons}
    for text, reason in export.not_answers.items() if export else ():
        if text in sheet.texts:
            marked = np.flatnonzero((codes == sheet.texts.index(text)).any(axis=1))
            reasons |= dict.fromkeys(marked.tolist(), reason)
    for row in np.flatnonzero(lines >= lines[-1] - 8).tolist() if has_totals else ():
        cells = pick(sheet.texts, codes[row])
        if (header.is_total(cells) and not is_strict_ranking(cells)) or _adds_up(
            sheet.texts, codes[: row + 1]
        ):
            reasons[row] = TOTAL_ROW
    if found.line and _explains(pick(sheet.texts, codes[0])):
        reasons[0] = "explains the headings"
    if found.line and _EXAMPLE.match(sheet.texts[codes[0, (codes[0] != 0).argmax()]]):
        reasons[0] = "is an example"
    for span in ignored:
        reasons |= dict.fromkeys(range(*np.searchsorted(lines, [span.start, span.stop])), "is to be ignored")
    if sheet.merges:
        codes = _unmerged(sheet, codes.copy(), lines, reasons)
    if reasons:
        codes = np.delete(codes, list(reasons), axis=0)
    left_out = [(int(lines[row]), reason) for row, reason in sorted(reasons.items())]
    if export and export.realign and len(codes):
        codes = export.realign(codes)
    return codes, np.delete(lines, list(reasons)), left_out


def _notes(texts: list[str], codes: Ints) -> dict[int, str]:
    """Comments, and sentences alone in a row. If most rows look like that, it is how the data look."""
    filled = codes != 0
    first = codes[np.arange(len(codes)), filled.argmax(axis=1)]
    marks = [code for code in starting_with(texts, "#", "//", "%", ";", "--") if _COMMENT.match(texts[code])]
    marked, alone = np.isin(first, marks), filled.sum(axis=1) == 1
    spaced = [row for row in np.flatnonzero(marked).tolist() if re.match(r"\S+ ", texts[first[row]])]
    comments = np.flatnonzero(marked).tolist() if 2 * marked.sum() <= len(codes) else spaced
    lone = np.flatnonzero(alone).tolist() if 2 * alone.sum() < len(codes) else []
    notes = [row for row in lone if _NOTE.match(texts[first[row]][:300])]
    bands = [row for row in lone if _BAND.fullmatch(texts[first[row]])]
    if bands and not any(_BAND.fullmatch(texts[code]) for code in first[~alone].tolist()):
        notes += bands  # Otherwise it is the classes that choose.
    return dict.fromkeys(notes, "is a note") | dict.fromkeys(
        comments * (len(comments) < len(codes)), "is a comment"
    )


def _adds_up(texts: list[str], codes: Ints) -> bool:
    """Whether the last row has only the sums of the numbers above it: several, or beside `Total places`."""
    cells = pick(texts, codes[-1])
    sums = {c: value for c, cell in enumerate(cells) if (value := number(cell)) is not None}
    label = " ".join(cell for c, cell in enumerate(cells) if c not in sums)
    by_chance = len(sums) < 3 or len(codes) < 5 or min(sums.values()) < len(codes) - 1
    if not sums or (by_chance and not any(map(words.TOTAL.fullmatch, words.plain(label).split()))):
        return False
    return all(sum(number(cell) or 0 for cell in pick(texts, codes[:-1, c])) == sums[c] for c in sums)


def _explains(cells: list[str]) -> bool:
    return cells[0] in ("", "-") and all(re.fullmatch(r"-?|[(\[].*[)\]]", cell) for cell in cells)


def _unmerged(sheet: Sheet, codes: Ints, lines: Ints, reasons: dict[int, str]) -> Ints:
    """A merged cell holds its value in every cell that it covers, unless it is a heading across its row."""
    used = np.flatnonzero(codes.any(axis=0))
    for merge in sheet.merges:
        row, end = np.searchsorted(lines, [merge.line, merge.last_line + 1]).tolist()
        if row == len(lines) or lines[row] != merge.line or merge.column >= codes.shape[1]:
            continue
        alone = np.count_nonzero(codes[row]) == 1 and codes[row, merge.column]
        if alone and merge.column == used[0] < merge.last_column:
            reasons[row] = "is a heading across the table"
        else:
            codes[row:end, merge.column : merge.last_column + 1] = codes[row, merge.column]
    return codes
