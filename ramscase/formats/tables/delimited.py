"""Split csv, tsv and pasted text into cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import cast

from ..errors import FormatError
from . import limits
from .sheets import Cell, Sheet

SEPARATORS = "\t;,|"  # the rarer in prose, the earlier
_SAMPLE_CHARACTERS = 200_000
_SAMPLE_ROWS = 200
_DECLARATION = re.compile(r'"?sep=(.)"?[\t;,]*(?:\r\n|\r|\n)', re.IGNORECASE)
_LINE = re.compile(r"[^\r\n]*+(?:\r\n|\r|\n)|[^\r\n]+")
# Apostrophes count too, so that text which already looks protected survives the round trip.
_FORMULA = re.compile(r"['\s]*[=+\-@]")


def protect(text: str) -> str:
    """Keep a spreadsheet program from running the text as a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def unprotect(text: str) -> str:
    return text[1:] if text[:1] == "'" and _FORMULA.match(text) else text


def read_delimited(text: str, name: str, *, tabs: bool) -> tuple[Sheet, list[str]]:
    """The sheet and notes for the user. `tabs` says that the text is meant to be tab-separated."""
    if declaration := _DECLARATION.match(text):
        separator, text = declaration[1], text[declaration.end() :]
    else:
        separator = _find_separator(text[:_SAMPLE_CHARACTERS], tabs)
    text = text.rstrip(separator + "\r\n")  # perhaps a million empty rows
    notes: list[str] = []
    try:
        reader = csv.reader(
            _lines(text, separator), delimiter=separator, skipinitialspace=True, strict=True
        )
        rows = _collect(reader, name)
    except csv.Error:
        rows = _collect(_split_leniently(text, separator, notes), name)
    if "'" in text:
        rows = [[unprotect(cell) for cell in row] for row in rows]
    return Sheet(name, cast("list[list[Cell]]", rows), separator=separator), notes[:1]


def _lines(text: str, separator: str) -> Iterator[str]:
    for number, match in enumerate(_LINE.finditer(text), 1):
        line = match[0]
        if len(line) > limits.MAX_CELL_LENGTH and line.count(separator) > limits.MAX_CELL_LENGTH:
            raise FormatError(
                f"Line {number} has more than {limits.MAX_COLUMNS:,} columns. "
                "Put each record on a line of its own."
            )
        yield line


def _collect(reader: Iterable[list[str]], name: str) -> list[list[str]]:
    rows: list[list[str]] = []
    width = height = room = 0
    for number, row in enumerate(reader, 1):
        if not any(row) and number <= limits.MAX_ROWS:
            continue
        if len(row) > limits.MAX_COLUMNS:
            while row and not row[-1]:
                row.pop()
        if len(row) > width or number > room:
            width = max(width, len(row), 1)
            limits.check_extent(name, number, width)
            room = min(limits.MAX_ROWS, limits.MAX_CELLS // width)
        if number > height + 1:
            rows.extend([] for _ in range(number - height - 1))
        rows.append(row)
        height = number
    return rows


def _split_leniently(text: str, separator: str, notes: list[str]) -> Iterator[list[str]]:
    """Split text whose quotation marks are not all escaped, as in cells copied from Excel.

    A cell is quoted only if its closing mark ends it. The csv module would instead drop the
    marks, or let one that is never closed swallow the rest of the file.
    """
    stop = re.escape(separator) + r"\r\n"
    cell = re.compile(rf'(?: *+"((?:[^"]++|"")*+)" *+|([^{stop}]*+))(\r\n|[{stop}]|\Z)')
    row: list[str] = []
    number = 1
    for match in cell.finditer(text):
        quoted, plain, end = match.groups()
        if plain and plain[0] == '"' and plain.count('"') % 2 and not notes:
            notes.append(
                f"Row {number} opens a quotation mark that is never closed. It was read as part "
                "of the text; check that the row is complete."
            )
        if plain or quoted or len(row) <= limits.MAX_COLUMNS:
            row.append(plain if quoted is None else quoted.replace('""', '"'))
        if end != separator or (len(row) > limits.MAX_COLUMNS and row[-1]):
            yield row
            row = []
            number += 1


def _find_separator(sample: str, tabs: bool) -> str:
    if tabs and "\t" in sample:
        return "\t"
    regularity = {mark: _regularity(sample, mark) for mark in SEPARATORS if mark in sample}
    best = max(regularity, key=regularity.__getitem__, default=None)
    if best is None or regularity[best][0] < (1 if tabs else 0.01):
        return "\t" if tabs else ","
    return best


def _regularity(sample: str, separator: str) -> tuple[float, int]:
    """How many rows split into the usual number of cells, and how few quotes are left over."""
    rows = list(islice(filter(any, _split_leniently(sample, separator, [])), _SAMPLE_ROWS))
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return 0, 0
    usual = max(widths.values())
    # Rows that leave out their empty last cells still count for something.
    share = (usual + (widths.total() - usual) * 0.75) / len(rows)
    return share, -sum(cell.count('"') for row in rows for cell in row)
