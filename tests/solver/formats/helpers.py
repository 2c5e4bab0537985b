"""Short ways to read made-up files."""

import io
import zipfile
from xml.sax.saxutils import escape

import pytest
import xlsxwriter
import xlwt

from solver.formats import Options, ReadError, Source, read

LISTS = {
    "Ada": ["Robot", "Bridge", "Garden"],
    "Ben": ["Bridge", "Robot"],
    "Cy": ["Garden", "Robot", "Bridge"],
}


def source(contents, name="file"):
    return Source(contents, name) if isinstance(contents, bytes) else Source.from_text(contents, name)


def reading(contents, capacities=(), rankings=None, name="file", **options):
    sheets = [capacities] if isinstance(capacities, str | bytes) else capacities
    return read(
        source(contents, name),
        Options(**options),
        capacities=[source(sheet, "seats") for sheet in sheets],
        job_preferences=rankings and source(rankings, "second"),
    )


def document(*args, **options):
    return reading(*args, **options).instance.to_dict()


def lists(*args, **options):
    return document(*args, **options)["agents"]


def repairs(*args, **options):
    return [(repair.kind, repair.line) for repair in reading(*args, **options).repairs]


def refusal(*args, **options):
    with pytest.raises(ReadError) as caught:
        reading(*args, **options)
    return caught.value


def cells(text):
    """Comma-separated text as rows, with numbers as a spreadsheet holds them."""
    return [
        [float(c) if c.isdigit() and c[0] != "0" else c for c in line.split(",")]
        for line in text.splitlines()
    ]


def xlsx(**sheets):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        for name, text in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(cells(text)):
                sheet.write_row(number, 0, row)
    return out.getvalue()


def xls(text):
    out, book = io.BytesIO(), xlwt.Workbook()
    sheet = book.add_sheet("One")
    for number, row in enumerate(cells(text)):
        for column, value in enumerate(row):
            sheet.write(number, column, value)
    book.save(out)
    return out.getvalue()


def ods(text, repeat=1):
    def cell(value):
        kind = f'"float" office:value="{value}"' if isinstance(value, float) else '"string"'
        shown = f"<text:p>{escape(str(value))}</text:p>"
        return f"<table:table-cell office:value-type={kind}>{shown}</table:table-cell>"

    start = f'<table:table-row table:number-rows-repeated="{repeat}">'
    rows = "".join(f"{start}{''.join(map(cell, row))}</table:table-row>" for row in cells(text))
    spaces = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text")
    )
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="One">{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return out.getvalue()
