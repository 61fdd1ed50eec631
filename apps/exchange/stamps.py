"""The stamp that an exported row carries, so that importing it again overwrites nothing unseen."""

import re
from collections.abc import Iterable

from apps.core.drafts import Draft
from apps.core.models import Record

KEY = "ramscase_revision"
HEADER = "ramscase revision"

_PART = re.compile(r"r([0-9]{1,9})-([0-9a-f]{8})")


def stamp_of(records: Iterable[Record]) -> str:
    return " ".join(f"r{record.revision}-{record.id.hex[:8]}" for record in records)


def exported_revision(stamp: str, draft: Draft) -> int | None:
    """The record's revision when the row was exported, if the stamp is about this record."""
    found = (int(number) for number, id in _PART.findall(stamp) if id == draft.id.hex[:8])
    return next(found, None)
