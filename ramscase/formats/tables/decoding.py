"""Bytes to text. A code page that had to be guessed is always named."""

import codecs
import re

from ..errors import FormatError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_BYTES = 200_000
_SYMBOLS = "\N{NO-BREAK SPACE}°±µ×§€„“”‘’–—…•²³‰©®™£"
_CZECH, _GERMAN, _FRENCH = "áčďéěíňóřšťúůýž", "äöüß", "àâçéèêëîïôùûœ"
# Statistical detectors confuse these code pages on a table with few accented letters, so first
# ask which of them spells a single language. The earlier entry wins a tie.
_ALPHABETS = (
    ("windows-1252", _GERMAN + "é"),
    ("windows-1250", _CZECH + _GERMAN),
    ("windows-1252", _FRENCH),
    ("windows-1252", "áéíñóúüãõçâêô"),
    ("windows-1252", "åäöæøé"),
    ("windows-1252", "àèéìòù"),
    ("windows-1250", "áäčďéíĺľňóôŕšťúýž"),
    ("windows-1250", "ąćęłńóśźż"),
    ("windows-1250", "áéíóöőúüű"),
    ("windows-1252", _GERMAN + _FRENCH + "áíñóúãõåæøìò"),
    ("iso-8859-2", _CZECH),
    ("cp852", _CZECH + _GERMAN),
    ("cp850", _GERMAN + _FRENCH),
    ("mac-roman", _GERMAN + _FRENCH),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_OTHER_ALPHABETS = ("cp1253", "iso8859_7", "cp1255", "iso8859_8", "cp1256", "koi8_r", "iso8859_5")
_CYRILLIC_WORD = re.compile("[\\u0400-\\u042f]?[\\u0430-\\u045f]+")
_NOT_ASCII = re.compile(r"[^\x00-\x7f]")
# No Latin word has five accented letters in a row, or punctuation between two letters.
_NOT_LATIN = re.compile(r"[^\x00-\x7f]{5,}|(?<=[a-z])[„“”…•‰©®™£³±§€](?=[a-z])")


def decode(data: bytes, encoding: str | None) -> tuple[str, str, list[str]]:
    """The text, the encoding used, and notes for the user."""
    marked = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    notes = []
    encoding = marked or encoding or _unicode_encoding(data)
    if not encoding:
        _refuse_binary(data[:4096].decode("latin-1"))
        encoding = _code_page(data)
        notes.append(
            f"The file does not say how it is encoded; it was read as {encoding}. If accented "
            "letters look wrong, choose another encoding or save the file as UTF-8."
        )
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise FormatError(
            f"Line {line} is not valid {encoding}. Choose another encoding or save it as UTF-8."
        ) from error
    except (LookupError, ValueError) as error:
        raise FormatError(
            f'"{encoding}" is not a known encoding. Use a name such as utf-8 or windows-1250.'
        ) from error
    _refuse_binary(text[:4096])
    return text.lstrip("\ufeff").rstrip("\x1a\0"), encoding, notes


def _refuse_binary(start: str) -> None:
    if len(_CONTROL.findall(start)) > len(start) / 20:
        raise FormatError("It is not a spreadsheet or text. Save the table as xlsx, ods or csv.")


def _unicode_encoding(data: bytes) -> str | None:
    start = data[:4096]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if abs(even - odd) > len(start) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode()
    except UnicodeDecodeError:
        # UTF-8 with a few damaged bytes is refused by line, not garbled throughout.
        sample = data[:_SAMPLE_BYTES].decode(errors="replace")
        damaged = sample.count("\ufffd")
        return "utf-8" if len(_NOT_ASCII.findall(sample)) > 2 * damaged else None
    return "utf-8"


def _code_page(data: bytes) -> str:
    first = re.search(rb"[\x80-\xff]", data)
    sample = data[max(first.start() - 100, 0) if first else 0 :][:_SAMPLE_BYTES]
    fits = [(_fit(sample.decode(name, "replace"), letters), name) for name, letters in _ALPHABETS]
    fit, name = max(fits, key=lambda pair: pair[0])
    if fit >= 0.8:
        return name
    from charset_normalizer import from_bytes

    guess = from_bytes(sample).best()
    # The detector takes a few Cyrillic words for Korean, or for accented letters alone.
    if guess and guess.encoding not in _OTHER_ALPHABETS and _spells_cyrillic(sample):
        return "cp1251"
    return guess.encoding if guess else name


def _spells_cyrillic(sample: bytes) -> bool:
    words = re.findall(r"[a-zA-Z]?[^\x00-\x7f]+[a-zA-Z]?", sample.decode("cp1251", "replace"))
    return all(map(_CYRILLIC_WORD.fullmatch, words))


def _fit(text: str, letters: str) -> float:
    """The share of the characters outside ASCII that the language would use."""
    found = _NOT_ASCII.findall(text)
    usual = set(letters + letters.upper() + _SYMBOLS)
    unlikely = sum(map(len, _NOT_LATIN.findall(text)))
    return (sum(character in usual for character in found) - unlikely) / max(len(found), 1)
