"""Write into a column that the sheet already has."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, Sequence

from ..errors import FormatError
from .areas import LAST_COLUMN, Area, address
from .grid import Grid
from .model import SheetEdits
from .package import Element


def fill_columns(root: Element, grid: Grid, parts: Sequence[Element], edits: SheetEdits) -> None:
    merges = [Area.parse(m.attrib["ref"]) for m in root.iterfind("{*}mergeCells/{*}mergeCell")]
    texts: dict[tuple[int, int], list[str]] = {}
    for column in edits.columns:
        if column.letter is not None:
            for place, text in _places(_number(column.letter), column.cells, merges):
                texts.setdefault(place, []).append(text)
    _refuse_formulas_and_headers(root, grid, parts, edits.header_row, sorted(texts))
    for (row, number), answers in texts.items():
        # Answers that meet in one merged cell are all kept.
        text = "\n".join(dict.fromkeys(filter(None, answers)))
        if text or grid.find(row, number) is not None:
            grid.write(row, number, text, grid.style(row, number))


def _number(letter: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letter) or Area.parse(letter).left > LAST_COLUMN:
        raise FormatError(f'There is no column "{letter}". Give a letter from A to XFD.')
    return Area.parse(letter).left


def _places(
    column: int, cells: Mapping[int, str], merges: Sequence[Area]
) -> Iterator[tuple[tuple[int, int], str]]:
    crossed = sorted(merge for merge in merges if merge.left <= column <= merge.right)
    for row, text in sorted(cells.items()):
        index = bisect_right(crossed, row, key=lambda merge: merge.top) - 1
        if index >= 0 and row <= crossed[index].bottom:
            yield (crossed[index].top, crossed[index].left), text
        else:
            yield (row, column), text


def _refuse_formulas_and_headers(
    root: Element,
    grid: Grid,
    parts: Sequence[Element],
    header_row: int,
    places: Sequence[tuple[int, int]],
) -> None:
    rows: dict[int, list[int]] = {}
    for row, column in places:
        rows.setdefault(column, []).append(row)
        if (cell := grid.find(row, column)) is not None and cell.find("{*}f") is not None:
            raise _occupied(row, column, "a formula")
    kept = [(Area(header_row, 1, header_row, LAST_COLUMN), "a header")]
    # An array formula is stored only in the first of its cells.
    for formula in root.iterfind("{*}sheetData/{*}row/{*}c/{*}f[@ref]"):
        if formula.get("t") in ("array", "dataTable"):
            kept.append((Area.parse(formula.get("ref")), "a formula"))
    # Excel calls a file damaged if a table's header differs from its definition.
    for part in parts:
        if part.tag.endswith("}table") and part.get("headerRowCount") != "0":
            table = Area.parse(part.attrib["ref"])
            kept.append((table._replace(bottom=table.top), "a header"))
    for column, numbers in rows.items():
        for area, content in kept:
            if area.left <= column <= area.right:
                index = bisect_left(numbers, area.top)
                if index < len(numbers) and numbers[index] <= area.bottom:
                    raise _occupied(numbers[index], column, content)


def _occupied(row: int, column: int, content: str) -> FormatError:
    return FormatError(
        f"Cell {address(row, column)} holds {content}, which is not overwritten. "
        "Choose another column, or have a new one added."
    )
