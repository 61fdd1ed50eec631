"""What was said about a record, and what has changed since a decision on it."""

from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.utils.translation import gettext as _

from apps.core import files, history
from apps.core.diffs import Difference, differences
from apps.core.errors import Refused
from apps.core.graph import Graph
from apps.core.kinds import KINDS, Kind, kind_of
from apps.core.models import Entry, Record
from apps.core.text import clean_text
from apps.reviews.models import Comment, Decision, Remark

MAX_COMPARED_BYTES = 8000


def conversation(record: Record) -> list[Remark]:
    said = (model.objects.filter(subject=str(record.id)) for model in (Comment, Decision))
    return sorted((remark for remarks in said for remark in remarks), key=lambda r: r.position)


@dataclass(frozen=True)
class Shift:
    """One record of a basis that is not as it was signed."""

    how: str  # "changed", "added" or "removed"
    kind: Kind
    ref: str
    # From the record that was decided on down to this one; empty when it is no longer there.
    path: tuple[Record, ...]
    differences: list[Difference]
    entry: Entry
    # Of a file that was replaced: the revision that was signed.
    signed_file: Entry | None = None

    def __str__(self) -> str:
        template = {
            "changed": _("%(noun)s %(ref)s changed"),
            "added": _("%(noun)s %(ref)s was added to the basis"),
            "removed": _("%(noun)s %(ref)s left the basis"),
        }[self.how]
        text = template % {"noun": self.kind.noun, "ref": self.ref}
        return text[0].upper() + text[1:]


def shifts_since(decision: Any, graph: Graph, record: Record) -> list[Shift]:
    """`decision` is any record that stores the basis it was made on."""
    then: dict[str, Any] = decision.basis
    now, paths = graph.basis(record), graph.paths(record)
    moved = [
        id for id in now | then if id not in now or id not in then or now[id][2] != then[id][2]
    ]
    entries = history.revisions(
        (UUID(id), side[id][1]) for id in moved for side in (then, now) if id in side
    )
    shifts = []
    for id in moved:
        old, new = (entries[UUID(id), side[id][1]] if id in side else None for side in (then, now))
        entry = new or entries[UUID(id), then[id][1]]
        kind, content = KINDS[entry.kind], history.content_of(entry)
        names = (kind_of(record).signs_only or {}).get(kind.name) or kind.told or kind.signed
        before = history.content_of(old) if old else {}
        found = differences(kind, before, content, names=names) if new else []
        if new and kind.is_current and not kind.is_current(graph.records[UUID(id)], graph):
            continue
        how = "changed" if old and new else "added" if new else "removed"
        replaced = before.get("file") and content.get("file") not in (None, before["file"])
        if replaced:
            found += _text_differences(before["file"], content["file"])
        path = paths.get(UUID(id), ())
        shifts.append(
            Shift(how, kind, content["ref"], path, found, entry, old if replaced else None)
        )
    return shifts


def _text_differences(old: Any, new: Any) -> list[Difference]:
    """Short plain-text files are compared; any other must be opened."""
    if max(old["size"], new["size"]) > MAX_COMPARED_BYTES:
        return []
    try:
        before, after = (files.read_stored(stored).decode() for stored in (old, new))
    except (Refused, UnicodeDecodeError):
        return []
    if before == after or "\0" in before + after:
        return []
    return [Difference(_("Text of the file"), clean_text(before), clean_text(after), prose=True)]
