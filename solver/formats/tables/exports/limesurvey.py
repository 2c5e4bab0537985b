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
_USUAL_CELLS = re.compile(r"\d+\|(\d[\d./: -]{9,20})?\|-?\d{0,3}\|[a-z]{2}(-\w+){0,2}")
_POSITION = re.compile(r"(?i)(.*?)(?: ?\[(rank(?:ing)?|rang|classement)? ?(\d+)\]|_(\d+))")


def recognise(rows: list[list[str]]) -> Export | None:
    """The export, if the first of `rows` heads one."""
    keys = keys_of(rows[0])
    if "lastpage" not in keys and _has_usual_columns(rows):
        seeded = all(as_name(row[4]).isdecimal() and len(row[4]) > 4 for row in rows[1:])
        keys = [*_USUAL[: 4 + seeded], *keys[4 + seeded :]]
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


def _has_usual_columns(rows: list[list[str]]) -> bool:
    """Full headings are in the survey's language, but the first four columns always hold the same things."""
    if len(rows) < 2 or len(rows[0]) < 6 or not all(rows[0][:4]) or rows[0][0].isdecimal():
        return False
    return all(_USUAL_CELLS.fullmatch("|".join(map(as_name, row[:4]))) for row in rows[1:])


def _never_repeats(rows: list[list[str]], columns: dict[int, int]) -> bool:
    """An array question may number its rows too, but there one answer can be given twice."""
    answers = [[row[column] for column in columns if row[column]] for row in rows[1:]]
    return all(len(set(cells)) == len(cells) for cells in answers)
