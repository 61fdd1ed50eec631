"""What is to be written. Rows count from 1."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class ColumnEdits:
    """Without a `letter` the column is appended; only then do header, width and choices apply."""

    header: str
    letter: str | None
    cells: Mapping[int, str]  # by row; "" clears the cell
    width: int = 30
    choices: Sequence[str] = ()


@dataclass(frozen=True)
class SheetEdits:
    header_row: int  # 0 if there is no header
    columns: Sequence[ColumnEdits]
