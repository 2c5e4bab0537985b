"""The stored forms of a reading. Each carries a format number."""

import json
import zlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict
from typing import Any, TypedDict, cast

from robustpop_site.api.errors import MOST_PROBLEMS
from robustpop_site.library.services import Measurements, measurements
from solver import Problem
from solver.formats import REPAIRS, Extras, Findings, Question, Reading

FORMAT = 1


class StoredRepair(TypedDict):
    kind: str
    message: str
    place: str
    line: int | None
    suggestion: Sequence[str] | None


class RepairCount(TypedDict):
    kind: str
    label: str
    count: int


class ReadingReport(TypedDict):
    """`questions`, `table` and `problems` hold the fields of the reader's own dataclasses."""

    format: int
    file_format: str
    description: str
    summary: Measurements | None
    questions: list[Mapping[str, object]]
    repairs: list[RepairCount]
    table: Mapping[str, object] | None
    problems: list[Mapping[str, object]]


def pack_repairs(repairs: Iterable[StoredRepair]) -> bytes:
    return _pack(repairs=list(repairs))


def unpack_repairs(blob: bytes | memoryview) -> list[StoredRepair]:
    return _unpack(blob)["repairs"]


def listed_repairs(findings: Findings) -> list[StoredRepair]:
    """Grouped by kind, the gravest first."""
    order = {kind: position for position, kind in enumerate(REPAIRS)}
    return [cast(StoredRepair, vars(r)) for r in sorted(findings.repairs, key=lambda r: order[r.kind])]


def pack_extras(extras: Extras) -> bytes:
    return _pack(columns=extras.columns, rows=list(extras.rows.items()))


def unpack_extras(blob: bytes | memoryview) -> Extras:
    document = _unpack(blob)
    return Extras(document["columns"], dict(document["rows"]))


def report(findings: Findings, problems: list[Problem] | None = None) -> ReadingReport:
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


def _question(question: Question) -> Mapping[str, object]:
    answer = [question.answer] if isinstance(question.answer, str) else question.answer
    choices = [{"value": value, "label": label} for value, label in question.choices]
    return asdict(question) | {"choices": choices, "answer": answer and list(answer)}


def _pack(**document: object) -> bytes:
    return zlib.compress(json.dumps({"format": FORMAT, **document}, separators=(",", ":")).encode(), 3)


def _unpack(blob: bytes | memoryview) -> Any:
    document = json.loads(zlib.decompress(blob))
    if document["format"] != FORMAT:
        raise ValueError(f"This was stored in format {document['format']}, by a newer RobustPop.")
    return document
