"""Join pieces into one PDF, and add what crosses them: links, bookmarks and metadata."""

from collections.abc import Sequence
from contextlib import ExitStack
from io import BytesIO

import pikepdf
from django.utils.translation import get_language
from pikepdf import Array, Dictionary, Name

from apps.reports.pdf.document import Report
from apps.reports.pdf.engine import Page, printable
from apps.reports.pdf.frame import Entry
from apps.reports.pdf.pieces import Piece

HEADROOM = 6  # points shown above the target of a link


def bind(
    report: Report, pieces: Sequence[Piece], margins: Sequence[bytes], entries: Sequence[Entry]
) -> bytes:
    # The sources stay open until the end, because their streams are copied only on saving.
    with ExitStack() as sources, pikepdf.new() as pdf:

        def pages_of(data: bytes) -> list[pikepdf.Page]:
            return list(sources.enter_context(pikepdf.open(BytesIO(data))).pages)

        for piece in pieces:
            pdf.pages.extend(pages_of(piece.pdf))
        sheets = list(pdf.pages)
        overlays = (page for data in margins for page in pages_of(data))
        for sheet, overlay in zip(sheets, overlays, strict=True):
            sheet.add_overlay(overlay, rect=None)

        pages = [page for piece in pieces for page in piece.pages]
        destinations = _Destinations(sheets, pages)
        _add_links(pdf, sheets, pages, destinations)
        _add_bookmarks(pdf, entries, destinations)
        _add_metadata(pdf, report)

        output = BytesIO()
        pdf.save(output, min_version="1.7", object_stream_mode=pikepdf.ObjectStreamMode.generate)
        return output.getvalue()


class _Destinations:
    def __init__(self, sheets: Sequence[pikepdf.Page], pages: Sequence[Page]) -> None:
        self._places: dict[str, tuple[pikepdf.Page, float]] = {}
        for sheet, page in zip(sheets, pages, strict=True):
            for name, top in page.anchors.items():
                self._places.setdefault(name, (sheet, top))

    def __contains__(self, name: str) -> bool:
        return name in self._places

    def __getitem__(self, name: str) -> Array:
        sheet, top = self._places[name]
        return Array([sheet.obj, Name.XYZ, 0, round(top + HEADROOM), 0])


def _add_links(
    pdf: pikepdf.Pdf,
    sheets: Sequence[pikepdf.Page],
    pages: Sequence[Page],
    destinations: _Destinations,
) -> None:
    for sheet, page in zip(sheets, pages, strict=True):
        links = [
            Dictionary(
                Type=Name.Annot,
                Subtype=Name.Link,
                Rect=[round(edge) for edge in rectangle],
                Border=[0, 0, 0],
                Dest=destinations[name],
            )
            for name, rectangle in page.links
            if name in destinations
        ]
        if links:
            sheet.obj.Annots = Array([pdf.make_indirect(link) for link in links])


def _add_bookmarks(pdf: pikepdf.Pdf, entries: Sequence[Entry], destinations: _Destinations) -> None:
    with pdf.open_outline() as outline:
        ancestors = [outline.root]
        for entry in entries:
            item = pikepdf.OutlineItem(printable(entry.heading.label), destinations[entry.anchor])
            del ancestors[entry.heading.level :]
            ancestors[-1].append(item)
            ancestors.append(item.children)
    pdf.Root.PageMode = Name.UseOutlines


def _add_metadata(pdf: pikepdf.Pdf, report: Report) -> None:
    pdf.docinfo[Name.Title] = printable(f"{report.project}: {report.title}")
    pdf.docinfo[Name.Author] = printable(report.made_by)
    pdf.docinfo[Name.Creator] = report.software
    pdf.Root.Lang = get_language() or "en"
    pdf.Root.ViewerPreferences = Dictionary(DisplayDocTitle=True)
