"""Read xlsx and xlsm: the values with calamine, the rest from a survey of the XML."""

import io
import zipfile
from typing import Any

from . import limits
from .sheets import Cell, Merge, Sheet
from .xlsx_survey import Survey, Surveyor


def read_xlsx(data: bytes, archive: zipfile.ZipFile) -> list[Sheet]:
    import python_calamine as calamine

    surveys = Surveyor(archive).survey_sheets()
    sheets = []
    cells_before = 0
    try:
        with calamine.CalamineWorkbook.from_filelike(io.BytesIO(data)) as workbook:
            for about in workbook.sheets_metadata:
                if about.typ == calamine.SheetTypeEnum.WorkSheet:
                    survey = surveys[about.name]
                    sheet = _read_sheet(
                        workbook.get_sheet_by_name(about.name), survey, cells_before
                    )
                    sheet.hidden = about.visible != calamine.SheetVisibleEnum.Visible
                    sheets.append(sheet)
                    cells_before += sum(map(len, sheet.rows))
    except BaseException as error:
        # A panic in Rust arrives as a BaseException whose class cannot be imported.
        if isinstance(error, calamine.CalamineError) or type(error).__name__ == "PanicException":
            raise ValueError(str(error)) from error
        raise
    return sheets


def _read_sheet(source: Any, survey: Survey, cells_before: int) -> Sheet:
    last_row, last_column = source.end or (0, 0)
    height, width = max(last_row + 1, survey.rows), max(last_column + 1, survey.columns)
    limits.check_extent(source.name, height, width, cells_before)
    rows: list[list[Cell]] = [
        [] if row.count("") == len(row) else row for row in source.to_python(skip_empty_area=False)
    ]
    for row, column, cell in survey.corrections:
        rows.extend([] for _ in range(row + 1 - len(rows)))
        rows[row].extend([""] * (column + 1 - len(rows[row])))
        rows[row][column] = cell
    merges = [Merge(*first, *last) for first, last in source.merged_cell_ranges or ()]
    return Sheet(source.name, rows, merges=merges)
