"""What a report is made of, whatever its subject."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from apps.reports.snapshot_format import Cover

# Text with more characters or lines than this may break across pages. Moving it whole to the next
# page would leave too large a gap.
KEEP_TOGETHER_CHARACTERS = 900
KEEP_TOGETHER_LINES = 14


@dataclass(frozen=True)
class Table:
    """The columns of a run of blocks, as (header, width in percent). Every page repeats them."""

    columns: tuple[tuple[str, float], ...]
    css_class: str = ""

    @property
    def has_header(self) -> bool:
        return any(header for header, _width in self.columns)


@dataclass(frozen=True)
class Heading:
    """An entry of the contents and the bookmarks. Level 1 also names its pages' running header."""

    level: int
    title: str
    number: str = ""

    @property
    def label(self) -> str:
        return " ".join(f"{self.number} {self.title}".split())


@dataclass(frozen=True)
class Block:
    """The smallest part of a report: a piece may end between two blocks, never inside one.

    With a `table`, the template gives rows; without, any block-level HTML.
    """

    template: str
    context: Mapping[str, Any] = field(default_factory=dict)
    table: Table | None = None
    landscape: bool = False
    heading: Heading | None = None
    keep_with_next: bool = False
    new_page: bool = False
    name: str = ""  # for the running header of a page that it runs on to


@dataclass(frozen=True)
class Report:
    title: str
    project: str
    description: str
    draft: bool
    made_at: str
    made_by: str
    software: str
    blocks: Sequence[Block]
    facts: Sequence[tuple[str, str]] = ()  # for the title page
    state: str = ""  # for the title page, where "Draft" or "No open items" does not fit
    after_contents: Sequence[Block] = ()
    stylesheets: Sequence[str] = ()  # template names, applied after the frame's own
    pictures: frozenset[str] = frozenset()  # the stored files that it may show, by SHA-256

    @classmethod
    def of(cls, cover: Cover, blocks: Sequence[Block], **more: Any) -> "Report":
        return cls(
            title=cover["title"],
            project=cover["project"]["name"],
            description=cover["project"]["description"],
            draft=cover["draft"],
            made_at=cover["made_at"],
            made_by=cover["made_by"],
            software=cover["software"],
            blocks=blocks,
            **more,
        )


def heading(
    level: int, title: str, number: str = "", *, lead: str = "", landscape: bool = False
) -> Block:
    """A heading, with an optional opening paragraph."""
    return Block(
        "pdf/heading.html",
        {"lead": lead},
        landscape=landscape,
        heading=Heading(level, title, number),
        keep_with_next=True,
    )


def note(text: str, *, landscape: bool = False) -> Block:
    """A sentence that stands alone, such as the one in an empty section."""
    return Block("pdf/note.html", {"text": text}, landscape=landscape)


def is_short(*texts: str) -> bool:
    """Whether something that holds these texts should be kept on one page (CSS class "whole")."""
    lines = [line.strip() for text in texts for line in text.splitlines() if line.strip()]
    return len(lines) <= KEEP_TOGETHER_LINES and sum(map(len, lines)) <= KEEP_TOGETHER_CHARACTERS


def anchor(kind: str, ref: str) -> str:
    """A name for `id` and `href="#..."` that is safe whatever the user's ref holds."""
    return f"{kind}-{ref.encode(errors='replace').hex()}"
