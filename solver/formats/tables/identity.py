"""The columns that say who each row belongs to."""

import re
from dataclasses import dataclass, field

from solver.formats.report import ReadContext
from solver.formats.tables import words
from solver.formats.tables.scales import is_rating
from solver.formats.tables.table import Table
from solver.formats.times import is_time

NOBODY = {"anonymous", "anoniem", "anonym", "anonyme", "anónimo", "anonimo", "匿名", "-", "n/a"}
"""What a form writes, in lower case, where it has no name or address."""

_NO_NAMES = (words.BOOKKEEPING, words.COMMENT, words.COHORT, words.PRIORITY, words.WEIGHT)


@dataclass
class Identity:
    """The `name` columns are joined. `ids` show who is the same person, and `cohort` who is not."""

    name: list[int] = field(default_factory=list)
    ids: list[int] = field(default_factory=list)
    time: int | None = None
    cohort: list[int] = field(default_factory=list)

    @property
    def columns(self) -> list[int]:
        """The columns of the name, then the ids."""
        return [*self.name, *self.ids]


def is_email(cell: str) -> bool:
    """Whether `cell` is a mail address."""
    return bool(re.fullmatch(r"[^@\s]+@[^@\s]+", cell))


def role_of(table: Table, column: int) -> str | None:
    """`words.person_role` of `column` in `table`, but `Email` above ranks is a place in a grid."""
    heading = table.headings[column]
    role, text = words.person_role(heading), words.plain(heading)
    beside = [words.plain(each) for each in table.headings[max(column - 1, 0) : column + 2]]
    if text in ("first", "last") and {"first", "last"} <= set(beside) and "second" not in beside:
        return text
    if (
        role in (None, "number", "id")
        or (len(text.split()) < 2 and role != "email")
        or (role == "name" and words.PERSON.search(text))
    ):
        return role
    small = table.mostly(
        column, lambda cell: is_rating(cell) and not re.search(r"\d{3}$", cell.split(".")[0])
    )
    return None if small else role


def find_identity(table: Table, context: ReadContext) -> Identity:
    """The people's columns in `table`: those that the options in `context` name, else by their headings."""
    times = [c for c in table.filled if table.says(c, words.TIME) or table.mostly(c, is_time)]
    best = _best_by_role(table, times)
    ids = [best[role] for role in ("number", "email", "id") if role in best]
    if "id" in best and _counts_responses(table, best["id"], times):
        ids.pop()
    name = _name_columns(best)
    if (
        "person" in best
        and best["person"] not in name
        and table.mostly(best["person"], re.compile(r"\d").search)
    ):
        ids.append(best["person"])
    if not name and not ids and "id" in best:
        ids = [best["id"]]
    options = context.options
    if options.person_columns:
        name, ids = table.find(options.person_columns), []
    if options.id_column:
        ids = table.find([options.id_column])
    time = max(
        times, key=lambda c: (not table.says(c, words.START), table.mostly(c, is_time), -c), default=None
    )
    cohort = [c for c in table.filled if name and (table.says(c, words.COHORT) or table.says(c, words.HOME))]
    return Identity(name or ids[:1], ids, time, cohort)


def _best_by_role(table: Table, times: list[int]) -> dict[str, int]:
    """For each of `words.person_role`, the first column whose values mostly differ."""
    given = {c: sum(value.lower() not in NOBODY for value in table.values(c)) for c in table.filled}
    roles = {
        c: role_of(table, c) or ("email" if not table.headings[c] and table.mostly(c, is_email) else None)
        for c in table.filled
        if given[c] and c not in times
    }
    roles = {c: role for c, role in roles.items() if role}
    legal = [c for c in roles if roles[c] in ("name", "first") and not table.says(c, words.CHOICE)]
    roles = {c: role for c, role in roles.items() if not (legal and table.says(c, words.CHOICE))}
    usual = [
        c for c in roles if roles[c] in ("middle", "email", "number") or 2 * given[c] >= len(table.sample)
    ]

    def variety(column: int) -> tuple[float, int]:
        return len(set(table.values(column))) * 1.2 // (len(table.sample) / 2), -column

    # A sparse column counts only if there is no other: a long table may name each person just once.
    return {str(roles[c]): c for c in sorted(usual or roles, key=variety)}


def _counts_responses(table: Table, column: int, times: list[int]) -> bool:
    """A survey tool numbers its responses, with small numbers in a column before its timestamps."""
    values = table.values(column)
    if not times or column > times[0] or len(set(values)) < len(values):
        return False
    return all(value.isdecimal() and int(value[:18]) < 50 + 3 * len(table) for value in values)


def _name_columns(best: dict[str, int]) -> list[int]:
    if "first" in best and ("last" in best or "name" in best):
        return [
            best[role] for role in ("first", "middle", "last" if "last" in best else "name") if role in best
        ]
    if "name" in best and "last" in best:
        return [best["name"], best["last"]]
    return [best[role] for role in ("name", "person", "first", "last") if role in best][:1]


def first_free_column(table: Table, taken: set[int]) -> int | None:
    """The likeliest column of names in `table`, other than those `taken`, where no heading says so."""
    for c in table.filled:
        values = table.values(c)
        if c in taken or any(table.says(c, kind) for kind in _NO_NAMES) or _counts_names(table, c, taken):
            continue
        if (2 * len(set(values)) >= len(table.sample) or _leads(table, c, taken)) and not table.mostly(
            c, is_time
        ):
            return c
    return None


def _counts_names(table: Table, column: int, taken: set[int]) -> bool:
    """Whether `column` numbers the rows, and the next one has a full name on each."""
    first = table.values(column)[:20]
    if column + 1 in taken or column + 1 not in table.filled or not table.header_row:
        return False
    names = table.values(column + 1)
    return (
        first == [str(k + 1) for k in range(len(first))]
        and len(set(names)) == len(table.sample)
        and table.mostly(column + 1, re.compile(r"[^\W\d]+(,? [^\W\d]+){1,3}").fullmatch)
    )


def _leads(table: Table, column: int, taken: set[int]) -> bool:
    """Names repeat where each person has a row for each day, but they still come first."""
    spare = [c for c in table.filled if c not in taken]
    varied = [c for c in spare if 2 * len(set(table.values(c))) >= len(table.sample)]
    is_fact = any(table.says(column, kind) for kind in (words.ASIDE, words.DAY))
    return column == table.filled[0] and len(spare) > 1 and not varied and not is_fact
