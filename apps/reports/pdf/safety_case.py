"""The safety case, in the order and under the titles of its outline."""

from collections.abc import Iterator
from dataclasses import replace

from apps.reports.chapters.parts import Outlined, SafetyCase, callout
from apps.reports.chapters.safety_case import fmeca_notice, state_of
from apps.reports.pdf.assembly import Progress, assemble
from apps.reports.pdf.case import CHAPTERS, case_report
from apps.reports.pdf.chapters import STYLESHEET, chapter_blocks, joined
from apps.reports.pdf.document import Block, Heading


def render_safety_case(snapshot: SafetyCase, progress: Progress | None = None) -> bytes:
    blocks = joined(
        (one["sections"], _chapter(snapshot, one, str(number)))
        for number, one in enumerate(snapshot["outline"], start=1)
    )
    report = case_report(snapshot, blocks)
    stylesheets = [*report.stylesheets, STYLESHEET]
    return assemble(replace(report, stylesheets=stylesheets, state=state_of(snapshot)), progress)


def _chapter(snapshot: SafetyCase, one: Outlined, number: str) -> Iterator[Block]:
    if one["key"] not in CHAPTERS:
        yield from chapter_blocks(one["title"], one["sections"], number)
        return
    head, *rest = CHAPTERS[one["key"]](snapshot, number)
    if one["key"] == "summary" and (notice := fmeca_notice(snapshot)):
        # Straight under the conclusion, which knows only of gaps.
        rest.insert(1, Block("pdf/chapters/callout.html", callout("amber", notice)))
    yield replace(head, heading=Heading(1, one["title"], number))
    yield from rest
