"""Sheets from xlsx, xlsb, xls and ods workbooks.

The parser is native code that builds each sheet as a dense block, so a tiny file with one far cell can
ask for terabytes and abort. It therefore runs in a child process with a cap on its memory.
"""

import io
import json
import subprocess
import sys
import zipfile
from pathlib import Path

from solver.errors import InputError, Problem
from solver.formats.options import MEGABYTE, Source
from solver.formats.report import ReadContext, quoted
from solver.formats.tables.sheet import Merge, Sheet, check_cells, gather

_CHILD = Path(__file__).with_name("workbook_child.py")
_DAMAGED = "the workbook is damaged, protected by a password, or not a spreadsheet; save it again as xlsx"


def read_workbook(source: Source, context: ReadContext) -> list[Sheet]:
    """The visible, filled sheets of `source`, within the limits of `context`. Raises `InputError`."""
    memory = 300 * MEGABYTE + 12 * _inflated_size(source, context)
    command = [sys.executable, "-P", str(_CHILD), str(memory), str(context.limits.cells)]
    try:
        child = subprocess.run(command, input=source.data, capture_output=True, timeout=600, check=False)
    except subprocess.TimeoutExpired:
        raise InputError(
            Problem("the workbook takes too long to open; save it as CSV", source.name)
        ) from None
    if child.returncode == 3:
        check_cells(context.limits.cells + 1, source.name, context)
    if child.returncode:
        huge = b"memory" in child.stderr.lower() or b"limit exceeded" in child.stderr
        message = "the workbook inflates past the memory limit; delete any cells far from the table"
        raise InputError(Problem(message if huge else _DAMAGED, source.name))
    sheets, lines = [], io.BytesIO(child.stdout)
    for head in lines:
        name, visible, height, merges, set_apart = json.loads(head)
        place = f"{source.name}, sheet {quoted(name)}"
        sheet = gather(((k + 1, json.loads(next(lines))) for k in range(height)), place, context, name)
        sheet.merges = [Merge(top + 1, left, bottom + 1, right) for (top, left), (bottom, right) in merges]
        sheet.set_apart = {row + 1: how for row, how in set_apart}
        if len(sheet.lines) and not visible and name != context.options.sheet:
            context.repair("skipped", "this sheet is hidden, and was not read", place)
        elif len(sheet.lines):
            sheets.append(sheet)
    if not sheets:
        raise InputError(Problem("there is nothing in it", source.name))
    if b"xl/workbook.bin" in source.data:
        message = "in xlsb, merged cells and errors such as #REF! look empty; if it has any, save it as xlsx"
        context.repair("caution", message, source.name)
    if len(sheets) == 1:
        sheets[0].file = source.name
    return sheets


def _inflated_size(source: Source, context: ReadContext) -> int:
    """By the archive's own account. One that lies meets the child's memory cap instead."""
    if not source.data.startswith(b"PK"):
        return len(source.data)
    try:
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OSError, OverflowError):
        raise InputError(Problem(_DAMAGED, source.name)) from None
    most = min(4 * context.limits.size, 20 * MEGABYTE + 100 * len(source.data))
    if size > most:
        message = (
            f"the workbook inflates to {size // MEGABYTE:,} MB, past the limit of {most // MEGABYTE:,} MB"
        )
        raise InputError(Problem(f"{message} for a file of its size; save it as CSV", source.name))
    return size
