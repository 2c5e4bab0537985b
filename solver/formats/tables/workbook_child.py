"""Run as a script: a workbook on standard input becomes JSON lines, a heading and the rows of each sheet.

The arguments are the most memory in bytes and the most cells. Exit status 3 means too many cells.
"""

import contextlib
import io
import json
import sys


def cap_memory(size: int) -> None:
    with contextlib.suppress(ImportError, ValueError, OSError):  # Not every system has these limits.
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_DATA, (size, size))


def as_text(value: object) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e18:
        return str(int(value))
    return str(value)


def main(memory: int, cells: int) -> int:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    cap_memory(memory)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        if sheet.end is None:
            continue
        cells -= (sheet.end[0] + 1) * (sheet.end[1] + 1)
        if cells < 0:
            return 3
        rows = sheet.to_python(skip_empty_area=False)
        print(json.dumps([about.name, about.visible == SheetVisibleEnum.Visible, len(rows)]))
        for row in rows:
            print(json.dumps([as_text(value) for value in row]))
    return 0


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]), int(sys.argv[2])))
