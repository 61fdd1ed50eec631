"""Two edits of one record, side by side."""

from collections.abc import Mapping
from dataclasses import dataclass

from apps.core import history
from apps.core.canonical import Values
from apps.core.diffs import labelled
from apps.core.drafts import Outdated
from apps.core.kinds import Kind
from apps.core.models import Entry


@dataclass(frozen=True)
class Line:
    label: str
    was: str
    theirs: str | None
    mine: str | None


@dataclass(frozen=True)
class Clash:
    ref: str
    entry: Entry
    lines: list[Line]


def values_at(kind: Kind, id: object, revision: int) -> Values:
    entry = Entry.objects.filter(record_id=str(id), revision=revision).first()
    return kind.blanks | (history.content_of(entry) if entry else {})


def clash_of(outdated: Outdated, mine: Mapping[str, str]) -> Clash:
    """`mine` is the text that the user typed, by the label of each field they changed."""
    draft, kind = outdated.draft, outdated.draft.kind
    seen, now = values_at(kind, draft.id, outdated.seen), draft.before or {}
    refs = kind.refs_for([seen, now])
    was, theirs = (
        {label: text for (_, label), text in labelled(kind, values, refs, kind.blanks).items()}
        for values in (seen, now)
    )
    changed = [label for label in was | theirs if was.get(label) != theirs.get(label)]
    lines = [
        Line(
            label,
            was.get(label, ""),
            theirs.get(label, "") if label in changed else None,
            mine.get(label),
        )
        for label in dict.fromkeys([*mine, *changed])
    ]
    return Clash(draft.ref, history.entries_of(draft.id).latest("revision"), lines)
