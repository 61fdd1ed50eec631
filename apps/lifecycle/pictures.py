"""The plan's timeline. Presentation attributes only, so that page and PDF draw it alike."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from html import escape

from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from apps.core.text import shorten

WIDTH, LEFT, RIGHT, TOP, ROW = 1000, 350, 905, 40, 22
MAX_TICKS = 8
INK, MUTED, RULE, WASH, ACCENT = "#1b2430", "#566170", "#dfe3e9", "#f5f6f8", "#1f4e8c"
COLOURS = {
    "draft": MUTED,
    "submitted": "#1d56a5",
    "returned": "#a82020",
    "overdue": "#a82020",
    "stale": "#8a4f00",
    "approved": "#17663a",
}


@dataclass(frozen=True)
class Mark:
    """An activity with at least one of its two dates. `state` is a key of COLOURS."""

    label: str
    due: date | None
    done: date | None
    state: str
    word: str

    @property
    def days(self) -> list[date]:
        return [day for day in (self.due, self.done) if day]


@dataclass(frozen=True)
class Band:
    label: str
    marks: Sequence[Mark]


def _months(day: date) -> float:
    return day.year * 12 + day.month - 1 + (day.day - 1) / 31


@dataclass(frozen=True)
class _Axis:
    """In whole months since the year 0."""

    first: int
    last: int

    def x(self, months: float) -> float:
        return round(LEFT + (RIGHT - LEFT) * (months - self.first) / (self.last - self.first), 1)

    def at(self, day: date) -> float:
        return self.x(_months(day))

    def ticks(self) -> Iterator[tuple[float, str]]:
        least = (self.last - self.first) / MAX_TICKS
        step = next((n for n in (1, 2, 3, 6) if n >= least), 12 * (int(least // 12) + 1))
        for months in range(self.first + -self.first % step, self.last + 1, step):
            year, month = divmod(months, 12)
            yield self.x(months), str(year) if step >= 12 else f"{year}-{month + 1:02}"


def _text(x: float, y: float, text: str, fill: str = INK, more: str = "") -> str:
    return f'<text x="{x}" y="{y}" fill="{fill}" {more}>{escape(text)}</text>'


def _line(x1: float, y1: float, x2: float, y2: float, stroke: str, more: str = "") -> str:
    return f'<line x1="{x1}" y1="{y1}" x2="{x2}" y2="{y2}" stroke="{stroke}" {more}/>'


def _due(x: float, y: float, colour: str) -> str:
    return (
        f'<path d="M{x} {y - 6}l6 6l-6 6l-6 -6z" fill="#fff" stroke="{colour}" stroke-width="1.5"/>'
    )


def _done(x: float, y: float, colour: str) -> str:
    return f'<circle cx="{x}" cy="{y}" r="3.5" fill="{colour}"/>'


def _band(band: Band, y: int, axis: _Axis) -> Iterator[str]:
    xs = [axis.at(day) for mark in band.marks for day in mark.days]
    yield f'<rect y="{y - ROW // 2}" width="{WIDTH}" height="{ROW}" fill="{WASH}"/>'
    yield _text(6, y + 4, shorten(band.label, 48), more='font-weight="600"')
    yield _line(min(xs) - 3, y, max(xs) + 3, y, "#a3acb9", 'stroke-width="6"')


def _mark(mark: Mark, y: int, axis: _Axis) -> Iterator[str]:
    colour = COLOURS[mark.state]
    dates = (f"{word} {day}" for word, day in ((_("Due"), mark.due), (_("Done"), mark.done)) if day)
    yield f"<g><title>{escape(' · '.join([mark.label, *dates]))}</title>"
    yield _text(18, y + 4, shorten(mark.label, 48))
    yield _line(axis.at(mark.days[0]), y, axis.at(mark.days[-1]), y, colour)
    yield _due(axis.at(mark.due), y, colour) if mark.due else ""
    yield _done(axis.at(mark.done), y, colour) if mark.done else ""
    yield _text(WIDTH - 6, y + 4, mark.word, colour, 'text-anchor="end"') + "</g>"


def timeline(bands: Sequence[Band], today: date) -> SafeString:
    """Empty when no activity has a date."""
    days = [day for band in bands for mark in band.marks for day in mark.days]
    if not days:
        return mark_safe("")
    axis = _Axis(int(_months(min(*days, today))), int(_months(max(*days, today))) + 1)
    bottom = TOP + ROW * sum(1 + len(band.marks) for band in bands)
    middle = 'text-anchor="middle"'
    parts = [_due(12, 26, MUTED), _text(24, 30, _("Due"), MUTED)]
    parts += [_done(92, 26, MUTED), _text(102, 30, _("Done"), MUTED)]
    for x, label in axis.ticks():
        parts += [_line(x, TOP - 4, x, bottom, RULE), _text(x, 30, label, MUTED, middle)]
    y = TOP + ROW // 2
    for band in bands:
        parts += _band(band, y, axis)
        for mark in band.marks:
            parts += _mark(mark, y := y + ROW, axis)
        y += ROW
    now = axis.at(today)
    parts.append(_line(now, TOP - 4, now, bottom + 4, ACCENT, 'stroke-dasharray="4 3"'))
    parts.append(_text(now, bottom + 17, today.isoformat(), ACCENT, middle))
    return mark_safe(
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 14 {WIDTH} {bottom + 10}" role="img" '
        f'aria-label="{escape(_("Timeline of the plan"))}" font-family="Inter, sans-serif" '
        f'font-size="12">{"".join(parts)}</svg>'
    )
