"""Convert columns of cells to their fields' types, and name the cells that resist."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Any

from ..errors import FormatError
from .model import DateOrder, DecimalMark, Problem, Table, Value, Wanted
from .sheets import Cell, Formatted, Sheet, Unreadable, as_text
from .values import date_readings, number_readings, parse_flag, quoted

_DAY_ZERO = date(1899, 12, 30)
_PLAUSIBLE_DAY_COUNTS = range(18_264, 73_051)  # 1950 to 2100
_ERROR_TEXTS = {"#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!"}
_ID_TURNED_DATE = re.compile(r"\d\d?[-.](jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)", re.I)

# What one text means under each convention, or why it means nothing.
_Readings = Mapping[Any, Value] | FormatError


@dataclass
class Cells:
    """One column of the records."""

    letter: str
    cells: list[Cell]
    texts: list[str]


class Converter:
    def __init__(self, sheet: Sheet, table: Table, numbers: list[int]) -> None:
        self._sheet = sheet
        self._table = table
        self._numbers = numbers

    def convert(
        self,
        mapped: dict[Wanted, Cells],
        date_order: DateOrder | None,
        decimal: DecimalMark | None,
    ) -> dict[str, Sequence[Value]]:
        def of_type(name: str) -> dict[str, Cells]:
            return {field.name: column for field, column in mapped.items() if field.type == name}

        values: dict[str, Sequence[Value]] = {}
        values |= {name: self._texts(column) for name, column in of_type("text").items()}
        values |= {name: self._refs(column) for name, column in of_type("ref").items()}
        values |= {name: self._flags(column) for name, column in of_type("flag").items()}
        values |= self._settle(
            of_type("number"), number_readings, _stored_number, "decimal", decimal
        )
        values |= self._settle(
            of_type("date"), _day_readings, _stored_date, "date_order", date_order
        )
        for column in of_type("date").values():
            counted = [at for at, text in enumerate(column.texts) if _is_day_count(text)]
            self._warn(column, counted, "is a number; it is read as Excel's count of days.")
        return {field.name: values[field.name] for field in mapped}

    def kept(self, column: Cells) -> list[str]:
        broken = [at for at, cell in enumerate(column.cells) if type(cell) is Unreadable]
        self._warn(column, broken, "is an error or an uncalculated formula; it is kept as text.")
        return column.texts

    def _problem(self, column: Cells, at: int, message: str) -> None:
        cell = f"{column.letter}{self._numbers[at]}"
        self._table.problems.append(Problem(self._sheet.name, cell, message))

    def _warn(self, column: Cells, places: list[int], message: str) -> None:
        """One warning for all the cells of a column that deserve it."""
        if places:
            cells = [f"{column.letter}{self._numbers[at]}" for at in places[:6]]
            more = f" and {len(places) - 6} more" if len(places) > 6 else ""
            also = f" The same holds for {', '.join(cells[1:])}{more}." if cells[1:] else ""
            text = quoted(column.texts[places[0]])
            self._table.warnings.append(
                f"{self._sheet.name}, cell {cells[0]}: {text} {message}{also}"
            )

    def _texts(self, column: Cells) -> list[str]:
        texts = column.texts.copy()
        if set(map(type, column.cells)) == {str} and _ERROR_TEXTS.isdisjoint(texts):
            return texts
        pasted_errors, rounded = [], []
        for at, cell in enumerate(column.cells):
            if type(cell) is str:
                if cell in _ERROR_TEXTS:
                    pasted_errors.append(at)
            elif isinstance(cell, Unreadable):
                self._problem(column, at, cell.reason)
                texts[at] = ""
            elif isinstance(cell, Formatted) and _hides_digits(cell):
                rounded.append(at)
        self._warn(column, pasted_errors, "looks like a spreadsheet's error; it is read as text.")
        self._warn(column, rounded, "is stored with more digits than shown; it is read as shown.")
        return texts

    def _refs(self, column: Cells) -> list[str]:
        refs = [
            text if text.isprintable() else " ".join(text.split()) for text in self._texts(column)
        ]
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

    def _flags(self, column: Cells) -> list[Value]:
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
        columns: dict[str, Cells],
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
        return values

    def _meaning(
        self, text: str, readings: _Readings, conventions: set[str], question: str
    ) -> Value | FormatError:
        if isinstance(readings, FormatError):
            return readings
        one, *others = readings.values()
        if not others or others[0] == one:
            return one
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
        meanings = " or ".join(as_text(value or "") for value in readings.values())
        cure = (
            "Say whether the decimal mark is a point or a comma."
            if question == "decimal"
            else "Say whether the day or the month comes first."
        )
        return FormatError(f"{quoted(text)} could mean {meanings}. {cure}")

    def _look_up(
        self,
        column: Cells,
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


def _stored_number(cell: Cell) -> float:
    value = cell.value if isinstance(cell, Formatted) else cell
    if isinstance(value, (float, int)) and not isinstance(value, bool) and math.isfinite(value):
        return float(value)
    raise FormatError(
        f"{quoted(as_text(cell))} is not stored as a number. "
        "Format the cell as a number and type the value again."
    )


def _stored_date(cell: Cell) -> date:
    if isinstance(cell, date):
        return cell.date() if isinstance(cell, datetime) else cell
    text = as_text(cell)
    if not text.isdecimal():
        raise FormatError(f"{quoted(text)} is not a date. Format the cell as a date.")
    return _day_readings(text)["dmy"]


def _is_day_count(text: str) -> bool:
    """Whether this is what remains of a date whose cell has lost its format."""
    return len(text) == 5 and text.isdecimal() and int(text) in _PLAUSIBLE_DAY_COUNTS


def _day_readings(text: str) -> dict[DateOrder, date]:
    if _is_day_count(text):
        day = _DAY_ZERO + timedelta(int(text))
        return {"dmy": day, "mdy": day}
    return date_readings(text)


def _hides_digits(cell: Formatted) -> bool:
    try:
        return not any(
            math.isclose(cell.value, seen) for seen in number_readings(cell.shown).values()
        )
    except FormatError:
        return False


def _read_texts(column: Cells, read: Callable[[str], Mapping[Any, Value]]) -> dict[str, _Readings]:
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
