"""A result as JSON: the solver's whole answer, and all that is needed to check it with no other file."""

import json

from solver.checking.draws import draw
from solver.reports.report import Report

FORMAT = 1


def to_json(report: Report) -> bytes:
    """The solution of the `report`, with its verdict, pins, bans, draws and, as `instances`, its versions."""
    lottery = report.solution.get("lottery")
    draws = [
        {"by": record.by, "at": record.at.isoformat(timespec="seconds"), **draw(lottery, record.seed)}
        for record in report.every_draw
        if lottery
    ]
    document = {
        "format": FORMAT,
        "instance": report.title,
        "version_names": list(report.names),
        "date": report.date.isoformat(timespec="seconds"),
        "verdict": report.verdict.headline,
        "notes": [note["text"] for note in report.verdict.notes],
        "pins": list(report.pins),
        "bans": list(report.bans),
        **report.solution,
        **({"lottery": {**lottery, "draw": None}} if lottery and report.answer is None else {}),
        "draws": draws,
        **({"other_draw_count": report.other_draw_count} if lottery else {}),
        "instances": [version.to_dict() for version in report.versions],
    }
    return (json.dumps(document, ensure_ascii=False) + "\n").encode("utf-8", "backslashreplace")
