"""A solution in words, and as files for people to use: CSV, a workbook, JSON and a report to print.

>>> from solver import Instance, solve
>>> versions = [Instance.from_dict({"model": "one-sided", "agents": {"Ada": ["Robot"], "Ben": []}})]
>>> report = Report(title="Projects", names=["May"], versions=versions, solution=solve(versions).to_dict())
>>> FORMATS["csv"].render(report).decode("utf-8-sig").splitlines()
['Person,Place,Rank', 'Ada,Robot,1', 'Ben,,']
"""

from collections.abc import Callable
from dataclasses import dataclass
from importlib.resources import files

from solver.reports.allocation import Allocation, shown_answer
from solver.reports.document import to_json
from solver.reports.lesser_claims import Claim, claims
from solver.reports.lotteries import chances_table
from solver.reports.notes import ON_THE_COMMAND_LINE, Note, extra_seats_text
from solver.reports.printable import STYLE, to_html
from solver.reports.report import DrawRecord, Extras, Report
from solver.reports.spreadsheets import to_csv, to_xlsx
from solver.reports.tables import allocation_columns
from solver.reports.verification import verify_report
from solver.reports.wording import Verdict, check_verdict, report_text, verdict
from solver.verifier import main as verify_files


@dataclass(frozen=True)
class Format:
    """A kind of file, and the function that makes it."""

    suffix: str
    media_type: str
    render: Callable[[Report], bytes]


FORMATS = {
    "csv": Format(".csv", "text/csv; charset=utf-8", to_csv),
    "xlsx": Format(".xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", to_xlsx),
    "json": Format(".json", "application/json", to_json),
    "html": Format(".html", "text/html; charset=utf-8", to_html),
}


def verifier_source() -> str:
    """Return the text of the one Python file that checks a JSON download, to be saved as `verify.py`."""
    return files("solver").joinpath("verifier.py").read_text("utf-8")


__all__ = [
    "FORMATS",
    "ON_THE_COMMAND_LINE",
    "STYLE",
    "Allocation",
    "Claim",
    "DrawRecord",
    "Extras",
    "Format",
    "Note",
    "Report",
    "Verdict",
    "allocation_columns",
    "chances_table",
    "check_verdict",
    "claims",
    "extra_seats_text",
    "report_text",
    "shown_answer",
    "verdict",
    "verifier_source",
    "verify_files",
    "verify_report",
]
