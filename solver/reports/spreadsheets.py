"""A result as CSV and as a workbook. In both, a name stays text and is never a formula."""

from solver.reports import lotteries, tables, votes
from solver.reports.report import Report
from solver.spreadsheet import Table, csv_bytes, workbook


def to_csv(report: Report) -> bytes:
    """The allocation of the `report`, a row a person; or the chances, for a lottery that is not yet drawn."""
    lottery = report.solution.get("lottery")
    if not lottery:
        return csv_bytes(tables.people(report))
    if report.answer is None:
        return csv_bytes(lotteries.chances_table(report, lottery))
    return csv_bytes(tables.people(report, lotteries.summary_columns(report, lottery)))


def to_xlsx(report: Report) -> bytes:
    """Every table of the `report`. Raises `InputError` if a text is too long for a cell."""
    sheets: list[Table | None] = [*reversed(lotteries.tables(report))]
    if report.answer:
        held = votes.ballots(report)
        listed = [tables.people(report), tables.by_place(report), tables.unmatched(report)]
        sheets = [*listed, *sheets, votes.tallies(held), votes.voters(held), tables.checks(report)]
    return workbook(filter(None, [*sheets, tables.rules(report), tables.about(report)]))
