"""Look through an xlsx file for what calamine does not tell.

Calamine reads errors and uncalculated formulas as blanks, and drops number formats. It also
allocates the whole rectangle up to the farthest value, so the size has to be known beforehand.
"""

import html
import math
import posixpath
import zipfile
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import IO

from ..errors import FormatError
from . import limits, xlsx_cells, xml_parts
from .number_formats import built_in_format, formatter
from .sheets import Cell, Formatted, Unreadable, column_index
from .xlsx_cells import RawCell, UnusualXmlError
from .xml_parts import local


@dataclass
class Survey:
    """The extent is exact, or else the sheet is known to lie within a safe area."""

    rows: int = 0
    columns: int = 0
    shared_text: int = 0
    corrections: list[tuple[int, int, Cell]] = field(default_factory=list)


class Surveyor:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._names = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
        if len(self._names) < len(archive.namelist()):  # calamine might read the other one
            raise ValueError("two of its parts have the same name")
        self._formatters = self._read_styles()
        self._string_lengths = self._measure_shared_strings()
        # A program that cannot calculate stores 0 for each formula and asks for a recalculation.
        self._never_calculated = any(
            name == "calcPr" and attributes.get("fullCalcOnLoad") in ("1", "true")
            for name, attributes in self._elements("xl/workbook.xml")
        )
        self._shared_text = 0

    def survey_sheets(self) -> dict[str, Survey]:
        targets = {
            attributes["Id"]: posixpath.normpath(posixpath.join("/xl", attributes["Target"]))[1:]
            for name, attributes in self._elements("xl/_rels/workbook.xml.rels")
            if name == "Relationship"
        }
        sheets = [found for name, found in self._elements("xl/workbook.xml") if name == "sheet"]
        limits.check_sheet_count(len(sheets))
        surveys = {}
        for sheet in sheets:
            relation = {local(key): value for key, value in sheet.items()}.get("id")
            if relation:
                path = targets[relation].replace("xl/xl/", "xl/")
                surveys[sheet["name"]] = survey = self._survey(sheet["name"], path)
                self._shared_text += survey.shared_text
        return surveys

    def _open(self, path: str) -> IO[bytes]:
        return self._archive.open(self._names[path.lower()])

    def _elements(self, path: str) -> list[tuple[str, dict[str, str]]]:
        found: list[tuple[str, dict[str, str]]] = []
        needed = {"Relationship", "sheet", "calcPr", "numFmt", "xf", "cellXfs", "dxfs"}

        def start(name: str, attributes: dict[str, str]) -> None:
            if local(name) in needed and len(found) < limits.MAX_ROWS:
                found.append((local(name), attributes))

        if path in self._names:
            with self._open(path) as part:
                xml_parts.parse(part, start)
        return found

    def _read_styles(self) -> dict[str, Callable[[float], str]]:
        codes: dict[int, str] = {}
        styles: list[int] = []
        for name, attributes in self._elements("xl/styles.xml"):
            if name == "numFmt":
                codes.setdefault(int(attributes["numFmtId"]), attributes.get("formatCode", ""))
            elif name == "cellXfs":
                styles.clear()  # those before were named styles, which cells do not refer to
            elif name == "xf":
                styles.append(int(attributes.get("numFmtId", 0)))
            elif name == "dxfs":
                break
        shows = (formatter(codes.get(style) or built_in_format(style)) for style in styles)
        return {str(index): show for index, show in enumerate(shows) if show}

    def _measure_shared_strings(self) -> list[int]:
        """Calamine copies a shared string into each cell that uses it, so the uses add up."""
        lengths: list[int] = []
        if "xl/sharedstrings.xml" not in self._names:
            return lengths

        def check_count() -> None:
            if len(lengths) > limits.MAX_CELLS:
                raise FormatError(f"It has over {limits.MAX_CELLS:,} texts. Split the file.")

        with suppress(UnusualXmlError), self._open("xl/sharedstrings.xml") as part:
            for some in xlsx_cells.search_string_lengths(part):
                lengths += some
                check_count()
            return lengths

        def start(name: str, _: dict[str, str]) -> None:
            if local(name) == "si":
                lengths.append(0)
                check_count()

        def text(content: str) -> None:
            if lengths:
                lengths[-1] += len(content)

        lengths.clear()
        with self._open("xl/sharedstrings.xml") as part:
            xml_parts.parse(part, start, text=text)
        return lengths

    def _survey(self, name: str, path: str) -> Survey:
        for area in xlsx_cells.SAFE_AREAS:
            survey = Survey()
            with suppress(UnusualXmlError), self._open(path) as part:
                receive = partial(self._note, name, survey)
                xlsx_cells.search_cells(part, area, self._formatters, receive)
                return survey
        survey = Survey()
        with self._open(path) as part:
            xlsx_cells.CellParser(partial(self._note, name, survey)).parse(part)
        return survey

    def _note(self, name: str, survey: Survey, cells: list[RawCell], strings: list[str]) -> None:
        for cell in cells:
            row, column = int(cell.row) - 1, column_index(cell.letters)
            survey.rows, survey.columns = max(survey.rows, row + 1), max(survey.columns, column + 1)
            if (correction := self._correction(cell)) is not None:
                survey.corrections.append((row, column, correction))
        used = map(int, filter(None, strings))
        survey.shared_text += sum(map(self._string_lengths.__getitem__, used))
        limits.check_extent(name, survey.rows, survey.columns)
        limits.check_unpacked_size(self._shared_text + survey.shared_text)

    def _correction(self, cell: RawCell) -> Cell | None:
        if cell.kind == "e":
            return Unreadable(cell.value or "#N/A")
        is_number = cell.kind in ("", "n")
        if cell.formula:
            source = html.unescape(cell.formula.partition(">")[2]).strip()
            if source.upper() in ("TRUE()", "FALSE()", "TRUE", "FALSE"):
                return source.upper().startswith("TRUE")
            if cell.kind == "inlineStr" or (cell.kind == "str" and cell.value_tag):
                return None
            if not cell.value or (is_number and cell.value == "0" and self._never_calculated):
                return Unreadable(f"={source or '…'}")
        show = self._formatters.get(cell.style)
        if show and is_number and cell.value and math.isfinite(number := float(cell.value)):
            return Formatted(number, show(number))
        return None
