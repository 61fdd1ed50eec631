"""Read the xls format of Excel 97 to 2003. Unlike calamine, xlrd reports errors and formats."""

import io
from datetime import timedelta
from typing import Any

from ..errors import FormatError
from . import limits
from .number_formats import formatter
from .sheets import Cell, Formatted, Merge, Sheet, Unreadable


def read_xls(data: bytes) -> list[Sheet]:
    import xlrd

    try:
        with xlrd.open_workbook(
            file_contents=data,
            logfile=io.StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
        ) as book:
            return _read_sheets(book)
    except FormatError:
        raise
    except Exception as error:  # on damaged files xlrd raises anything, even AssertionError
        if "encrypted" in str(error):
            limits.refuse_password()
        raise ValueError(str(error)) from error


def _read_sheets(book: Any) -> list[Sheet]:
    limits.check_sheet_count(book.nsheets)
    sheets = []
    cells_before = 0
    for index in range(book.nsheets):
        source = book.sheet_by_index(index)
        rows: list[list[Cell]] = []
        width = 0
        for number in range(source.nrows):
            values = source.row_values(number)
            while values and values[-1] == "":
                values.pop()
            if values:
                width = max(width, len(values))
                limits.check_extent(source.name, number + 1, width, cells_before)
                rows.extend([] for _ in range(number - len(rows)))
                rows.append(
                    [_cell(book, cell) for cell in source.row_slice(number, 0, len(values))]
                )
        merges = [
            Merge(top, left, end - 1, stop - 1) for top, end, left, stop in source.merged_cells
        ]
        sheets.append(Sheet(source.name, rows, bool(source.visibility), merges))
        cells_before += len(rows) * width
        book.unload_sheet(index)
    return sheets


def _cell(book: Any, cell: Any) -> Cell:
    import xlrd

    value = cell.value
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return Unreadable(xlrd.error_text_from_code.get(value, "#N/A"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(value)
    if cell.ctype not in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        return str(value)
    number_format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
    code = (number_format and number_format.format_str) or ""
    if cell.ctype == xlrd.XL_CELL_DATE and 0 <= value < 2_900_000:  # up to the year 9839
        if value < 1 or "[h" in code.lower():
            return timedelta(days=value)
        moment: Cell = xlrd.xldate_as_datetime(value, book.datemode)
        return moment
    show = formatter(code)
    return Formatted(value, show(value)) if show else float(value)
