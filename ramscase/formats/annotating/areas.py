"""Rectangles of cells. Rows and columns count from 1, as in the file."""

import re
from typing import NamedTuple

from ..tables.sheets import column_index, column_letter

LAST_ROW = 1_048_576
LAST_COLUMN = 16_384

_CORNER = re.compile(r"\$?([A-Z]{0,3})\$?([0-9]*)")


class Area(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def parse(cls, reference: str) -> "Area":
        """Read B2, $B$2:$C$9, B:C or 2:9."""
        start, _, end = reference.upper().partition(":")
        first, last = _CORNER.fullmatch(start), _CORNER.fullmatch(end or start)
        if not (start and first and last):
            raise ValueError(f"{reference!r} is not a range of cells")
        return cls(
            int(first[2] or 1),
            column_index(first[1] or "A") + 1,
            int(last[2] or LAST_ROW),
            column_index(last[1] or "XFD") + 1,
        )

    def __str__(self) -> str:
        return f"{address(self.top, self.left)}:{address(self.bottom, self.right)}"


def address(row: int, column: int) -> str:
    return f"{column_letter(column - 1)}{row}"
