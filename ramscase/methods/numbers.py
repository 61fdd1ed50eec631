"""Numbers as people read them."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Decimal
from typing import Literal

Rounding = Literal["nearest", "down", "up"]

_MODES = {"nearest": ROUND_HALF_UP, "down": ROUND_FLOOR, "up": ROUND_CEILING}
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_SPACE = "\N{NO-BREAK SPACE}"


def show_number(value: float, rounding: Rounding = "nearest", digits: int = 4) -> str:
    """At least `digits` significant digits, and every digit before the point.

    A bound is rounded towards its safe side, so that it never reads better than it is.

    >>> show_number(69.9712), show_number(1e-9)
    ('69.97', '1×10⁻⁹')
    """
    if not math.isfinite(value):
        return "∞" if value > 0 else "−∞"
    if value == 0:
        return "0"
    exact = Decimal(f"{value:.14e}")
    plain = -4 <= exact.adjusted() < 12
    last_place = exact.adjusted() - digits + 1
    step = Decimal(1).scaleb(min(last_place, 0) if plain else last_place)
    rounded = exact.quantize(step, _MODES[rounding]).normalize()
    if plain:
        return f"{rounded:,f}".replace(",", _SPACE)
    power = rounded.adjusted()
    return f"{rounded.scaleb(-power):f}×10{str(power).translate(_SUPERSCRIPTS)}"


def show_exact(value: float) -> str:
    """A number that someone entered, with all its digits."""
    return show_number(value, digits=15)


def show_amount(value: float, unit: str, rounding: Rounding = "nearest") -> str:
    return f"{show_number(value, rounding)}{_SPACE}{unit}"


def show_percent(fraction: float) -> str:
    return f"{show_number(fraction * 100, digits=10)}{_SPACE}%"
