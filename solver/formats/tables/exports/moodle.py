"""Moodle's ratingallocate: three columns a place, with its rating, that rating in words, and the result.

Under every strategy of the plugin a high rating is good, even where the words say "1. Choice".
"""

import re

from solver.formats.options import Options
from solver.formats.tables.exports.export import Export

_IN_WORDS = re.compile(r"(?i)(.{1,500}?)[ _–-]+(?:text[eo]?|teksti?|testo|metin|κείμενο|текст)")


def recognise(rows: list[list[str]]) -> Export | None:
    """The export, if the first of `rows` heads one."""
    keys = [heading.casefold() for heading in rows[0]]
    column_of = {key: column for column, key in enumerate(keys) if key}
    worded = [found[1] for key in keys if (found := _IN_WORDS.fullmatch(key)) and found[1] in column_of]
    if len(worded) < 2:
        return None
    first = worded[0]
    endings = [key.removeprefix(first) for key in keys if re.match(rf"{re.escape(first)}[ _–-]", key)]
    endings = [end for end in endings if sum(place + end in column_of for place in worded) > len(worded) / 2]
    beside = {key: [column_of[key + end] for end in endings if key + end in column_of] for key in column_of}
    headings = [
        f"Rating of the places [{h}]" if beside.get(key) else h for h, key in zip(rows[0], keys, strict=True)
    ]
    aside = {column for columns in beside.values() for column in columns}
    return Export("Moodle", headings, aside=aside, options=Options(best="high"))
