"""The stored forms of a reading. Each carries a format number."""

import json
import zlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict
from typing import Any, NotRequired, TypedDict, cast

from robustpop_site.api.errors import MOST_PROBLEMS
from robustpop_site.library.services import Measurements, measurements
from solver import Problem
from solver.formats import REPAIRS, Extras, Findings, Question, Reading, TableView, offered_slots

FORMAT = 1
MOST_TABLES = 12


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


class SlotSummary(TypedDict):
    name: str
    summary: str


class ReadingReport(TypedDict):
    """`questions`, the tables and `problems` hold the fields of the reader's own dataclasses."""

    format: int
    file_format: str
    description: str
    summary: Measurements | None
    questions: list[Mapping[str, object]]
    repairs: list[RepairCount]
    table: Mapping[str, object] | None
    side_tables: NotRequired[list[Mapping[str, object]]]
    first_list: NotRequired[str]
    slots: NotRequired[list[SlotSummary]]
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
    return {
        "format": FORMAT,
        "file_format": findings.format,
        "description": findings.description,
        "summary": measurements(findings.instance) if isinstance(findings, Reading) else None,
        "questions": [_question(question, findings) for question in findings.questions],
        "repairs": [
            {"kind": kind, "label": label, "count": findings.counts[kind]}
            for kind, label in REPAIRS.items()
            if findings.counts[kind] and not problems
        ],
        "table": _table(findings.table) if findings.table else None,
        "side_tables": [_table(table) for table in findings.side_tables[:MOST_TABLES]],
        "first_list": findings.first_list if isinstance(findings, Reading) else "",
        "problems": [problem.to_dict() for problem in (problems or [])[:MOST_PROBLEMS]],
    }


def _table(table: TableView) -> Mapping[str, object]:
    return asdict(table) | {"rows": [{"line": line, "cells": cells} for line, cells in table.rows]}


def _question(question: Question, findings: Findings) -> Mapping[str, object]:
    answer = [question.answer] if isinstance(question.answer, str) else question.answer
    shown = {each.value: {"preview": each.lists, "evidence": each.evidence} for each in question.previews}
    choices = [{"value": value, "label": label, **shown.get(value, {})} for value, label in question.choices]
    fields = {key: value for key, value in vars(question).items() if key != "previews"}
    return fields | {
        "choices": choices,
        "answer": answer and list(answer),
        "slots": list(offered_slots(question, findings)),
    }


def _pack(**document: object) -> bytes:
    return zlib.compress(json.dumps({"format": FORMAT, **document}, separators=(",", ":")).encode(), 3)


def _unpack(blob: bytes | memoryview) -> Any:
    document = json.loads(zlib.decompress(blob))
    if document["format"] != FORMAT:
        raise ValueError(f"This was stored in format {document['format']}, by a newer RobustPop.")
    return document
