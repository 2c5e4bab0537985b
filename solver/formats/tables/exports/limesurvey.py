"""LimeSurvey: a ranking question has a column for each position, `Q1[1]` or `Question [Rank 1]`.

Its cells hold the answer's text or code, so a number there is a place and no rank.
"""

import re

from solver.formats.cells import as_name
from solver.formats.options import Options
from solver.formats.tables.exports.export import Export, columns_matching, keys_of

_OWN = (
    r"id|responseid|lastpage|startlanguage|seed|ipaddr(ess)?|refurl|referrerurl|interviewtime|totaltime"
    r"|(group|question)time.*"
)
_TIMES = {"submitdate": "Date submitted", "startdate": "Start date", "datestamp": "Modified date"}
_USUAL = ("id", "submitdate", "lastpage", "startlanguage", "seed")
_USUAL_CELLS = re.compile(r"(?i)\d+\|(\d[\d./: -]{9,20})?\|-?\d{0,3}\|[a-z]{2}(-\w+){0,2}")
_POSITION = re.compile(r"(?i)(.*?)(?: ?\[(rank(?:ing)?|rang|classement)? ?(\d+)\]|_(\d+))")


def recognise(rows: list[list[str]]) -> Export | None:
    """The export, if the first of `rows` heads one."""
    keys = keys_of(rows[0])
    if "lastpage" not in keys:
        usual = _usual_columns(rows)
        keys = [usual.get(column, key) for column, key in enumerate(keys)]
    if "lastpage" not in keys or {"submitdate", "datesubmitted", "startlanguage"}.isdisjoint(keys):
        return None
    headings = [_TIMES.get(key, heading) for key, heading in zip(keys, rows[0], strict=True)]
    questions: dict[str, dict[int, int]] = {}
    says_rank = False
    for column, heading in enumerate(headings):
        if found := _POSITION.fullmatch(heading[-1000:]):
            questions.setdefault(found[1], {})[column] = int((found[3] or found[4])[:9])
            says_rank |= bool(found[2])
    for question, positions in questions.items():
        counted = list(positions.values()) == list(range(1, max(len(positions), 2) + 1))
        if counted and _never_repeats(rows, positions):
            for column, position in positions.items():
                headings[column] = f"{question} [Choice {position}]"
    timings = {c for c, key in enumerate(keys) if "interviewtime" in keys[:c] and key.endswith("time")}
    aside, options = columns_matching(_OWN, keys) | timings, Options(layout="choices" if says_rank else None)
    return Export("LimeSurvey", headings, aside=aside, options=options)


def _usual_columns(rows: list[list[str]]) -> dict[int, str]:
    """Full headings are in the survey's language, but the first columns always hold the same things."""
    columns = [column for column, heading in enumerate(rows[0]) if heading][:5]
    if len(rows) < 2 or len(columns) < 5 or as_name(rows[0][columns[0]]).isdecimal():
        return {}
    below = [[as_name(row[column]) for column in columns] for row in rows[1:] if row != rows[0]]
    if 2 * sum(bool(_USUAL_CELLS.fullmatch("|".join(cells[:4]))) for cells in below) <= len(below):
        return {}
    seeded = any(cells[4].isdecimal() and len(cells[4]) > 4 for cells in below)
    return dict(zip(columns[: 4 + seeded], _USUAL, strict=False))


def _never_repeats(rows: list[list[str]], columns: dict[int, int]) -> bool:
    """An array question may number its rows too, but there one answer can be given twice."""
    answers = [[row[column] for column in columns if row[column]] for row in rows[1:]]
    return all(len(set(cells)) == len(cells) for cells in answers)
