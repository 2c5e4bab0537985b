"""With no list of places to go by, a wrong name or a row that is no person shows only in standing alone."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import islice

import numpy as np

from solver.formats.draft import Draft, flatten
from solver.formats.named_lists import NamedLists
from solver.formats.names import Names, possible_meanings
from solver.formats.report import ReadContext, listing, quoted

_JOINED = re.compile(r" (?:and|then|or|&|\+|und|oder|et|ou|en|of) ")
_NO_PLACE = re.compile(
    r"(?i)any(thing|where| other| of (them|these))?|whatever|other|(i )?don.?t (mind|care|know)|not sure"
    r"|tb[acd]|undecided|same|ditto|egal|beliebig|sonstiges|maakt niet uit|peu importe|autre|cualquiera"
)
_NEGATED = re.compile(r"(?i)(no|not|none|nothing|kein\w*|nicht\w*|geen|aucune?|ning[uú]n\w*|nessun\w*)\b")
_JUDGED = 500
_YEARS, _DAYS = range(1950, 2100), range(36_526, 73_051)
"""Spreadsheets count days from 1900, and these are the years 2000 to 2099."""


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
    if all(once) and people.names and all(", " in name for name in people.names):
        message = f"{quoted(people.names[0])} is read as one place; put semicolons between several"
        context.repair("caution", message, place, first_line[people.names[0]])
    for name in dict.fromkeys([*filter(_NO_PLACE.fullmatch, people.names), *_fillers(people)]):
        message = f"{quoted(name)} is read as the name of a place; delete it if it is none"
        context.repair("caution", message, place, first_line[name])
    for name, twin in _twins(people, meaning, counts):
        if first_line.get(name) not in explained:
            message = f"{quoted(name)} and {quoted(twin)} are read as two places; are they one?"
            context.repair("unknown-name", message, place, first_line.get(name), (name, twin))
    for row in _strangers(people, np.array(once, bool)):
        if people.line(row) in explained:
            continue
        message = f"nobody else lists any choice of {quoted(people.owners[row])}; check that it is a person"
        context.repair("caution", message, place, people.line(row))


def report_dates_as_seats(sheet: Draft, people: int, context: ReadContext) -> None:
    """Warn, through `context`, of seats in `sheet` that look like dates and outnumber the `people`."""
    for job in () if sheet.exact else sheet.jobs:
        if (seats := job.capacity or 0) > people and (seats in _YEARS or seats in _DAYS):
            kind = "a year" if seats in _YEARS else "a date, as a spreadsheet counts it"
            message = f"{quoted(job.name)} is given {seats} seats, which may be {kind}"
            context.repair("caution", message, sheet.place, job.line)


def _fillers(people: NamedLists) -> list[str]:
    """Names that only ever end lists, and begin with a no or are the only ones in lower case."""
    lists, names = people.lists, people.names
    last = np.bincount(lists.item[lists.start[1:][lists.lengths > 1] - 1], minlength=len(names))
    only_last = np.flatnonzero((last > 1) & (last == np.bincount(lists.item))).tolist()
    lower = [name for name in names if name.islower()]
    return [names[k] for k in only_last if _NEGATED.match(names[k]) or lower == [names[k]]]


def _twins(
    people: NamedLists, meaning: Mapping[str, str | None], counts: Counter[str | None]
) -> Iterator[tuple[str, str]]:
    """Each place that may be another's second spelling, with that one: they are alike, and never on one list.

    `P3` is like `P3 - Robot`, and `Robot (5 left)` like `Robot (4 left)`. `Room 3` is unlike `Project 3`.
    """
    keys = {name: possible_meanings(name) for name, _ in counts.most_common() if name}
    whole = {key for key, _ in keys.values()}
    alike: dict[str, list[str]] = {}
    for name, (key, forms) in keys.items():
        for form in {key, *(form for form in forms if form in whole or not digits_of(form))}:
            alike.setdefault(form, []).append(name)
    groups = [names for _, names in sorted(alike.items()) if len(names) > 1]
    head = islice(people, _JUDGED if groups else 0)
    lists = [{meaning[text] for text in flatten(each.choices)} for each in head]
    for names in groups:
        if all(len(own.intersection(names)) < 2 for own in lists):
            yield from ((name, names[0]) for name in names[1:])


def _strangers(people: NamedLists, once: np.ndarray) -> list[int]:
    """The few rows that share no choice, where nearly all the others' choices are shared."""
    lists = people.lists
    own = np.bincount(lists.owner, once[lists.item], len(people))
    apart = (own == lists.lengths) & (own > 0)
    rest = lists.lengths[~apart].sum()
    if len(people) < 4 or 4 * apart.sum() > len(people) or 10 * own[~apart].sum() > rest:
        return []
    return [int(row) for row in np.flatnonzero(apart)]
