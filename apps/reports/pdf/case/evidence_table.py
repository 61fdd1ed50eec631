"""The evidence table: each requirement beside its claims."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

from django.utils.translation import gettext as _

from apps.reports.pdf.case.links import link
from apps.reports.pdf.document import Block, Heading, Table, anchor, heading, is_short, note
from apps.reports.pdf.rich import rich
from apps.reports.snapshot_format import Claim, Pairs, Requirement, Snapshot

# Own columns with more text than this get the table's whole width, where they take fewer lines.
NARROW_EXTRA_CHARACTERS = 160
DEEPEST_INDENT = 4


def evidence_table(snapshot: Snapshot, number: str) -> Iterator[Block]:
    title = _("Evidence table")
    if not snapshot["requirements"]:
        yield heading(1, title, number)
        yield note(_("The project has no requirements."))
        return

    yield heading(1, title, number, landscape=True)
    columns = (
        (_("Requirement"), 30),
        (_("Claim"), 25),
        (_("Method"), 9),
        (_("Evidence"), 14),
        (_("Verdict"), 13.5),
        (_("State"), 8.5),
    )
    table = Table(columns, "evidence")
    claim_widths = [width for _header, width in columns[1:]]
    inner_widths = [f"{100 * width / sum(claim_widths):.3f}" for width in claim_widths]

    listed: set[str] = set()
    for section, requirements in groupby(snapshot["requirements"], lambda r: r["section"]):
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
        for requirement in requirements:
            context = {**_requirement(requirement), "inner_widths": inner_widths}
            yield Block(
                "pdf/case/requirement_row.html",
                context,
                table,
                landscape=True,
                name=requirement["ref"],
            )


def _requirement(requirement: Requirement) -> dict[str, Any]:
    extra, markup = _filled(requirement["extra"]), requirement["markup"]
    wide = sum(len(header) + len(value) for header, value in extra) > NARROW_EXTRA_CHARACTERS
    wide = wide or any(header in markup for header, _value in extra)
    claims = [_claim(claim) for claim in requirement["claims"]]
    return {
        "requirement": requirement,
        "whole": is_short(requirement["text"])
        and len(claims) <= 2
        and all(c["whole"] for c in claims),
        "anchor": anchor("requirement", requirement["ref"]),
        "facts": _filled(requirement["facts"]) + ([] if wide else extra),
        "wording": rich(markup.get("text", "")),
        "wide_extra": [(h, value, rich(markup.get(h, ""))) for h, value in extra if wide],
        "claims": claims,
    }


def _claim(claim: Claim) -> dict[str, Any]:
    return {
        **claim,
        "anchor": anchor("claim", claim["ref"]),
        "whole": is_short(
            claim["statement"],
            claim["assumptions"],
            *(value for _header, value in claim["extra"]),
            *(evidence["title"] for evidence in claim["evidence"]),
        ),
        "indent": min(claim["depth"], DEEPEST_INDENT),
        "extra": _filled(claim["extra"]),
        "evidence": [(link("document", e["ref"]), e) for e in claim["evidence"]],
    }


def _filled(pairs: Pairs) -> Pairs:
    return [pair for pair in pairs if pair[1]]
