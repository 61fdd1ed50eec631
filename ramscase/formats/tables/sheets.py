"""A workbook as every reader delivers it: rows of cells, counted from A1."""

import unicodedata
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from functools import cache
from typing import NamedTuple, cast


@dataclass(frozen=True, slots=True)
class Formatted:
    """A number together with the text that its cell's format makes of it."""

    value: float
    shown: str


@dataclass(frozen=True, slots=True)
class Unreadable:
    """A cell without a value: an error, or a formula that was never calculated."""

    shown: str

    @property
    def reason(self) -> str:
        if self.shown.startswith("="):
            return (
                f"The formula {self.shown} has no stored value. Open the file in a spreadsheet "
                "program, recalculate it and save it again."
            )
        return f"The cell shows the error {self.shown}. Correct its formula or type a value."


Cell = str | float | bool | date | time | timedelta | Formatted | Unreadable


class Merge(NamedTuple):
    """A merged range, counted from 0, both ends included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Sheet:
    """A blank cell is "". Rows may differ in length."""

    name: str
    rows: list[list[Cell]] = field(repr=False)
    hidden: bool = False
    merges: list[Merge] = field(default_factory=list, repr=False)
    separator: str = ""  # only delimited text has one

    def head(self, n: int) -> list[list[str]]:
        """The first rows as text, all of one length."""
        rows = [self.texts(index) for index in range(min(n, len(self.rows)))]
        width = max(map(len, rows), default=0)
        return [row + [""] * (width - len(row)) for row in rows]

    def texts(self, index: int) -> list[str]:
        """One row as text; empty if the sheet has no such row."""
        return [as_text(cell) for cell in self.rows[index]] if 0 <= index < len(self.rows) else []

    def downward_merges(self, first: int) -> list[Merge]:
        """Those that repeat a value, from this row on. They neither overlap nor pass the end."""
        merges = []
        free_from: dict[int, int] = {}
        for merge in sorted(self.merges):
            bottom = min(merge.bottom, len(self.rows) - 1)
            is_free = free_from.get(merge.left, first) <= merge.top < bottom
            if is_free and self.cell(merge.top, merge.left) != "":
                merges.append(merge._replace(bottom=bottom))
                free_from[merge.left] = bottom + 1
        return merges

    def cell(self, row: int, column: int) -> Cell:
        inside = row < len(self.rows) and column < len(self.rows[row])
        return self.rows[row][column] if inside else ""


@dataclass
class Workbook:
    name: str
    format: str
    sheets: list[Sheet]
    notes: list[str] = field(default_factory=list)
    encoding: str | None = None


def as_text(cell: Cell) -> str:
    """A cell as a person sees it, but with dates in ISO 8601."""
    if isinstance(cell, str):
        if "\r" in cell:
            cell = cell.replace("\r\n", "\n").replace("\r", "\n")
        if "\0" in cell:  # invisible, and refused by databases
            cell = cell.replace("\0", "")
        if cell.isascii():
            return cell.strip()
        return unicodedata.normalize("NFC", cell).strip().strip("\u200b\ufeff").strip()
    if type(cell) is date:
        return cell.isoformat()
    if isinstance(cell, bool):
        return "TRUE" if cell else "FALSE"
    if isinstance(cell, (float, int)):
        return f"{cell:.15g}"  # the digits that a spreadsheet keeps
    if isinstance(cell, Formatted | Unreadable):
        return cell.shown
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(abs(cell.total_seconds())), 60)
        sign = "-" if cell < timedelta() else ""
        return f"{sign}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    return cell.isoformat()


def as_texts(cells: list[Cell]) -> list[str]:
    """`as_text` for a whole column, which seldom needs more than trimming."""
    if set(map(type, cells)) == {str}:
        texts = cast("list[str]", cells)
        joined = "\n".join(texts)
        untidy = any(character in joined for character in "\r\0\u200b\ufeff")
        if not untidy and unicodedata.is_normalized("NFC", joined):
            return list(map(str.strip, texts))
    return list(map(as_text, cells))


def column_letter(index: int) -> str:
    higher, last = divmod(index, 26)
    return (column_letter(higher - 1) if higher else "") + chr(ord("A") + last)


@cache
def column_index(letters: str) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1


def cell_name(row: int, column: int) -> str:
    return f"{column_letter(column)}{row + 1}"
