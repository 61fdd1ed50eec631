"""The stamp that an exported row carries, so that importing it again overwrites nothing unseen."""

import re
from collections.abc import Iterable
from uuid import UUID

from apps.core.models import Record

KEY = "ramscase_revision"
HEADER = "ramscase revision"

_PART = re.compile(r"r([0-9]{1,9})-([0-9a-f]{8})")


def stamp_of(records: Iterable[Record]) -> str:
    return " ".join(f"r{record.revision}-{short_id(record.id)}" for record in records)


def short_id(id: UUID) -> str:
    return id.hex[:8]


def revisions_in(stamp: str) -> dict[str, int]:
    """The revision of each record of the row when it was exported, by short ID."""
    return {id: int(number) for number, id in _PART.findall(stamp)}
