"""Numbers, dates and yes or no, as people spell them in English, Czech and German."""

import math
import re
import unicodedata
from datetime import date

from ..errors import FormatError
from .headers import fold
from .model import DateOrder, DecimalMark

_SIGNS = str.maketrans("\u2212\u2013\u2019", "--'")
_SUPERSCRIPT = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_NUMBER = re.compile(
    r"(?P<sign>[+-]?) ?(?P<digits>[\d.,](?:[\d.,' ]*[\d.,])?)"
    r"(?: ?(?:e|[\u00d7x*·⋅] ?10 ?\^) ?(?P<exponent>[+-]?\d{1,4}))? ?(?P<percent>%)?",
    re.ASCII,
)
# Not three decimals, which could be a group of thousands.
_PLAIN_DECIMAL = re.compile(r"-?[0-9]{1,20}(\.(?![0-9]{3}$)[0-9]{1,20})?")
_NOTATIONS: dict[DecimalMark, re.Pattern[str]] = {
    ".": re.compile(r"(\d*|[1-9]\d{0,2}([, '])\d{3}(?:\2\d{3})*)(?:\.(\d*))?"),
    ",": re.compile(r"(\d*|[1-9]\d{0,2}([. '])\d{3}(?:\2\d{3})*)(?:,(\d*))?"),
}

_TIME = re.compile(
    r"(?:t|,? )\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m)? ?(?:z|utc|[+-]\d\d:?\d\d)?$"
)
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_YEAR_FIRST = re.compile(r"(\d{4})(?:([-/.]) ?(\d\d?)\2 ?(\d\d?)|(\d\d)(\d\d))")
_YEAR_LAST = re.compile(r"(\d\d?) ?([-/.]) ?(\d\d?) ?\2 ?(\d{4}|\d\d)")
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_MONTH = r"(?P<month>[^\W\d_]+)"
_NAMED_MONTH = (
    re.compile(rf"(?:[^\W\d_]+,? )?{_DAY}[-/. ]*{_MONTH}[-/., ]*(?P<year>\d{{4}}|\d\d)"),
    re.compile(rf"(?:[^\W\d_]+,? )?{_MONTH}[-/. ]*{_DAY}[-/., ]+(?P<year>\d{{4}}|\d\d)"),
    re.compile(rf"(?P<year>\d{{4}})[-/. ]{_MONTH}[-/. ]{_DAY}"),
)
_MONTH_NAMES = (
    "january jan januar janner leden ledna",
    "february feb februar unor unora",
    "march mar marz maerz mrz brezen brezna",
    "april apr duben dubna",
    "may mai kveten kvetna",
    "june jun juni cerven cervna",
    "july jul juli cervenec cervence",
    "august aug srpen srpna",
    "september sep sept zari",
    "october oct oktober okt rijen rijna",
    "november nov listopad listopadu",
    "december dec dezember dez prosinec prosince",
)
_MONTHS = {name: month for month, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}

_YES = {"yes", "y", "true", "t", "1", "x", "on", "ano", "a", "pravda", "ja", "j", "wahr", "✓", "✔"}
_NO = {"no", "n", "false", "f", "0", "off", "ne", "nepravda", "nein", "falsch", "-"}
_LONGEST_VALUE = 400


def quoted(text: str) -> str:
    text = " ".join(text.split())
    return f'"{text}"' if len(text) <= 40 else f'"{text[:39]}…"'


def _plain(text: str) -> str:
    if len(text) > _LONGEST_VALUE:
        return ""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", _SUPERSCRIPT.sub(r"^\g<0>", text)).translate(_SIGNS)
    return " ".join(text.lower().split())


def number_readings(text: str) -> dict[DecimalMark, float]:
    """What the text means with each decimal mark that it could be written with."""
    if _PLAIN_DECIMAL.fullmatch(text):
        return {".": float(text)} if "." in text else {".": float(text), ",": float(text)}
    parts = _NUMBER.fullmatch(re.sub(r"^10 ?\^", "1e", _plain(text)))
    readings: dict[DecimalMark, float] = {}
    if parts:
        exponent = int(parts["exponent"] or 0) - (2 if parts["percent"] else 0)
        for mark, notation in _NOTATIONS.items():
            digits = notation.fullmatch(parts["digits"])
            if not digits or not (digits[1] or digits[3]):
                continue
            whole, grouping, fraction = digits.groups("")
            if grouping and parts["exponent"]:  # nobody groups thousands before an exponent
                continue
            whole = whole.replace(grouping, "") if grouping else whole
            readings[mark] = float(f"{parts['sign']}0{whole}.{fraction}e{exponent}")
    if not readings:
        raise FormatError(
            f"{quoted(text)} is not a number. Write it like 1500, 0.25 or 1e-9, without a unit."
        )
    if not all(map(math.isfinite, readings.values())):
        raise FormatError(f"{quoted(text)} is too large a number. Check its exponent.")
    return readings


def parse_number(text: str) -> float:
    readings = number_readings(text)
    if len(set(readings.values())) > 1 and "," in text:
        raise FormatError(
            f"{quoted(text)} could mean {readings[',']:g} or {readings['.']:g}. "
            "Write it with a decimal point, or without the comma."
        )
    return readings["."] if "." in readings else readings[","]


def date_readings(text: str) -> dict[DateOrder, date]:
    """What the text means day first and month first. The same, if its form leaves no choice."""
    if _ISO_DATE.fullmatch(text) and (day := _date(text[:4], text[5:7], text[8:])):
        return {"dmy": day, "mdy": day}
    plain = _TIME.sub("", _plain(text))
    orders: dict[DateOrder, tuple[str, str | int, str]] = {}
    if parts := _YEAR_FIRST.fullmatch(plain):
        orders["dmy"] = orders["mdy"] = parts[1], parts[3] or parts[5], parts[4] or parts[6]
    elif parts := _YEAR_LAST.fullmatch(plain):
        first, separator, second, year = parts.groups()
        orders["dmy"] = year, second, first
        orders["mdy"] = orders["dmy"] if separator == "." else (year, first, second)
    for form in _NAMED_MONTH:
        if (parts := form.fullmatch(plain)) and (month := _MONTHS.get(fold(parts["month"]))):
            orders["dmy"] = orders["mdy"] = parts["year"], month, parts["day"]
    readings = {order: day for order, numbers in orders.items() if (day := _date(*numbers))}
    if not readings:
        raise FormatError(f"{quoted(text)} is not a date. Write it like 2024-03-31.")
    return readings


def _date(year: str, month: str | int, day: str) -> date | None:
    century = 0 if len(year) == 4 else 2000 if int(year) < 69 else 1900
    try:
        return date(century + int(year), int(month), int(day))
    except ValueError:
        return None


def parse_date(text: str) -> date:
    readings = date_readings(text)
    if len(set(readings.values())) > 1:
        raise FormatError(
            f"{quoted(text)} could mean {readings['dmy']} or {readings['mdy']}. "
            "Write it as one of these."
        )
    return next(iter(readings.values()))


def parse_flag(text: str) -> bool:
    word = _plain(text).removeprefix("=").removesuffix("()").rstrip(".")
    if word not in _YES and word not in _NO:
        raise FormatError(f'{quoted(text)} is neither yes nor no. Write "yes" or "no".')
    return word in _YES
