"""The FMEA's pictures, as SVG from plain values that both the pages and the PDF embed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape

from django.utils.translation import gettext as _

from apps.core.text import shorten

_INK, _MUTED, _RULE, _RED = "#1b2430", "#566170", "#c5ccd6", "#a82020"
_BEFORE, _AFTER = "#a9c0e0", "#1f4e8c"
_WIDTH, _AXIS, _SPAN, _ROW = 760, 300, 390, 28
_CELL_WIDTH, _CELL_HEIGHT, _LEFT = 44, 30, 48


@dataclass(frozen=True)
class Bar:
    label: str
    before: int | None
    after: int | None
    address: str = ""


@dataclass(frozen=True)
class Cell:
    count: int
    # How many of them are over the limit.
    over: int
    address: str = ""


def _svg(width: int, height: int, title: str, parts: Sequence[str]) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" role="group" aria-label="{escape(title)}" '
        f'font-family="Inter, sans-serif" font-size="12">{"".join(parts)}</svg>'
    )


def _text(x: float, y: float, text: object, anchor: str = "start", fill: str = _INK) -> str:
    place = f'x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"'
    return f'<text {place} fill="{fill}">{escape(str(text))}</text>'


def _rect(x: float, y: float, width: float, height: float, fill: str, stroke: str = "none") -> str:
    size = f'width="{width:.1f}" height="{height:.1f}"'
    return f'<rect x="{x:.1f}" y="{y:.1f}" {size} fill="{fill}" stroke="{stroke}"/>'


def _linked(address: str, title: str, body: str) -> str:
    body = f"<title>{escape(title)}</title>{body}"
    return f'<a href="{escape(address)}">{body}</a>' if address else f"<g>{body}</g>"


def rpn_svg(bars: Sequence[Bar], limit: int | None) -> str:
    """For each mode, its RPN before and after measures on a linear axis from zero."""
    end = max([1, limit or 0, *(v or 0 for bar in bars for v in (bar.before, bar.after))])
    top, height = 42, 46 + _ROW * len(bars)
    parts = [
        _rect(_AXIS, 3, 10, 10, _BEFORE) + _text(_AXIS + 15, 12, _("Before measures"), fill=_MUTED),
        _rect(_AXIS + 140, 3, 10, 10, _AFTER) + _text(_AXIS + 155, 12, _("After"), fill=_MUTED),
        _rect(_AXIS - 1, top - 4, 1, height - top + 2, _RULE),
    ]
    if limit is not None:
        x = round(_AXIS + _SPAN * limit / end, 1)
        parts.append(
            f'<line x1="{x}" y1="{top - 6}" x2="{x}" y2="{height - 2}" stroke="{_RED}" '
            f'stroke-dasharray="4 3"/>{_text(x, top - 10, _("Limit %d") % limit, "middle", _RED)}'
        )
    for number, bar in enumerate(bars):
        y = top + _ROW * number
        body = _text(_AXIS - 8, y + 15, shorten(bar.label, 42), "end")
        for offset, value, fill in ((0, bar.before, _BEFORE), (12, bar.after, _AFTER)):
            length = _SPAN * (value or 0) / end
            over = value is not None and limit is not None and value > limit
            label = _("unrated") if value is None else f"{value} ▲" if over else value
            body += "" if value is None else _rect(_AXIS, y + offset + 1, length, 10, fill)
            # On white, so that the limit's line does not strike it out.
            body += _rect(_AXIS + length + 3, y + offset, 7 * len(str(label)), 12, "#fff")
            body += _text(_AXIS + length + 4, y + offset + 10, label, fill=_RED if over else _MUTED)
        parts.append(_linked(bar.address, bar.label, body))
    return _svg(_WIDTH, height, _("RPN before and after measures"), parts)


def matrix_svg(
    severities: Sequence[int], occurrences: Sequence[int], cells: Mapping[tuple[int, int], Cell]
) -> str:
    """The number of modes by (severity, occurrence). Both lists run from the best to the worst."""
    right, bottom = _LEFT + _CELL_WIDTH * len(severities), 1 + _CELL_HEIGHT * len(occurrences)
    turned = _text(0, 0, _("Occurrence"), "middle", _MUTED)
    parts = [
        f'<g transform="translate(12 {max(bottom / 2, 36)}) rotate(-90)">{turned}</g>',
        _text((_LEFT + right) / 2, bottom + 34, _("Severity"), "middle", _MUTED),
    ]
    for column, severity in enumerate(severities):
        parts.append(_text(_LEFT + _CELL_WIDTH * (column + 0.5), bottom + 16, severity, "middle"))
    for row, occurrence in enumerate(reversed(occurrences)):
        y = 1 + _CELL_HEIGHT * row
        parts.append(_text(_LEFT - 6, y + 19, occurrence, "end"))
        for column, severity in enumerate(severities):
            x, cell = _LEFT + _CELL_WIDTH * column, cells.get((severity, occurrence))
            fill = "#fff" if cell is None else "#fde7e5" if cell.over else "#e3edfb"
            box = _rect(x, y, _CELL_WIDTH, _CELL_HEIGHT, fill, _RULE)
            if cell:
                label, ink = (f"{cell.count} ▲", _RED) if cell.over else (str(cell.count), _AFTER)
                title = _("S %(s)d, O %(o)d. Modes: %(count)d; over the limit: %(over)d") % {
                    "s": severity,
                    "o": occurrence,
                    "count": cell.count,
                    "over": cell.over,
                }
                number = _text(x + _CELL_WIDTH / 2, y + 19, label, "middle", ink)
                box = _linked(cell.address, title, box + number)
            parts.append(box)
    return _svg(right + 12, max(bottom + 40, 76), _("Modes by severity and occurrence"), parts)
