"""Finding the records that imported rows mean, when a sheet gives names and no IDs."""

import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from apps.breakdown.kinds import ITEMS
from apps.core.changes import Change
from apps.core.drafts import Draft
from apps.core.errors import Invalid
from apps.core.fields import Links
from apps.core.kinds import Kind
from apps.fmea.kinds import MODES
from apps.hazards.kinds import HAZARDS, MEASURES

Cells = dict[str, Any]

_NOTHING = ("", "-", "–", "—", "n/a", "none")
_LIKE_A_REF = re.compile(r"\S*[0-9]")
_WHAT = ("item", "function", "mode")
_WHY = ("cause", "local_effect", "system_effect")


def _plain(text: Any) -> str:
    return " ".join(str(text or "").casefold().split())


class _Names:
    """The live records of a kind by what they are called."""

    def __init__(self, change: Change, kind: Kind, field: str) -> None:
        self.change, self.kind, self.field = change, kind, field
        self.refs: dict[str, list[str]] = defaultdict(list)
        for ref, name in kind.live(change.project).values_list("ref", field):
            self.refs[_plain(name)].append(ref)
        self.known = set(kind.of(change.project).values_list("ref", flat=True))

    def ref_of(self, text: str, create: bool) -> str:
        """Text that means no one record is left as it is, for the write to refuse."""
        text = " ".join(text.split())
        if text in self.known:
            return text
        if _plain(text) in _NOTHING:
            return ""
        refs = self.refs[_plain(text)]
        if create and not refs:
            with suppress(Invalid):
                refs.append(self.change.create(self.kind, {self.field: text}).ref)
        return refs[0] if len(refs) == 1 else text


def names_to_refs(change: Change, rows: Sequence[Cells]) -> None:
    """Unknown components become items, and unknown actions measures."""
    items, hazards = _Names(change, ITEMS, "name"), _Names(change, HAZARDS, "title")
    measures, listed = _Names(change, MEASURES, "title"), Links("measures", to=MEASURES.name)
    for row in rows:
        if row.get("item"):
            row["item"] = items.ref_of(row["item"], create=True)
        if row.get("hazard"):
            row["hazard"] = hazards.ref_of(row["hazard"], create=False)
        if row.get("measures"):
            parts = listed.typed_refs(row["measures"])
            refs = [measures.ref_of(part, create=not _LIKE_A_REF.fullmatch(part)) for part in parts]
            row["measures"] = listed.text(refs, dict(zip(refs, refs, strict=True)))


def modes_meant(change: Change, rows: Sequence[Cells]) -> list[Draft | None]:
    """By ID; without one, by item, function and mode, and among equals by cause and effects."""
    change.promise(MODES, (row.get("ref", "") for row in rows))
    found = [change.find(MODES, row["ref"]) if row.get("ref") else None for row in rows]
    if all(row.get("ref") for row in rows):
        return found
    stored = change.load(MODES, "project", [change.project.id])
    stored.sort(key=lambda draft: (draft.record.archived, draft.record.sort_key))
    refs, taken = MODES.refs_for(draft.values for draft in stored), set(found)
    for wanted in (_WHAT + _WHY, _WHAT):
        names = [name for name in wanted if any(name in row for row in rows)]
        free: dict[tuple[str, ...], list[Draft]] = defaultdict(list)
        for draft in stored:
            if draft not in taken:
                texts = (MODES.field(name).text(draft.values[name], refs) for name in names)
                free[tuple(map(_plain, texts))].append(draft)
        for at, row in enumerate(rows):
            equals = free[tuple(_plain(row.get(name)) for name in names)]
            if equals and not row.get("ref") and found[at] is None:
                found[at] = equals.pop(0)
        taken = set(found)
    return found
