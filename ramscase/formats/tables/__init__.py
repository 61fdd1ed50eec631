"""Spreadsheets and delimited text: `read_workbook`, then `recognise`, then `extract`."""

from .extraction import extract
from .headers import fold
from .layout import choose_sheets, recognise
from .model import IGNORE, KEEP, Column, Layout, Problem, Row, Skipped, Table, Value, Wanted
from .reading import read_workbook
from .sheets import Sheet, Workbook
from .values import parse_date, parse_flag, parse_number
from .writing import write_csv, write_xlsx

__all__ = [
    "IGNORE",
    "KEEP",
    "Column",
    "Layout",
    "Problem",
    "Row",
    "Sheet",
    "Skipped",
    "Table",
    "Value",
    "Wanted",
    "Workbook",
    "choose_sheets",
    "extract",
    "fold",
    "parse_date",
    "parse_flag",
    "parse_number",
    "read_workbook",
    "recognise",
    "write_csv",
    "write_xlsx",
]
