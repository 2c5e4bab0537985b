"""Moodle's ratingallocate: three columns a place, with its rating, that rating in words, and the result.

Under every strategy of the plugin a high rating is good, even where the words say "1. Choice".
"""

import re
from itertools import pairwise

from solver.formats.options import Options
from solver.formats.tables.exports.export import Export

_IN_WORDS = re.compile(r"(?i) ?[-–] ?(text[eo]?|tekst[i]?|testo|metin|κείμενο|текст)")


def recognise(rows: list[list[str]]) -> Export | None:
    """The export, if the first of `rows` heads one."""
    headings = list(rows[0])
    lower = [heading.casefold() for heading in headings]
    places = [
        column
        for column, (place, worded) in enumerate(pairwise(lower))
        if place and worded.startswith(place) and _IN_WORDS.fullmatch(worded, len(place))
    ]
    if len(places) < 2:
        return None
    aside = {column + 1 for column in places}
    aside |= {
        c + 2 for c in places if c + 2 not in places and "".join(lower[c + 2 : c + 3]).startswith(lower[c])
    }
    for column in places:
        headings[column] = f"Rating of the places [{headings[column]}]"
    return Export("Moodle", headings, aside=aside, options=Options(best="high"))
