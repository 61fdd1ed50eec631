"""References between the case's records."""

from collections.abc import Iterable
from typing import NamedTuple

from apps.reports.pdf.document import anchor
from apps.reports.snapshot_format import Snapshot


class Link(NamedTuple):
    ref: str
    anchor: str


def link(kind: str, ref: str) -> Link:
    return Link(ref, anchor(kind, ref))


def links(kind: str, refs: Iterable[str]) -> list[Link]:
    return [link(kind, ref) for ref in refs]


def anchors_by_ref(snapshot: Snapshot) -> dict[str, str]:
    """Where a ref of unknown kind leads. One that two kinds share leads nowhere."""
    requirements = snapshot["requirements"]
    every = [
        *links("requirement", (r["ref"] for r in requirements)),
        *links("claim", (c["ref"] for r in requirements for c in r["claims"])),
        *links("document", (d["ref"] for d in snapshot["documents"])),
    ]
    found: dict[str, str] = {}
    for ref, name in every:
        found[ref] = name if found.get(ref, name) == name else ""
    return found
