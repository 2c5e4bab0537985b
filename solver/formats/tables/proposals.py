"""Gather the readings that the layouts propose, or build the one that the user names."""

from solver.errors import InputError, Problem
from solver.formats.cells import as_name
from solver.formats.names import Names
from solver.formats.report import ReadContext
from solver.formats.tables import words
from solver.formats.tables.identity import Identity, role_of
from solver.formats.tables.layouts import LAYOUTS, Candidate, Survey, position_of, split_heading
from solver.formats.tables.person_rules import rule_of
from solver.formats.tables.scales import is_rating
from solver.formats.tables.table import Table, reference
from solver.formats.times import is_time


def candidates(
    table: Table, identity: Identity, known: Names, only: list[int] | None = None
) -> list[Candidate]:
    """Every reading that `table` allows, likeliest first by its headings and a sample of its values.

    Args:
        table, identity: The table, and the columns that say who each row is.
        known: The places that other files name.
        only: The columns that the user says hold the choices.
    """
    free, unnamed = only or [c for c in range(table.width) if _is_free(table, c, identity, known)], None
    if not identity.name and not only and free and not _asks(table, free[0]):
        first = next((c for c in free if table.values(c)), free[0])
        unnamed = None if _asks(table, first) or _is_first_choice(table, first) else first
    survey = Survey(table, [c for c in free if c != unnamed], identity, known, unnamed)
    found = [candidate for layout in LAYOUTS.values() for candidate in layout.propose(survey)]
    for candidate in found:
        _weigh_words(candidate, survey)
    return sorted(found, key=lambda candidate: -candidate.score)


def _is_free(table: Table, column: int, identity: Identity, known: Names) -> bool:
    if column in table.aside or column in identity.name:
        return False
    question, item = split_heading(table.headings[column])
    if known.same(item) and table.mostly(column, is_rating):
        return True
    if column in identity.ids or (table.says(column, words.BOOKKEEPING) and not question):
        return False
    if known.same(table.headings[column]):
        return True
    if role_of(table, column) or (
        rule_of(table, column) == "assigned" and not table.mostly(column, is_rating, 1)
    ):
        return False
    if table.says(column, words.CHOICE):
        return True
    return column != identity.time and not (
        table.mostly(column, is_time) and not known.share(table.values(column))
    )


def _is_first_choice(table: Table, column: int) -> bool:
    """There may be no names at all: the first column repeats itself, and holds what the others hold."""
    own = table.values(column)
    if len(set(own)) > 0.8 * len(own) or (table.header_row and not table.headings[column]):
        return False
    others = {value for c in table.filled if c != column for value in table.values(c)}
    apart = sum(cells.count(cells[column]) == 1 for _, cells in table.sample) >= 0.9 * len(table.sample)
    return bool(table.header_row or apart) and table.mostly(column, others.__contains__)


def _asks(table: Table, column: int) -> bool:
    heading = table.headings[column]
    found = position_of(heading)
    return bool(found and found[2]) or split_heading(heading)[1] != heading


def _weigh_words(candidate: Candidate, survey: Survey) -> None:
    table, known, identity, question = (
        survey.table,
        survey.known,
        survey.identity,
        words.plain(candidate.question),
    )
    candidate.weigh(1, "it is about projects, courses or the like", words.JOB.search(question))
    candidate.weigh(-0.7, "it is about supervisors or groups", words.GROUP.search(question))
    candidate.weigh(
        -4, "it asks what people do not want", candidate.layout != "grid" and words.REFUSAL.search(question)
    )
    if known:
        columns = candidate.columns[: 1 if candidate.layout == "long" else 3]
        jobs = (candidate.items or [value for c in columns for value in table.values(c)])[:500]
        covered = len({known.resembles(job) for job in set(jobs)} - {None}) / len(known)
        if known.share(jobs) > 0.3 or covered > 0.5:
            candidate.weigh(3, "its places are those in the list of places")
        else:
            candidate.weigh(0, "its places are missing from the list of places")
    elsewhere = candidate.person and identity.name and candidate.person[0] not in identity.columns
    candidate.weigh(-10, "its people are not those that the headings name", elsewhere)


def named_block(table: Table, identity: Identity, known: Names, context: ReadContext) -> Candidate | None:
    """The block of `table` that the options in `context` name, if they do. See `candidates` for the rest."""
    options = context.options
    if options.job_column or options.rank_column or options.layout == "long":
        return _named_long(table, identity, known, context)
    if options.layout == "grid" and not table.header_row and table.filled:
        return _numbered_grid(table, identity, context)
    if not options.choice_columns:
        return None
    columns, layout = table.find(options.choice_columns), options.layout
    for candidate in candidates(table, identity, known, columns):
        fits = layout in (None, candidate.layout) and candidate.layout != "long"
        if fits and set(candidate.columns) == set(columns):
            # The page lists columns from left to right; their headings know the order better.
            if candidate.layout == "choices" and columns != sorted(columns):
                candidate.columns = columns
            return candidate
    rated = all(
        table.headings[c] and (table.mostly(c, is_rating, 0.5) or not table.values(c)) for c in columns
    )
    if layout is None and rated and not any(position_of(table.headings[c]) for c in columns):
        layout = "grid"
    if layout == "grid" and not all(table.headings[c] for c in columns):
        raise InputError(
            Problem("in a grid, each column needs the name of its place as a heading", table.place)
        )
    questions, items = zip(*(split_heading(table.headings[c]) for c in columns), strict=True)
    return Candidate(
        layout or "choices", columns, 0, " ".join(dict.fromkeys(questions)), list(map(as_name, items))
    )


def _numbered_grid(table: Table, identity: Identity, context: ReadContext) -> Candidate:
    """A grid with no headings. Unless the columns are named, it begins after the people's names."""
    worded = [c for c in table.filled if c in identity.columns or not table.mostly(c, is_rating, 0.5)]
    start = max((c + 1 for c in worded if c < table.width / 2), default=table.filled[0])
    columns = table.find(context.options.choice_columns) or [
        c for c in range(start, table.width) if c not in worded and c not in table.aside
    ]
    if not columns:
        message = "no ranks or scores were found; say which columns hold them (--choice-columns)"
        raise InputError(Problem(message, table.place))
    message = f"no row names the places, so {table.labels(columns)} are numbered from 1"
    context.repair("caution", message, table.place)
    return Candidate("grid", columns, 0, "", [str(k) for k in range(1, len(columns) + 1)])


def _named_long(table: Table, identity: Identity, known: Names, context: ReadContext) -> Candidate:
    options = context.options
    found = (each for each in candidates(table, identity, known) if each.layout == "long")
    guess = next(found, Candidate("long", [], 0))
    job = table.find([options.job_column])[:1] if options.job_column else guess.columns[:1]
    rank = table.find([options.rank_column])[:1] if options.rank_column else guess.columns[1:]
    if not job:
        choices = {reference([c]): table.label(c) for c in table.filled[:20] if c not in identity.name}
        context.ask("job_column", "Which column holds the place chosen?", choices, table.place)
    columns = list(dict.fromkeys(job + rank))
    question = " ".join(table.headings[c] for c in columns[1:])
    return Candidate("long", columns, 0, question, person=[c for c in guess.person if c not in columns])
