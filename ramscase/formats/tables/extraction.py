"""Read the records under a header."""

import string
from collections.abc import Iterable, Mapping, Sequence
from itertools import repeat
from typing import Any

from .conversion import Cells, Converter
from .model import KEEP, DateOrder, DecimalMark, Layout, Problem, Row, Table, Wanted
from .sheets import Cell, Sheet, as_text, as_texts, cell_name, column_index
from .structure import RowSorter


def extract(
    sheet: Sheet,
    layout: Layout,
    wanted: Sequence[Wanted],
    *,
    date_order: DateOrder | None = None,
    decimal: DecimalMark | None = None,
) -> Table:
    """Read the records. A bad cell gives a blank value and a Problem, never an exception."""
    first = layout.first_row - 1
    indices = [column_index(column.letter) for column in layout.columns]
    cells = [[row[at] if at < len(row) else "" for row in sheet.rows[first:]] for at in indices]
    texts = list(map(as_texts, cells))
    sorter = RowSorter(sheet, layout, wanted, list(zip(*texts, strict=True)))
    body = sorter.sort()
    _repeat_merged(sheet, first, dict(zip(indices, zip(cells, texts, strict=True), strict=True)))

    table = Table(skipped=body.skipped)
    if above := sorter.records_above_header():
        table.warnings.append(
            f"{sheet.name}: row {above[0]} looks like a record, but stands above the header in "
            f"row {layout.header_row} and is not read. Check which row is the header."
        )
    numbers = [first + position + 1 for position in body.records]
    converter = Converter(sheet, table, numbers)
    by_name = {field.name: field for field in wanted}
    mapped: dict[Wanted, Cells] = {}
    extra: dict[str, list[str]] = {}
    for column, all_cells, all_texts in zip(layout.columns, cells, texts, strict=True):
        records = Cells(
            column.letter,
            [all_cells[position] for position in body.records],
            [all_texts[position] for position in body.records],
        )
        if field := by_name.get(column.field):
            if field.fill_down:
                _fill_down(records, body.sections)
            mapped[field] = records
        elif column.field == KEEP:
            extra[column.header] = converter.kept(records)
    values = converter.convert(mapped, date_order, decimal)
    count = len(numbers)
    table.rows = list(map(Row, numbers, body.sections, _dicts(values, count), _dicts(extra, count)))
    table.problems += _overlong_rows(sheet, layout, numbers)
    table.problems.sort(key=_reading_order)
    return table


def _reading_order(problem: Problem) -> tuple[int, int]:
    letters = problem.cell.rstrip(string.digits)
    return int(problem.cell.removeprefix(letters)), column_index(letters)


def _dicts(columns: Mapping[str, Sequence[Any]], count: int) -> Iterable[dict[str, Any]]:
    rows = zip(*columns.values(), strict=True) if columns else repeat((), count)
    return map(dict, map(zip, repeat(tuple(columns)), rows))


def _repeat_merged(
    sheet: Sheet, first: int, columns: dict[int, tuple[list[Cell], list[str]]]
) -> None:
    for merge in sheet.downward_merges(first):
        if merge.left in columns:
            cells, texts = columns[merge.left]
            top, end = merge.top - first, merge.bottom - first + 1
            cells[top:end] = [cells[top]] * (end - top)
            texts[top:end] = [texts[top]] * (end - top)


def _fill_down(column: Cells, sections: list[str]) -> None:
    for at in range(1, len(column.texts)):
        if not column.texts[at] and sections[at] == sections[at - 1]:
            column.cells[at], column.texts[at] = column.cells[at - 1], column.texts[at - 1]


def _overlong_rows(sheet: Sheet, layout: Layout, numbers: list[int]) -> list[Problem]:
    """An unquoted separator cuts a value in two and shifts those after it."""
    header = sheet.rows[layout.header_row - 1 : layout.first_row - 1] if layout.header_row else []
    if not sheet.separator or sheet.separator == "\t" or not header:
        return []
    width = max(map(len, header))
    if any(column_index(each.letter) >= width and each.field != KEEP for each in layout.columns):
        return []
    message = (
        f'The row has more cells than the header. If a value contains "{sheet.separator}", put '
        "it in quotation marks; otherwise give the last column a header."
    )
    return [
        Problem(sheet.name, cell_name(number - 1, width), message)
        for number in numbers
        if len(row := sheet.rows[number - 1]) > width and any(map(as_text, row[width:]))
    ]
