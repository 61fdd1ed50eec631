"""Turn a report into a PDF: the body first, then what depends on its page numbers."""

from collections.abc import Callable, Sequence

from django.utils.translation import gettext as _

from apps.reports.pdf.document import Block, Report
from apps.reports.pdf.engine import Engine
from apps.reports.pdf.frame import Entry, front_matter, margins
from apps.reports.pdf.pieces import Piece, block_anchor, typeset

Progress = Callable[[float, str], None]

# Where each stage ends, as its rough share of the time that a long report takes.
_BODY_DONE = 0.88
_MARGINS_DONE = 0.97


def assemble(report: Report, progress: Progress | None = None) -> bytes:
    """Make the PDF. `progress` is told the fraction done and what is happening."""
    from apps.reports.pdf.binder import bind  # late, because pikepdf is slow to import

    tell = progress or (lambda fraction, message: None)
    tell(0.0, _("Laying out pages"))
    engine = Engine(report.stylesheets)

    body, page_count = [], 0
    for piece in typeset(engine, report.blocks, "body"):
        body.append(piece)
        page_count += len(piece.pages)
        done = _BODY_DONE * piece.end / len(report.blocks)
        tell(done, _("Laid out page %(number)d") % {"number": page_count})

    entries = _entries(report.blocks, body)
    pieces = [*front_matter(engine, report, entries), *body]
    pages = [page for piece in pieces for page in piece.pages]
    overlays = []
    for overlay in margins(engine, report, pages, entries, offset=len(pages) - page_count):
        overlays.append(overlay)
        tell(_BODY_DONE, _("Numbering pages"))

    tell(_MARGINS_DONE, _("Joining pages"))
    pdf = bind(report, pieces, overlays, entries)
    tell(1.0, _("Done"))
    return pdf


def _entries(blocks: Sequence[Block], body: Sequence[Piece]) -> list[Entry]:
    first_page: dict[str, int] = {}
    for number, page in enumerate(page for piece in body for page in piece.pages):
        for name in page.anchors:
            first_page.setdefault(name, number)
    return [
        Entry(block.heading, name := block_anchor("body", index), first_page[name])
        for index, block in enumerate(blocks)
        if block.heading
    ]
