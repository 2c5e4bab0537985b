"""Rows for several days or time slots: the columns that say which, and the rows of one of them."""

import re

import numpy as np

from solver._compiled.kernel import Ints
from solver.errors import InputError, Problem
from solver.formats.cells import as_name, fold
from solver.formats.options import EVERY_DAY
from solver.formats.report import ReadContext, listing, quoted
from solver.formats.tables import words
from solver.formats.tables.ledger import Fate
from solver.formats.tables.people import People
from solver.formats.tables.roles import ColumnRoles
from solver.formats.tables.sheet import distinct_rows
from solver.formats.tables.slot_names import same_slot
from solver.formats.tables.table import Table
from solver.wording import counted

MOST_DAYS = 31
_HOUR = r"\d\d?[:h]\d[05](:00)?( ?[ap]m| uhr)?"
_HOURS = re.compile(rf"(?i){_HOUR}( ?[-–] ?{_HOUR})?")


def find_day(
    table: Table, rows: Ints, people: People, roles: ColumnRoles, context: ReadContext
) -> int | None:
    """The column of `table` that says for which day or time slot each of the `rows` is, if there is one.

    It tells apart the answers of the `people` who have several. Its heading or its values must say that it
    is a day, unless nearly everyone has an answer for each of its values. `roles` has the other columns.
    If the options in `context` give a day, it is the column that has that day.
    """
    if (day := context.options.day) is not None:
        having = [c for c in table.filled if c not in roles.taken and fold(day) in map(fold, table.values(c))]
        if named := [c for c in having if is_day_column(table, c)]:
            return named[0]
    if len(people.names) == len(rows):
        return None
    slots = [[c] for c in roles.block.columns] if roles.block.layout == "long" else [[]]
    keys = [np.column_stack([people.owner, table.codes[np.ix_(rows, np.array(c, int))]]) for c in slots]
    for column in table.filled:
        values = set(map(fold, table.values(column)))
        if column in roles.taken or not 1 < len(values) <= MOST_DAYS or table.says(column, words.COHORT):
            continue
        is_named = is_day_column(table, column)
        if not is_named and (
            table.says(column, words.COMMENT) or table.mostly(column, re.compile(r"\d:\d\d").search)
        ):
            continue
        for key in keys:
            before = len(distinct_rows(key)[0])
            after = len(distinct_rows(np.column_stack([key, table.codes[rows, column]]))[0])
            full = (
                after == len(rows) >= max(1.6 * before, 0.6 * before * len(values)) and len(people.names) > 1
            )
            # Many people have a second row, and a few values tell them apart where no timestamp does.
            many = len(values) <= 4 and after == len(rows) >= before + max(3, before / 4)
            full |= many and slots == [[]] and roles.identity.time in (None, column)
            if full or (is_named and after > before):
                return column
    return None


def is_day_column(table: Table, column: int) -> bool:
    """Whether the heading or the values of `column` in `table` speak of days or time slots."""
    short = len(words.plain(table.headings[column]).split()) <= 4 and not table.says(column, words.CHOICE)
    values = table.values(column)
    if 2 * len(set(values)) <= len(values) and table.mostly(column, _HOURS.fullmatch, 1):
        return True
    return (short and table.says(column, words.DAY)) or table.mostly(
        column, lambda value: len(value) < 25 and words.WEEKDAY.match(words.plain(value))
    )


def _day_key(text: str) -> str:
    """`Mon.` is `mon`."""
    return fold(text).rstrip(".")


def with_session(table: Table, rows: Ints, day: int, subject: list[int]) -> list[int]:
    """The column `day` of `table`, and any such as `Session` that parts the `rows` of one day again.

    The columns `subject` say whom or what a row is about.
    """

    def kinds(columns: list[int]) -> int:
        return len(distinct_rows(table.codes[np.ix_(rows, np.array(columns))])[0])

    for c in table.filled:
        hours = table.says(c, words.TIME) and table.mostly(c, _HOURS.fullmatch, 1)
        timely = hours or words.DAY.fullmatch(words.plain(table.headings[c]))
        if timely and kinds([*subject, day, c]) > max(kinds([*subject, day]), kinds([*subject, c])):
            return sorted((day, c))
    return [day]


def rows_of_day(
    table: Table, rows: Ints, columns: list[int], context: ReadContext, or_all: bool = False
) -> Ints:
    """The positions among `rows` that are for the day that `context` chooses in these `columns` of `table`.

    A row with no day holds for every day. The others are reported. Raises `InputError` to ask which day,
    unless the rows can stand together: with `or_all`, that is assumed.
    """
    texts, cells = table.cells(columns, rows)
    keys = np.unique(list(map(_day_key, texts)), return_inverse=True)[1][cells]  # A blank is 0.
    days: dict[str, int] = {}
    for at in distinct_rows(keys)[0].tolist():
        if keys[at].all():
            days[" ".join(as_name(texts[code]) for code in cells[at])] = at
    if not days or (len(days) == 1 and context.options.day is None):
        return np.arange(len(rows))
    label = " with ".join(map(table.label, columns))
    question = f"{label} divides the rows, and one day or slot is read at a time. Which day?"
    choices = {day: f"the rows for {day}" for day in list(days)[:200]}
    if or_all:
        question = f"{label} says when each place runs. Which places are to be allocated?"
        choices = {EVERY_DAY: "all of them", **choices}
    day = context.decide("day", question, choices, table.place, EVERY_DAY if or_all else None)
    table.ledger.enter(Fate.USED, rows, columns)
    if or_all and day == EVERY_DAY:
        return np.arange(len(rows))
    meant = [name for name in days if _day_key(name) == _day_key(day)]
    meant = meant or [name for name in days if same_slot(name, day)]
    if len(meant) != 1:
        raise InputError(Problem(f"there is no day {quoted(day)} among {listing(days, 12)}", table.place))
    wanted = ((keys == 0) | (keys == keys[days[meant[0]]])).all(axis=1)
    if len(others := rows[~wanted]):
        table.ledger.enter(Fate.REPORTED, others)
        message = f"only the rows for {quoted(day)} were read, which leaves out {counted(len(others), 'row')}"
        context.repair("skipped", message, table.place, int(table.lines[others[0]]))
    return np.flatnonzero(wanted)
