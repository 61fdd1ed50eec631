"""History entries with what each of them changed."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from apps.core import history
from apps.core.canonical import Values
from apps.core.diffs import Difference, differences
from apps.core.kinds import KINDS, Kind
from apps.core.models import Entry


@dataclass(frozen=True)
class Revision:
    entry: Entry
    kind: Kind | None
    content: Values
    changes: list[Difference]

    @classmethod
    def brief(cls, entry: Entry) -> "Revision":
        return cls(entry, KINDS.get(entry.kind), history.content_of(entry), [])

    @property
    def verb(self) -> str:
        said = {"submit": _("submitted"), "approve": _("approved"), "return": _("returned")}
        if "subject" in self.content:
            return said.get(self.content.get("act", ""), _("commented on"))
        return self.entry.action

    @property
    def about(self) -> dict[str, Any]:
        """The record to name: for a decision or comment, the one that it is about."""
        content = self.content
        name = content.get("subject_kind", self.entry.kind)
        kind = KINDS.get(name)
        return {
            "noun": kind.noun if kind else name,
            "ref": content.get("subject_ref", content["ref"]),
            "table": kind.name if kind and kind.listed else "",
            "id": content.get("subject", self.entry.record_id),
        }


def revisions_of(entries: Sequence[Entry]) -> list[Revision]:
    earlier = history.revisions((e.record_id, e.revision - 1) for e in entries if e.revision > 1)
    pairs = {}
    contents: dict[str, list[Values]] = defaultdict(list)
    for entry in entries:
        before = earlier.get((entry.record_id, entry.revision - 1))
        pairs[entry] = history.content_of(before) if before else {}, history.content_of(entry)
        contents[entry.kind] += pairs[entry]
    refs = {name: KINDS[name].refs_for(some) for name, some in contents.items() if name in KINDS}
    found = []
    for entry, (old, new) in pairs.items():
        kind = KINDS.get(entry.kind)
        if kind:
            names = [name for name in kind.told or kind.blanks if name != "ref" or old]
            changes = differences(kind, old, new, refs[kind.name], names)
        else:
            changes = [
                Difference(n.capitalize(), "", v) for n, v in new.items() if v and n != "ref"
            ]
        found.append(Revision(entry, kind, new, changes))
    return found
