"""The dependability case."""

from django.utils.translation import gettext as _

from apps.reports.pdf.assembly import Progress, assemble
from apps.reports.pdf.case.calculations import calculations
from apps.reports.pdf.case.evidence_table import evidence_table
from apps.reports.pdf.case.registers import approvals, document_register
from apps.reports.pdf.case.summary import summary
from apps.reports.pdf.document import Block, Report
from apps.reports.pdf.rich import pictures_of
from apps.reports.snapshot_format import Snapshot

_CHAPTERS = (summary, evidence_table, calculations, approvals, document_register)


def render_case(snapshot: Snapshot, progress: Progress | None = None) -> bytes:
    """The case as a PDF. `progress` is told the fraction done and what is happening."""
    project, history = snapshot["project"], snapshot["history"]
    report = Report.of(
        snapshot,
        facts=[
            (_("Project key"), project["key"]),
            (_("History position"), str(history["position"])),
            (_("History hash"), history["hash"]),
        ],
        blocks=[
            block
            for number, chapter in enumerate(_CHAPTERS, start=1)
            for block in chapter(snapshot, str(number))
        ],
        after_contents=[Block("pdf/case/key.html")],
        stylesheets=["pdf/case/case.css"],
        pictures=pictures_of(
            html for r in snapshot["requirements"] for html in r["markup"].values()
        ),
    )
    return assemble(report, progress)
