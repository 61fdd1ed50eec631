"""A .reqif file or a .reqifz archive, checked against the limits and read."""

import posixpath
import re
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from io import BytesIO
from typing import IO
from urllib.parse import quote
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from lxml import etree

from ..errors import FormatError
from . import limits
from .merging import merged
from .model import Document
from .parsing import Parser, malformed
from .pictures import attachment_name
from .repair import complete, structure_warnings

_ROOT = re.compile(rb"<(!DOCTYPE\s+)?([\w.-]+:)?REQ-IF[\s>\[/]")
_DAMAGED = (BadZipFile, zlib.error, EOFError, NotImplementedError, UnicodeDecodeError, OSError)


def is_reqif(data: bytes, filename: str = "") -> bool:
    """Whether `read_reqif` is the reader for this content.

    The name counts only for an archive too damaged to list, which `read_reqif` then explains.
    """
    if not data.startswith(b"PK"):
        start = data[:65536].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
        return start.startswith(b"<") and bool(_ROOT.search(start))
    try:
        with _archive(data) as archive:
            names = archive.namelist()
    except (*_DAMAGED, ValueError):
        return filename.lower().endswith(".reqifz")
    return any(map(_is_document, names)) and "[Content_Types].xml" not in names


def count_objects(data: bytes, filename: str) -> int:
    """Roughly. It refuses what is past the limits, in a fraction of the time that reading takes."""
    survey = limits.Survey()
    with _naming(filename):
        _check_size(data)
        if not data.startswith(b"PK"):
            survey.check(_chunks(BytesIO(data)))
            return survey.objects
        with _archive(data) as archive:
            _check_members(archive.infolist())
            for member in archive.infolist():
                if _is_document(member.filename):
                    survey.check(_chunks(archive.open(member)))
    return survey.objects


def _check_size(data: bytes) -> None:
    if len(data) > limits.MAX_FILE_BYTES:
        size = limits.MAX_FILE_BYTES // limits.MEGABYTE
        raise FormatError(f"It is larger than {size} MB. Export it in parts.")


def read_reqif(data: bytes, filename: str) -> Document:
    """Read a .reqif or .reqifz; the documents of one archive become one Document.

    Faults that lose no content become `warnings`. Anything else raises FormatError.
    """
    with _naming(filename):
        _check_size(data)
        if data.startswith(b"PK"):
            document = _read_archive(data)
        else:
            limits.Survey().check(_chunks(BytesIO(data)))
            document = merged([Parser(str).parse(_chunks(BytesIO(data)))], keep_variants=True)
    complete(document)
    document.warnings += structure_warnings(document)
    return document


@contextmanager
def _naming(filename: str) -> Iterator[None]:
    try:
        yield
    except FormatError as error:
        raise FormatError(f"{filename}: {error}") from None
    except etree.XMLSyntaxError as error:
        raise FormatError(f"{filename}: {malformed(error.lineno or 1, error.msg)}") from None
    except (*_DAMAGED, ValueError) as error:
        raise FormatError(f"{filename}: It is damaged ({error}). Ask for it again.") from None


def _chunks(stream: IO[bytes]) -> Iterator[bytes]:
    with stream:
        yield from iter(partial(stream.read, 65536), b"")


def _is_document(name: str) -> bool:
    return name.lower().endswith(".reqif") and not name.startswith("__MACOSX/")


def _archive(data: bytes) -> ZipFile:
    # Counted in the bytes, because ZipFile builds an object for every entry as it opens.
    if data.count(b"PK\x01\x02") > limits.MAX_MEMBERS:
        raise FormatError(f"It holds more than {limits.MAX_MEMBERS:,} files. Export it in parts.")
    return ZipFile(BytesIO(data))


def _check_members(members: list[ZipInfo]) -> None:
    if sum(member.file_size for member in members) > limits.MAX_UNPACKED_BYTES:
        size = limits.MAX_UNPACKED_BYTES // limits.MEGABYTE
        raise FormatError(f"It unpacks to more than {size} MB. Export it in parts.")
    if any(member.flag_bits & 1 for member in members):
        raise FormatError("It is protected by a password. Pack it again without the password.")
    # Other methods unpack without a bound on the memory that one read takes.
    if any(member.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for member in members):
        raise FormatError("It uses an unusual compression. Pack it again as an ordinary zip.")
    if not any(_is_document(member.filename) for member in members):
        raise FormatError("It holds no .reqif file. Export it as ReqIF 1.x.")


def _read_archive(data: bytes) -> Document:
    with _archive(data) as archive:
        members = [member for member in archive.infolist() if not member.filename.endswith("/")]
        _check_members(members)
        sources = [member for member in members if _is_document(member.filename)]
        survey = limits.Survey()
        for member in sources:
            with _naming(member.filename):
                survey.check(_chunks(archive.open(member)))
        files = {
            attachment_name(member.filename): b"".join(_chunks(archive.open(member)))
            for member in members
            if not _is_document(member.filename) and not member.filename.startswith("__MACOSX/")
        }
        documents = []
        for member in sources:
            with _naming(member.filename):
                parser = Parser(_locator(member.filename, files))
                documents.append(parser.parse(_chunks(archive.open(member))))
    document = merged(documents, keep_variants=True)
    document.attachments = files
    return document


def _locator(member: str, files: dict[str, bytes]) -> Callable[[str], str]:
    """Addresses are relative to their document, which an export puts at the archive's top."""
    folder = posixpath.dirname(member.replace("\\", "/"))

    def locate(address: str) -> str:
        name = attachment_name(f"{folder}/{address}")
        return quote(name) if folder and name in files else address

    return locate
