"""The stored forms of a reading. Each carries a format number."""

import json
import zlib
from dataclasses import asdict
from typing import Any

from robustpop_site.api.errors import MOST_PROBLEMS
from robustpop_site.library.services import measurements
from solver import Problem
from solver.formats import REPAIRS, Extras, Findings, Question, Reading

FORMAT = 1


def pack(document: dict[str, Any]) -> bytes:
    return zlib.compress(json.dumps({"format": FORMAT, **document}, separators=(",", ":")).encode(), 3)


def unpack(blob: bytes | memoryview) -> dict[str, Any]:
    document: dict[str, Any] = json.loads(zlib.decompress(blob))
    if document["format"] != FORMAT:
        raise ValueError(f"This was stored in format {document['format']}, by a newer RobustPop.")
    return document


def pack_repairs(findings: Findings) -> bytes:
    """Grouped by kind, the gravest first."""
    order = {kind: position for position, kind in enumerate(REPAIRS)}
    return pack({"repairs": [vars(r) for r in sorted(findings.repairs, key=lambda r: order[r.kind])]})


def pack_extras(extras: Extras) -> bytes:
    return pack({"columns": extras.columns, "rows": list(extras.rows.items())})


def unpack_extras(blob: bytes | memoryview) -> Extras:
    document = unpack(blob)
    return Extras(document["columns"], dict(document["rows"]))


def report(findings: Findings, problems: list[Problem] | None = None) -> dict[str, Any]:
    """The part of a reading that a first screen needs."""
    table = None
    if findings.table:
        table = asdict(findings.table) | {"rows": [{"line": n, "cells": c} for n, c in findings.table.rows]}
    return {
        "format": FORMAT,
        "file_format": findings.format,
        "description": findings.description,
        "summary": measurements(findings.instance) if isinstance(findings, Reading) else None,
        "questions": [_question(question) for question in findings.questions],
        "repairs": [
            {"kind": kind, "label": label, "count": findings.counts[kind]}
            for kind, label in REPAIRS.items()
            if findings.counts[kind] and not problems
        ],
        "table": table,
        "problems": [problem.to_dict() for problem in (problems or [])[:MOST_PROBLEMS]],
    }


def _question(question: Question) -> dict[str, Any]:
    answer = [question.answer] if isinstance(question.answer, str) else question.answer
    choices = [{"value": value, "label": label} for value, label in question.choices]
    return asdict(question) | {"choices": choices, "answer": answer and list(answer)}
