"""Canvas's student analysis of a quiz or survey: each question, as `123: Text`, has its points beside it."""

import re

from solver.formats.cells import number
from solver.formats.tables.exports.export import Export, columns_matching, keys_of

_OWN = r"section(sis)?id|attempt|n(in)?correct|score"
_QUESTION = re.compile(r"(?s)\d+: (.*)")


def recognise(rows: list[list[str]]) -> Export | None:
    """The export, if the first of `rows` heads one."""
    keys = keys_of(rows[0])
    if not {"ncorrect", "nincorrect", "submitted"} <= set(keys):
        return None
    points = {column for column, heading in enumerate(rows[0]) if number(heading) is not None}
    headings = [found[1] if (found := _QUESTION.fullmatch(heading)) else heading for heading in rows[0]]
    headings = ["Points" if column in points else heading for column, heading in enumerate(headings)]
    return Export("Canvas", headings, aside=points | columns_matching(_OWN, keys))
