"""Find the sheet with the people's choices, and read it, with a preview of each answer to each question."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice

from solver.errors import InputError, Problem
from solver.formats.cells import fold
from solver.formats.draft import Draft
from solver.formats.names import Names
from solver.formats.report import Preview, Question, ReadContext, TrialContext, listing, quoted, shown_list
from solver.formats.tables import words
from solver.formats.tables.capacities import holds_capacities
from solver.formats.tables.comparison import find_roles
from solver.formats.tables.extract import Extraction
from solver.formats.tables.identity import find_identity
from solver.formats.tables.orientation import upright
from solver.formats.tables.proposals import candidates
from solver.formats.tables.sheet import Sheet
from solver.formats.tables.table import Table

_PREVIEWED = ("sheet", "rows", "layout", "choice_columns", "job_column", "best", "zero", "day", "repeats")
_PREVIEW_ROWS, _PREVIEW_PEOPLE, _MOST_PREVIEWS = 100, 3, 8


@dataclass
class Book:
    """The `main` table of a file, its `others`, and the `names` of all its sheets."""

    main: Table
    names: list[str]
    others: list[Table]


def holds_rankings(table: Table) -> bool:
    """Whether the name of `table` is like `Supervisor preferences` or `Project rankings`."""
    name = words.plain(table.name or "")
    asks = words.CHOICE.search(name) or words.RANK.search(name) or words.SCORE.search(name)
    return bool(asks and (words.JOB.search(name) or words.GROUP.search(name)))


def _fitness(table: Table) -> float:
    found = candidates(table, find_identity(table, ReadContext()), Names(())) if len(table) else []
    name = words.plain(table.name or "")
    named = bool(words.PERSON.search(name)) + bool(words.CHOICE.search(name))
    return found[0].score + named / 2 + bool(table.header_row) - 1 if found else 0


def sort_sheets(sheets: list[Sheet], context: ReadContext, place: str) -> Book:
    """The `sheets` of the file `place` as a book. Raises `InputError` if `context` must ask which to read."""
    options = context.options
    names = [sheet.name for sheet in sheets if sheet.name is not None]
    if options.sheet is not None and names and fold(options.sheet) not in map(fold, names):
        raise InputError(
            Problem(f"there is no sheet {quoted(options.sheet)} among {listing(names, 12)}", place)
        )
    if len(sheets) == 1:
        return Book(_main_table(sheets[0], context), names, [])
    tables = [Table(sheet, context) for sheet in sheets[:200]]
    try:
        chosen = _choose_sheet(tables, context, place)
    finally:
        _add_previews(context, lambda trial: _read_head(sheets, Names(()), trial))
    main = next(sheet for sheet in sheets if fold(sheet.name or "") == fold(chosen))
    for sheet in sheets[200:]:
        if sheet is not main:
            context.repair("skipped", "this sheet was not read", sheet.place)
    return Book(_main_table(main, context), names, [t for t in tables if t.sheet is not main])


def _main_table(sheet: Sheet, context: ReadContext) -> Table:
    return Table(sheet, context, context.options.header_row, context.options.ignored_rows())


def _choose_sheet(tables: list[Table], context: ReadContext, place: str) -> str:
    fitness = {table: _fitness(table) for table in [t for t in tables if not holds_capacities(t)] or tables}
    likely = [table for table in fitness if fitness[table] >= 2.4] or [max(fitness, key=fitness.__getitem__)]
    likely = [
        t for t in likely if not holds_rankings(t) or words.PERSON.match(words.plain(t.name or ""))
    ] or likely
    if len(likely) == 1 and context.options.sheet is None:
        return str(likely[0].name)
    likely.sort(key=lambda table: -fitness[table])
    clear = len(likely) == 1 or fitness[likely[0]] - fitness[likely[1]] >= 1.5
    choices = {str(table.name): f"{table.name}, {len(table):,} rows" for table in likely}
    text = "Which sheet holds the people’s choices?"
    return context.decide("sheet", text, choices, place, likely[0].name if clear else None)


def read_preferences(book: Book, known: Names, context: ReadContext) -> Draft:
    """The people's lists in the main table of `book`, given the `known` places and the options in `context`.

    Raises:
        InputError: The table holds no choices or has faults, or a question is open.
    """
    try:
        return _read(book.main, book.names, known, context)
    finally:
        _add_previews(context, lambda trial: _read_head([book.main.sheet], known, trial))


def _read(table: Table, sheets: list[str], known: Names, context: ReadContext) -> Draft:
    given = context.options
    try:
        context.options = given.over(table.export.options) if table.export else given
        context.findings.table = table.view(sheets)
        table = upright(table, known, context)
        people = dict.fromkeys(find_identity(table, ReadContext()).name, "person")
        context.findings.table = table.view(sheets, people)
        if not len(table):
            raise InputError(Problem("there are headings and no rows below them", table.place))
        roles = find_roles(table, known, context)
        source = f"an export from {table.export.name}, with " if table.export else ""
        context.findings.description = source + roles.describe(table)
        try:
            draft = Extraction(table, roles, known, context).run()
        finally:
            ignored = dict.fromkeys(table.find(given.ignore_columns), "ignore")
            context.findings.table = replace(
                table.view(sheets, ignored | roles.by_column()), layout=roles.block.layout
            )
        table.close(context)
        return draft
    finally:
        context.options = given


def _read_head(sheets: list[Sheet], known: Names, trial: ReadContext) -> Draft:
    wanted = fold(trial.options.sheet or "")
    sheet = next((sheet for sheet in sheets if fold(sheet.name or "") == wanted), sheets[0])
    return _read(_main_table(sheet.head(_PREVIEW_ROWS), trial), [], known, trial)


def _add_previews(context: ReadContext, attempt: Callable[[ReadContext], Draft]) -> None:
    """Read the first rows again under each answer to each question that the user has not settled."""
    questions = context.findings.questions
    for k, question in enumerate(questions):
        done = any(preview.lists for preview in question.previews)
        if question.key in _PREVIEWED and (question.answer is None or question.assumed) and not done:
            values = [value for value, _ in question.choices[:_MOST_PREVIEWS]]
            previews = tuple(_preview(question, value, context, attempt) for value in values)
            questions[k] = replace(question, previews=previews)


def _preview(
    question: Question, value: str, context: ReadContext, attempt: Callable[[ReadContext], Draft]
) -> Preview:
    preview = next((each for each in question.previews if each.value == value), Preview(value))
    answer = {question.key: (value,) if question.key == "choice_columns" else value}
    with suppress(InputError):  # That reading has nothing to show, which tells the user enough.
        entries = attempt(TrialContext(replace(context.options, **answer), context.limits)).people  # type: ignore[arg-type]
        lists = tuple(shown_list(entry.name, entry.choices) for entry in islice(entries, _PREVIEW_PEOPLE))
        return replace(preview, lists=lists)
    return preview
