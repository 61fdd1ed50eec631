"""Which standing decisions a change would make stale, before it is made."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any
from uuid import UUID

from apps.core.batches import where_in
from apps.core.dependencies import Ids, resting_on
from apps.core.drafts import Draft
from apps.core.kinds import KINDS


def decisions_on(records: Ids) -> list[Any]:
    """The approved records that rest on any of these."""
    found = [
        record
        for kind, ids in resting_on(records).items()
        if kind.decided
        for record in where_in(kind.model.objects.filter(**kind.decided, archived=False), "id", ids)
    ]
    return sorted(found, key=lambda record: record.sort_key)


def decisions_unsettled_by(drafts: Iterable[Draft]) -> list[Any]:
    touched: Ids = defaultdict(set)
    for draft in drafts:
        kind = draft.kind
        if draft.before:
            if kind.digest(draft.values) == draft.record.digest:
                continue
            touched[kind].add(draft.id)
        for link in kind.links:
            # A record that points at another can be part of that one's basis, as a sub-claim is.
            if kind.column(link.name).remote_field.name in KINDS[link.to].rests_on:
                touched[KINDS[link.to]].update(map(UUID, link.ids(draft.values[link.name])))
    return decisions_on(touched)
