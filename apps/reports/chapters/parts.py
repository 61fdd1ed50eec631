"""The plain JSON values that a chapter is made of."""

from collections.abc import Iterable, Sequence
from typing import Any, Literal, TypedDict

from apps.reports.snapshot_format import Cover, Pairs, Snapshot

# The width of a column that the PDF prints under the one before it. A workbook keeps it apart.
BENEATH = 0
# The same, without its header as a label.
BARE = -1


class Badge(TypedDict):
    text: str
    tone: str


Cell = str | float | None | Badge


class Grid(TypedDict):
    kind: Literal["grid"]
    name: str  # of its sheet in a workbook
    caption: str
    headers: list[str]
    widths: list[float]  # in proportion to each other
    rows: list[list[Cell]]
    empty: str  # said in place of a table with no rows


class Facts(TypedDict):
    kind: Literal["facts"]
    name: str
    pairs: Pairs


class Picture(TypedDict):
    title: str
    svg: str  # drawn by ramscase, with users' text escaped
    note: str


class Pictures(TypedDict):
    kind: Literal["pictures"]
    pictures: list[Picture]  # side by side


class Callout(TypedDict):
    kind: Literal["callout"]
    tone: str
    headline: str
    lines: list[str]


Part = Grid | Facts | Pictures | Callout


class Section(TypedDict):
    title: str  # empty where it opens its chapter
    lead: str
    record: str  # the ref of the record whose sheet it is
    landscape: bool
    parts: list[Part]


class Chapter(TypedDict):
    title: str
    sections: list[Section]


class Book(Cover):
    """A document about one subject."""

    state: str  # for the title page, where "Draft" or "No open items" would say too little
    facts: Pairs
    chapters: list[Chapter]


class Outlined(TypedDict):
    key: str
    title: str
    sections: list[Section]  # empty for a chapter of the dependability case


class SafetyCase(Snapshot):
    outline: list[Outlined]
    # What the FMECA leaves open. These are not gaps, so the summary names them apart.
    fmeca_findings: int


def badge(text: Any, tone: str) -> Badge:
    return {"text": str(text), "tone": tone}


def text_of(cell: Cell) -> str | float | None:
    return cell["text"] if isinstance(cell, dict) else cell


def lines(texts: Iterable[Any]) -> str:
    return "\n".join(str(text) for text in texts if text)


def grid(
    name: str,
    columns: Sequence[tuple[str, float]],
    rows: Iterable[Sequence[Cell]],
    empty: str = "",
    captioned: bool = False,
) -> Grid:
    return {
        "kind": "grid",
        "name": name,
        "caption": name if captioned else "",
        "headers": [header for header, _width in columns],
        "widths": [width for _header, width in columns],
        "rows": [list(row) for row in rows],
        "empty": empty,
    }


def facts(name: str, pairs: Iterable[Sequence[Any]]) -> Facts:
    return {"kind": "facts", "name": name, "pairs": [[str(a), str(b)] for a, b in pairs if b]}


def picture(svg: str, title: str = "", note: str = "") -> Picture:
    # Joined, so that a string marked safe becomes a plain one.
    return {"title": title, "svg": "".join(svg), "note": note}


def pictures(*some: Picture) -> Pictures:
    return {"kind": "pictures", "pictures": list(some)}


def callout(tone: str, headline: str, said: Iterable[str] = ()) -> Callout:
    return {"kind": "callout", "tone": tone, "headline": headline, "lines": list(said)}


def section(
    title: str, *parts: Part, lead: str = "", record: str = "", landscape: bool = False
) -> Section:
    return {
        "title": title,
        "lead": lead,
        "record": record,
        "landscape": landscape,
        "parts": list(parts),
    }


def chapter(title: str, *sections: Section) -> Chapter:
    return {"title": title, "sections": list(sections)}
