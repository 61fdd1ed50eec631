"""What every report has, and what can be written only when the body's pages are known.

That is the title page, the contents, and each page's header, footer and DRAFT mark.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.template.loader import render_to_string
from django.utils.translation import get_language

from apps.reports.pdf.document import Block, Heading, Report, Table
from apps.reports.pdf.engine import Engine, Page
from apps.reports.pdf.pieces import Piece, typeset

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


def margins(
    engine: Engine, report: Report, pages: Sequence[Page], entries: Sequence[Entry], offset: int
) -> Iterator[bytes]:
    """PDFs whose pages, in order, are to be laid over `pages`. The body starts at `offset`."""
    chapters: dict[int, list[str]] = {}
    for entry in entries:
        if entry.heading.level == 1:
            chapters.setdefault(offset + entry.page, []).append(entry.heading.label)
    tops = {e.anchor for e in entries if e.heading.level == 1}

    sheets, current = [], ""
    for index, page in enumerate(pages):
        starting = chapters.get(index, [])
        opens_with_chapter = next(iter(page.anchors), "") in tops
        running = starting[0] if opens_with_chapter else current
        sheets.append({"number": index + 1, "landscape": page.landscape, "chapter": running})
        current = starting[-1] if starting else current

    context = {"report": report, "total": len(pages), "language": get_language()}
    for start in range(0, len(sheets), MARGINS_PER_PIECE):
        batch = sheets[start : start + MARGINS_PER_PIECE]
        html = render_to_string("pdf/margins.html", {**context, "sheets": batch})
        yield engine.lay_out(html).write(len(batch))
