"""Users' text: cleaned, ordered and searched."""

import re
import unicodedata

_DIGITS = re.compile(r"([0-9]+)")
_UNPRINTABLE = re.compile("[\x00-\x08\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_LINE_BREAK = re.compile("\r\n|[\r\x0b\x0c]")
_ACCENT = re.compile("[\u0300-\u036f]")


def clean_text(text: str) -> str:
    if not text.isprintable():
        text = _UNPRINTABLE.sub("", _LINE_BREAK.sub("\n", text))
    return unicodedata.normalize("NFC", text).strip()


def searchable(text: str) -> str:
    """Without case and accents, so that "dvere" finds "Dveře"."""
    if text.isascii():
        return text.lower()
    return _ACCENT.sub("", unicodedata.normalize("NFKD", text)).casefold()


def natural_key(ref: str) -> str:
    """Sorts 1.2 before 1.10. Hexadecimal, so that every database's collation agrees."""
    key = b""
    for index, part in enumerate(_DIGITS.split(searchable(ref))):
        if index % 2:
            digits = part.lstrip("0")
            key += bytes([1, min(len(digits), 255)]) + digits.encode()
        else:
            key += part.encode()
    return key.hex()[:600]


def shorten(text: str, length: int = 120) -> str:
    line = " ".join(text.split())
    return line if len(line) <= length else line[: length - 1].rstrip() + "…"
