"""The calculations, each with enough to redo it by hand."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from apps.analyses.charts import bounds_svg
from apps.reports.pdf.case.links import link, links
from apps.reports.pdf.document import Block, heading, note
from apps.reports.snapshot_format import Calculation, Snapshot


def calculations(snapshot: Snapshot, number: str) -> Iterator[Block]:
    yield heading(1, _("Calculations"), number)
    if not snapshot["calculations"]:
        yield note(_("The case rests on no calculation."))
    for index, calculation in enumerate(snapshot["calculations"], start=1):
        title = " · ".join(filter(None, (calculation["ref"], calculation["title"])))
        yield heading(2, title, f"{number}.{index}")
        yield from _calculation(calculation)


def _calculation(calculation: Calculation) -> Iterator[Block]:
    # Whatever the snapshot holds, an outdated result and what follows from it are not printed.
    current = calculation["status"] == "current"
    context = {
        "calculation": calculation,
        "current": current,
        "evidence": links("document", calculation["evidence"]),
    }
    yield Block("pdf/case/calculation.html", context)
    if not current:
        return
    yield Block("pdf/case/working.html", context)
    for verdict in calculation["verdicts"]:
        yield Block(
            "pdf/case/verdict.html",
            {
                "verdict": verdict,
                "requirement": link("requirement", verdict["requirement"]),
                "claim": link("claim", verdict["claim"]),
                "drawing": bounds_svg(verdict["chart"]) if verdict["chart"] else "",
            },
        )
