"""Read xlsx, xlsm and xls with calamine."""

import io
import zipfile
from collections.abc import Container
from typing import cast

from ..errors import FormatError
from . import limits
from .sheets import Cell, Merge, Sheet
from .xlsx_survey import Surveyor


def read_xlsx(data: bytes, archive: zipfile.ZipFile) -> list[Sheet]:
    surveys = Surveyor(archive).survey_sheets()
    sheets = _read_values(data, surveys)
    for sheet in sheets:
        rows = sheet.rows
        for row, column, cell in surveys[sheet.name].corrections:
            rows.extend([] for _ in range(row + 1 - len(rows)))
            rows[row].extend([""] * (column + 1 - len(rows[row])))
            rows[row][column] = cell
    return sheets


def read_xls(data: bytes) -> list[Sheet]:
    return _read_values(data, None)


def _read_values(data: bytes, names: Container[str] | None) -> list[Sheet]:
    import python_calamine as calamine

    sheets = []
    try:
        with calamine.CalamineWorkbook.from_filelike(io.BytesIO(data)) as workbook:
            for about in workbook.sheets_metadata:
                if about.typ != calamine.SheetTypeEnum.WorkSheet:
                    continue
                if names is not None and about.name not in names:
                    continue
                source = workbook.get_sheet_by_name(about.name)
                if source.end:
                    limits.check_extent(about.name, source.end[0] + 1, source.end[1] + 1)
                rows = cast("list[list[Cell]]", source.to_python(skip_empty_area=False))
                merges = [Merge(*first, *last) for first, last in source.merged_cell_ranges or ()]
                hidden = about.visible != calamine.SheetVisibleEnum.Visible
                sheets.append(Sheet(about.name, rows, hidden, merges))
    except calamine.PasswordError as error:
        raise FormatError("It is protected by a password. Save a copy without it.") from error
    except BaseException as error:
        # A panic in Rust arrives as a BaseException whose class cannot be imported.
        if isinstance(error, calamine.CalamineError) or type(error).__name__ == "PanicException":
            raise ValueError(str(error)) from error
        raise
    return sheets
