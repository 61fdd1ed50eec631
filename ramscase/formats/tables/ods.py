"""Read OpenDocument spreadsheets.

Calamine reports neither their merged cells, nor errors, nor numbers as shown, and it expands
repeated cells before a limit can be checked.
"""

import re
import zipfile
from datetime import datetime, timedelta

from . import limits, xml_parts
from .sheets import Cell, Formatted, Merge, Sheet, Unreadable, cell_name

_CELLS = ("table:table-cell", "table:covered-table-cell")
_PARAGRAPHS = ("text:p", "text:h")
_WHITE_SPACE = {"text:s": " ", "text:tab": "\t", "text:line-break": "\n"}
_ERROR = re.compile(r"#[A-Z/0]+[!?]?|Err:\d+")
_DURATION = re.compile(r"PT(\d+)H(\d+)M([\d.]+)S")


def read_ods(archive: zipfile.ZipFile) -> list[Sheet]:
    reader = _ContentReader()
    with archive.open("content.xml") as part:
        xml_parts.parse(part, reader.start, reader.end, reader.text)
    return reader.sheets


class _ContentReader:
    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self._style = ""
        self._hidden_styles: set[str] = set()
        self._cells_before = self._characters = self._width = 0
        self._row_index = self._column_index = self._row_characters = 0
        self._row_repeats = 1
        self._row: list[Cell] = []
        self._cell: dict[str, str] = {}
        self._text = ""
        self._open_paragraphs = 0
        self._ignored_depth = 0

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if self._ignored_depth or name.startswith(("office:annotation", "draw:", "table:dde-")):
            self._ignored_depth += 1
        elif name in _CELLS:
            self._cell, self._text = attributes, ""
        elif name in _PARAGRAPHS:
            self._open_paragraphs += 1
        elif name in _WHITE_SPACE:
            count = min(int(attributes.get("text:c", 1)), limits.MAX_CELL_LENGTH + 1)
            self.text(_WHITE_SPACE[name] * count)
        elif name == "table:table-row":
            self._row, self._column_index, self._row_characters = [], 0, 0
            self._row_repeats = _count(attributes, "table:number-rows-repeated")
        elif name == "table:table":
            self._start_sheet(attributes)
        elif name == "style:style":
            self._style = attributes.get("style:name", "")
        elif name == "style:table-properties" and attributes.get("table:display") == "false":
            self._hidden_styles.add(self._style)

    def text(self, text: str) -> None:
        if self._open_paragraphs and not self._ignored_depth:
            self._text += text
            if len(self._text) > limits.MAX_CELL_LENGTH:
                cell = cell_name(self._row_index, self._column_index)
                limits.refuse_long_cell(self.sheets[-1].name, cell)

    def end(self, name: str) -> None:
        if self._ignored_depth:
            self._ignored_depth -= 1
        elif name in _PARAGRAPHS:
            self._open_paragraphs -= 1
            self._text += "\n"
        elif name in _CELLS:
            self._end_cell()
        elif name == "table:table-row":
            self._end_row()

    def _start_sheet(self, attributes: dict[str, str]) -> None:
        if self.sheets:
            self._cells_before += len(self.sheets[-1].rows) * self._width
        self._row_index = self._width = 0
        hidden = attributes.get("table:style-name") in self._hidden_styles
        self.sheets.append(Sheet(attributes.get("table:name", "Sheet"), [], hidden))
        limits.check_sheet_count(len(self.sheets))

    def _end_cell(self) -> None:
        sheet, row, column = self.sheets[-1], self._row_index, self._column_index
        repeats = _count(self._cell, "table:number-columns-repeated")
        self._column_index += repeats
        cell = _value(self._cell, self._text.removesuffix("\n"))
        if cell == "":
            return
        self._width = max(self._width, self._column_index)
        limits.check_extent(sheet.name, row + self._row_repeats, self._width, self._cells_before)
        self._row += [""] * (column - len(self._row)) + [cell] * repeats
        self._row_characters += len(self._text) * repeats
        height = _count(self._cell, "table:number-rows-spanned")
        width = _count(self._cell, "table:number-columns-spanned")
        if height > 1 or width > 1:
            sheet.merges.append(Merge(row, column, row + height - 1, column + width - 1))

    def _end_row(self) -> None:
        if self._row:
            self._characters += self._row_characters * self._row_repeats
            limits.check_unpacked_size(self._characters)
            rows = self.sheets[-1].rows
            rows.extend([] for _ in range(self._row_index - len(rows)))
            rows.extend(self._row.copy() for _ in range(self._row_repeats))
        self._row_index += self._row_repeats


def _count(attributes: dict[str, str], name: str) -> int:
    return max(int(attributes[name]), 1) if name in attributes else 1


def _value(attributes: dict[str, str], shown: str) -> Cell:
    kind, formula = attributes.get("office:value-type"), attributes.get("table:formula")
    if attributes.get("calcext:value-type") == "error" or (formula and _ERROR.fullmatch(shown)):
        return Unreadable(shown or "#N/A")
    if formula and formula.upper().endswith((":=TRUE()", ":=FALSE()")):
        return formula.upper().endswith("TRUE()")
    if kind in ("float", "percentage", "currency") and "office:value" in attributes:
        number = float(attributes["office:value"])
        return Formatted(number, shown.strip()) if shown and shown != f"{number:.15g}" else number
    if kind == "boolean":
        return attributes.get("office:boolean-value") == "true"
    if kind == "date" and "office:date-value" in attributes:
        return datetime.fromisoformat(attributes["office:date-value"])
    if kind == "time" and (parts := _DURATION.fullmatch(attributes.get("office:time-value", ""))):
        return timedelta(hours=int(parts[1]), minutes=int(parts[2]), seconds=float(parts[3]))
    if formula and kind is None and not shown and "office:string-value" not in attributes:
        return Unreadable("=" + formula.partition("=")[2])
    return shown or attributes.get("office:string-value", "")
