"""A result as JSON: the solver's whole answer, certificate included, and where it came from."""

import json

from solver.reports.report import Report

FORMAT = 1


def to_json(report: Report) -> bytes:
    document = {
        "format": FORMAT,
        "instance": report.title,
        "version_names": list(report.names),
        "date": report.date.isoformat(timespec="seconds"),
        "verdict": report.verdict.headline,
        "pins": list(report.pins),
        "bans": list(report.bans),
        **report.solution,
    }
    return (json.dumps(document, ensure_ascii=False) + "\n").encode("utf-8", "backslashreplace")
