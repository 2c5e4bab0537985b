"""Tables: CSV, pasted cells and workbooks, in whatever layout they come."""

from collections.abc import Iterator

from solver.formats.names import Names
from solver.formats.options import Source
from solver.formats.report import ReadContext
from solver.formats.tables.book import Book, holds_rankings, read_preferences, sort_sheets
from solver.formats.tables.capacities import holds_capacities, read_capacities
from solver.formats.tables.delimited import Sheet, read_delimited
from solver.formats.tables.pairs import Pair, pairs_in
from solver.formats.tables.rankings import read_rankings
from solver.formats.tables.size_precheck import refuse_too_many
from solver.formats.tables.table import Table

__all__ = [
    "capacity_tables",
    "open_book",
    "open_sheets",
    "ranking_table",
    "read_capacities",
    "read_pairs",
    "read_preferences",
    "read_rankings",
]


def open_sheets(
    source: Source, text: str | None, context: ReadContext, separator: str | None = None
) -> list[Sheet]:
    """`text` is the decoded file, or None for a workbook."""
    if text is not None:
        return [read_delimited(text, source.name, context, separator)]
    from solver.formats.tables.workbook import read_workbook

    return read_workbook(source, context)


def open_book(source: Source, text: str | None, context: ReadContext) -> Book:
    if text is not None:
        refuse_too_many(text, source.name, context)
    return sort_sheets(open_sheets(source, text, context, context.options.separator), context, source.name)


def capacity_tables(source: Source, text: str | None, context: ReadContext) -> list[Table]:
    tables = [Table(sheet, context) for sheet in open_sheets(source, text, context)]
    return [table for table in tables if holds_capacities(table)] or [
        max(tables, key=lambda t: len(t.filled))
    ]


def ranking_table(source: Source, text: str | None, context: ReadContext) -> Table:
    tables = [Table(sheet, context) for sheet in open_sheets(source, text, context)]
    return max(tables, key=lambda t: (holds_rankings(t), not holds_capacities(t), len(t.filled) > 1))


def read_pairs(
    source: Source, text: str | None, people: Names, jobs: Names, context: ReadContext
) -> Iterator[Pair]:
    """An allocation, from the sheet that is named so, or else the first that names any of the people."""

    def fit(sheet: Sheet) -> tuple[bool, bool]:
        named = any(word in (sheet.name or "").lower() for word in ("alloc", "assign", "match", "result"))
        return any(people.same(cell) for _, row in sheet.rows[:50] for cell in row[:50]), named

    return pairs_in(max(open_sheets(source, text, context), key=fit), people, jobs, context)
