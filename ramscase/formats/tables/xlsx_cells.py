"""Find the cells of an xlsx sheet that need more than their value, and the strings it uses.

Files as nearly every program writes them are searched with patterns, which is much faster
than parsing them. Anything else raises UnusualXmlError and is left to the parser.
"""

import re
from collections.abc import Callable, Collection, Iterator
from typing import IO, NamedTuple

from . import xml_parts
from .sheets import column_index, column_letter
from .xml_parts import local

# Patterns for the columns and rows of areas that are small enough to be read unmeasured.
SAFE_AREAS = (("[A-Z]", r"[12]?\d{1,5}"), ("[AB]?[A-Z]", r"\d{1,5}"))

_CHUNK = 1 << 20
_BATCH = 10_000
_STRING_USE = re.compile(r't="s"><v>([^<]*)')
_PREFIXED_CELL = re.compile(r":c[\s>/]")
_UNUSUAL_STRING = re.compile(r":si[\s>/]|<si[\s/]|</si\s")
_ADDRESS = re.compile(r"\$?([A-Za-z]{1,3})\$?(\d+)")


class UnusualXmlError(Exception):
    pass


class RawCell(NamedTuple):
    letters: str
    row: str
    style: str
    kind: str
    formula: str  # the element from its name on, like "f>A1+1"; "" if there is none
    value_tag: str  # "v" if a value is stored, even an empty one
    value: str


Receiver = Callable[[list[RawCell], list[str]], None]


def search_cells(
    part: IO[bytes], area: tuple[str, str], styles: Collection[str], receive: Receiver
) -> None:
    """Deliver the formulas, errors and numbers in these styles, if all values are in the area."""
    letters, row = area
    styled = "|".join(styles) or "none"
    empty = r' r="\w+"(?: s="\d+")?(?: t="\w+")?(?: ?/>|></c>)'
    text = r'(?: s="\d+")? t="(?:s|b|str|inlineStr)"'
    number = rf'(?: s="(?!(?:{styled})")\d+")?(?: t="n")?'
    plain = rf' r="{letters}{row}"(?:{text}|{number})><(?:v|is)>'
    notable = (
        rf' r="({letters})({row})"(?: s="(\d+)")?(?: t="(?!s")(\w+)")?>'
        r"(?:<(f[^>]*/>|f[^>]*>[^<]*)(?:</f>)?)?(?:<(v)(?:>([^<]*)</v>| ?/>))?</c>"
    )
    pattern = re.compile(rf"<c(?=[\s>/])(?!{plain}|{empty})(?:{notable})?")
    for xml in _chunks(part, b"</row>"):
        cells = list(map(RawCell._make, pattern.findall(xml)))
        if _PREFIXED_CELL.search(xml) or not all(cell.row for cell in cells):
            raise UnusualXmlError
        receive(cells, _STRING_USE.findall(xml))


def search_string_lengths(part: IO[bytes]) -> Iterator[list[int]]:
    """The length of each shared string, markup included."""
    for xml in _chunks(part, b"</si>"):
        if _UNUSUAL_STRING.search(xml):
            raise UnusualXmlError
        yield list(map(len, xml.split("</si>")[:-1]))


def _chunks(part: IO[bytes], end_tag: bytes) -> Iterator[str]:
    rest = b""
    while chunk := part.read(_CHUNK):
        whole, tag, rest = (rest + chunk).rpartition(end_tag)
        if len(rest) > 2 * _CHUNK or b"<!" in whole + rest or b"\0" in chunk:
            raise UnusualXmlError
        yield (whole + tag).decode(errors="replace")
    yield rest.decode(errors="replace")


class CellParser:
    """Deliver every filled cell of any well-formed sheet: prefixed, indented, without addresses."""

    def __init__(self, receive: Receiver) -> None:
        self._receive = receive
        self._cells: list[RawCell] = []
        self._row = self._column = 0
        self._attributes: dict[str, str] = {}
        self._content = {"f": "", "v": ""}
        self._inside = self._value_tag = ""
        self._is_filled = False

    def parse(self, part: IO[bytes]) -> None:
        xml_parts.parse(part, self._start, self._end, self._text)
        self._deliver()

    def _deliver(self) -> None:
        self._receive(self._cells, [cell.value for cell in self._cells if cell.kind == "s"])
        self._cells = []

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._inside = name = local(name)
        self._is_filled = name != "c"
        if name == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
        elif name == "f":
            self._content["f"] = "f>"
        elif name == "v":
            self._value_tag = name
        elif name == "c":
            self._attributes, self._content, self._value_tag = attributes, {"f": "", "v": ""}, ""
            self._column += 1
            if "r" in attributes:
                address = _ADDRESS.fullmatch(attributes["r"])
                if not address:
                    raise ValueError("a cell has no valid address")
                self._row, self._column = int(address[2]), column_index(address[1].upper()) + 1

    def _text(self, text: str) -> None:
        if self._inside in self._content:
            self._content[self._inside] += text

    def _end(self, name: str) -> None:
        self._inside = ""
        if self._is_filled and local(name) == "c":
            address = column_letter(self._column - 1), str(self._row)
            style, kind = self._attributes.get("s", ""), self._attributes.get("t", "")
            formula, value = self._content["f"], self._content["v"].strip()
            self._cells.append(RawCell(*address, style, kind, formula, self._value_tag, value))
            if len(self._cells) >= _BATCH:
                self._deliver()
