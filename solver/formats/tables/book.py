"""Sort the sheets of a file into people's preferences, capacities and places' rankings, and read them."""

from dataclasses import dataclass, field

from solver.errors import InputError, Problem
from solver.formats.cells import fold
from solver.formats.draft import Draft
from solver.formats.names import Names
from solver.formats.report import ReadContext, listing, quoted
from solver.formats.tables import words
from solver.formats.tables.capacities import holds_capacities
from solver.formats.tables.delimited import Sheet
from solver.formats.tables.extract import Extraction
from solver.formats.tables.mapping import candidates, find_mapping
from solver.formats.tables.people import find_identity
from solver.formats.tables.table import Table


@dataclass
class Book:
    main: Table
    names: list[str]
    capacities: list[Table] = field(default_factory=list)
    rankings: Table | None = None


def holds_rankings(table: Table) -> bool:
    """By the sheet's name: `Supervisor preferences`, `Project rankings`."""
    name = words.plain(table.name or "")
    asks = words.CHOICE.search(name) or words.RANK.search(name) or words.SCORE.search(name)
    return bool(asks and (words.JOB.search(name) or words.GROUP.search(name)))


def _fitness(table: Table) -> float:
    found = candidates(table, find_identity(table, ReadContext()), Names(())) if table.rows else []
    name = words.plain(table.name or "")
    named = bool(words.PERSON.search(name)) + bool(words.CHOICE.search(name))
    return found[0].score + named / 2 + bool(table.header_row) - 1 if found else 0


def sort_sheets(sheets: list[Sheet], context: ReadContext, place: str) -> Book:
    options = context.options
    names = [sheet.name for sheet in sheets if sheet.name is not None]
    if options.sheet is not None and names and fold(options.sheet) not in map(fold, names):
        raise InputError(
            Problem(f"there is no sheet {quoted(options.sheet)} among {listing(names, 12)}", place)
        )
    if len(sheets) == 1:
        return Book(Table(sheets[0], context, options.header_row), names)
    tables = [Table(sheet, context) for sheet in sheets[:200]]
    capacities = [table for table in tables if holds_capacities(table)]
    others = [table for table in tables if table not in capacities] or tables
    fitness = {table: _fitness(table) for table in others}
    plausible = [table for table in others if fitness[table] >= 2.4] or [
        max(others, key=lambda t: fitness[t])
    ]
    plausible = [
        table
        for table in plausible
        if not holds_rankings(table) or words.PERSON.match(words.plain(table.name or ""))
    ] or plausible
    chosen = str(plausible[0].name)
    if len(plausible) > 1 or options.sheet is not None:
        plausible.sort(key=lambda table: -fitness[table])
        clear = len(plausible) == 1 or fitness[plausible[0]] - fitness[plausible[1]] >= 1.5
        choices = {str(table.name): f"{len(table.rows):,} rows" for table in plausible}
        choices = {name: f"{name}, {rows}" for name, rows in choices.items()}
        text = "Which sheet holds the people’s choices?"
        chosen = context.decide("sheet", text, choices, place, plausible[0].name if clear else None)
    sheet = next(sheet for sheet in sheets if fold(sheet.name or "") == fold(chosen))
    book = Book(Table(sheet, context, options.header_row), names)
    for table in tables:
        if table.name == sheet.name:
            continue
        if table in capacities:
            book.capacities.append(table)
        elif holds_rankings(table) and book.rankings is None and len(table.filled) > 1:
            book.rankings = table
        else:
            reason = (
                "has no rankings in it" if holds_rankings(table) and len(table.filled) < 2 else "was not read"
            )
            context.repair("skipped", f"this sheet {reason}", table.place)
    return book


def read_preferences(book: Book, known: Names, context: ReadContext) -> Draft:
    table = _upright(book.main, known, context)
    view = context.findings.table = table.view(book.names)
    if not table.rows:
        raise InputError(Problem("there are headings and no rows below them", table.place))
    mapping = find_mapping(table, known, context)
    mapping.show(view)
    context.findings.description = mapping.describe(table)
    return Extraction(table, mapping, known, context).run()


def _upright(table: Table, known: Names, context: ReadContext) -> Table:
    """Turn a table with a row for each place and a column for each person the usual way round."""
    if not table.header_row or not table.filled:
        return table
    first = table.filled[0]
    side, corner = table.values(first), words.plain(table.headings[first].split("\\")[0])
    rest = [heading for heading in table.headings[first + 1 :] if heading]
    by_names = known.share(side) > 0.6 > known.share(rest) and not words.person_role(table.headings[first])
    sideways = (by_names or words.JOB.fullmatch(corner.removesuffix(" id"))) and len(set(side)) == len(side)
    if sideways and not context.options.rows:
        found = candidates(table, find_identity(table, ReadContext()), Names(()))
        sideways = bool(found) and found[0].layout == "grid" and not any(map(words.person_role, rest[:1]))
    if not (sideways or context.options.rows):
        return table
    choices = {"people": "each row is a person", "jobs": "each row is a place"}
    if context.decide("rows", "What is each row?", choices, table.place, "jobs") == "people":
        return table
    table.report_left_out(context)
    grid = [table.headings, *(cells for _, cells in table.rows)]
    rows = [
        (c + 1, [cells[c] for cells in grid])
        for c in range(first, table.width)
        if table.headings[c] or c == first
    ]
    rows[0][1][0] = "Person"
    turned = Table(Sheet(table.place, rows, table.name), context, rows[0][0])
    turned.titles = table.titles
    return turned
