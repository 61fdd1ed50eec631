"""The summary: conclusion, coverage and every open item."""

from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.phases import LATER
from apps.reports.pdf.case.links import anchors_by_ref
from apps.reports.pdf.document import Block, Table, heading, note
from apps.reports.snapshot_format import Gap, Snapshot


class Conclusion(NamedTuple):
    tone: str
    headline: str
    sentences: list[str]


def summary(snapshot: Snapshot, number: str) -> Iterator[Block]:
    coverage = snapshot["coverage"]
    total = coverage["requirements"]
    yield heading(1, _("Summary"), number)
    yield Block("pdf/case/conclusion.html", {"conclusion": conclude(snapshot)})

    yield heading(2, _("Coverage"), f"{number}.1")
    if total:
        states = [
            {**state, "width": f"{100 * state['count'] / total:.3f}"}
            for state in coverage["states"]
        ]
        context = {
            "coverage": coverage,
            "states": states,
            # Rounded down, so that 100 % means all.
            "percent": 100 * coverage["covered"] // total,
            "open_items": _open_items(snapshot),
        }
        yield Block("pdf/case/coverage.html", context)
    else:
        yield note(_("There is no requirement to cover."))

    yield heading(2, _("Open items"), f"{number}.2")
    later = _later(snapshot)
    yield from _gaps(snapshot, [gap for gap in snapshot["gaps"] if gap not in later])
    if later:
        yield heading(2, _("Not yet due"), f"{number}.3")
        yield from _gaps(snapshot, later)


def conclude(snapshot: Snapshot) -> Conclusion:
    """What the figures allow the case to say, and no more."""
    total, covered = snapshot["coverage"]["requirements"], snapshot["coverage"]["covered"]
    open_items = _open_items(snapshot)
    not_met = _with_verdict(snapshot, "not-met")
    predicted = _with_verdict(snapshot, "predicted")

    if total:
        text = ngettext(
            "Approved claims cover %(covered)d of %(total)d requirement.",
            "Approved claims cover %(covered)d of %(total)d requirements.",
            total,
        )
        sentences = [text % {"covered": covered, "total": total}]
    else:
        sentences = [_("The project has no requirement that needs a claim.")]
    if not_met:
        text = ngettext(
            "The target of %d requirement is not met.",
            "The targets of %d requirements are not met.",
            not_met,
        )
        sentences.append(text % not_met)
    if predicted:
        text = ngettext(
            "For %d requirement, the result is predicted by a model and not demonstrated.",
            "For %d requirements, the result is predicted by a model and not demonstrated.",
            predicted,
        )
        sentences.append(text % predicted)
    if open_items:
        text = ngettext(
            "%d item is open, and is listed below.",
            "%d items are open, and are listed below.",
            open_items,
        )
        sentences.append(text % open_items)
    if later := sum(gap["count"] for gap in _later(snapshot)):
        text = ngettext(
            "%d item is left to a later phase, and is listed as not yet due.",
            "%d items are left to later phases, and are listed as not yet due.",
            later,
        )
        sentences.append(text % later)

    if not_met:
        return Conclusion("not-met", _("The requirements are not all met."), sentences)
    if not total:
        return Conclusion("draft", _("This case shows nothing yet."), sentences)
    if open_items or later or covered < total or snapshot["draft"]:
        return Conclusion("stale", _("The case is not yet complete."), sentences)
    return Conclusion("approved", _("The case is complete."), [*sentences, _("Nothing is open.")])


def _later(snapshot: Snapshot) -> list[Gap]:
    return [gap for gap in snapshot["gaps"] if gap["key"].startswith(LATER)]


def _open_items(snapshot: Snapshot) -> int:
    return sum(gap["count"] for gap in snapshot["gaps"] if not gap["key"].startswith(LATER))


def _with_verdict(snapshot: Snapshot, verdict: str) -> int:
    return sum(
        any(claim["verdict"] == verdict for claim in requirement["claims"])
        for requirement in snapshot["requirements"]
    )


def _gaps(snapshot: Snapshot, gaps: list[Gap]) -> Iterator[Block]:
    if not gaps:
        yield note(_("Nothing is due now.") if snapshot["gaps"] else _("There are no open items."))
        return
    table = Table(((_("Ref"), 16), (_("Item"), 48), (_("Why it is open"), 36)))
    anchors = anchors_by_ref(snapshot)
    for gap in gaps:
        items = gap["items"]
        context = {"title": gap["label"], "count": gap["count"]}
        yield Block("pdf/group_row.html", context, table, keep_with_next=bool(items))
        for item in items:
            row = {"item": item, "anchor": anchors.get(item["ref"], "")}
            yield Block("pdf/case/gap_row.html", row, table)
        if items and gap["count"] > len(items):
            yield Block("pdf/case/gap_rest.html", {"rest": gap["count"] - len(items)}, table)
