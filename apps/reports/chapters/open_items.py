"""The open items that each document starts with."""

from collections.abc import Iterable

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.phases import LATER
from apps.reports.chapters.parts import Cell, Grid, Section, badge, callout, grid, section
from apps.reports.snapshot_format import Gap


def single_gap(key: str, label: str) -> Gap:
    """One that is about no record, such as that there are none."""
    return {"key": key, "label": label, "count": 1, "items": []}


def count_of(gaps: Iterable[Gap]) -> int:
    return sum(gap["count"] for gap in gaps)


def gap_grid(gaps: Iterable[Gap], name: str = "", empty: str = "") -> Grid:
    rows: list[list[Cell]] = []
    for gap in gaps:
        label = badge(gap["label"], "hollow" if gap["key"].startswith(LATER) else "amber")
        rows += [[label, item["ref"], item["text"], item["why"]] for item in gap["items"]]
        if not gap["items"]:
            rows.append([label, "", "", ""])
    columns = ((_("Open item"), 22), (_("Ref"), 11), (_("Item"), 31), (_("Why it is open"), 36))
    return grid(name or _("Open items"), columns, rows, empty)


def opening(gaps: list[Gap], tally: str, settled: str) -> Section:
    """`settled` is the headline when nothing is open."""
    if count := count_of(gaps):
        headline = ngettext("%d item is open.", "%d items are open.", count) % count
        return section("", callout("amber", headline, [tally]), gap_grid(gaps))
    return section("", callout("green", settled, [tally]), gap_grid(gaps))
