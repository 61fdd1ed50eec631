"""What a caller asks of a sheet, and what it gets back."""

from dataclasses import dataclass, field
from datetime import date
from typing import Final, Literal

KEEP: Final = "keep"
IGNORE: Final = "ignore"

Value = str | float | date | bool | None
DateOrder = Literal["dmy", "mdy"]
DecimalMark = Literal[".", ","]


@dataclass(frozen=True)
class Wanted:
    """A field to look for, with the headers it may stand under, best first."""

    name: str
    headers: tuple[str, ...]
    type: Literal["text", "ref", "number", "date", "flag"] = "text"
    required: bool = False
    # A blank cell means "as above", like the component of an FMEA, which is written only once.
    fill_down: bool = False


@dataclass
class Column:
    letter: str
    header: str
    field: str
    samples: list[str]


@dataclass
class Layout:
    """Where a sheet's table is, and which field each column holds. Rows count from 1."""

    sheet: str
    header_row: int
    first_row: int
    columns: list[Column]
    missing: list[str]
    score: float
    unused_mapping: list[str] = field(default_factory=list)
    hidden: bool = False


@dataclass(slots=True)
class Row:
    number: int
    section: str
    values: dict[str, Value]
    extra: dict[str, str]


@dataclass(frozen=True)
class Skipped:
    row: int
    reason: str
    # Its text, if it is a section heading.
    section: str = field(default="", compare=False)


@dataclass(frozen=True)
class Problem:
    sheet: str
    cell: str
    message: str

    def __str__(self) -> str:
        return f"{self.sheet}, cell {self.cell}: {self.message}"


@dataclass
class Table:
    rows: list[Row] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    questions: set[str] = field(default_factory=set)
