"""LimeSurvey: a ranking question has a column for each position, `Q1[1]` or `Question [Rank 1]`.

Its cells hold the answer's text or code, so a number there is a place and no rank.
"""

import re

from solver.formats.tables.exports.export import Export, columns_matching, keys_of

_OWN = (
    r"id|responseid|lastpage|startlanguage|seed|ipaddr(ess)?|refurl|referrerurl|interviewtime|totaltime"
    r"|(group|question)time.*"
)
_TIMES = {"submitdate": "Date submitted", "startdate": "Start date", "datestamp": "Modified date"}
_POSITION = re.compile(r"(?i)(.*?) ?\[(?:rank(?:ing)? ?)?(\d+)\]")


def recognise(rows: list[list[str]]) -> Export | None:
    """The export, if the first of `rows` heads one."""
    keys = keys_of(rows[0])
    if "lastpage" not in keys or {"submitdate", "datesubmitted", "startlanguage"}.isdisjoint(keys):
        return None
    headings = [_TIMES.get(key, heading) for key, heading in zip(keys, rows[0], strict=True)]
    questions: dict[str, dict[int, int]] = {}
    for column, heading in enumerate(headings):
        if found := _POSITION.fullmatch(heading[-1000:]):
            questions.setdefault(found[1], {})[column] = int(found[2][:9])
    for question, positions in questions.items():
        if list(positions.values()) == list(range(1, len(positions) + 1)) and _never_repeats(rows, positions):
            for column, position in positions.items():
                headings[column] = f"{question} [Choice {position}]"
    timings = {c for c, key in enumerate(keys) if "interviewtime" in keys[:c] and key.endswith("time")}
    return Export("LimeSurvey", headings, aside=columns_matching(_OWN, keys) | timings)


def _never_repeats(rows: list[list[str]], columns: dict[int, int]) -> bool:
    """An array question may number its rows too, but there one answer can be given twice."""
    answers = [[row[column] for column in columns if row[column]] for row in rows[1:]]
    return all(len(set(cells)) == len(cells) for cells in answers)
