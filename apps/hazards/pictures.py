"""The bow-tie and the risk matrix as SVG, from plain values.

Only presentation attributes are used, so that a page and a PDF draw the same picture.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any
from unicodedata import east_asian_width

INK, MUTED, EDGE = "#1b2430", "#566170", "#8791a0"
# Line and fill.
TONES = {
    "green": ("#17663a", "#e0f3e7"),
    "blue": ("#1d56a5", "#e3edfb"),
    "amber": ("#8a4f00", "#fdf0d5"),
    "red": ("#a82020", "#fde7e5"),
    "grey": (MUTED, "#e9ecf0"),
    "hollow": (MUTED, "#ffffff"),
}
SIZE, LINE, PAD, GAP = 13, 17, 8, 10
MAX_LINES, MAX_BOXES = 7, 12


def _em(letter: str) -> float:
    """A generous guess, as the font is not at hand."""
    if letter in "mwMW@%—" or east_asian_width(letter) in "WF":
        return 1.0
    return 0.32 if letter in " iljtfrI.,:;'()" else 0.74 if letter.isupper() else 0.63


def wrap(text: str, width: float, most: int = MAX_LINES) -> list[str]:
    lines: list[str] = []
    rest = " ".join(text.split())
    while rest and len(lines) < most:
        end, used = 0, 0.0
        while end < len(rest) and (used := used + _em(rest[end]) * SIZE) <= width:
            end += 1
        if end < len(rest) and (space := rest.rfind(" ", 0, end + 1)) > 0:
            end = space
        lines.append(rest[: max(end, 1)])
        rest = rest[max(end, 1) :].lstrip()
    if rest:
        lines[-1] = lines[-1][:-1] + "…"
    return lines


def _text(
    lines: Sequence[str],
    x: float,
    top: float,
    fill: str = INK,
    bold: bool = False,
    size: int = SIZE,
) -> str:
    style = f'fill="{fill}" font-size="{size}" font-weight="{600 if bold else 400}"'
    return "".join(
        f'<text x="{x:g}" y="{top + n * LINE + SIZE:g}" text-anchor="middle" {style}>'
        f"{escape(line)}</text>"
        for n, line in enumerate(lines)
    )


def _rect(x: float, y: float, width: float, height: float, fill: str, stroke: str) -> str:
    place = f'x="{x:g}" y="{y:g}" width="{width:g}" height="{height:g}"'
    return f'<rect {place} rx="5" fill="{fill}" stroke="{stroke}"/>'


def _linked(url: str, title: str, inner: str) -> str:
    inner = f"<title>{escape(title)}</title>{inner}"
    return f'<a href="{escape(url)}">{inner}</a>' if url else f"<g>{inner}</g>"


def _svg(width: float, height: float, title: str, parts: Sequence[str]) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:g} {height:g}" '
        f'width="{width:g}" height="{height:g}" font-family="Inter, sans-serif" role="group" '
        f'aria-label="{escape(title)}">{"".join(parts)}</svg>'
    )


@dataclass
class _Box:
    given: Mapping[str, str]
    x: float
    width: float
    y: float = 0

    def __post_init__(self) -> None:
        heads = self.given.get("head", "").split("\n")
        self.head = [line for head in heads for line in wrap(head, self.width - 3 * PAD, 2)]
        self.body = wrap(self.given["text"], self.width - 2 * PAD)
        self.height = (len(self.head) + len(self.body)) * LINE + 2 * PAD

    def draw(self) -> str:
        line, fill = TONES[self.given.get("tone", "hollow")]
        middle, top = self.x + self.width / 2, self.y + PAD
        inner = (
            _rect(self.x, self.y, self.width, self.height, fill, line)
            + _text(self.head, middle, top, line, bold=True)
            + _text(self.body, middle, top + len(self.head) * LINE)
        )
        return _linked(self.given.get("url", ""), self.given["text"], inner)


def _stack(given: Sequence[Mapping[str, str]], x: float, width: float) -> list[_Box]:
    shown = list(given[:MAX_BOXES])
    if given[MAX_BOXES:]:
        shown.append({"text": f"+ {len(given) - MAX_BOXES}"})
    return [_Box(one, x, width) for one in shown]


def _height(boxes: Sequence[_Box]) -> float:
    return sum(box.height + GAP for box in boxes) - GAP if boxes else 0


def _place(boxes: Sequence[_Box], top: float) -> None:
    for box in boxes:
        box.y, top = top, top + box.height + GAP


def _thread(x: float, y: float, bend: float, end: float, level: float) -> str:
    half = (x + bend) / 2
    path = f"M{x:g} {y:g} C{half:g} {y:g} {half:g} {level:g} {bend:g} {level:g} H{end:g}"
    return f'<path d="{path}" fill="none" stroke="{EDGE}" stroke-width="1.5"/>'


_WINGS = {
    "causes": (1, 180),
    "preventing": (235, 176),
    "hazard": (445, 190),
    "mitigating": (669, 176),
    "consequences": (899, 180),
}


def bow_tie_svg(values: Mapping[str, Any]) -> str:
    """Each of _WINGS, and "unplaced", is a list of {"text"} with perhaps "head", "tone" and "url".

    "labels" has a heading for each, with "title" and "none". No measure is tied to one cause, so
    those of a side stand together as one barrier that every thread passes.
    """
    labels, width, top = values["labels"], 1080, 34
    columns = {name: _stack(values[name], *place) for name, place in _WINGS.items()}
    tallest = max(map(_height, columns.values()))
    level, parts = top + tallest / 2, []
    for name, boxes in columns.items():
        x, wide = _WINGS[name]
        _place(boxes, level - _height(boxes) / 2)
        parts.append(_text([labels[name]], x + wide / 2, 0, MUTED, bold=True))
        if not boxes:
            parts.append(_text([labels["none"]], x + wide / 2, level - LINE - 4, MUTED))
    parts += [_thread(181, b.y + b.height / 2, 229, 445, level) for b in columns["causes"]]
    parts += [_thread(899, b.y + b.height / 2, 851, 635, level) for b in columns["consequences"]]
    for barrier in filter(None, (columns["preventing"], columns["mitigating"])):
        first = barrier[0]
        # Without causes or consequences, no thread would join it to the hazard.
        parts.insert(0, _thread(first.x, level, first.x, width / 2, level))
        parts.append(
            _rect(
                first.x - 6, first.y - 6, first.width + 12, _height(barrier) + 12, "#f5f6f8", EDGE
            )
        )
    parts += [box.draw() for boxes in columns.values() for box in boxes]
    bottom = top + tallest + PAD
    if unplaced := _stack(values["unplaced"], 235, 610):
        parts.append(_text([labels["unplaced"]], width / 2, bottom + GAP, MUTED, bold=True))
        _place(unplaced, bottom + GAP + LINE + PAD)
        parts += [box.draw() for box in unplaced]
        bottom = unplaced[-1].y + unplaced[-1].height + 1
    return _svg(width, bottom, labels["title"], parts)


def matrix_svg(values: Mapping[str, Any]) -> str:
    """From "title", "corner", the labels of "columns", and "rows" of {"label", "cells"}.

    A cell is {"label", "tone", "count", "title"}, perhaps with "url".
    """
    left, wide, high = 110, 108, 56
    heads = [wrap(label, wide - 6, 3) for label in values["columns"]]
    corner = wrap(values["corner"], left - 6, 3)
    top = max(map(len, [*heads, corner])) * LINE + PAD
    parts = [_text(corner, left / 2, 0, MUTED, size=11)]
    for n, lines in enumerate(heads):
        parts.append(_text(lines, left + (n + 0.5) * wide, top - PAD - len(lines) * LINE))
    for down, row in enumerate(values["rows"]):
        y, lines = top + down * high, wrap(row["label"], left - PAD, 3)
        parts.append(_text(lines, left / 2, y + (high - 4 - len(lines) * LINE) / 2))
        for across, cell in enumerate(row["cells"]):
            x, (line, fill) = left + across * wide, TONES[cell["tone"]]
            inner = _rect(x + 2, y, wide - 4, high - 4, fill, line if cell["count"] else fill)
            inner += _text(wrap(cell["label"], wide, 1), x + wide / 2, y + 31, line, size=11)
            if cell["count"]:
                inner += _text([str(cell["count"])], x + wide / 2, y + 13, bold=True, size=20)
            parts.append(_linked(cell.get("url", ""), cell["title"], inner))
    return _svg(left + len(heads) * wide, top + len(values["rows"]) * high, values["title"], parts)
