"""The exports of survey and course systems, each restated as a table with ordinary headings.

A new format is one file here with a function `recognise`, which joins `RECOGNISERS`, and one sample in the
tests. The function is given the sheet's rows from one row on, and says whether its headings begin there.

>>> rows = [(1, ["id", "submitdate", "lastpage", "Q1[1]", "Q1[2]"]), (2, ["1", "", "1", "Robot", "Kite"])]
>>> at, export = find_export(rows)
>>> export.name, export.headings[3:]
('LimeSurvey', ['Q1 [Choice 1]', 'Q1 [Choice 2]'])
"""

from solver.formats.tables.exports import (
    blackboard,
    canvas,
    limesurvey,
    microsoft,
    moodle,
    own,
    qualtrics,
    surveymonkey,
)
from solver.formats.tables.exports.export import Export
from solver.formats.tables.sheet import Row

__all__ = ["RECOGNISERS", "Export", "find_export"]

RECOGNISERS = (
    blackboard.recognise,
    canvas.recognise,
    limesurvey.recognise,
    microsoft.recognise,
    moodle.recognise,
    own.recognise,
    qualtrics.recognise,
    surveymonkey.recognise,
)
_MOST_TITLES = 12


def find_export(rows: list[Row]) -> tuple[int, Export] | None:
    """The index among `rows` at which a known export's headings begin, and that export. None if none does."""
    width = max((len(cells) for _, cells in rows), default=0)
    square = [cells + [""] * (width - len(cells)) for _, cells in rows]
    for at in range(min(len(rows), _MOST_TITLES)):
        for recognise in RECOGNISERS:
            if export := recognise(square[at:]):
                return at, export
    return None
