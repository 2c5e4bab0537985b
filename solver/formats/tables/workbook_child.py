"""Run as a script: a workbook on standard input becomes JSON lines, a heading and the rows of each sheet.

The arguments are the most memory in bytes and the most cells. Exit status 3 means too many cells. The
parser gives an error cell, or a formula with no stored value, as blank, and knows no merged cells in ods.
Those are found in the workbook's own XML, or by xlrd in the older xls. So are the hidden and the struck
rows of xlsx.
"""

import contextlib
import io
import json
import posixpath
import re
import sys
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element, fromstring, iterparse

NO_VALUE = "#NO-VALUE!"
_TRUE = ("1", "true")


@dataclass
class Unseen:
    """What the parser misses in one sheet. Rows and columns count from 0."""

    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    merges: list[tuple[tuple[int, int], tuple[int, int]]] = field(default_factory=list)
    set_apart: list[tuple[int, str]] = field(default_factory=list)


def cap_memory(size: int) -> None:
    """Keep this process within `size` bytes, and from leaving a core dump."""
    with contextlib.suppress(ImportError, ValueError, OSError):  # Not every system has these limits.
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_DATA, (size, size))


def as_text(value: object) -> str:
    """A cell's `value` as text, a whole number without its decimals."""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e18:
        return str(int(value))
    return str(value)


def _attributes(element: Element) -> dict[str, str]:
    return {key.rpartition("}")[2]: value for key, value in element.attrib.items()}


def _rows(xml: bytes, tag: str) -> Iterator[Element]:
    for _, element in iterparse(io.BytesIO(xml)):
        if element.tag.endswith(tag):
            yield element
            element.clear()


def _unseen(data: bytes) -> dict[str, Unseen]:
    if not data.startswith(b"PK"):
        return _unseen_in_xls(data)
    archive = zipfile.ZipFile(io.BytesIO(data))
    members = set(archive.namelist())
    if "content.xml" in members:
        return _unseen_in_ods(archive.read("content.xml"))
    if not {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= members:
        return {}
    book, links = archive.read("xl/workbook.xml"), fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    paths = {link.get("Id"): posixpath.join("/xl", link.get("Target", ""))[1:] for link in links}
    sheets = [_attributes(sheet) for sheet in fromstring(book).iterfind(".//{*}sheet")]
    struck = _struck_styles(archive.read("xl/styles.xml")) if "xl/styles.xml" in members else set()
    found = {}
    for sheet in sheets:
        if (path := paths.get(sheet.get("id"))) in members:
            xml = archive.read(path)
            found[sheet["name"]] = _unseen_in_xlsx(xml, b'fullCalcOnLoad="1"' in book)
            found[sheet["name"]].set_apart = list(_rows_set_apart(xml, struck))
    return found


def _struck_styles(xml: bytes) -> set[str]:
    """The numbers of the cell styles whose font is struck through."""
    if b"strike" not in xml:
        return set()
    styles = fromstring(xml)
    strikes = (font.find("{*}strike") for font in styles.iterfind("{*}fonts/{*}font"))
    fonts = {str(k) for k, mark in enumerate(strikes) if mark is not None and mark.get("val", "1") in _TRUE}
    return {str(k) for k, xf in enumerate(styles.iterfind("{*}cellXfs/{*}xf")) if xf.get("fontId") in fonts}


def _rows_set_apart(xml: bytes, struck: set[str]) -> Iterator[tuple[int, str]]:
    row = -1
    for element in _rows(xml, "}row") if struck or re.search(rb"hidden=.[1t]", xml) else ():
        row = int(element.get("r", row + 2)) - 1
        if element.get("hidden") in _TRUE:
            yield row, "hidden"
        elif any(len(cell) and cell.get("s") in struck for cell in element):
            yield row, "struck through, or partly so"


def _unseen_in_xls(data: bytes) -> dict[str, Unseen]:
    import xlrd

    return {
        sheet.name: Unseen(
            {
                (row, column): xlrd.error_text_from_code.get(cell.value, "#N/A")
                for row, cells in enumerate(sheet.get_rows())
                for column, cell in enumerate(cells)
                if cell.ctype == xlrd.XL_CELL_ERROR
            }
        )
        for sheet in xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), ragged_rows=True).sheets()
    }


def _unseen_in_xlsx(xml: bytes, never_calculated: bool) -> Unseen:
    """Some programs store 0 for every formula, and ask that the workbook be calculated when it is opened."""
    found, zeros, calculated, row = Unseen(), [], False, -1
    for element in _rows(xml, "}row") if re.search(rb"t=.e['\"]|[<:]f[ >/]", xml) else ():
        row, column = int(element.get("r", row + 2)) - 1, -1
        for cell in element:
            letters = cell.get("r", "").rstrip("0123456789")
            column = (
                sum(26**k * (ord(c) - 64) for k, c in enumerate(letters[::-1])) - 1 if letters else column + 1
            )
            value = cell.findtext("{*}v")
            if cell.get("t") == "e":
                found.errors[row, column] = value or "#N/A"
            elif cell.find("{*}f") is None or cell.get("t") == "inlineStr":
                continue
            elif value is None or (not value and cell.get("t") != "str"):
                found.errors[row, column] = NO_VALUE
            elif value == "0":
                zeros.append((row, column))
            else:
                calculated = True
    found.errors |= dict.fromkeys(zeros if never_calculated and not calculated else (), NO_VALUE)
    return found


def _unseen_in_ods(xml: bytes) -> dict[str, Unseen]:
    sheets, found, row = {}, Unseen(), 0
    for _, element in iterparse(io.BytesIO(xml)) if re.search(rb"-spanned=|:formula=", xml) else ():
        if element.tag.endswith("}table"):
            sheets[_attributes(element).get("name", "")], found, row = found, Unseen(), 0
        elif element.tag.endswith("}table-row"):
            _note_ods_row(element, row, found)
            row += int(_attributes(element).get("number-rows-repeated", 1))
            element.clear()
    return sheets


def _note_ods_row(element: Element, row: int, found: Unseen) -> None:
    column = 0
    for cell in element:
        given, text = _attributes(cell), "".join(cell.itertext()).strip()
        down, across = (int(given.get(f"number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if down * across > 1:
            found.merges.append(((row, column), (row + down - 1, column + across - 1)))
        if "formula" in given and (
            text.startswith(("#", "Err:")) or not (len(cell) or "value-type" in given)
        ):
            found.errors[row, column] = text or NO_VALUE
        column += int(given.get("number-columns-repeated", 1))


def main(memory: int, cells: int) -> int:
    """Print the sheets within `memory` bytes. Returns the exit status: 3 past so many `cells`, else 0."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    cap_memory(memory)
    data = sys.stdin.buffer.read()
    workbook, unseen = CalamineWorkbook.from_filelike(io.BytesIO(data)), _unseen(data)
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet, missed = workbook.get_sheet_by_name(about.name), unseen.get(about.name, Unseen())
        if sheet.end is None:
            continue
        height, width = (max(ends) + 1 for ends in zip(sheet.end, *missed.errors, strict=True))
        cells -= height * width
        if cells < 0:
            return 3
        rows = [list(map(as_text, row)) for row in sheet.to_python(skip_empty_area=False)]
        rows += [[] for _ in range(height - len(rows))]
        for (row, column), text in missed.errors.items():
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = text
        merges = sheet.merged_cell_ranges or missed.merges
        visible = about.visible == SheetVisibleEnum.Visible
        print(json.dumps([about.name, visible, len(rows), merges, missed.set_apart]))
        for cells_of_row in rows:
            print(json.dumps(cells_of_row))
    return 0


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]), int(sys.argv[2])))
