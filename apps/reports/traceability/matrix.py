"""The part of the matrix that a query string asks for, and its rows with their records."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.http import QueryDict
from django.utils.translation import gettext as _

from apps.core.batches import where_in
from apps.core.errors import Refused
from apps.core.models import Project
from apps.evidence.models import Claim, Evidence
from apps.reports.traceability.tracing import NO_EVIDENCE, Orphan, Trace, trace
from apps.requirements.kinds import SOURCES
from apps.requirements.models import Requirement, Source


@dataclass(frozen=True)
class Row:
    source: Source | None
    clause: Requirement | None
    derived: Requirement | None
    depth: int
    claim: Claim | None
    evidence: list[Evidence]
    orphans: tuple[str, ...]


class Matrix:
    def __init__(self, project: Project, query: QueryDict) -> None:
        self.sources: list[Source] = list(SOURCES.of(project))
        self.source, self.orphans = query.get("source", ""), query.get("orphans", "")
        chosen = [source.id for source in self.sources if source.ref == self.source]
        if self.source and not chosen:
            raise Refused(_("There is no source document “%s”.") % self.source)
        if self.orphans and self.orphans not in Orphan.values:
            raise Refused(_("Orphans must be one of: %s.") % ", ".join(Orphan.values))

        traces = trace(project)
        if chosen:
            # Databases differ in how they write a UUID as text.
            spellings = {chosen[0].hex, str(chosen[0])}
            traces = [one for one in traces if one.source in spellings]
        orphaned: dict[str, set[str]] = {kind: set() for kind in Orphan.values}
        for one in traces:
            for kind in one.orphans:
                orphaned[kind].add(one.orphan(kind))
        self.counts = {kind: len(ids) for kind, ids in orphaned.items()}
        if self.orphans:
            traces = [one for one in traces if self.orphans in one.orphans]
        if self.orphans == NO_EVIDENCE:
            # A claim can stand under clauses of several documents.
            traces = list({one.claim: one for one in traces}.values())
        self.traces = traces

    def rows(self, traces: Sequence[Trace]) -> list[Row]:
        requirements = _load(
            Requirement.objects.only("ref", "title", "text", "source"),
            (id for one in traces for id in (one.clause, one.derived)),
        )
        claims = _load(
            Claim.objects.only("ref", "statement", "state"), (one.claim for one in traces)
        )
        evidence = _load(
            Evidence.objects.only("ref", "sort_key", "title", "status"),
            (id for one in traces for id in one.evidence),
        )
        sources = {source.id: source for source in self.sources}
        return [
            Row(
                sources[UUID(one.source)] if one.source else None,
                requirements.get(one.clause),
                requirements.get(one.derived),
                one.depth,
                claims.get(one.claim),
                sorted((evidence[id] for id in one.evidence), key=lambda e: (e.sort_key, e.ref)),
                one.orphans,
            )
            for one in traces
        ]


def _load(records: Any, ids: Iterable[str]) -> dict[str, Any]:
    wanted = {UUID(id): id for id in set(ids) if id}
    return {wanted[record.id]: record for record in where_in(records.order_by(), "id", wanted)}
