"""Differences between two revisions, as people read them."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import Any

from apps.core.fields import Attachment, Prose, Refs, Structure
from apps.core.kinds import Kind
from apps.core.own_columns import OwnColumns

# Comparing words takes quadratic time; longer texts are shown whole.
MAX_WORDS = 4000


@dataclass(frozen=True)
class Difference:
    label: str
    old: str
    new: str
    prose: bool = False

    @property
    def pieces(self) -> list[tuple[str, str]]:
        """The text in order, each piece marked "same", "del" or "ins"."""
        old, new = (re.findall(r"\s+|\S+", text) for text in (self.old, self.new))
        pieces = [("del", self.old), ("ins", self.new)]
        if self.prose and len(old) + len(new) <= MAX_WORDS:
            pieces = []
            for tag, a, b, c, d in SequenceMatcher(str.isspace, old, new, False).get_opcodes():
                if tag == "equal":
                    pieces.append(("same", "".join(old[a:b])))
                else:
                    pieces += [("del", "".join(old[a:b])), ("ins", "".join(new[c:d]))]
        return [(mark, text) for mark, text in pieces if text]


def labelled(
    kind: Kind, values: Mapping[str, Any], refs: Refs, names: Iterable[str] | None = None
) -> dict[tuple[str, str], str]:
    """The filled values as text, by (field name, label). A structure gives several."""
    shown: dict[tuple[str, str], str] = {}
    for name in kind.by_name if names is None else names:
        field, value = kind.field(name), values.get(name)
        if isinstance(field, OwnColumns):
            pairs = list((value or {}).items())
        elif isinstance(field, Attachment):
            pairs = (
                [(str(field.label), value["name"]), ("SHA-256", value["sha256"])] if value else []
            )
        elif isinstance(field, Structure):
            pairs = field.describe(values) if field.describe and value else []
        elif field.internal:
            pairs = []
        else:
            pairs = [(str(field.label), field.show(field.blank if value is None else value, refs))]
        shown |= {(name, label): text for label, text in pairs if text}
    return shown


def differences(
    kind: Kind,
    old: Mapping[str, Any],
    new: Mapping[str, Any],
    refs: Refs | None = None,
    names: Iterable[str] | None = None,
) -> list[Difference]:
    refs = kind.refs_for([old, new]) if refs is None else refs
    found = []
    for name in [field.name for field in kind.stored] if names is None else names:
        before, after = labelled(kind, old, refs, [name]), labelled(kind, new, refs, [name])
        prose = isinstance(kind.field(name), Prose | OwnColumns)
        found += [
            Difference(key[1], before.get(key, ""), after.get(key, ""), prose)
            for key in before | after
            if before.get(key) != after.get(key)
        ]
    return found
