"""A person's several answers for one day: whether they are one person's, and which is the latest."""

import re

import numpy as np

from solver._compiled.kernel import Ints
from solver.formats import times
from solver.formats.cells import fold, number
from solver.formats.report import ReadContext, listing, quoted
from solver.formats.tables import words
from solver.formats.tables.ledger import Fate
from solver.formats.tables.long_rows import split_answers
from solver.formats.tables.people import People
from solver.formats.tables.roles import ColumnRoles
from solver.formats.tables.table import Table

_OF_AN_ANSWER = re.compile(r"\b(response|submission|entry|token|seed|attempt)\b")
_NO_FACTS = (words.BOOKKEEPING, words.TIME, words.COMMENT, _OF_AN_ANSWER)
_LONG_NUMBER = re.compile(r"[^\W\d]{0,3}\+?\d[\d ]{3,18}")
_NAME_OR_CODE = re.compile(r"[\w/-]{5,20}|[^\W\d]+([ '’.-]+[^\W\d]+){0,3}")


def latest_answers(
    table: Table, rows: Ints, people: People, roles: ColumnRoles, context: ReadContext
) -> Ints:
    """The positions among `rows` that belong to the latest answer of each of the `people`.

    The earlier ones are reported to `context`, by their lines in `table`, whose columns have these `roles`.
    """
    answers = _several_answers(table, rows, people.owner, roles)
    kept, column = np.ones(len(rows), bool), roles.identity.time
    day_first = bool(answers) and column is not None and times.is_day_first(table.values(column))
    for person, tries in answers.items():
        latest = tries[-1]
        if column is not None:
            moments = [
                times.moment(table.texts[table.codes[rows[each[0]], column]], day_first) for each in tries
            ]
            if None not in moments:
                latest = tries[max(range(len(tries)), key=lambda k: (moments[k], k))]
        for earlier in (each for each in tries if each is not latest):
            kept[earlier] = False
            line = int(table.lines[rows[latest[0]]])
            message = (
                f"{quoted(people.names[person])} answered twice; the latest answer, in row {line}, is kept"
            )
            context.repair("answered-twice", message, table.place, int(table.lines[rows[earlier[0]]]))
    table.ledger.enter(Fate.REPORTED, rows[~kept])
    return np.flatnonzero(kept)


def question_merging(
    table: Table, rows: Ints, people: People, roles: ColumnRoles, context: ReadContext
) -> None:
    """Put on record that `rows` of `table` with one name are one of the `people`, or ask if very many are.

    Second answers are more to be expected where the `roles` have a timestamp. It also asks if a column with
    no role may tell the rows apart. `context` asks by raising `InputError`.
    """
    counts = np.bincount(people.owner)
    merged = len(people.owner) - len(people.names)
    many = merged >= max(3, len(people.owner) / (3 if roles.identity.time is None else 2))
    nameless = set(roles.identity.name) <= set(roles.identity.ids)
    many |= bool(nameless or people.by_name) and any(_may_identify(table, c, roles) for c in table.filled)
    many |= _facts_differ(table, rows, people, roles)
    if doubtful := np.flatnonzero(counts > 1).tolist() if many else sorted(people.by_name):
        text = f"Are the rows of {listing((people.names[k] for k in doubtful), 3)} one person’s each?"
        choices = {
            "latest": "one person, whose latest answer counts",
            "separate": "each row is another person",
        }
        context.decide("repeats", text, choices, table.place, None if many else "latest")


def _facts_differ(table: Table, rows: Ints, people: People, roles: ColumnRoles) -> bool:
    """Whether rows that only a name holds together differ in a fact, such as a teacher or a phone number."""
    facts = [
        c
        for c in (table.filled if people.by_name else ())
        if c not in roles.taken
        and (c < min(roles.block.columns) or table.says(c, words.ASIDE))
        and not any(table.says(c, kind) for kind in (*_NO_FACTS, words.CHOICE))
        and table.mostly(c, lambda value: len(value) < 30 and not times.is_time(value))
        and not (c == table.filled[0] and table.mostly(c, str.isdecimal))
    ]
    joined = np.isin(people.owner, list(people.by_name))
    seen: dict[tuple[int, int], str] = {}
    for person, (_, cells) in zip(people.owner[joined].tolist(), table.text_rows(rows[joined]), strict=True):
        if any(seen.setdefault((person, c), fold(cells[c])) != fold(cells[c]) for c in facts if cells[c]):
            return True
    return False


def _may_identify(table: Table, column: int, roles: ColumnRoles) -> bool:
    """Whether every row has a long number of its own here or, before the choices, a name or a code."""
    values = table.values(column)
    if column in roles.taken or len(set(values)) < len(table.sample):
        return False
    if any(table.says(column, kind) for kind in _NO_FACTS):
        return False
    shape = _NAME_OR_CODE if column < min(roles.block.columns) else _LONG_NUMBER
    return table.mostly(column, shape.fullmatch) and not table.mostly(column, times.is_time)


def _several_answers(table: Table, rows: Ints, owner: Ints, roles: ColumnRoles) -> dict[int, list[list[int]]]:
    """For each person who has more than one answer, the positions of each answer's rows."""
    begins = np.ones(len(rows), bool)
    if roles.block.layout == "long":
        texts, cells = table.cells(roles.block.columns[1:], rows)
        begins = np.array([number(text) == 1 for text in texts])[cells].sum(axis=1) > 0
    positions: dict[int, list[int]] = {}
    suspects = np.flatnonzero((np.bincount(owner, begins) > 1)[owner])
    for person, at in zip(owner[suspects].tolist(), suspects.tolist(), strict=True):
        positions.setdefault(person, []).append(at)
    if roles.block.layout != "long":
        return {person: [[at] for at in own] for person, own in positions.items()}
    answers = {}
    for person, own in positions.items():
        cells_by_position = [(at, row) for at, (_, row) in zip(own, table.text_rows(rows[own]), strict=True)]
        job, rank = roles.block.columns
        tries = split_answers(cells_by_position, job, rank, roles.identity.time)
        if len(tries) > 1:
            answers[person] = [[at for at, _ in each] for each in tries]
    return answers
