"""Who has which place, from a table: a row a person, a row a place, a column a place, or a grid of marks."""

import re
from collections.abc import Iterator

from solver.errors import InputError, Problem
from solver.formats.cells import as_name, number
from solver.formats.names import Names
from solver.formats.report import ReadContext
from solver.formats.tables import words
from solver.formats.tables.identity import find_identity
from solver.formats.tables.sheet import Sheet
from solver.formats.tables.table import Table

Pair = tuple[str, str, int | None]
_GIVEN = re.compile(r"allocat|assign|match|given|result|toegewezen|zugeteilt|attribu|asignad|^place$")


def _known(names: Names, texts: list[str]) -> float:
    return sum(names.same(text) is not None for text in texts) / max(len(texts), 1)


def pairs_in(sheet: Sheet, people: Names, jobs: Names, context: ReadContext) -> Iterator[Pair]:
    """Each of the `people` in `sheet` with one of the `jobs` and a line. `context` hears of rows left out."""
    table = _headed(sheet, people, jobs, context)
    if not len(table):
        return
    table.report_left_out(context)
    columns = table.filled[:60]
    identity = find_identity(table, context)
    groups = [*([identity.name] if len(identity.name) > 1 else []), *([c] for c in columns)]

    def person_fit(group: list[int]) -> float:
        names = [_name(row, group) for _, row in table.sample]
        return _known(people, [name for name in names if name]) + 0.1 * (group[0] in identity.columns)

    def job_fit(c: int) -> float:
        headed = 0.4 * table.says(c, _GIVEN) + 0.2 * table.says(c, words.JOB)
        other = any(table.says(c, kind) for kind in (words.CHOICE, words.CAPACITY, words.SCORE))
        return jobs.share(table.values(c)) + headed - 0.6 * (other and not table.says(c, _GIVEN))

    across = [c for c, heading in enumerate(table.headings) if heading and jobs.same(heading)]
    who = max(groups, key=person_fit, default=[0])
    if len(across) > 1 and len(across) >= sum(map(bool, table.headings)) / 2:
        for line, row in table.rows:
            for c in across:
                if who[0] in across and row[c]:
                    yield as_name(row[c]), as_name(table.headings[c]), line
                elif row[c] and number(row[c]) != 0:
                    yield _name(row, who), as_name(table.headings[c]), line
        return
    what = max((c for c in range(min(table.width, 60)) if c not in who), key=job_fit, default=None)
    if what is None:
        raise InputError(Problem("expected a column of people and a column of their places", table.place))
    if person_fit(who) < 0.5:  # Perhaps a row for each place, with its people in one cell.
        what = max(columns, key=job_fit)
        who = [
            max(
                (c for c in columns if c != what),
                key=lambda c: _known(people, _split(table.values(c), people)),
                default=what,
            )
        ]
    by_place = what < who[0] and len(who) == 1 and not table.says(who[0], words.NAME)
    more = [
        c
        for c in columns
        if by_place and c > who[0] and _known(people, table.values(c)) > 0.8 and not table.says(c, words.RANK)
    ]
    more = [
        c for c in more if set(table.values(c)).isdisjoint(table.values(who[0])) and c not in identity.ids
    ]
    for line, row in table.rows:
        names = _split([_name(row, who), *(as_name(row[c]) for c in more)], people)
        for name in names:
            yield name, as_name(row[what]), line


def _headed(sheet: Sheet, people: Names, jobs: Names, context: ReadContext) -> Table:
    """Known names tell better than vocabulary whether the first row is data."""
    line, first = (sheet.top(1) or [(0, [])])[0]
    if any(people.same(cell) for cell in first) and any(jobs.same(cell) for cell in first):
        return Table(sheet, context, 0 if len(first) < 4 or _known(jobs, first) < 0.7 else line)
    table = Table(sheet, context)
    if not table.header_row and len(sheet.lines) > 1:
        nobody = not any(people.same(cell) for cell in first)
        if nobody and len(first) > 1 and (_known(jobs, first) > 0.7 or not any(map(jobs.find, first))):
            return Table(sheet, context, line)
    return table


def _name(row: list[str], columns: list[int]) -> str:
    return " ".join(filter(None, (as_name(row[c]) for c in columns)))


def _split(cells: list[str], people: Names) -> list[str]:
    names = []
    for cell in filter(None, cells):
        parts = [as_name(part.strip()) for part in cell.split(";" if ";" in cell else ",") if part.strip()]
        names += parts if not people.same(cell) and any(map(people.same, parts)) else [cell]
    return names
