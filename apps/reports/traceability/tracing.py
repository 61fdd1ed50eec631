"""The shape of the matrix, as IDs. Four narrow queries read the whole project's links."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from django.db.models import QuerySet, TextChoices, TextField
from django.db.models.functions import Cast
from django.utils.translation import gettext_lazy as _

from apps.cbc.derived import is_ours
from apps.core.models import Project
from apps.evidence.kinds import EVIDENCE
from apps.evidence.models import Claim
from apps.evidence.queries import claims_in_case
from apps.requirements.kinds import REQUIREMENTS
from apps.requirements.models import NEEDS_NO_CLAIM


class Orphan(TextChoices):
    NO_CLAIM = "no-claim", _("Clauses with no claim")
    NO_CLAUSE = "no-clause", _("Derived, with no source clause")
    NO_EVIDENCE = "no-evidence", _("Claims without evidence")
    UNUSED = "unused", _("Evidence that no claim uses")


NO_CLAIM, NO_CLAUSE, NO_EVIDENCE, UNUSED = Orphan.values


class Trace(NamedTuple):
    """One row. An ID is empty where the chain has no such link."""

    source: str
    clause: str
    derived: str
    depth: int  # of the derived requirement, from 1
    claim: str
    evidence: tuple[str, ...]
    orphans: tuple[str, ...]

    def orphan(self, kind: str) -> str:
        """The record that lacks this link."""
        ids = {NO_CLAIM: self.clause, NO_CLAUSE: self.derived, NO_EVIDENCE: self.claim}
        return ids.get(kind) or self.evidence[0]


def _read(rows: QuerySet[Any], ids: tuple[str, ...], *more: str) -> Any:
    """IDs come as text: making UUID objects would take longer than all the rest."""
    return rows.values_list(*(Cast(name, TextField()) for name in ids), *more)


class _Links:
    def __init__(self, project: Project) -> None:
        self.parent: dict[str, str] = {}
        self.source: dict[str, str] = {}
        self.children: dict[str, list[str]] = defaultdict(list)
        self.ours: set[str] = set()
        self.context: set[str] = set()
        rows = _read(REQUIREMENTS.live(project), ("id", "parent", "source"), "kind", "origin")
        for id, parent, source, kind, origin in rows:
            self.parent[id], self.source[id] = parent, source or ""
            self.children[parent].append(id)
            if is_ours({"parent_id": parent, "source_id": source, "origin": origin}):
                self.ours.add(id)
            if kind in NEEDS_NO_CLAIM:
                self.context.add(id)

        self.claims: dict[str, list[str]] = defaultdict(list)
        self.argued: set[str] = set()
        claims = claims_in_case(project)
        for id, requirement, parent in _read(claims, ("id", "requirement", "parent")):
            self.claims[requirement].append(id)
            self.argued.add(parent)

        self.evidence: dict[str, list[str]] = defaultdict(list)
        links = Claim.evidence.through.objects.filter(claim__in=claims.order_by())
        for claim, piece in _read(links, ("claim", "evidence")):
            self.evidence[claim].append(piece)
        self.live = dict.fromkeys(id for (id,) in _read(EVIDENCE.live(project), ("id",)))

    def _answered(self) -> set[str]:
        """The requirements with a claim on them or beneath them."""
        found: set[str] = set()
        for id in self.claims:
            while id in self.parent and id not in found:
                found.add(id)
                id = self.parent[id]
        return found

    def _beneath(self, top: str) -> Iterator[tuple[str, int]]:
        """Depth first. A sub-clause of the same document is not derived, and has its own rows."""
        stack = [(top, 0)]
        while stack:
            id, depth = stack.pop()
            if depth:
                yield id, depth
            stack += [
                (child, depth + 1)
                for child in reversed(self.children.get(id, ()))
                if child in self.ours or self.source[child] != self.source[top]
            ]

    def _rows(self, start: Trace) -> Iterator[Trace]:
        source, clause, derived, depth, _claim, _evidence, orphans = start
        if not (claims := self.claims.get(derived or clause)):
            yield start
        for claim in claims or ():
            evidence = tuple(self.evidence.get(claim, ()))
            rests = claim in self.argued or not self.live.keys().isdisjoint(evidence)
            lacks = orphans if rests else (*orphans, NO_EVIDENCE)
            yield Trace(source, clause, derived, depth, claim, evidence, lacks)

    def traces(self) -> Iterator[Trace]:
        answered = self._answered()
        for id, source in self.source.items():
            if id in self.ours:
                continue
            below = list(self._beneath(id)) if id in self.children else []
            orphans = () if id in answered or id in self.context else (NO_CLAIM,)
            if id in self.claims or not (below or id in self.context):
                yield from self._rows(Trace(source, id, "", 0, "", (), orphans))
            yield from self._derived(source, id, below, orphans)
        for id, source in self.source.items():
            if id in self.ours and self.parent[id] not in self.parent:
                below = [(id, 1), *((one, depth + 1) for one, depth in self._beneath(id))]
                # What is a clause of some document has its rows above.
                yield from self._derived(source, "", self._unsourced(below), (NO_CLAUSE,))
        used = {piece for pieces in self.evidence.values() for piece in pieces}
        yield from (
            Trace("", "", "", 0, "", (id,), (UNUSED,)) for id in self.live if id not in used
        )

    def _unsourced(self, below: list[tuple[str, int]]) -> list[tuple[str, int]]:
        kept: dict[str, int] = dict(below[:1])
        for id, depth in below[1:]:
            if id in self.ours and self.parent[id] in kept:
                kept[id] = depth
        return list(kept.items())

    def _derived(
        self, source: str, clause: str, below: list[tuple[str, int]], orphans: tuple[str, ...]
    ) -> Iterator[Trace]:
        for id, depth in below:
            if id in self.claims or id not in self.context or clause:
                yield from self._rows(Trace(source, clause, id, depth, "", (), orphans))


def trace(project: Project) -> list[Trace]:
    return list(_Links(project).traces())
