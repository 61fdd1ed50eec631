"""How much is read, and the survey that refuses a file before its tree is built."""

import re
from collections.abc import Iterable

from lxml import etree

from ..errors import FormatError

MEGABYTE = 1024 * 1024

MAX_FILE_BYTES = 300 * MEGABYTE
MAX_UNPACKED_BYTES = 500 * MEGABYTE
MAX_MEMBERS = 20_000
MAX_OBJECTS = 250_000
MAX_TAGS = 20_000_000
MAX_TAGS_BETWEEN_OBJECTS = 1_000_000
MAX_VALUE_LENGTH = 1_000_000
MAX_LEVELS = 100  # of the hierarchy; libxml2 itself stops at 256 nested elements
MAX_PICTURE_PIXELS = 50_000_000

_OBJECT = re.compile(rb"SPEC-OBJECT\s+[A-Za-z]")


class _RootReached(Exception):
    pass


class _Prolog:
    """A parser target that stops at the first declaration or element."""

    def doctype(self, *declaration: object) -> None:
        raise FormatError(
            "It declares a DTD or entities before its first element, which ReqIF does not use. "
            "Remove the <!DOCTYPE> declaration, or export the file again."
        )

    def start(self, tag: str, attributes: object) -> None:
        if tag.rpartition("}")[2] != "REQ-IF":
            raise FormatError(
                "Its first element is not REQ-IF, so it is no ReqIF file. Export it as ReqIF 1.x."
            )
        raise _RootReached

    def close(self) -> None:
        pass


class Survey:
    """Counts over all the documents of one file."""

    def __init__(self) -> None:
        self.objects = self.tags = 0

    def check(self, chunks: Iterable[bytes]) -> None:
        prolog = etree.XMLParser(target=_Prolog(), resolve_entities=False)
        in_prolog = True
        for chunk in chunks:
            if in_prolog:
                try:
                    prolog.feed(chunk)
                except _RootReached:
                    in_prolog = False
            self.tags += chunk.count(b"<")
            self.objects += len(_OBJECT.findall(chunk.replace(b"\0", b"")))
            check_objects(self.objects)
            if self.tags > MAX_TAGS:
                raise FormatError(f"It has more than {MAX_TAGS:,} XML tags. Export it in parts.")


def check_objects(count: int) -> None:
    if count > MAX_OBJECTS:
        raise FormatError(f"It has more than {MAX_OBJECTS:,} objects. Export it in parts.")
