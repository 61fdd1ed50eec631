"""Tell a file's type from its content and hand it to the right reader."""

import io
import re
import zipfile
import zlib
from pathlib import PurePath
from xml.parsers.expat import ExpatError

from ..errors import FormatError
from . import limits
from .decoding import decode
from .delimited import read_delimited
from .ods import read_ods
from .sheets import Workbook
from .xls import read_xls
from .xlsx import read_xlsx

_SAVE_AS = "Save the table as xlsx, ods or csv."
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_OTHER_TYPES = {
    b"%PDF-": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"GIF8": "a picture",
    b"{\\rtf": "a text document",
    b"\x1f\x8b": "a compressed archive",
    b"7z\xbc\xaf": "a compressed archive",
    b"Rar!\x1a": "a compressed archive",
}
_MARKUP = re.compile(r"\s*<(\?xml|!doctype|!--|html|table|meta|req-if|opsa-mef)", re.IGNORECASE)
_JSON = re.compile(r'\s*(\[\s*)?\{\s*"[^"\n]*"\s*:')
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    ExpatError,
    EOFError,
    LookupError,
    NotImplementedError,
    OverflowError,
    ValueError,
)


def read_workbook(data: bytes, filename: str, *, encoding: str | None = None) -> Workbook:
    """Read every sheet. `encoding` applies to delimited text that has no byte-order mark."""
    try:
        workbook = _read(data, filename, encoding)
        for sheet in workbook.sheets:
            limits.check_cell_lengths(sheet)
    except FormatError as error:
        raise FormatError(f"{filename}: {error}") from error
    return workbook


def _read(data: bytes, filename: str, encoding: str | None) -> Workbook:
    if len(data) > limits.MAX_FILE_BYTES:
        megabytes = limits.MAX_FILE_BYTES // limits.MEGABYTE
        raise FormatError(f"It is larger than {megabytes} MB. Split it into several files.")
    for signature, kind in _OTHER_TYPES.items():
        if data.startswith(signature):
            raise FormatError(f"It is {kind}, not a table. {_SAVE_AS}")
    if not data.startswith((b"PK\x03\x04", b"PK\x05\x06", _COMPOUND_FILE)):
        return _read_text(data, filename, encoding)
    try:
        if data.startswith(_COMPOUND_FILE):
            return _read_compound_file(data, filename)
        return _read_archive(data, filename)
    except FormatError:
        raise
    except _DAMAGE as error:
        raise FormatError(
            f"It is damaged or incomplete ({error}). "
            "Open it in a spreadsheet program and save it again."
        ) from error


def _read_compound_file(data: bytes, filename: str) -> Workbook:
    def has_stream(name: str) -> bool:
        return f"{name}\0".encode("utf-16-le") in data

    if has_stream("EncryptedPackage"):
        limits.refuse_password()
    if has_stream("WordDocument") and not has_stream("Workbook"):
        raise FormatError(f"It is a Word document, not a table. {_SAVE_AS}")
    return Workbook(filename, "xls", read_xls(data))


def _read_archive(data: bytes, filename: str) -> Workbook:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        limits.check_unpacked_size(sum(part.file_size for part in archive.infolist()))
        if any(part.flag_bits & 1 for part in archive.infolist()):
            limits.refuse_password()
        names = {name.lower().replace("\\", "/") for name in archive.namelist()}
        if "xl/workbook.xml" in names:
            has_macros = "xl/vbaproject.bin" in names or filename.lower().endswith(".xlsm")
            return Workbook(filename, "xlsm" if has_macros else "xlsx", read_xlsx(data, archive))
        if "mimetype" in names and b"opendocument.spreadsheet" in _start(archive, "mimetype"):
            if b"encryption-data" in _start(archive, "META-INF/manifest.xml"):
                limits.refuse_password()
            return Workbook(filename, "ods", read_ods(archive))
    if "xl/workbook.bin" in names:
        raise FormatError(f"It is a binary workbook (xlsb), which is not read. {_SAVE_AS}")
    kind = "a Word document" if "word/document.xml" in names else "an archive or a document"
    raise FormatError(f"It is {kind}, not a table. {_SAVE_AS}")


def _start(archive: zipfile.ZipFile, name: str) -> bytes:
    with archive.open(name) as part:
        return part.read(limits.MEGABYTE)


def _read_text(data: bytes, filename: str, encoding: str | None) -> Workbook:
    text, encoding, notes = decode(data, encoding)
    if not text or text.isspace():
        raise FormatError("It is empty. Choose a file that holds the table.")
    if _MARKUP.match(text) or _JSON.match(text):
        raise FormatError(f"It is XML, HTML or JSON, not a table. {_SAVE_AS}")
    path = PurePath(filename)
    sheet, quoting_notes = read_delimited(text, path.stem, tabs=path.suffix.lower() == ".tsv")
    return Workbook(filename, "csv", [sheet], notes + quoting_notes, encoding)
