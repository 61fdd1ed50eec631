"""The rows and cells of a sheet's XML, by number."""

import re
from bisect import bisect_left

from ..errors import FormatError
from .areas import Area, address
from .package import Element, local, new_child

MAX_TEXT = 32_767

_NOT_XML = r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]"
_TO_ESCAPE = re.compile(rf"{_NOT_XML}|_(?=x[0-9A-Fa-f]{{4}}(?:_|{_NOT_XML}))")


def escape(text: str) -> str:
    """Spreadsheets read _x0041_ as "A", which is also how they store control characters."""
    return _TO_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)


def length(text: str) -> int:
    """As Excel counts, in UTF-16 units."""
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


class Grid:
    def __init__(self, root: Element) -> None:
        self._data = root.find("{*}sheetData")
        if self._data is None:
            raise ValueError("a sheet has no list of rows")
        self._column_styles = [
            (int(column.attrib["min"]), int(column.attrib["max"]), int(column.get("style", 0)))
            for column in root.iterfind("{*}cols/{*}col")
        ]
        self._rows: dict[int, Element] = {}
        self.last_filled: dict[int, int] = {}  # the last column with content, by row
        self.written: Area | None = None
        number = 0
        for row in self._data.iterchildren("{*}row"):
            number = int(row.get("r", number + 1))
            self._index(row, number)
        self._original_rows = sorted(self._rows)
        self._new_rows: list[int] = []

    def _index(self, row: Element, number: int) -> None:
        # Implied addresses would shift when something is inserted before them.
        row.set("r", str(number))
        self._rows[number] = row
        column = 0
        for cell in row.iterchildren("{*}c"):
            column = _column(cell) if cell.get("r") else column + 1
            cell.set("r", address(number, column))
            if len(cell):
                self.last_filled[number] = column

    def find(self, row: int, column: int) -> Element | None:
        if row not in self._rows:
            return None
        name = address(row, column)
        return next((cell for cell in self._rows[row] if cell.get("r") == name), None)

    def style(self, row: int, column: int) -> int:
        """A cell that is not stored looks like its row, or else like its column."""
        if (cell := self.find(row, column)) is not None:
            return int(cell.get("s", 0))
        if row in self._rows and self._rows[row].get("customFormat") in ("1", "true"):
            return int(self._rows[row].get("s", 0))
        return next((s for first, last, s in self._column_styles if first <= column <= last), 0)

    def write(self, row: int, column: int, text: str, style: int) -> None:
        if length(text) > MAX_TEXT:
            raise FormatError(
                f"The text for cell {address(row, column)} is longer than the {MAX_TEXT:,} "
                "characters that a cell holds. Shorten it."
            )
        cell = self.find(row, column)
        if cell is None:
            cell = self._add_cell(row, column)
        cell[:] = [child for child in cell if local(child) == "extLst"]
        for of_old_value in ("t", "cm", "vm"):
            cell.attrib.pop(of_old_value, None)
        cell.set("s", str(style))
        if text:
            # Inline, so that the shared strings stay as they are.
            cell.set("t", "inlineStr")
            string = new_child(cell, "is")
            cell.insert(0, string)
            content = new_child(string, "t")
            content.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")
            content.text = escape(text)
        top, left, bottom, right = self.written or (row, column, row, column)
        self.written = Area(min(top, row), min(left, column), max(bottom, row), max(right, column))

    def _add_cell(self, number: int, column: int) -> Element:
        if number not in self._rows:
            self._rows[number] = new_child(self._data, "row", r=str(number))
            self._new_rows.append(number)
        row = self._rows[number]
        row.attrib.pop("spans", None)  # an optional hint, which would now be wrong
        cells = row.iterchildren("{*}c", reversed=True)
        before = next((cell for cell in cells if _column(cell) < column), None)
        cell = new_child(row, "c", r=address(number, column))
        if before is None:
            row.insert(0, cell)
        else:
            before.addnext(cell)
        return cell

    def put_rows_in_order(self) -> None:
        for number in sorted(self._new_rows):
            position = bisect_left(self._original_rows, number)
            if position < len(self._original_rows):
                self._rows[self._original_rows[position]].addprevious(self._rows[number])
            else:
                self._data.append(self._rows[number])


def _column(cell: Element) -> int:
    return Area.parse(cell.get("r")).left
