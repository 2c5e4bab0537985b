"""Results for people on standard output, and everything else on standard error."""

import json
import re
import sys
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, Protocol

import numpy as np

from solver import InputError, Instance, Problem

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f]")


class Explanation(Protocol):
    def to_dict(self) -> dict[str, Any]: ...

    def text(self) -> str: ...


def printable(text: str) -> str:
    """Names are any text, and must not steer the terminal."""
    return _CONTROL.sub(lambda mark: repr(mark[0])[1:-1], text)


def say(*lines: str) -> None:
    sys.stdout.writelines(printable(line) + "\n" for line in lines)


def tell(*lines: str) -> None:
    sys.stderr.writelines(printable(line) + "\n" for line in lines)


def say_json(document: Any) -> None:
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


def say_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    cells = [[printable(str(cell)) for cell in row] for row in (headings, *rows)]
    widths = [min(max(map(_width, column)), 60) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * width for width in widths])
    say(
        "",
        *(
            "  ".join(c + " " * (w - _width(c)) for c, w in zip(row, widths, strict=True)).rstrip()
            for row in cells
        ),
    )


def say_matching(versions: Sequence[Instance], names: Sequence[str], matching: Mapping[str, str]) -> None:
    """A row a person, with the rank of their place in each version."""
    people = list(dict.fromkeys(name for version in versions for name in version.agents))
    ranks = [_ranks(version, matching) for version in versions]
    headings = [f"Rank in {name}" for name in names] if len(names) > 1 else ["Rank"]
    rows = ([name, matching.get(name, "(unmatched)"), *(r.get(name, "") for r in ranks)] for name in people)
    say_table(["Person", "Place", *headings], rows)
    firsts = (
        f"; {sum(rank == 1 for rank in ranks[0].values()):,} with a first choice" if len(names) == 1 else ""
    )
    say("", f"{len(matching):,} of {len(people):,} placed{firsts}.")


def _ranks(version: Instance, matching: Mapping[str, str]) -> dict[str, int]:
    held = np.array(
        [version.job_index.get(matching[a], -1) if a in matching else -1 for a in version.agents], int
    )
    lists = version.preferences
    found = np.flatnonzero(lists.item == lists.spread(held))
    pairs = zip(lists.owner[found].tolist(), lists.rank[found].tolist(), strict=True)
    return {version.agents[agent]: rank + 1 for agent, rank in pairs}


def say_reports(names: Sequence[str], reports: Sequence[Mapping[str, Any]]) -> None:
    """The checker's word on each version."""
    from solver.reports import report_text

    two_sided = any(report["stable"] is not None for report in reports)
    rows = []
    for name, report in zip(names, reports, strict=True):
        figures = [report[key] if report["feasible"] else "" for key in ("margin", "factor")]
        stable = "yes" if report["stable"] else f"no, blocking pairs: {report['blocking_pairs'] or 0:,}"
        rows.append(
            [name, report_text(report), *figures, *[stable if report["feasible"] else ""] * two_sided]
        )
    say_table(["Version", "Verdict", "Margin", "Factor", *["Stable"] * two_sided], rows)
    for name, report in zip(names, reports, strict=True):
        say(*(f"{name}: {problem}" for problem in report["problems"]))
