"""Who each row belongs to: the columns that name a person, and which rows are the same person."""

import re
from dataclasses import dataclass, field

from solver.formats.cells import as_name, fold
from solver.formats.report import ReadContext, quoted
from solver.formats.tables import words
from solver.formats.tables.delimited import Row
from solver.formats.tables.scales import is_rating
from solver.formats.tables.table import Table
from solver.formats.times import is_time

_NOBODY = {"anonymous", "anoniem", "anonym", "anonyme", "anónimo", "anonimo", "匿名"}


@dataclass
class Identity:
    """`name` columns are joined to make a name. Rows that agree in an `ids` column are one person."""

    name: list[int] = field(default_factory=list)
    ids: list[int] = field(default_factory=list)
    time: int | None = None

    @property
    def columns(self) -> list[int]:
        return [*self.name, *self.ids]


@dataclass
class Person:
    name: str
    ids: list[str]
    rows: list[Row] = field(default_factory=list)


def _value(cell: str) -> str:
    return "" if cell.lower() in _NOBODY or cell in ("-", "n/a", "N/A", "#N/A", "NaN") else as_name(cell)


def is_email(cell: str) -> bool:
    return bool(re.fullmatch(r"[^@\s]+@[^@\s]+", cell))


def role_of(table: Table, column: int) -> str | None:
    """`words.person_role`, but `Email filters` above ranks is a place in a grid."""
    heading = table.headings[column]
    role, text = words.person_role(heading), words.plain(heading)
    if (
        role in (None, "number", "id")
        or len(text.split()) < 2
        or (role == "name" and words.PERSON.search(text))
    ):
        return role
    small = table.mostly(
        column, lambda cell: is_rating(cell) and not re.search(r"\d{3}$", cell.split(".")[0])
    )
    return None if small else role


def find_identity(table: Table, context: ReadContext) -> Identity:
    """From the headings, or failing that from the first column of mostly different values."""
    times = [c for c in table.filled if table.says(c, words.TIME) or table.mostly(c, is_time)]
    by_role: dict[str, list[int]] = {}
    for c in table.filled:
        values = [value for value in table.values(c) if _value(value)]
        role = role_of(table, c) if c not in times else None
        if role is None and not table.headings[c] and table.mostly(c, is_email):
            role = "email"
        if (
            role
            and values
            and (role in ("middle", "email", "number") or 2 * len(values) >= len(table.sample))
        ):
            by_role.setdefault(role, []).append(c)
    if not by_role:  # Merged cells name a person on the first of their rows alone.
        by_role = {role: [c] for c in table.filled if (role := role_of(table, c))}
        by_role = {
            role: cs
            for role, cs in by_role.items()
            if cs[0] not in times and any(map(_value, table.values(cs[0])))
        }
    best = {
        role: max(columns, key=lambda c: (len(set(table.values(c))) * 1.2 // (len(table.sample) / 2), -c))
        for role, columns in by_role.items()
    }
    counter = "id" in best and (times or words.plain(table.headings[best["id"]]) in ("#", "no", "nr"))
    ids = [
        best[role] for role in ("number", "email", "id") if role in best and not (role == "id" and counter)
    ]
    ids = [c for c in ids if not _is_shared(table, c, best)]
    if "first" in best and ("last" in best or "name" in best):
        name = [
            best[role] for role in ("first", "middle", "last" if "last" in best else "name") if role in best
        ]
    elif "name" in best and "last" in best:
        name = [best["name"], best["last"]]
    else:
        name = [best[role] for role in ("name", "person", "first", "last") if role in best][:1]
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
    return Identity(name, ids, time) if name else Identity(ids[:1], ids, time)


def _is_shared(table: Table, column: int, best: dict[str, int]) -> bool:
    """A class number or a teacher's address does not tell people apart."""
    named = next((best[role] for role in ("name", "person", "last", "first") if role in best), None)
    if named is None:
        return False
    pairs = {(row[column], fold(row[named])) for _, row in table.sample if _value(row[column])}
    return len(pairs) > 2 and 2 * len({value for value, _ in pairs}) <= len(pairs)


def first_free_column(table: Table, taken: set[int]) -> int | None:
    """The likeliest column of names where no heading says so."""
    for c in table.filled:
        values = table.values(c)
        if c in taken or table.says(c, words.BOOKKEEPING) or table.says(c, words.COMMENT):
            continue
        if 2 * len(set(values)) >= len(table.sample) and not table.mostly(c, is_time):
            return c
    return None


def gather_people(table: Table, rows: list[Row], identity: Identity, context: ReadContext) -> list[Person]:
    """Group rows by person, in order of first appearance, and give each a name of their own."""
    people: list[Person] = []
    by_id: dict[tuple[int, str], Person] = {}
    by_name: dict[str, Person] = {}
    known: dict[tuple[str, ...], Person] = {}
    columns = identity.columns
    for line, cells in rows:
        key = tuple([cells[c] for c in columns])
        if (person := known.get(key)) is None:
            name = " ".join(filter(None, (_value(cells[c]) for c in identity.name)))
            ids = {c: value for c in identity.ids if (value := _value(cells[c]))}
            person = next((by_id[k] for c, v in ids.items() if (k := (c, fold(v))) in by_id), None)
            namesake = by_name.get(fold(name)) if name else None
            if person is None and namesake and not (ids and namesake.ids):
                person = namesake
            if person is None:
                person = Person(name or next(iter(ids.values()), ""), [])
                people.append(person)
            elif name and fold(name) != fold(person.name):
                message = f"{quoted(name)} has the same number or address as {quoted(person.name)}"
                context.repair("spelling", f"{message}, and is taken as the same person", table.place, line)
            elif person.name.isupper() or person.name.islower():
                person.name = name or person.name
            person.ids += [value for value in ids.values() if value not in person.ids]
            by_id.update({(c, fold(value)): person for c, value in ids.items()})
            by_name.setdefault(fold(name), person)
            if person.name:
                known[key] = person
        person.rows.append((line, cells))
    _make_names_distinct(people, table, identity, context)
    return people


def _make_names_distinct(
    people: list[Person], table: Table, identity: Identity, context: ReadContext
) -> None:
    sharing: dict[str, int] = {}
    for person in people:
        sharing[fold(person.name)] = sharing.get(fold(person.name), 0) + 1
    if not identity.name and people:
        context.repair("person-name", "no column names the people, so they go by their rows", table.place)
    taken = {person.name for person in people}
    for person in people:
        given, line = person.name, person.rows[0][0]
        if given and sharing[fold(given)] == 1:
            continue
        name = f"{given} ({person.ids[0] if person.ids else f'row {line}'})" if given else f"Row {line}"
        while name in taken:
            name += "′"
        taken.add(name)
        person.name = name
        if identity.name:
            cause = f"more than one person is called {quoted(given)}" if given else "the name is missing"
            context.repair("person-name", f"{cause}; this one is {quoted(name)}", table.place, line)
