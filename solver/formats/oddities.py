"""With no list of places to go by, a wrong name or a row that is no person shows only in standing alone."""

import re
from collections import Counter
from collections.abc import Mapping

import numpy as np

from solver.formats.named_lists import NamedLists
from solver.formats.names import Names
from solver.formats.report import ReadContext, listing, quoted

_JOINED = re.compile(r" (?:and|then|or|&|\+|und|oder|et|ou|en|of) ")


def digits_of(name: str) -> str:
    """The digits in `name`. Names that differ in them are no slips for each other."""
    return "".join(filter(str.isdigit, name))


def report_oddities(
    people: NamedLists,
    meaning: Mapping[str, str | None],
    first_line: Mapping[str, int | None],
    place: str,
    context: ReadContext,
) -> None:
    """Warn of the choices that only one person makes, where that suggests a fault.

    Args:
        people: The lists, with no unused name.
        meaning, first_line: For each spelling, the place that it stands for, and where it first appears.
        place, context: The file, and where to report.
    """
    counts: Counter[str | None] = Counter()
    for text, count in zip(people.names, np.bincount(people.lists.item).tolist(), strict=True):
        counts[meaning[text]] += count
    places = Names(name for name in counts if name)
    common = Names(name for name in places.names if counts[name] >= 3)
    once = [counts[meaning[text]] == 1 for text in people.names]
    explained = set()
    for name in (text for text, alone in zip(people.names, once, strict=True) if alone):
        near, parts = common.nearest(name, 0.8), _JOINED.split(name)
        if near and digits_of(near) == digits_of(name) and all(len(word) > 1 for word in name.split()):
            message = f"only one person lists {quoted(name)}; did you mean {quoted(near)}?"
            context.repair("unknown-name", message, place, first_line[name], (name, near))
            explained.add(first_line[name])
        elif len(parts) > 1 and all(map(places.same, parts)):
            message = f"{quoted(name)} is read as one place, although {listing(parts)} are places too"
            context.repair("unknown-name", message, place, first_line[name])
            explained.add(first_line[name])
    for row in _strangers(people, np.array(once, bool)):
        if people.line(row) in explained:
            continue
        message = f"nobody else lists any choice of {quoted(people.owners[row])}; check that it is a person"
        context.repair("caution", message, place, people.line(row))


def _strangers(people: NamedLists, once: np.ndarray) -> list[int]:
    """The few rows that share no choice, where nearly all the others' choices are shared."""
    lists = people.lists
    own = np.bincount(lists.owner, once[lists.item], len(people))
    apart = (own == lists.lengths) & (own > 0)
    rest = lists.lengths[~apart].sum()
    if len(people) < 4 or 4 * apart.sum() > len(people) or 10 * own[~apart].sum() > rest:
        return []
    return [int(row) for row in np.flatnonzero(apart)]
