"""Small drawings, as SVG that both the pages and the PDF embed."""

import math
from collections.abc import Mapping
from html import escape
from typing import Any

from django.utils.translation import gettext as _

from ramscase.methods.numbers import Rounding, show_number

WIDTH, HEIGHT = 360, 76
_LEFT, _RIGHT = 12.0, 348.0
_BAR_Y = 34
_FONT_SIZE = 10
_CHARACTER_WIDTH = 0.6 * _FONT_SIZE  # generous, since the reader's font is not known
_INK, _MUTED, _RULE, _ACCENT = "#1b2430", "#566170", "#c5ccd6", "#1f4e8c"


def bounds_svg(chart: Mapping[str, Any]) -> str:
    """Confidence bounds and the point estimate against the target, on a linear axis from zero.

    `chart` has `unit`, `target`, `lower`, `point`, `upper` and `confidence`. With no failures
    there is no point estimate or upper bound, and the bar ends in an arrow. All text is escaped.
    """
    target, lower = float(chart["target"]), float(chart["lower"])
    point, upper = _finite(chart.get("point")), _finite(chart.get("upper"))
    largest = max(value for value in (target, lower, point, upper) if value is not None)
    # An open bar needs room to run on.
    end = largest * (1.3 if upper is None else 1.05) or 1.0

    def x(value: float) -> float:
        return round(_LEFT + (_RIGHT - _LEFT) * max(value, 0.0) / end, 1)

    def quantity(number: str) -> str:
        return f"{number} {chart['unit']}".strip()

    target_label = _("Target %(value)s") % {"value": quantity(show_number(target, digits=6))}
    # Bounds are rounded outwards, so that one just short of the target never reads as meeting it.
    values: list[tuple[str, float | None, Rounding]] = [
        (_("Lower bound"), lower, "down"),
        (_("Estimate"), point, "nearest"),
        (_("Upper bound"), upper, "up"),
    ]
    shown = [
        (name, x(value), quantity(show_number(value, rounding)))
        for name, value, rounding in values
        if value is not None
    ]
    confidence = _("%(percent)s %% confidence") % {"percent": f"{100 * chart['confidence']:g}"}
    description = "; ".join(
        [target_label, *(f"{name} {amount}" for name, _x, amount in shown), confidence]
    )

    bar_end = _RIGHT - 8 if upper is None else x(upper)
    parts = [
        f"<title>{escape(description)}</title>",
        _line(_LEFT, _BAR_Y, _RIGHT, _BAR_Y, _RULE, 1),
        _line(_LEFT, _BAR_Y - 3, _LEFT, _BAR_Y + 3, _RULE, 1),
        _line(x(lower), _BAR_Y, bar_end, _BAR_Y, "#a9c0e0", 8),
        _line(x(lower), _BAR_Y - 7, x(lower), _BAR_Y + 7, _ACCENT, 2),
    ]
    if upper is None:
        parts.append(f'<path d="M{bar_end} {_BAR_Y - 7}l8 7l-8 7z" fill="{_ACCENT}"/>')
    else:
        parts.append(_line(bar_end, _BAR_Y - 7, bar_end, _BAR_Y + 7, _ACCENT, 2))
    if point is not None:
        parts.append(f'<circle cx="{x(point)}" cy="{_BAR_Y}" r="3.5" fill="{_ACCENT}"/>')
    parts.append(_line(x(target), 16, x(target), _BAR_Y + 11, _INK, 1.2, dashes="3 2"))
    parts.append(_text(_spread([(x(target), target_label)])[0], 11, target_label, _INK))

    wanted = [(place, max(name, amount, key=len)) for name, place, amount in shown]
    for centre, (name, _x, amount) in zip(_spread(wanted), shown, strict=True):
        parts.append(_text(centre, 58, amount, _INK))
        parts.append(_text(centre, 71, name, _MUTED))

    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" '
        f'viewBox="0 0 {WIDTH} {HEIGHT}" role="img" aria-label="{escape(description)}" '
        f'font-family="Inter, sans-serif" font-size="{_FONT_SIZE}">{"".join(parts)}</svg>'
    )


def _finite(value: float | None) -> float | None:
    return value if value is not None and math.isfinite(value) else None


def _spread(labels: list[tuple[float, str]]) -> list[float]:
    """Centres near the wanted ones, at which the labels neither overlap nor leave the drawing."""
    halves = [len(text) * _CHARACTER_WIDTH / 2 + 2 for _wanted, text in labels]
    centres, edge = [], 0.0
    for (wanted, _label), half in zip(labels, halves, strict=True):
        centres.append(max(wanted, edge + half))
        edge = centres[-1] + half
    edge = WIDTH
    for index in reversed(range(len(centres))):
        centres[index] = min(centres[index], edge - halves[index])
        edge = centres[index] - halves[index]
    return centres


def _line(
    x1: float, y1: float, x2: float, y2: float, colour: str, width: float, dashes: str = ""
) -> str:
    pattern = f' stroke-dasharray="{dashes}"' if dashes else ""
    return (
        f'<line x1="{x1}" y1="{y1}" x2="{x2}" y2="{y2}" '
        f'stroke="{colour}" stroke-width="{width}"{pattern}/>'
    )


def _text(x: float, y: float, text: str, colour: str) -> str:
    return f'<text x="{x:.1f}" y="{y}" text-anchor="middle" fill="{colour}">{escape(text)}</text>'
