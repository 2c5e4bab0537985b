"""Rows that are read as people, and may not be meant so: withdrawals, tests and second spellings."""

import re

import numpy as np

from solver._compiled.kernel import Ints
from solver.formats.report import ReadContext, quoted
from solver.formats.tables import words
from solver.formats.tables.people import People
from solver.formats.tables.roles import ColumnRoles
from solver.formats.tables.table import Table

_WITHDRAWN = frozenset(
    ("withdrawn", "withdrew", "cancelled", "canceled", "dropped", "abgemeldet", "afgemeld")
)
_TEST = re.compile(r"test(ing| test| student| user)?|dummy|asdf")
_MOST_COMPARED = 5000
_ADVICE = "to leave the row out, say --ignore-rows"


def report_doubtful_rows(
    table: Table, rows: Ints, people: People, roles: ColumnRoles, context: ReadContext
) -> None:
    """Warn `context` of those among the `rows` of `table`, which has these `people` and `roles`."""

    def warn(at: int, doubt: str) -> None:
        message = f"{quoted(people.names[people.owner[at]])} {doubt}, and still takes part; {_ADVICE}"
        context.repair("caution", message, table.place, int(table.lines[rows[at]]))

    texts, cells = table.cells(sorted(set(range(table.width)) - roles.taken), rows)
    marks = [code for code, text in enumerate(texts) if len(text) < 15 and text.lower() in _WITHDRAWN]
    for at, k in np.argwhere(np.isin(cells, marks)).tolist() if marks else ():
        warn(at, f"is marked {quoted(texts[cells[at, k]])}")
    if len(people.names) > _MOST_COMPARED:
        return
    seen: dict[tuple[str, ...], str] = {}
    for name, at in zip(people.names, np.unique(people.owner, return_index=True)[1].tolist(), strict=True):
        parts = words.plain(name).split()
        twin = seen.setdefault(tuple(sorted(parts)), name)
        if _TEST.fullmatch(" ".join(parts)):
            warn(at, "may be a test")
        elif twin != name and len(parts) > 1 and not roles.identity.ids and all(map(str.isalpha, parts)):
            warn(at, f"may be the same person as {quoted(twin)}")
