"""Look through an xlsx file for what calamine does not tell.

Calamine reads errors and uncalculated formulas as blanks, and drops number formats. It also
allocates the whole rectangle up to the farthest value, so the size has to be known beforehand.
"""

import html
import posixpath
import re
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import IO

from ..errors import FormatError
from . import limits, xml_parts
from .number_formats import built_in_format, formatter
from .sheets import Cell, Formatted, Unreadable, cell_name, column_index, column_letter
from .xml_parts import local

# Column, row, style, type, and the elements f and v as "f>text" and "v>text", or "" if absent.
_RawCell = tuple[str, str, str, str, str, str]

# Matching cells as nearly every program writes them is five times as fast as parsing the XML.
_USUAL_CELL = re.compile(
    r'<c r="([A-Z]{1,3})(\d+)"(?: s="(\d+)")?(?: t="(\w+)")?'
    r"(?: ?/>|>(?:<(f[^>]*/>|f[^>]*>[^<]*)(?:</f>)?)?(?:<(v>[^<]*)</v>|<v ?/>)?(?:</c>|(?=<is>)))"
)
_ANY_CELL = re.compile(r"<c[\s>/]")
_PREFIXED_CELL = re.compile(r":c[\s>/]")
_ADDRESS = re.compile(r"\$?([A-Za-z]{1,3})\$?(\d+)")
_CHUNK = 1 << 20


class _UnusualXmlError(Exception):
    pass


@dataclass
class Survey:
    rows: int = 0
    columns: int = 0
    shared_text: int = 0
    corrections: list[tuple[int, int, Cell]] = field(default_factory=list)


class Surveyor:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._names = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
        self._formatters = self._read_styles()
        self._string_lengths = self._measure_shared_strings()
        # A program that cannot calculate stores 0 for each formula and asks for a recalculation.
        self._never_calculated = any(
            name == "calcPr" and attributes.get("fullCalcOnLoad") in ("1", "true")
            for name, attributes in self._elements("xl/workbook.xml")
        )
        self._cells = self._shared_text = 0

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
                surveys[sheet["name"]] = self._survey(sheet["name"], path)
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

        def start(name: str, _: dict[str, str]) -> None:
            if name == "si" or name.endswith(":si"):
                lengths.append(0)
                if len(lengths) > limits.MAX_CELLS:
                    raise FormatError(f"It has over {limits.MAX_CELLS:,} texts. Split the file.")

        def text(content: str) -> None:
            if lengths:
                lengths[-1] += len(content)

        with self._open("xl/sharedstrings.xml") as part:
            xml_parts.parse(part, start, text=text)
        return lengths

    def _survey(self, name: str, path: str) -> Survey:
        survey = Survey()
        try:
            with self._open(path) as part:
                for cells in _match_cells(part):
                    self._note(cells, name, survey)
        except _UnusualXmlError:
            survey = Survey()
            with self._open(path) as part:
                _CellParser(lambda cells: self._note(cells, name, survey)).parse(part)
        self._cells += survey.rows * survey.columns
        self._shared_text += survey.shared_text
        return survey

    def _note(self, cells: list[_RawCell], name: str, survey: Survey) -> None:
        letters_seen, rows_seen = set(), set()
        formatters, lengths = self._formatters, self._string_lengths
        shared_text = 0
        for letters, row, style, kind, formula, value in cells:
            if not (value or formula or kind == "inlineStr"):
                continue
            letters_seen.add(letters)
            rows_seen.add(row)
            if kind == "s":
                index = int(value[2:] or 0)
                length = lengths[index] if lengths else 0
                shared_text += length
                if length > limits.MAX_CELL_LENGTH:
                    limits.refuse_long_cell(name, cell_name(int(row) - 1, column_index(letters)))
            elif formula or kind == "e" or style in formatters:
                correction = self._correction(style, kind, formula, value[2:])
                if correction is not None:
                    survey.corrections.append((int(row) - 1, column_index(letters), correction))
        if rows_seen:
            survey.rows = max(survey.rows, *map(int, rows_seen))
            survey.columns = max(survey.columns, max(map(column_index, letters_seen)) + 1)
        survey.shared_text += shared_text
        limits.check_extent(name, survey.rows, survey.columns, self._cells)
        limits.check_unpacked_size(self._shared_text + survey.shared_text)

    def _correction(self, style: str, kind: str, formula: str, value: str) -> Cell | None:
        if kind == "e":
            return Unreadable(value or "#N/A")
        is_number = kind in ("", "n")
        if formula:
            source = html.unescape(formula.partition(">")[2]).strip()
            if source.upper() in ("TRUE()", "FALSE()", "TRUE", "FALSE"):
                return source.upper().startswith("TRUE")
            if kind in ("str", "inlineStr"):
                return None
            if not value or (is_number and value == "0" and self._never_calculated):
                return Unreadable(f"={source or '…'}")
        if is_number and value and style in self._formatters:
            number = float(value)
            if abs(number) < float("inf"):
                return Formatted(number, self._formatters[style](number))
        return None


def _match_cells(part: IO[bytes]) -> Iterator[list[_RawCell]]:
    rest = b""
    while True:
        chunk = part.read(_CHUNK)
        data = rest + chunk
        cut = data.rfind(b"</row>") + 1 if chunk else len(data)
        xml, rest = data[:cut].decode(errors="replace"), data[cut:]
        cells = _USUAL_CELL.findall(xml)
        unusual = "<!" in xml or "\0" in xml or _PREFIXED_CELL.search(xml)
        if unusual or len(rest) > 2 * _CHUNK or len(cells) != len(_ANY_CELL.findall(xml)):
            raise _UnusualXmlError
        yield cells
        if not chunk:
            return


class _CellParser:
    """Find the cells in any well-formed sheet: prefixed, indented, or without addresses."""

    def __init__(self, deliver: Callable[[list[_RawCell]], None]) -> None:
        self._deliver = deliver
        self._cells: list[_RawCell] = []
        self._row = self._column = 0
        self._attributes: dict[str, str] = {}
        self._content = {"f": "", "v": ""}
        self._inside = ""

    def parse(self, part: IO[bytes]) -> None:
        xml_parts.parse(part, self._start, self._end, self._text)
        self._deliver(self._cells)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._inside = name = local(name)
        if name == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
        elif name == "c":
            self._attributes, self._content = attributes, {"f": "", "v": ""}
            self._column += 1
            if "r" in attributes:
                address = _ADDRESS.fullmatch(attributes["r"])
                if not address:
                    raise ValueError("a cell has no valid address")
                self._row, self._column = int(address[2]), column_index(address[1].upper()) + 1
        elif name in self._content:
            self._content[name] = f"{name}>"
        elif name == "is":
            self._attributes["t"] = "inlineStr"

    def _text(self, text: str) -> None:
        if self._inside in self._content:
            self._content[self._inside] += text

    def _end(self, name: str) -> None:
        self._inside = ""
        if local(name) == "c":
            style, kind = self._attributes.get("s", ""), self._attributes.get("t", "")
            address = column_letter(self._column - 1), str(self._row)
            self._cells.append((*address, style, kind, self._content["f"], self._content["v"]))
            if len(self._cells) > 10_000:
                self._deliver(self._cells)
                self._cells = []
