"""Results for people on standard output, and everything else on standard error."""

import json
import re
import sys
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Protocol

from solver import InputError, Problem, ReportDocument
from solver.reports import Allocation, allocation_columns, report_text

NO_PLACE = "(no place)"
WIDEST_COLUMN = 60
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f]")


class Explanation(Protocol):
    """What the functions of `solver.explain` return."""

    def to_dict(self) -> Mapping[str, object]: ...

    def text(self) -> str: ...


def printable(text: str) -> str:
    """Names are any text, and must not steer the terminal."""
    return _CONTROL.sub(lambda mark: repr(mark[0])[1:-1], text)


def say(*lines: str) -> None:
    sys.stdout.writelines(printable(line) + "\n" for line in lines)


def tell(*lines: str) -> None:
    sys.stderr.writelines(printable(line) + "\n" for line in lines)


def say_json(document: object) -> None:
    print(json.dumps(document, ensure_ascii=False))


def say_explanation(explanation: Explanation, as_json: bool) -> None:
    if as_json:
        say_json(explanation.to_dict())
    else:
        say(*explanation.text().split("\n"))


def save(path: str | Path, data: bytes) -> None:
    try:
        Path(path).write_bytes(data)
    except OSError as error:
        raise InputError(Problem(f"cannot be written: {error.strerror}", str(path))) from None


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF") for c in text)


def _padded(column: Sequence[object]) -> list[str]:
    """The cells as text of one width, with a rule below the first. Plain columns take a quicker way."""
    cells = ["" if cell is None else str(cell) for cell in column]
    whole = "".join(cells)
    if whole.isascii() and whole.isprintable():
        width = min(max(map(len, cells)), WIDEST_COLUMN)
        cells = [cell.ljust(width) for cell in cells]
    else:
        cells = list(map(printable, cells))
        width = min(max(map(_width, cells)), WIDEST_COLUMN)
        cells = [cell + " " * (width - _width(cell)) for cell in cells]
    cells.insert(1, "-" * width)
    return cells


def say_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a table after an empty line."""
    say_columns(zip(headings, *rows, strict=True))


def say_columns(columns: Iterable[Sequence[object]]) -> None:
    """As `say_table`, for columns that each start with their heading."""
    lines = map("  ".join, zip(*map(_padded, columns), strict=True))
    sys.stdout.write("\n" + "\n".join(map(str.rstrip, lines)) + "\n")


def say_allocation(allocation: Allocation, names: Sequence[str]) -> None:
    """A row a person, with the rank of their place in each of the versions that have these `names`."""
    columns = [[heading, *cells] for heading, cells in allocation_columns(allocation, names)]
    columns[1] = [NO_PLACE if place is None else place for place in columns[1]]
    say_columns(columns)
    firsts = f"; {sum(allocation.rank_counts(0)[:1]):,} with a first choice" if len(names) == 1 else ""
    leftovers = int((allocation.leftover_of >= 0).sum())
    more = f"; {leftovers:,} more in leftover seats" if leftovers else ""
    say("", f"{allocation.placed:,} of {len(allocation.agents):,} placed{firsts}{more}.")


def say_reports(names: Sequence[str], reports: Sequence[ReportDocument]) -> None:
    """The checker's word on each version."""
    two_sided = any(report["stable"] is not None for report in reports)
    rows = []
    for name, report in zip(names, reports, strict=True):
        figures = [report["margin"], report["factor"]]
        stable = "yes" if report["stable"] else f"no, blocking pairs: {report['blocking_pairs'] or 0:,}"
        rows.append(
            [name, report_text(report), *figures, *[stable if report["feasible"] else ""] * two_sided]
        )
    say_table(["Version", "Verdict", "Margin", "Factor", *["Stable"] * two_sided], rows)
    for name, report in zip(names, reports, strict=True):
        say(*(f"{name}: {problem}" for problem in report["problems"]))
