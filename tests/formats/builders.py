"""Small files to read, written by other code than ours, and the fields to look for in them."""

import io
import zipfile

import openpyxl

from ramscase.formats.tables import Wanted, extract, read_workbook, recognise

FIELDS = [
    Wanted("ref", ("ID", "Clause", "Č."), "ref", required=True),
    Wanted("text", ("Requirement", "Text", "Description", "Požadavek"), required=True),
    Wanted("title", ("Title",)),
    Wanted("parent", ("Parent",), "ref"),
    Wanted("rate", ("Rate",), "number"),
    Wanted("cost", ("Cost",), "number"),
    Wanted("due", ("Due",), "date"),
    Wanted("start", ("Start",), "date"),
    Wanted("safety", ("Safety",), "flag"),
]
SHEET_PART = "xl/worksheets/sheet1.xml"


def first_sheet(data, name="spec.csv"):
    return read_workbook(data.encode() if isinstance(data, str) else data, name).sheets[0]


def layout_of(data, wanted=FIELDS, **options):
    return recognise(first_sheet(data), wanted, **options)


def table_of(data, wanted=FIELDS, *, header_row=None, mapping=None, **answers):
    sheet = first_sheet(data)
    layout = recognise(sheet, wanted, header_row=header_row, mapping=mapping)
    return extract(sheet, layout, wanted, **answers)


def column(table, field):
    return [row.values[field] for row in table.rows]


def xlsx(rows, *, merges=(), formats=None, cells=None):
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title = "Spec"
    for row in rows:
        sheet.append(row)
    for address, value in (cells or {}).items():
        sheet[address] = value
    for address, code in (formats or {}).items():
        sheet[address].number_format = code
    for area in merges:
        sheet.merge_cells(area)
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def zipped(parts):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return output.getvalue()


def edited(data, part, change):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    changed = change(parts[part].decode()).encode()
    assert changed != parts[part]
    return zipped(parts | {part: changed})


def ods(*rows, prolog="", manifest="<manifest/>"):
    """Each row is its XML, or a list of cells; a cell is its XML, or a text."""

    def cell(content):
        return content if content.startswith("<") else ods_cell(content)

    def row(content):
        if isinstance(content, str):
            return content
        return f"<table:table-row>{''.join(map(cell, content))}</table:table-row>"

    namespaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    content = (
        f"{prolog}<office:document-content {namespaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Spec">{"".join(map(row, rows))}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": manifest,
            "content.xml": content,
        }
    )


def ods_cell(text, attributes='office:value-type="string"'):
    return f"<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>"
