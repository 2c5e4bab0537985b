"""Tables as CSV and as xlsx workbooks, in which a user's text stays text and is never cut.

>>> csv_bytes(Table("People", ["Name"], [["=A1"]])).decode("utf-8-sig").split()
['Name', "'=A1"]

The workbook's XML is written here because the libraries spend many times as long on each cell. Results
repeat few values many times, so each distinct value is turned into XML once.
"""

import csv
import io
import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from html import escape
from itertools import chain, count, islice

from solver.errors import InputError, Problem

LONGEST_CELL = 32_767
"""The most characters in a cell of a workbook, counted in UTF-16 as Excel does."""
SHEET_ROWS = 1_048_575
"""The most rows on a sheet, less the one for headings."""
FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")
WIDTH_SAMPLE = 200
ROWS_AT_ONCE = 5_000

Cell = str | int | float | None


@dataclass(frozen=True)
class Table:
    """Headings, and rows that may be made lazily. No column is drawn wider than `widest` characters."""

    title: str
    headings: Sequence[str]
    rows: Iterable[Sequence[Cell]]
    widest: int = 50


def guarded(text: str) -> str:
    """The `text` for a CSV cell, after an apostrophe if a spreadsheet could run it as a formula.

    An apostrophe that is already there is doubled, so that a reader can always take one off.
    """
    risky = text.startswith(("'", "\t", "\r")) or text.lstrip().startswith(FORMULA_STARTS)
    return "'" + text if risky else text


def fits_a_cell(text: str) -> bool:
    """Whether a workbook's cell holds all of `text`."""
    return len(text) <= LONGEST_CELL // 2 or len(text.encode("utf-16-le", "replace")) <= 2 * LONGEST_CELL


def csv_bytes(table: Table) -> bytes:
    """The `table` as CSV. The byte-order mark tells Excel that the file is UTF-8."""
    text = io.StringIO()
    csv.writer(text).writerows(
        [guarded(cell) if isinstance(cell, str) else cell for cell in row]
        for row in chain([table.headings], table.rows)
    )
    return text.getvalue().encode("utf-8-sig", "replace")


def workbook(tables: Iterable[Table]) -> bytes:
    """An xlsx file with a sheet for each of the `tables`, and further ones where a table has too many rows.

    Raises:
        InputError: A text is too long for a cell. The error names its sheet, row and column.
    """
    file, cells = io.BytesIO(), _CellXml()
    titles: list[str] = []
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for sheet in chain.from_iterable(map(_sheets, tables)):
            titles.append(sheet.title)
            with archive.open(f"xl/worksheets/sheet{len(titles)}.xml", "w") as part:
                part.writelines(piece.encode() for piece in _sheet_xml(sheet, cells))
        for name, xml in _other_parts(titles, cells.texts).items():
            with archive.open(name, "w") as part:
                part.write((_DECLARATION + xml).encode("utf-8", "replace"))
    return file.getvalue()


_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_MEDIA = "application/vnd.openxmlformats-"
# The second cell format is that of headings: bold, tinted and underlined.
_STYLES = f"""<styleSheet {_MAIN}>
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>
<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="3"><fill><patternFill patternType="none"/></fill>
<fill><patternFill patternType="gray125"/></fill>
<fill><patternFill patternType="solid"><fgColor rgb="FFE4F0EB"/></patternFill></fill></fills>
<borders count="2"><border/><border><left/><right/><top/><bottom style="thin"/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="2"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>
<xf numFmtId="0" fontId="1" fillId="2" borderId="1" xfId="0" applyFont="1" applyFill="1" applyBorder="1"/>
</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>"""
# XML cannot hold these characters, so xlsx spells them `_x0007_`. Text that looks so spelt is escaped too.
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")


class _TooLong(Exception):
    """Raised with a text that no cell can hold."""


class _CellXml(dict[Cell, str]):
    """For each value, the XML of its cell after the address. `texts` are the workbook's shared strings."""

    def __init__(self) -> None:
        super().__init__({None: "/>", "": "/>"})
        self.texts: list[str] = []

    def __missing__(self, value: Cell) -> str:
        if not isinstance(value, str):
            return self.setdefault(value, f"><v>{value}</v></c>")
        if not fits_a_cell(value):
            raise _TooLong(value)
        self.texts.append(value)
        return self.setdefault(value, f' t="s"><v>{len(self.texts) - 1}</v></c>')


def _sheets(table: Table) -> Iterator[Table]:
    """The table in parts that each fit a sheet. A part must be used up before the next is asked for."""
    rows = iter(table.rows)
    for part in count(1):
        first = list(islice(rows, 1))
        if part > 1 and not first:
            return
        title = table.title if part == 1 else f"{table.title} {part}"
        yield Table(title, table.headings, chain(first, islice(rows, SHEET_ROWS - 1)), table.widest)


def _letters(column: int) -> str:
    """The name of a column that is counted from 0: A to Z, then AA."""
    name = ""
    while column >= 0:
        name, column = chr(ord("A") + column % 26) + name, column // 26 - 1
    return name


def _sheet_xml(sheet: Table, cells: _CellXml) -> Iterator[str]:
    rows = iter(sheet.rows)
    batch = list(islice(rows, ROWS_AT_ONCE))
    yield f'{_DECLARATION}<worksheet {_MAIN}><sheetViews><sheetView workbookViewId="0">'
    yield '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView>'
    yield f"</sheetViews><cols>{''.join(_widths(sheet, batch[:WIDTH_SAMPLE]))}</cols><sheetData>"
    yield _rows_xml(sheet, [sheet.headings], 1, cells, style=' s="1"')
    written = 1
    while batch:
        yield _rows_xml(sheet, batch, written + 1, cells)
        written, batch = written + len(batch), list(islice(rows, ROWS_AT_ONCE))
    yield f'</sheetData><autoFilter ref="A1:{_letters(len(sheet.headings) - 1)}{written}"/></worksheet>'


def _widths(sheet: Table, sample: list[Sequence[Cell]]) -> Iterator[str]:
    for column, heading in enumerate(sheet.headings):
        longest = max([len(heading) + 2, *(len(str(row[column])) for row in sample if column < len(row))])
        width = min(longest + 3, sheet.widest)
        yield f'<col min="{column + 1}" max="{column + 1}" width="{width}" customWidth="1"/>'


def _rows_xml(sheet: Table, rows: list[Sequence[Cell]], first: int, cells: _CellXml, style: str = "") -> str:
    """The XML of consecutive rows, of which the first has the number `first`."""
    slots = [f'<c r="{_letters(k)}{{0}}"{style}{{{k + 1}}}' for k in range(len(sheet.headings))]
    templates = {size: f'<row r="{{0}}">{"".join(slots[:size])}</row>' for size in set(map(len, rows))}
    xml: list[str] = []
    for number, row in enumerate(rows, first):
        try:
            xml.append(templates[len(row)].format(str(number), *map(cells.__getitem__, row)))
        except _TooLong as error:
            (text,) = error.args
            cause = (
                f"the text that starts {text[:30]!r} is longer than the {LONGEST_CELL:,} characters that a "
                "workbook's cell holds. Shorten it, or use CSV or JSON, which have no such limit"
            )
            place = f"sheet {sheet.title}, cell {_letters(row.index(text))}{number}"
            raise InputError(Problem(cause, place)) from None
    return "".join(xml)


def _shared_strings(texts: list[str]) -> str:
    items = "".join([f'<si><t xml:space="preserve">{escape(text, False)}</t></si>' for text in texts])
    return f"<sst {_MAIN}>{_UNWRITABLE.sub(lambda found: f'_x{ord(found[0]):04X}_', items)}</sst>"


def _relationships(targets: Iterable[tuple[str, str]]) -> str:
    links = "".join(
        f'<Relationship Id="rId{number}" Type="{_RELATIONS}/{kind}" Target="{path}"/>'
        for number, (path, kind) in enumerate(targets, 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{links}</Relationships>'


def _other_parts(titles: list[str], texts: list[str]) -> dict[str, str]:
    """Everything in a workbook's archive but the sheets, by path."""
    kinds = {f"worksheets/sheet{number}.xml": "worksheet" for number in range(1, len(titles) + 1)}
    kinds |= {"styles.xml": "styles", "sharedStrings.xml": "sharedStrings"}
    types = "".join(
        f'<Override PartName="/xl/{path}" ContentType="{_MEDIA}officedocument.spreadsheetml.{kind}+xml"/>'
        for path, kind in {"workbook.xml": "sheet.main", **kinds}.items()
    )
    sheets = "".join(
        f'<sheet name="{escape(title)}" sheetId="{number}" r:id="rId{number}"/>'
        for number, title in enumerate(titles, 1)
    )
    return {
        "[Content_Types].xml": f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        f'<Default Extension="rels" ContentType="{_MEDIA}package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{types}</Types>',
        "_rels/.rels": _relationships([("xl/workbook.xml", "officeDocument")]),
        "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_RELATIONS}">'
        f"<bookViews><workbookView/></bookViews><sheets>{sheets}</sheets></workbook>",
        "xl/_rels/workbook.xml.rels": _relationships(kinds.items()),
        "xl/styles.xml": _STYLES,
        "xl/sharedStrings.xml": _shared_strings(texts),
    }
