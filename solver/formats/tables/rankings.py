"""The places' own rankings of people, from a table in any layout and either way round."""

from collections.abc import Iterable

from solver.errors import InputError, Problem
from solver.formats.cells import as_name
from solver.formats.draft import Draft, Entry, by_rank, flatten
from solver.formats.named_lists import NamedLists
from solver.formats.names import Names
from solver.formats.report import ReadContext
from solver.formats.tables import layouts, words
from solver.formats.tables.extract import Extraction
from solver.formats.tables.layouts import Candidate
from solver.formats.tables.mapping import Mapping
from solver.formats.tables.people import Identity, find_identity, gather_people
from solver.formats.tables.scales import is_rating, read_scale
from solver.formats.tables.table import Table


def _fit(names: Names, texts: Iterable[str], loosely: bool = True) -> float:
    """How well some values match a set of names: most of all by being among them, then by covering them."""
    distinct = set(texts)
    found = [name for text in distinct if (name := names.find(text) if loosely else names.same(text))]
    return len(found) / max(len(distinct), 1) + 0.2 * len(set(found)) / max(len(names), 1)


def read_rankings(table: Table, main: Draft, owners: Names, context: ReadContext) -> Draft:
    """`owners` are the jobs and their supervisors."""
    people = Names((entry.name for entry in main.people), main.aliases)
    if not table.filled:
        raise InputError(Problem("there are no rankings in it", table.place))
    as_owner = {c: _fit(owners, table.values(c)) + _bonus(table, c, owner=True) for c in table.filled[:40]}
    as_person = {
        c: _fit(people, table.values(c), False) + _bonus(table, c, owner=False) for c in table.filled[:40]
    }
    if not table.header_row:
        as_owner[table.filled[0]] += 0.3
    owner = max(as_owner, key=lambda c: as_owner[c])
    draft = _grid(table, people, owners, main, context)
    if draft is None and (downwards := _lists_downwards(table, people, owners)):
        return downwards
    if draft is None and as_owner[owner] < 0.5:
        return _one_for_all(table, people, main, context)
    if draft is None:
        block = _lists(table, owner, as_person, people)
        draft = Extraction(table, Mapping(Identity([owner]), block), people, context, "job_").run()
    return Draft(table.place, rankings=draft.people)


def _bonus(table: Table, column: int, owner: bool) -> float:
    heading = table.headings[column]
    if any(words.plain(heading) and ask.fullmatch(words.plain(heading)) for ask in (words.RANK, words.SCORE)):
        return -2
    is_owner = table.says(column, words.JOB) or table.says(column, words.GROUP)
    return 0.3 * (
        is_owner and not layouts.position_of(heading) if owner else bool(words.person_role(heading))
    )


def _grid(table: Table, people: Names, owners: Names, main: Draft, context: ReadContext) -> Draft | None:
    """A grid with the people down the side is read down its columns."""
    if not table.header_row:
        return None
    item = {
        c: as_name(layouts.split_heading(heading)[1]) for c, heading in enumerate(table.headings) if heading
    }
    item = {
        c: name
        for c, name in item.items()
        if c != table.filled[0]
        and not ((found := layouts.position_of(name)) and found[2])
        and (not table.values(c) or table.mostly(c, is_rating, 0.5))
    }
    first = table.filled[0]
    identity = find_identity(table, ReadContext())
    identity.name = identity.name or [first]
    down = [" ".join(filter(None, (as_name(row[c]) for c in identity.name))) for _, row in table.sample]
    fits = {
        "people": min(_fit(people, down, False), _fit(owners, item.values())),
        "jobs": min(_fit(owners, table.values(first)), _fit(people, item.values(), False)),
    }
    if max(fits.values()) < 0.5:
        return None
    rows = max(fits, key=lambda side: fits[side])
    if context.options.job_rows or abs(fits["people"] - fits["jobs"]) < 0.01:
        corner = table.headings[first].split("\\")[0]
        default = "people" if words.person_role(corner) else "jobs" if table.says(first, words.JOB) else None
        choices = {"people": "each row is a person", "jobs": "each row is a place"}
        rows = context.decide(
            "job_rows", "People and places share names. What is each row?", choices, table.place, default
        )
    columns = [c for c in item if c not in identity.columns and not table.says(c, words.ASIDE)]
    question = " ".join(
        dict.fromkeys(
            [table.headings[first], *(layouts.split_heading(table.headings[c])[0] for c in columns)]
        )
    )
    if rows == "jobs":
        block = Candidate("grid", columns, 0, question, [item[c] for c in columns])
        return Extraction(table, Mapping(Identity([first]), block), people, context, "job_").run()
    table.report_left_out(context)
    ranked = [
        (p.name if people.same(p.name) or not p.ids else p.ids[0], p.rows[-1])
        for p in gather_people(table, table.rows, identity, context)
    ]
    lists = [[row[c] for _, (_, row) in ranked if row[c]] for c in columns]
    scale = read_scale(lists, f"{question} {table.context}", table.place, context, "job_")
    entries = []
    for c in columns:
        for name, (line, row) in ranked:
            if row[c] and row[c] not in scale:
                context.repair(
                    "unreadable-cell", f"“{row[c][:80]}” is no rank or score for “{name}”", table.place, line
                )
        choices_ = by_rank(
            (rank, name) for name, (_, row) in ranked if (rank := scale.get(row[c])) is not None
        )
        entries.append(Entry(item[c], choices_, table.header_row))
    return Draft(table.place, people=NamedLists.of(entries))


def _lists(table: Table, owner: int, as_person: dict[int, float], people: Names) -> Candidate:
    free = [c for c in table.filled if c != owner and not table.says(c, words.CAPACITY)]
    owners = table.values(owner)
    ranks = [c for c in free if table.mostly(c, is_rating) and _bonus(table, c, False) < 0]
    if free and (len(set(owners)) <= 0.7 * len(owners) or (ranks and len(free) > len(ranks))):
        person = max(free, key=lambda c: as_person.get(c, 0))
        ranks = ranks or [c for c in free if c != person and table.mostly(c, is_rating)]
        return Candidate("long", [person, *ranks[:1]], 0, " ".join(table.headings[c] for c in ranks[:1]))
    every = [c for c in range(table.width) if c != owner]
    for block in (*layouts.choice_blocks(table, every), *layouts.one_cell(table, free, people)):
        if _fit(people, block.items or table.values(block.columns[0]), False) >= 0.5:
            return block
    if columns := [c for c in free if _fit(people, table.values(c), False) >= 0.3]:
        return Candidate("choices", columns, 0)
    raise InputError(Problem("no column names the people who are in the preferences", table.place))


def _lists_downwards(table: Table, people: Names, owners: Names) -> Draft | None:
    """A column for each place, with its people beneath, best first."""
    rows = [cells for _, cells in table.rows]
    headings, rows = (table.headings, rows) if table.header_row else (rows[0], rows[1:])
    columns = [
        c for c in table.filled if owners.find(headings[c]) and _fit(people, table.values(c), False) >= 0.5
    ]
    if (
        len(columns) < max(len(table.filled) - 1, 1)
        or not people.names.keys().isdisjoint(headings)
        or (table.filled[0] not in columns and not table.mostly(table.filled[0], is_rating))
    ):
        return None
    lists = {as_name(headings[c]): [as_name(row[c]) for row in rows if row[c]] for c in columns}
    return Draft(
        table.place, rankings=NamedLists.of([Entry(job, list(names)) for job, names in lists.items()])
    )


def _one_for_all(table: Table, people: Names, main: Draft, context: ReadContext) -> Draft:
    """A list of people with a mark each, or in order, by which every place ranks its applicants."""
    person = max(table.filled[:40], key=lambda c: _fit(people, table.values(c), False))
    marks = [c for c in table.filled if c != person and table.mostly(c, is_rating)]
    marks = [c for c in marks if not words.person_role(table.headings[c])]
    if (
        _fit(people, table.values(person), False) < 0.5
        or len(marks) > 1
        or (not marks and len(table.filled) > 1)
    ):
        message = "expected each place’s ranking of people, under the names that the preferences use"
        raise InputError(Problem(message, table.place))
    table.report_left_out(context)
    order: dict[str, float | None] = {as_name(row[person]): line for line, row in table.rows}
    if marks:
        cells = [row[marks[0]] for _, row in table.rows]
        scale = read_scale(
            [cells], f"{table.headings[marks[0]]} {table.context}", table.place, context, "job_"
        )
        order = {as_name(row[person]): scale.get(row[marks[0]]) for _, row in table.rows}
    rank = {people.same(name): value for name, value in order.items()}
    applicants: dict[str, dict[str, float]] = {}
    for entry in main.people:
        for job in flatten(entry.choices):
            if (value := rank.get(entry.name)) is not None:
                applicants.setdefault(job, {})[entry.name] = value
    context.repair("caution", "this is one ranking, so every place ranks its applicants by it", table.place)
    entries = [
        Entry(job, by_rank((value, name) for name, value in given.items()))
        for job, given in applicants.items()
    ]
    return Draft(table.place, rankings=NamedLists.of(entries))
