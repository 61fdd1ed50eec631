"""What every report has, and what can be written only when the body's pages are known.

That is the title page, the contents, and each page's header, footer and DRAFT mark.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from django.template.loader import render_to_string
from django.utils.translation import get_language

from apps.reports.pdf.document import Block, Heading, Report, Table
from apps.reports.pdf.engine import Engine, Page
from apps.reports.pdf.pieces import Piece, block_anchor, typeset

BODY = "body"
MARGINS_PER_PIECE = 200
_CONTENTS = Table((("", 6), ("", 86), ("", 8)), "contents")


@dataclass(frozen=True)
class Entry:
    heading: Heading
    anchor: str
    page: int  # counted from 0, within the body


def front_matter(engine: Engine, report: Report, entries: Sequence[Entry]) -> list[Piece]:
    """The title page and the contents, whose own length shifts the page numbers in it."""
    length = 2
    while True:
        blocks = [
            Block("pdf/title_page.html", {"report": report}),
            Block("pdf/contents_heading.html", keep_with_next=True),
            *(
                Block("pdf/contents_row.html", {"entry": e, "page": length + e.page + 1}, _CONTENTS)
                for e in entries
            ),
            *report.after_contents,
        ]
        pieces = list(typeset(engine, blocks, "front"))
        actual = sum(len(piece.pages) for piece in pieces)
        if actual == length:
            return pieces
        # This settles at once: the numbers have a column of their own, so they move no line.
        length = actual


def contents_entries(blocks: Sequence[Block], body: Sequence[Page]) -> list[Entry]:
    first_page: dict[str, int] = {}
    for number, page in enumerate(body):
        for name in page.anchors:
            first_page.setdefault(name, number)
    return [
        Entry(block.heading, name, first_page[name])
        for name, block in _by_anchor(blocks).items()
        if block.heading
    ]


def margins(engine: Engine, report: Report, pages: Sequence[Page]) -> Iterator[bytes]:
    """PDFs whose pages, in order, are to be laid over `pages`."""
    sheets = list(_sheets(report.blocks, pages))
    context = {"report": report, "total": len(pages), "language": get_language()}
    for start in range(0, len(sheets), MARGINS_PER_PIECE):
        batch = sheets[start : start + MARGINS_PER_PIECE]
        html = render_to_string("pdf/margins.html", {**context, "sheets": batch})
        yield engine.lay_out(html).write(len(batch))


def _sheets(blocks: Sequence[Block], pages: Sequence[Page]) -> Iterator[dict[str, object]]:
    """Each page's margins. The running header says what the top of the page belongs to."""
    by_anchor = _by_anchor(blocks)
    chapter_of, chapter = {}, ""
    # Blocks that carry on what the one before them began, as those of a record sheet do.
    sequels = {
        block_anchor(BODY, index)
        for index, (before, block) in enumerate(pairwise(blocks), start=1)
        if block.name and block.name == before.name
    }
    for name, block in by_anchor.items():
        if block.heading and block.heading.level == 1:
            chapter = block.heading.label
        chapter_of[name] = chapter

    for index, page in enumerate(pages):
        top = next((name for name in page.anchors if name in by_anchor), "")
        runs_on = top in sequels or (index > 0 and top in pages[index - 1].anchors)
        yield {
            "number": index + 1,
            "landscape": page.landscape,
            "chapter": chapter_of.get(top, ""),
            "continued": by_anchor[top].name if runs_on else "",
        }


def _by_anchor(blocks: Sequence[Block]) -> dict[str, Block]:
    return {block_anchor(BODY, index): block for index, block in enumerate(blocks)}
