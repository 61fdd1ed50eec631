"""What records rest on, followed all the way down, and the basis that this gives a decision."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any
from uuid import UUID

from apps.core.batches import where_in
from apps.core.canonical import digest_of
from apps.core.kinds import Kind, kind_of
from apps.core.models import Record

# By record ID: its kind, revision and digest.
Basis = dict[str, tuple[str, int, str]]


def basis_digest(basis: Basis) -> str:
    return digest_of({id: digest for id, (_kind, _revision, digest) in basis.items()})


class Graph:
    """Some records and everything under them, read level by level."""

    def __init__(self, kind: Kind, ids: Iterable[UUID]) -> None:
        self.records: dict[UUID, Any] = {}
        self._edges: dict[tuple[UUID, str], list[UUID]] = defaultdict(list)
        wanted = {kind: set(ids)}
        while wanted:
            below: dict[Kind, set[UUID]] = defaultdict(set)
            for level_kind, level in wanted.items():
                self._read(level_kind, level, below)
            wanted = {k: new for k, ids in below.items() if (new := ids - self.records.keys())}

    def _read(self, kind: Kind, ids: set[UUID], below: dict[Kind, set[UUID]]) -> None:
        self.records |= {row.id: row for row in where_in(kind.model.objects.all(), "id", ids)}
        for relation in kind.rests_on:
            for owner, target in kind.pairs(relation, ids):
                self._edges[owner, relation].append(target)
                below[kind.related(relation)].add(target)

    def linked(self, record: Record, relation: str) -> list[Any]:
        """A link to an archived record stays; an archived record that points here drops out."""
        found = [self.records[id] for id in self._edges.get((record.id, relation), ())]
        if found and kind_of(record).is_reverse(relation):
            found = [one for one in found if not one.archived]
        return sorted(found, key=lambda one: (one.sort_key, one.ref))

    def one(self, record: Record, relation: str) -> Any:
        return next(iter(self.linked(record, relation)), None)

    def paths(self, record: Record) -> dict[UUID, tuple[Record, ...]]:
        """For the record and each one under it, the shortest way down to it."""
        paths: dict[UUID, tuple[Record, ...]] = {record.id: (record,)}
        queue = [record]
        for current in queue:
            for relation in kind_of(current).rests_on:
                for target in self.linked(current, relation):
                    if target.id not in paths:
                        paths[target.id] = (*paths[current.id], target)
                        queue.append(target)
        return paths

    def basis(self, record: Record) -> Basis:
        digest = kind_of(record).digest_for
        under = (path[-1] for path in self.paths(record).values())
        return {
            str(one.id): (kind_of(one).name, one.revision, digest(one, record)) for one in under
        }
