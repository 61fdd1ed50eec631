"""Stream the XML parts of a zipped workbook."""

from collections.abc import Callable
from typing import IO
from xml.parsers import expat

from ..errors import FormatError


def parse(
    part: IO[bytes],
    start: Callable[[str, dict[str, str]], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> None:
    """Call back for each element, without building a tree. Names keep their prefixes."""
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = refuse_doctype
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = text
    while chunk := part.read(1 << 20):
        parser.Parse(chunk, False)
    parser.Parse(b"", True)


def refuse_doctype(*_: object) -> None:
    raise FormatError(
        "It declares XML entities or a document type, which no spreadsheet needs. "
        "Open it in a spreadsheet program and save it again."
    )


def local(name: str) -> str:
    return name.rpartition(":")[2]
