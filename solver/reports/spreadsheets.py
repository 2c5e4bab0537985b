"""A result as CSV and as a workbook. In both, a name stays text and is never a formula."""

import csv
import io
from itertools import chain, count, islice
from typing import Any

from solver.reports import tables, votes
from solver.reports.report import Report
from solver.reports.tables import Cell, Table

FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")
SHEET_ROWS = 1_048_575  # Excel's limit, less the headings.
WIDTH_SAMPLE = 200


def _as_text(cell: Cell) -> Cell:
    """An apostrophe stops a formula. One that is already there is doubled, so that it can be undone."""
    if isinstance(cell, str) and (
        cell.startswith(("'", "\t", "\r")) or cell.lstrip().startswith(FORMULA_STARTS)
    ):
        return "'" + cell
    return cell


def to_csv(report: Report) -> bytes:
    """A row a person. The byte-order mark tells Excel that the file is UTF-8."""
    table, text = tables.people(report), io.StringIO()
    csv.writer(text).writerows(map(_as_text, row) for row in chain([table.headings], table.rows))
    return text.getvalue().encode("utf-8-sig", "replace")


def to_xlsx(report: Report) -> bytes:
    import xlsxwriter

    sheets = [tables.about(report)]
    if report.answer:
        listed = [tables.people(report), tables.by_place(report), tables.unmatched(report)]
        held = votes.ballots(report)
        sheets = [*listed, votes.tallies(held), votes.voters(held), tables.checks(report), *sheets]
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"constant_memory": True}) as book:
        bold = book.add_format({"bold": True, "bg_color": "#E4F0EB", "bottom": 1})
        for table in sheets:
            _add_table(book, table, bold)
    return file.getvalue()


def _add_table(book: Any, table: Table, bold: Any) -> None:
    """Write a table on one sheet, and on further ones if it has more rows than a sheet."""
    rows = iter(table.rows)
    for part in count(1):
        sample = list(islice(rows, min(WIDTH_SAMPLE, SHEET_ROWS)))
        if part > 1 and not sample:
            return
        sheet = book.add_worksheet(table.title if part == 1 else f"{table.title} {part}")
        sheet.freeze_panes(1, 0)
        for column, heading in enumerate(table.headings):
            width = max([len(heading) + 2, *(len(str(row[column])) for row in sample if column < len(row))])
            sheet.set_column(column, column, min(width + 2, 100 if table.title == "About" else 50))
            _write(sheet, 0, column, heading, bold)
        number = 0
        for number, row in enumerate(chain(sample, islice(rows, SHEET_ROWS - len(sample))), 1):
            for column, cell in enumerate(row):
                _write(sheet, number, column, cell)
        sheet.autofilter(0, 0, number, len(table.headings) - 1)


def _write(sheet: Any, row: int, column: int, cell: Cell, style: Any = None) -> None:
    if isinstance(cell, str):
        if cell.startswith("<r>") and cell.endswith("</r>"):
            # XlsxWriter takes such a string for its own markup, and would copy it in unescaped.
            sheet.write_rich_string(row, column, cell[0], cell[1], cell[2:])
        elif cell:
            sheet.write_string(row, column, cell, style)
    elif cell is not None:
        sheet.write_number(row, column, cell)
