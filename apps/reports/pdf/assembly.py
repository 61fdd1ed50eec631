"""Turn a report into a PDF: the body first, then what depends on its page numbers."""

from collections.abc import Callable

from django.utils.translation import gettext as _

from apps.reports.pdf.document import Report
from apps.reports.pdf.engine import Engine
from apps.reports.pdf.frame import BODY, MARGINS_PER_PIECE, contents_entries, front_matter, margins
from apps.reports.pdf.pieces import typeset

Progress = Callable[[float, str], None]

# Where each stage ends, as its rough share of the time that a long report takes.
_BODY_DONE = 0.93
_MARGINS_DONE = 0.99


def assemble(report: Report, progress: Progress | None = None) -> bytes:
    """Make the PDF. `progress` is told the fraction done and what is happening."""
    from apps.reports.pdf.binder import bind  # late, because pikepdf is slow to import

    tell = progress or (lambda fraction, message: None)
    tell(0.0, _("Laying out pages"))
    engine = Engine(report.stylesheets, report.pictures)

    body, page_count = [], 0
    for piece in typeset(engine, report.blocks, BODY):
        body.append(piece)
        page_count += len(piece.pages)
        done = _BODY_DONE * piece.end / len(report.blocks)
        tell(done, _("Laid out page %(number)d") % {"number": page_count})

    entries = contents_entries(report.blocks, [page for piece in body for page in piece.pages])
    pieces = [*front_matter(engine, report, entries), *body]
    pages = [page for piece in pieces for page in piece.pages]
    overlays = []
    for overlay in margins(engine, report, pages):
        overlays.append(overlay)
        share = min(len(overlays) * MARGINS_PER_PIECE / len(pages), 1)
        tell(_BODY_DONE + (_MARGINS_DONE - _BODY_DONE) * share, _("Numbering pages"))

    pdf = bind(report, pieces, overlays, entries)
    tell(1.0, _("Done"))
    return pdf
