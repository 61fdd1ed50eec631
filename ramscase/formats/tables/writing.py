"""Write tables that spreadsheet programs, and our own reader, take as they are."""

import io
import math
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from itertools import chain
from typing import Any, NamedTuple

from ..errors import FormatError
from .delimited import SEPARATORS, protect
from .model import Value
from .sheets import as_text, cell_name

_EXCEL_CELL_LENGTH = 32_767
_EXCEL_ROWS = 1_048_576
_EXCEL_SHEET_NAME_LENGTH = 31
_NARROWEST, _WIDEST = 10, 60
_NEEDS_QUOTES = re.compile(f'[{SEPARATORS}"\r\n]')


class Worksheet(NamedTuple):
    name: str
    headers: Sequence[str]
    rows: Iterable[Sequence[Value]]
    widths: Sequence[int] | None = None


def write_xlsx(
    sheet_name: str,
    headers: Sequence[str],
    rows: Iterable[Sequence[Value]],
    *,
    widths: Sequence[int] | None = None,
) -> bytes:
    """One sheet with a frozen header and a filter. Without `widths`, columns fit their content."""
    return write_sheets([Worksheet(sheet_name, headers, rows, widths)])


def write_sheets(sheets: Iterable[Worksheet]) -> bytes:
    """Several sheets, each as `write_xlsx` makes it."""
    import xlsxwriter

    output, taken = io.BytesIO(), set()
    with xlsxwriter.Workbook(output, {"in_memory": True, "remove_timezone": True}) as workbook:
        for number, one in enumerate(sheets, 1):
            name = _valid_sheet_name(one.name)
            if name.lower() in taken:
                name = _valid_sheet_name(f"{number} {name}")
            taken.add(name.lower())
            _fill(workbook, workbook.add_worksheet(name), one)
    return output.getvalue()


def _fill(workbook: Any, sheet: Any, given: Worksheet) -> None:
    _name, headers, rows, widths = given
    # The text format keeps 1.10 from becoming a number when someone edits the cell.
    text = {"num_format": "@", "text_wrap": True, "valign": "top"}
    header_style = workbook.add_format(text | {"bold": True, "bg_color": "#E8ECF1"})
    text_style = workbook.add_format(text)
    long_text_style = workbook.add_format({"text_wrap": True, "valign": "top"})
    date_style = workbook.add_format({"num_format": "yyyy-mm-dd", "valign": "top"})
    time_style = workbook.add_format({"num_format": "yyyy-mm-dd hh:mm", "valign": "top"})
    plain_style = workbook.add_format({"valign": "top"})

    longest = [len(header) + 2 for header in headers]
    for column, header in enumerate(headers):
        sheet.write_string(0, column, header, header_style)
    index = 0
    for index, row in enumerate(rows, 1):
        if index >= _EXCEL_ROWS:
            raise FormatError("The table has more rows than a sheet holds. Export it as csv.")
        for column, value in enumerate(row):
            if value is None or value == "":
                continue
            if isinstance(value, bool):
                sheet.write_boolean(index, column, value, plain_style)
            elif isinstance(value, date) and value.year > 1900:
                style = time_style if isinstance(value, datetime) else date_style
                sheet.write_datetime(index, column, value, style)
            elif isinstance(value, float | int) and math.isfinite(value):
                sheet.write_number(index, column, value, plain_style)
            else:
                content = _fitting_text(str(value), index, column)
                # Older Excel shows long text in the text format as a row of "#".
                style = text_style if len(content) < 256 else long_text_style
                if content.startswith("<r>") and content.endswith("</r>"):
                    # XlsxWriter would copy this into the file as markup of its own.
                    pieces = content[0], content[1], content[2:]
                    sheet.write_rich_string(index, column, *pieces, style)
                else:
                    sheet.write_string(index, column, content, style)
            if column < len(longest):
                longest[column] = max(longest[column], len(str(value)))

    fitted = [min(max(length + 2, _NARROWEST), _WIDEST) for length in longest]
    for column, width in enumerate(widths or fitted):
        sheet.set_column(column, column, width)
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    if headers:
        sheet.autofilter(0, 0, index, len(headers) - 1)


def _valid_sheet_name(name: str) -> str:
    allowed = re.sub(r"[\[\]:*?/\\\x00-\x1f]", " ", name)
    return allowed[:_EXCEL_SHEET_NAME_LENGTH].strip("' ") or "Sheet"


def _fitting_text(text: str, row: int, column: int) -> str:
    if len(text) > _EXCEL_CELL_LENGTH:
        raise FormatError(
            f"Cell {cell_name(row, column)} would hold {len(text):,} characters, and Excel keeps "
            f"only {_EXCEL_CELL_LENGTH:,}. Export the table as csv."
        )
    return text


def write_csv(headers: Sequence[str], rows: Iterable[Sequence[Value]]) -> bytes:
    """Comma-separated UTF-8, with the byte-order mark that Excel needs to recognise it."""
    lines = (",".join(map(_csv_cell, row)) + "\r\n" for row in chain([headers], rows))
    return "".join(lines).encode("utf-8-sig")


def _csv_cell(value: Value) -> str:
    if value is None:
        return ""
    if isinstance(value, str):
        text = protect(value)
        # Quoting the other separators too leaves a reader no doubt about which one is in use.
        return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
    if isinstance(value, date | bool):
        return as_text(value)
    return str(value).removesuffix(".0")
