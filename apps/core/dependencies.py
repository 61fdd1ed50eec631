"""Stored state, kept true in the transaction that changes what it follows from."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from itertools import chain
from uuid import UUID

from django.utils import timezone

from apps.core.batches import batches, where_in
from apps.core.canonical import Values, digest_of
from apps.core.kinds import KINDS, Kind
from apps.core.models import Project, Record
from apps.core.rows import update_rows
from ramscase import __version__
from ramscase.methods.catalogue import METHODS

Ids = dict[Kind, set[UUID]]


def release() -> str:
    """Differs whenever the software could derive other state from the same records."""
    versions = {method.name: method.version for method in METHODS.values()}
    return f"{__version__} {digest_of(versions)}"


@dataclass(frozen=True)
class Derivation:
    """How some columns of a kind follow from the records it rests on and from the date."""

    kind: Kind
    columns: tuple[str, ...]
    compute: Callable[[list[UUID], date], Mapping[UUID, Values]]
    # Relations outside the basis whose stored state it also reads.
    follows: tuple[str, ...] = ()
    # Called with what was computed, in the same transaction, to queue work.
    then: Callable[[Project, Mapping[UUID, Values]], None] | None = None


# In the order of registration, so a derivation may read the stored state of earlier ones.
DERIVATIONS: list[Derivation] = []


def _above(start: Ids, relations: Iterable[tuple[Kind, str]]) -> Ids:
    relations = list(relations)
    found: Ids = defaultdict(set, {kind: set(ids) for kind, ids in start.items()})
    level = start
    while level:
        new: Ids = defaultdict(set)
        for kind, relation in relations:
            if ids := level.get(kind.related(relation)):
                new[kind] |= set(kind.owners(relation, ids)) - found[kind]
                found[kind] |= new[kind]
        level = {kind: ids for kind, ids in new.items() if ids}
    return found


def resting_on(records: Ids) -> Ids:
    """The records themselves and all that rest on them."""
    return _above(records, ((k, relation) for k in KINDS.values() for relation in k.rests_on))


def affected_by(changed: Ids) -> Ids:
    """All that rest on the changed records, and all whose state follows any of those."""
    return _above(
        resting_on(changed), ((d.kind, relation) for d in DERIVATIONS for relation in d.follows)
    )


def _differences(
    derivation: Derivation, computed: Mapping[UUID, Values], new: Mapping[UUID, Record]
) -> Iterator[tuple[UUID, Values]]:
    columns = derivation.columns
    rows = derivation.kind.model.objects.values_list("id", *columns)
    known = ((id, *(getattr(new[id], c) for c in columns)) for id in computed if id in new)
    for id, *stored in chain(known, where_in(rows, "id", computed.keys() - new.keys())):
        if stored != [computed[id][column] for column in columns]:
            yield id, computed[id]


def refresh(project: Project, affected: Ids, inserted: Iterable[Record] = ()) -> None:
    """Records that were just `inserted` need not be read back to know what they store."""
    new = {record.id: record for record in inserted}
    for derivation in DERIVATIONS:
        for ids in batches(affected.get(derivation.kind, ())):
            computed = derivation.compute(ids, timezone.localdate())
            changed = dict(_differences(derivation, computed, new))
            update_rows(derivation.kind.model, derivation.columns, changed)
            if derivation.then:
                derivation.then(project, computed)


def _everything(project: Project) -> Ids:
    kinds = {derivation.kind for derivation in DERIVATIONS}
    return {kind: set(kind.of(project).values_list("id", flat=True)) for kind in kinds}


def wrongly_stored(project: Project) -> list[tuple[Kind, UUID]]:
    """The records whose stored state is not what a computation from nothing gives."""
    everything = _everything(project)
    return [
        (derivation.kind, id)
        for derivation in DERIVATIONS
        for ids in batches(everything[derivation.kind])
        for id, _ in _differences(derivation, derivation.compute(ids, timezone.localdate()), {})
    ]


def is_behind(project: Project) -> bool:
    return (project.derived_on, project.derived_with) != (timezone.localdate(), release())


def catch_up(project: Project) -> None:
    """Bring stored state to today and to this release. The caller holds the project's lock."""
    if not is_behind(project):
        return
    today = timezone.localdate()
    if project.derived_on is None or project.derived_with != release():
        refresh(project, _everything(project))
    else:
        days = sorted([project.derived_on, today])
        expired = {
            kind: set(
                kind.of(project)
                .filter(**{f"{kind.expiry_field}__range": days})
                .values_list("id", flat=True)
            )
            for kind in KINDS.values()
            if kind.expiry_field
        }
        refresh(project, affected_by(expired))
    # Not on the object, which would go on believing it if the transaction were rolled back.
    Project.objects.filter(id=project.id).update(derived_on=today, derived_with=release())
