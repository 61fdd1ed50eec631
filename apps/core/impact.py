"""Which standing decisions a change would make stale, before it is made."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any
from uuid import UUID

from apps.core.batches import where_in
from apps.core.dependencies import Ids, resting_on
from apps.core.drafts import Draft
from apps.core.kinds import KINDS, Kind, kind_of
from apps.core.models import Project


def decisions_on(records: Ids) -> list[Any]:
    """The approved records that rest on any of these."""
    found = [
        record
        for kind, ids in resting_on(records).items()
        if kind.decided
        for record in where_in(kind.model.objects.filter(**kind.decided, archived=False), "id", ids)
    ]
    return sorted(found, key=lambda record: record.sort_key)


def decisions_unsettled_by(project: Project, drafts: Iterable[Draft]) -> list[Any]:
    drafts = [draft for draft in drafts if draft.changed]
    found = decisions_on(_touched(project, drafts, {}))
    for kind in {kind_of(record) for record in found}:
        if kind.signs_only:
            narrower = resting_on(_touched(project, drafts, kind.signs_only))[kind]
            found = [one for one in found if kind_of(one) is not kind or one.id in narrower]
    return found


def _touched(
    project: Project, drafts: list[Draft], signs_only: Mapping[str, tuple[str, ...]]
) -> Ids:
    touched: Ids = defaultdict(set)
    live: dict[Kind, list[Draft]] = defaultdict(list)
    for draft in drafts:
        kind = draft.kind
        if before := draft.before:
            if all(draft.values[n] == before[n] for n in signs_only.get(kind.name, kind.signed)):
                continue
            touched[kind].add(draft.id)
        if not draft.values["archived"]:
            live[kind].append(draft)
        for link in kind.links:
            # A record that points at another can be part of that one's basis, as a sub-claim is.
            if kind.column(link.name).remote_field.name in KINDS[link.to].rests_on:
                touched[KINDS[link.to]].update(map(UUID, link.ids(draft.values[link.name])))
    # No query finds who will select a record that is not yet stored in its new place.
    for owner in KINDS.values():
        for kind, placement in owner.placements():
            if places := {placement.place_of(draft.values) for draft in live[kind]}:
                touched[owner].update(placement.owners(project.id, places))
    return touched
