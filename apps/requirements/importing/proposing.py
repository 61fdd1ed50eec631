"""Whether a file is a new source document, the next revision of one, or neither."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from apps.core.models import Project
from apps.exchange.options import NEW, NONE
from apps.exchange.reading import SourceRow
from apps.requirements.importing.matching import ALIKE, likeness, wording
from apps.requirements.kinds import REQUIREMENTS
from apps.requirements.models import Source

# With fewer IDs in common, unlike wording does not show that it is another document.
_TELLING = 3


@dataclass(frozen=True)
class Overlap:
    source: Source
    clauses: int
    # The file's clauses that the document has by ID or by wording, and those that read alike.
    shared: int
    alike: int


def wording_in(cells: Mapping[str, Any]) -> str:
    return wording(cells.get("title", ""), cells.get("text", ""))


def _overlap(source: Source, clauses: list[Any], rows: Mapping[str, SourceRow]) -> Overlap:
    texts = {one.ref: one.text for one in clauses}
    known, identifiers = set(texts.values()), {one.identifier for one in clauses} - {""}
    shared = alike = 0
    for ref, row in rows.items():
        text, old = row.cells.get("text"), texts.get(source.prefix + ref)
        same = text in known or row.cells.get("identifier") in identifiers
        shared += same or old is not None
        alike += same or (old is not None and (text is None or likeness(old, text) >= ALIKE))
    return Overlap(source, len(clauses), shared, alike)


def propose(
    project: Project, sources: Sequence[Source], rows: Mapping[str, SourceRow], name: str
) -> tuple[Source | str, Source | None]:
    """A source, NEW or NONE; and with NONE, the document of which the file holds a part."""
    clauses: dict[UUID, list[Any]] = defaultdict(list)
    found = REQUIREMENTS.live(project).filter(source__isnull=False).order_by()
    for one in found.values_list("source", "ref", "text", "identifier", named=True):
        clauses[one.source].append(one)
    overlaps = [_overlap(source, clauses[source.id], rows) for source in sources]
    best = max(overlaps, key=lambda one: (one.alike, one.shared, -one.clauses), default=None)
    if best is None or not best.shared:
        return NEW, None
    mostly = 2 * best.shared >= len(rows)
    unlike = 5 * best.alike < best.shared and (best.shared >= _TELLING or not mostly)
    if unlike and name != best.source.file.get("name"):
        return NEW, None
    if 2 * best.shared > best.clauses:
        return best.source, None
    # Two documents may well have a sentence or two in common.
    by_id = {one.ref for one in clauses[best.source.id]} & {best.source.prefix + r for r in rows}
    return (NONE, best.source) if mostly or (by_id and len(rows) < best.clauses) else (NEW, None)
