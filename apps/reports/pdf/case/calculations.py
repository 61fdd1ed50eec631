"""The calculations, each with enough to redo it by hand."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from apps.analyses.charts import bounds_svg
from apps.reports.pdf.case.links import link, links
from apps.reports.pdf.document import Block, Table, heading, note
from apps.reports.snapshot_format import Calculation, Pairs, Snapshot

# Inputs longer than this, such as an FMECA's rows, do not fit beside the results.
NARROW_CHARACTERS = 500
_VALUES = Table((("", 30), ("", 70)), "values")


def calculations(snapshot: Snapshot, number: str) -> Iterator[Block]:
    yield heading(1, _("Calculations"), number)
    if not snapshot["calculations"]:
        yield note(_("The case rests on no calculation."))
    for index, calculation in enumerate(snapshot["calculations"], start=1):
        title = " · ".join(filter(None, (calculation["ref"], calculation["title"])))
        yield heading(2, title, f"{number}.{index}")
        yield from _calculation(calculation)


def _values(title: str, pairs: Pairs) -> Iterator[Block]:
    yield Block("pdf/caption.html", {"text": title}, keep_with_next=True)
    for label, value in pairs:
        yield Block("pdf/pair_row.html", {"label": label, "value": value}, _VALUES)


def _calculation(calculation: Calculation) -> Iterator[Block]:
    # Whatever the snapshot holds, an outdated result and what follows from it are not printed.
    current = calculation["status"] == "current"
    wide = sum(len(value) for _label, value in calculation["inputs"]) > NARROW_CHARACTERS
    context = {
        "calculation": calculation,
        "wide": wide,
        "current": current,
        "evidence": links("document", calculation["evidence"]),
    }
    yield Block("pdf/case/calculation.html", context)
    if wide:
        if current:
            yield from _values(_("Results"), calculation["results"])
        yield from _values(_("Inputs"), calculation["inputs"])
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
