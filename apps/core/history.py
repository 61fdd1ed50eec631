"""The hash-chained log of a project: appending to it and reading revisions back."""

import hashlib
import json
from collections.abc import Iterable, Sequence
from datetime import UTC
from uuid import UUID

from django.db.models import QuerySet
from django.utils import timezone

from apps.core.access import Actor
from apps.core.batches import where_in
from apps.core.canonical import FORMAT, Values, canonical
from apps.core.models import Entry, Project
from apps.core.rows import insert_rows


def entry_hash(entry: Entry, previous: str) -> str:
    head = [
        FORMAT,
        previous,
        entry.project_id.hex,
        entry.position,
        entry.at.astimezone(UTC).isoformat(timespec="microseconds"),
        entry.actor_id,
        entry.actor_name,
        entry.action,
        entry.note,
        entry.kind,
        entry.record_id.hex,
        entry.revision,
        entry.digest,
        entry.authored,
    ]
    return hashlib.sha256(f"{canonical(head)}\n{entry.content}".encode()).hexdigest()


def append(project: Project, actor: Actor, note: str, entries: Sequence[Entry]) -> None:
    """Stamp, chain and store the entries. The caller holds the project's lock."""
    now = timezone.now()
    for entry in entries:
        project.head_position += 1
        entry.project_id, entry.position = project.id, project.head_position
        entry.at, entry.note = now, note
        entry.actor_id, entry.actor_name = actor.user.pk if actor.user else None, actor.name
        entry.hash = project.head_hash = entry_hash(entry, project.head_hash)
    insert_rows(Entry, map(vars, entries))
    project.save(update_fields=["head_position", "head_hash"])


def content_of(entry: Entry) -> Values:
    content: Values = json.loads(entry.content)
    return content


def entries_of(record_id: UUID) -> QuerySet[Entry]:
    return Entry.objects.filter(record_id=record_id).order_by("revision")


def revisions(wanted: Iterable[tuple[UUID, int]]) -> dict[tuple[UUID, int], Entry]:
    """The entries of given (record, revision) pairs."""
    wanted = set(wanted)
    rows = Entry.objects.filter(revision__in={revision for _, revision in wanted})
    found = where_in(rows, "record_id", {id for id, _ in wanted})
    return {key: entry for entry in found if (key := (entry.record_id, entry.revision)) in wanted}


def authored_by(user_id: int, ids: Iterable[UUID]) -> set[UUID]:
    """Those of the records whose signed content this user ever wrote or edited."""
    rows = Entry.objects.filter(actor_id=user_id, authored=True)
    return set(where_in(rows.values_list("record_id", flat=True), "record_id", ids))
