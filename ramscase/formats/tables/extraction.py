"""Turn the cells under a header into typed values, and name whatever stands in the way."""

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from itertools import repeat
from typing import Any

from ..errors import FormatError
from .model import KEEP, DateOrder, DecimalMark, Layout, Problem, Row, Table, Value, Wanted
from .sheets import Cell, Formatted, Sheet, Unreadable, as_text, cell_name, column_index
from .structure import RowSorter
from .values import date_readings, number_readings, parse_flag, quoted

_DAY_ZERO = date(1899, 12, 30)
_PLAUSIBLE_DAY_NUMBERS = (18_264, 73_051)  # 1950 to 2100
_ERROR_TEXT = re.compile(r"#(N/A|REF!|DIV/0!|VALUE!|NAME\?|NUM!|NULL!)")
_ID_TURNED_DATE = re.compile(r"\d\d?[-.](jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)", re.I)

# What one text means under each convention, or why it means nothing.
_Readings = Mapping[Any, Value] | FormatError


@dataclass
class _Cells:
    """One column of the records."""

    letter: str
    cells: list[Cell]
    texts: list[str]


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
    texts = [list(map(as_text, column)) for column in cells]
    body = RowSorter(sheet, layout, wanted, list(zip(*texts, strict=True))).sort()
    _repeat_merged(sheet, first, dict(zip(indices, zip(cells, texts, strict=True), strict=True)))

    table = Table(skipped=body.skipped)
    numbers = [first + position + 1 for position in body.records]
    converter = _Converter(sheet, table, numbers)
    by_name = {field.name: field for field in wanted}
    mapped: dict[Wanted, _Cells] = {}
    extra: dict[str, list[str]] = {}
    for column, all_cells, all_texts in zip(layout.columns, cells, texts, strict=True):
        records = _Cells(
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
    table.problems.sort(key=lambda problem: int(problem.cell.lstrip(_LETTERS)))
    return table


_LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"


def _dicts(columns: Mapping[str, Sequence[Any]], count: int) -> Iterable[dict[str, Any]]:
    rows = zip(*columns.values(), strict=True) if columns else repeat((), count)
    return map(dict, map(zip, repeat(tuple(columns)), rows))


def _repeat_merged(
    sheet: Sheet, first: int, columns: dict[int, tuple[list[Cell], list[str]]]
) -> None:
    for merge in sheet.merges:
        if merge.top >= first and merge.left in columns:
            cells, texts = columns[merge.left]
            top, end = merge.top - first, min(merge.bottom - first + 1, len(cells))
            if top < end:
                cells[top:end] = [cells[top]] * (end - top)
                texts[top:end] = [texts[top]] * (end - top)


def _fill_down(column: _Cells, sections: list[str]) -> None:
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


class _Converter:
    def __init__(self, sheet: Sheet, table: Table, numbers: list[int]) -> None:
        self._sheet = sheet
        self._table = table
        self._numbers = numbers

    def convert(
        self,
        mapped: dict[Wanted, _Cells],
        date_order: DateOrder | None,
        decimal: DecimalMark | None,
    ) -> dict[str, Sequence[Value]]:
        def of_type(name: str) -> dict[str, _Cells]:
            return {field.name: column for field, column in mapped.items() if field.type == name}

        values: dict[str, Sequence[Value]] = {}
        values |= {name: self._texts(column) for name, column in of_type("text").items()}
        values |= {name: self._refs(column) for name, column in of_type("ref").items()}
        values |= {name: self._flags(column) for name, column in of_type("flag").items()}
        values |= self._settle(of_type("number"), number_readings, self._number, "decimal", decimal)
        values |= self._settle(of_type("date"), date_readings, self._date, "date_order", date_order)
        return {field.name: values[field.name] for field in mapped}

    def kept(self, column: _Cells) -> list[str]:
        broken = [at for at, cell in enumerate(column.cells) if type(cell) is Unreadable]
        self._warn(column, broken, "is an error or an uncalculated formula; it is kept as text.")
        return column.texts

    def _problem(self, column: _Cells, at: int, message: str) -> None:
        cell = f"{column.letter}{self._numbers[at]}"
        self._table.problems.append(Problem(self._sheet.name, cell, message))

    def _warn(self, column: _Cells, places: list[int], message: str) -> None:
        """One warning for all the cells of a column that deserve it."""
        if places:
            cells = [f"{column.letter}{self._numbers[at]}" for at in places[:6]]
            more = f" and {len(places) - 6} more" if len(places) > 6 else ""
            also = f" The same holds for {', '.join(cells[1:])}{more}." if cells[1:] else ""
            text = quoted(column.texts[places[0]])
            self._table.warnings.append(
                f"{self._sheet.name}, cell {cells[0]}: {text} {message}{also}"
            )

    def _texts(self, column: _Cells) -> list[str]:
        texts = column.texts.copy()
        pasted_errors, rounded = [], []
        for at, cell in enumerate(column.cells):
            if type(cell) is str:
                if cell[:1] == "#" and _ERROR_TEXT.fullmatch(cell):
                    pasted_errors.append(at)
            elif isinstance(cell, Unreadable):
                self._problem(column, at, cell.reason)
                texts[at] = ""
            elif isinstance(cell, Formatted) and _hides_digits(cell):
                rounded.append(at)
        self._warn(column, pasted_errors, "looks like a spreadsheet's error; it is read as text.")
        self._warn(column, rounded, "is stored with more digits than shown; it is read as shown.")
        return texts

    def _refs(self, column: _Cells) -> list[str]:
        refs = [" ".join(text.split()) if "\n" in text else text for text in self._texts(column)]
        formatted, fractions, suspect = [], [], []
        for at, cell in enumerate(column.cells):
            if type(cell) is str:
                if len(cell) < 7 and _ID_TURNED_DATE.fullmatch(cell):
                    suspect.append(at)
            elif isinstance(cell, date | time | timedelta):
                message = (
                    f"The ID is stored as the date or time {refs[at]}, probably converted from "
                    "what was typed. Format the column as text and type the ID again."
                )
                self._problem(column, at, message)
                refs[at] = ""
            elif isinstance(cell, Formatted) and cell.shown != as_text(cell.value):
                formatted.append(at)
            elif isinstance(cell, float) and not cell.is_integer():
                fractions.append(at)
        self._warn(column, formatted, "is a formatted number, not text; it is read as shown.")
        self._warn(column, suspect, "looks like an ID that a spreadsheet turned into a date.")
        self._warn(
            column,
            fractions,
            "is a number, not text, so a last zero (1.10) would be lost. Check it against the "
            "source.",
        )
        return refs

    def _flags(self, column: _Cells) -> list[Value]:
        flags: list[Value] = [None] * len(column.cells)
        for at, (cell, text) in enumerate(zip(column.cells, column.texts, strict=True)):
            if isinstance(cell, Unreadable):
                self._problem(column, at, cell.reason)
            elif text:
                try:
                    flags[at] = parse_flag(
                        as_text(cell.value) if isinstance(cell, Formatted) else text
                    )
                except FormatError as error:
                    self._problem(column, at, str(error))
        return flags

    def _settle(
        self,
        columns: dict[str, _Cells],
        read: Callable[[str], Mapping[Any, Value]],
        convert_stored: Callable[[Cell], Value],
        question: str,
        answer: str | None,
    ) -> dict[str, Sequence[Value]]:
        """Read text by the user's answer, else the column's convention, else the sheet's."""
        readings = {name: _read_texts(column, read) for name, column in columns.items()}
        proofs = {name: _conventions(found) for name, found in readings.items()}
        in_sheet = set().union(*proofs.values())
        values: dict[str, Sequence[Value]] = {}
        for name, column in columns.items():
            conventions = {answer} if answer else proofs[name] or in_sheet
            meanings = {
                text: self._meaning(text, found, conventions, question)
                for text, found in readings[name].items()
            }
            values[name] = self._look_up(column, meanings, convert_stored)
            if question == "date_order":
                counted = [
                    at
                    for at, text in enumerate(column.texts)
                    if len(text) != 8 and text.isdigit() and values[name][at]
                ]
                self._warn(column, counted, "is a number; it is read as Excel's count of days.")
        return values

    def _meaning(
        self, text: str, readings: _Readings, conventions: set[str], question: str
    ) -> Value | FormatError:
        if isinstance(readings, FormatError):
            return readings
        if len(set(readings.values())) == 1:
            return next(iter(readings.values()))
        if len(conventions) == 1:
            return readings[next(iter(conventions))]
        # Where the comma is the decimal mark, programs separate cells with something else.
        if (
            question == "decimal"
            and "." in text
            and self._sheet.separator == ","
            and not conventions
        ):
            return readings["."]
        self._table.questions.add(question)
        one, other = (as_text(value or "") for value in readings.values())
        cure = (
            "Say whether the decimal mark is a point or a comma."
            if question == "decimal"
            else "Say whether the day or the month comes first."
        )
        return FormatError(f"{quoted(text)} could mean {one} or {other}. {cure}")

    def _look_up(
        self,
        column: _Cells,
        meanings: dict[str, Value | FormatError],
        convert_stored: Callable[[Cell], Value],
    ) -> list[Value]:
        values: list[Value] = [None] * len(column.cells)
        for at, (cell, text) in enumerate(zip(column.cells, column.texts, strict=True)):
            meaning: Value | FormatError
            if type(cell) is str:
                meaning = meanings.get(text)
            elif isinstance(cell, Unreadable):
                meaning = FormatError(cell.reason)
            else:
                try:
                    meaning = convert_stored(cell)
                except FormatError as error:
                    meaning = error
            if isinstance(meaning, FormatError):
                self._problem(column, at, str(meaning))
            else:
                values[at] = meaning
        return values

    @staticmethod
    def _number(cell: Cell) -> float:
        value = cell.value if isinstance(cell, Formatted) else cell
        if isinstance(value, float | int) and not isinstance(value, bool) and math.isfinite(value):
            return float(value)
        raise FormatError(
            f"{quoted(as_text(cell))} is not stored as a number. "
            "Format the cell as a number and type the value again."
        )

    @staticmethod
    def _date(cell: Cell) -> date:
        if isinstance(cell, date):
            return cell.date() if isinstance(cell, datetime) else cell
        value = cell.value if isinstance(cell, Formatted) else cell
        earliest, latest = _PLAUSIBLE_DAY_NUMBERS
        if isinstance(value, float | int) and earliest <= value <= latest and value % 1 == 0:
            return _DAY_ZERO + timedelta(value)
        return date_readings(as_text(cell))["dmy"]


def _hides_digits(cell: Formatted) -> bool:
    try:
        return not any(
            math.isclose(cell.value, seen) for seen in number_readings(cell.shown).values()
        )
    except FormatError:
        return False


def _read_texts(column: _Cells, read: Callable[[str], Mapping[Any, Value]]) -> dict[str, _Readings]:
    readings: dict[str, _Readings] = {}
    for cell, text in zip(column.cells, column.texts, strict=True):
        if text and type(cell) is str and text not in readings:
            try:
                readings[text] = read(text)
            except FormatError as error:
                readings[text] = error.with_traceback(None)
    return readings


def _conventions(readings: dict[str, _Readings]) -> set[str]:
    """The conventions proven by texts that can be read in only one way."""
    return {
        next(iter(found))
        for found in readings.values()
        if not isinstance(found, FormatError) and len(found) == 1
    }
