"""The dependability case."""

from collections.abc import Sequence

from apps.reports.covers import identity
from apps.reports.pdf.assembly import Progress, assemble
from apps.reports.pdf.case.calculations import calculations
from apps.reports.pdf.case.evidence_table import evidence_table
from apps.reports.pdf.case.registers import approvals, document_register
from apps.reports.pdf.case.summary import summary
from apps.reports.pdf.document import Block, Report
from apps.reports.pdf.rich import pictures_of
from apps.reports.snapshot_format import Snapshot

# By the key that an outline gives them.
CHAPTERS = {
    "summary": summary,
    "evidence-table": evidence_table,
    "calculations": calculations,
    "approvals": approvals,
    "documents": document_register,
}


def render_case(snapshot: Snapshot, progress: Progress | None = None) -> bytes:
    """The case as a PDF. `progress` is told the fraction done and what is happening."""
    blocks = [
        block
        for number, chapter in enumerate(CHAPTERS.values(), start=1)
        for block in chapter(snapshot, str(number))
    ]
    return assemble(case_report(snapshot, blocks), progress)


def case_report(snapshot: Snapshot, blocks: Sequence[Block]) -> Report:
    return Report.of(
        snapshot,
        blocks,
        facts=identity(snapshot),
        after_contents=[Block("pdf/case/key.html")],
        stylesheets=["pdf/case/case.css"],
        pictures=pictures_of(
            html for r in snapshot["requirements"] for html in r["markup"].values()
        ),
    )
