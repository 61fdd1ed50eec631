"""How much is read. Each reader checks these before it spends the memory."""

from itertools import chain
from operator import length_hint
from typing import NoReturn

from ..errors import FormatError
from .sheets import Sheet, cell_name, column_letter

MEGABYTE = 1024 * 1024

MAX_FILE_BYTES = 100 * MEGABYTE
MAX_UNPACKED_BYTES = 500 * MEGABYTE
MAX_SHEETS = 500
MAX_ROWS = 500_000
MAX_COLUMNS = 1_000
MAX_CELLS = 10_000_000  # rows times columns from A1 to the last value, over all sheets
MAX_CELL_LENGTH = 100_000


def check_extent(sheet: str, rows: int, columns: int, cells_before: int = 0) -> None:
    if rows > MAX_ROWS:
        limit = f"{MAX_ROWS:,} rows"
    elif columns > MAX_COLUMNS:
        limit = f"{MAX_COLUMNS:,} columns"
    elif cells_before + rows * columns > MAX_CELLS:
        limit = f"{MAX_CELLS:,} cells in one file"
    else:
        return
    raise FormatError(
        f'Sheet "{sheet}" reaches row {rows} and column {column_letter(columns - 1)}, past the '
        f"limit of {limit}. Delete stray cells outside the table, or split the file."
    )


def check_unpacked_size(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise FormatError(
            f"It unpacks to more than {MAX_UNPACKED_BYTES // MEGABYTE} MB. "
            "Remove the sheets and pictures that are not needed, or split the file."
        )


def check_sheet_count(count: int) -> None:
    if count > MAX_SHEETS:
        raise FormatError(f"It has more than {MAX_SHEETS} sheets. Remove those not needed.")


def check_cell_lengths(sheet: Sheet) -> None:
    if max(map(length_hint, chain.from_iterable(sheet.rows)), default=0) <= MAX_CELL_LENGTH:
        return
    for index, row in enumerate(sheet.rows):
        for cell in row:
            if type(cell) is str and len(cell) > MAX_CELL_LENGTH:
                refuse_long_cell(sheet.name, cell_name(index, row.index(cell)))


def refuse_long_cell(sheet: str, cell: str) -> NoReturn:
    raise FormatError(
        f'Cell {cell} of sheet "{sheet}" holds more than {MAX_CELL_LENGTH:,} characters. '
        "Shorten or split its text."
    )


def refuse_password() -> NoReturn:
    raise FormatError("It is protected by a password. Save a copy without the password.")
