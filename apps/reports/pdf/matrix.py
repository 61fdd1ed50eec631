"""The compliance matrix."""

from collections.abc import Iterator
from itertools import groupby

from django.utils.translation import gettext as _

from apps.reports.matrix_format import Line, Matrix
from apps.reports.pdf.assembly import Progress, assemble
from apps.reports.pdf.document import Block, Heading, Report, Table, anchor, heading, note
from apps.reports.pdf.rich import pictures_of, rich

# The classes that give a badge its colour.
_TONES = {
    "comply": "approved",
    "comply-with-comment": "approved",
    "partly-comply": "stale",
    "not-comply": "returned",
    "accept": "approved",
    "reject": "returned",
}


def render_matrix(matrix: Matrix, progress: Progress | None = None) -> bytes:
    if matrix["round"]:
        state = _("As sent; closed by a later round") if matrix["closed"] else _("As sent")
    else:
        state = _("Working copy, not sent")
    report = Report.of(
        matrix,
        [*_matrix(matrix), *_changes(matrix)],
        state=state,
        facts=[(_("Sent"), matrix["sent_at"]), (_("Sent by"), matrix["sent_by"])],
        after_contents=[_summary(matrix)],
        stylesheets=["pdf/matrix/matrix.css"],
        pictures=pictures_of(line["markup"] for line in matrix["lines"]),
    )
    return assemble(report, progress)


def _summary(matrix: Matrix) -> Block:
    tallies = [
        (title, [(one["label"], one["count"], _TONES.get(one["key"], "")) for one in counted])
        for title, counted in (
            (_("Supplier's answers"), matrix["statuses"]),
            (_("Customer's responses"), matrix["responses"]),
        )
    ]
    return Block("pdf/matrix/summary.html", {"note": matrix["note"], "tallies": tallies})


def _matrix(matrix: Matrix) -> Iterator[Block]:
    title = _("Clause by clause")
    if not matrix["lines"]:
        yield heading(1, title, "1")
        yield note(_("There are no clauses."))
        return
    yield heading(1, title, "1", landscape=True)
    table = Table(
        (
            (_("Clause"), 8),
            (_("Requirement"), 35),
            (_("Status"), 12),
            (_("Supplier's comment"), 23),
            (_("Customer's response"), 22),
        )
    )
    listed: set[str] = set()
    for section, lines in groupby(matrix["lines"], lambda line: line["section"]):
        # Rows with no section must not seem to belong to the one above.
        if section or listed:
            name = section or _("No section")
            entry = None if name in listed else Heading(2, name)
            listed.add(name)
            yield Block(
                "pdf/group_row.html",
                {"title": name},
                table,
                landscape=True,
                heading=entry,
                keep_with_next=True,
            )
        for line in lines:
            context = {
                "line": line,
                "anchor": anchor("clause", line["clause"]),
                "change": anchor("change", line["clause"]),
                "wording": rich(line["markup"]),
                "status_tone": _TONES.get(line["meaning"], ""),
                "response_tone": _TONES.get(line["response"], ""),
                "sent": bool(matrix["round"]),
            }
            yield Block("pdf/matrix/row.html", context, table, landscape=True, name=line["clause"])


def _changes(matrix: Matrix) -> Iterator[Block]:
    if not (earlier := matrix["earlier_round"]):
        return
    yield heading(1, _("Changes since round %s") % earlier, "2", landscape=True)
    changed = [line for line in matrix["lines"] if line["new"] or line["changes"]]
    if not changed and not matrix["removed"]:
        yield note(_("No clause or answer has changed."), landscape=True)
    table = Table(
        (
            (_("Clause"), 8),
            (_("What changed"), 14),
            (_("In round %s") % earlier, 39),
            (_("Now"), 39),
        )
    )
    for line in changed:
        context = {
            "clause": line["clause"],
            "anchor": anchor("change", line["clause"]),
            "row": anchor("clause", line["clause"]),
            "changes": _told(line),
        }
        yield Block("pdf/matrix/change.html", context, table, landscape=True, name=line["clause"])
    for clause, text in matrix["removed"]:
        context = {"clause": clause, "changes": [(_("Clause removed"), text, "")]}
        yield Block("pdf/matrix/change.html", context, table, landscape=True, name=clause)


def _told(line: Line) -> list[tuple[str, str, str]]:
    if line["new"]:
        return [(_("Clause added"), "", line["text"])]
    return [(one["label"], one["before"], one["after"]) for one in line["changes"]]
