"""Tables: CSV, pasted cells and workbooks, in whatever layout they come.

A table is read in these steps:

1. `delimited` or `workbook` gives a `sheet` of numbered texts, which `blocks` parts if it has several tables.
2. `table` finds the headings, with `exports` for the known survey and course systems, and the rows of data.
3. Each of the `layouts` looks at a sample and makes `proposals`, with evidence.
4. `comparison` tries them on the first rows, weighs `doubts`, settles the `roles`, and may ask.
5. `extract` reads whole columns: `people`, `days` and `repeats` say which rows count, and the layout reads.
6. The `ledger` has the fate of every filled cell, and what no step has read is reported.

`book` leads the people's choices through them, and `side_tables` the other files and sheets.

>>> from solver.formats import Source, read
>>> reading = read(Source.from_text("Name,Class,1st,2nd\\nAda,2B,Robot,Kite\\nTotal,,1,1", "form.csv"))
>>> reading.summary
'1 person and 2 places. Ada: 1 Robot, 2 Kite'
>>> reading.cells
[CellAccount(place='form.csv', filled=11, used=7, carried=1, reported=3)]
"""

from collections.abc import Iterator

from solver.formats.names import Names
from solver.formats.options import Source
from solver.formats.report import ReadContext
from solver.formats.tables.blocks import tables_in
from solver.formats.tables.book import Book, read_preferences, sort_sheets
from solver.formats.tables.delimited import read_delimited
from solver.formats.tables.pairs import Pair, pairs_in
from solver.formats.tables.sheet import Sheet
from solver.formats.tables.size_precheck import refuse_too_many
from solver.formats.tables.workbook import read_workbook

__all__ = ["open_book", "open_sheets", "read_pairs", "read_preferences"]


def open_sheets(
    source: Source, text: str | None, context: ReadContext, separator: str | None = None, whole: bool = False
) -> list[Sheet]:
    """A sheet for each table of `source`, under `context`.

    `text` is the decoded file, split at `separator`, or None. A sheet is kept `whole`, as one table, if the
    user names its row of headings.
    """
    sheets = (
        read_workbook(source, context)
        if text is None
        else [read_delimited(text, source.name, context, separator)]
    )

    def is_whole(sheet: Sheet) -> bool:
        return whole or any(sheet.is_called(name) for name, _ in context.options.side_header_rows)

    return [table for sheet in sheets for table in ([sheet] if is_whole(sheet) else tables_in(sheet))]


def open_book(source: Source, text: str | None, context: ReadContext) -> Book:
    """The file with the people's choices. The arguments are those of `open_sheets`."""
    if text is not None:
        refuse_too_many(text, source.name, context)
    options = context.options
    sheets = open_sheets(source, text, context, options.separator, options.header_row is not None)
    return sort_sheets(sheets, context, source.name)


def read_pairs(
    source: Source, text: str | None, people: Names, jobs: Names, context: ReadContext
) -> Iterator[Pair]:
    """An allocation of the `people` to the `jobs`. The other arguments are those of `open_sheets`.

    It is on the sheet that is named so, or else on the first that names any of the people.
    """

    def fit(sheet: Sheet) -> tuple[bool, bool]:
        named = any(word in (sheet.name or "").lower() for word in ("alloc", "assign", "match", "result"))
        return any(people.same(cell) for _, row in sheet.top(50) for cell in row[:50]), named

    return pairs_in(max(open_sheets(source, text, context), key=fit), people, jobs, context)
