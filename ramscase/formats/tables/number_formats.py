"""Show a number the way its Excel format code does, with a decimal point."""

import re
from collections.abc import Callable
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache

_BUILT_IN = {
    1: "0",
    2: "0.00",
    3: "#,##0",
    4: "#,##0.00",
    9: "0%",
    10: "0.00%",
    11: "0.00E+00",
}
_LITERAL = r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|[ %$€£()+\-]'
_NUMBER_FORMAT = re.compile(
    rf"(?P<before>(?:{_LITERAL})*)(?P<whole>[#0?][#0?,]*)(?:\.(?P<fraction>[#0?]*))?"
    rf"(?P<exponent>[Ee][+-]0+)?(?P<after>(?:{_LITERAL})*)(?:;.*)?"
)


def built_in_format(identifier: int) -> str:
    return _BUILT_IN.get(identifier, "General")


@lru_cache(maxsize=256)
def formatter(code: str) -> Callable[[float], str] | None:
    """None for General, dates, fractions and whatever else leaves the number as it is."""
    parts = _NUMBER_FORMAT.fullmatch(code) if len(code) < 256 else None
    if not parts or parts["whole"].endswith(","):
        return None
    before, after = _literal_text(parts["before"]), _literal_text(parts["after"])
    is_percent = "%" in re.findall(_LITERAL, parts["before"] + parts["after"])
    fraction = parts["fraction"] or ""
    least_digits, least_decimals = parts["whole"].count("0"), fraction.count("0")
    step = Decimal(1).scaleb(-len(fraction))
    rounding = Context(prec=600, rounding=ROUND_HALF_UP)

    def show(value: float) -> str:
        size = abs(value) * 100 if is_percent else abs(value)
        if parts["exponent"]:
            digits = f"{size:.{len(fraction)}E}"
        else:
            rounded = Decimal(f"{size:.15g}").quantize(step, context=rounding)
            whole, _, decimals = f"{rounded:f}".partition(".")
            decimals = decimals.rstrip("0").ljust(least_decimals, "0")
            digits = whole.zfill(least_digits) + (f".{decimals}" if decimals else "")
        return (("-" if value < 0 else "") + f"{before}{digits}{after}".strip()).strip()

    return show


def _literal_text(code: str) -> str:
    text = ""
    for token in re.findall(_LITERAL, code):
        if token.startswith("[$"):  # a currency sign and its locale
            text += token[2:-1].partition("-")[0]
        elif token[0] not in "[_*":  # colours and padding print nothing
            text += token.strip('"').removeprefix("\\")
    return text
