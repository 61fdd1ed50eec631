"""A source document's files, and where its clauses stand in the newest."""

from typing import Any
from uuid import UUID

from apps.core import files, history
from apps.exchange.options import Options
from apps.exchange.reading import SourceRow, read
from apps.records.tables import all_tables
from apps.requirements.kinds import REQUIREMENTS
from apps.requirements.models import Source
from ramscase.formats.tables import Layout

_READING = ("sheets", "header_rows", "mapping", "encoding", "date_order", "decimal")


def places_in_file(source: Source) -> tuple[dict[str, Layout], dict[UUID, SourceRow]]:
    """The layout of each sheet, and the row of each of the document's requirements."""
    how = source.options
    if how.get("reqif") or not source.file:
        return {}, {}
    table, data = all_tables()[how.get("table", REQUIREMENTS.name)], files.read_stored(source.file)
    options = Options(**{name: how[name] for name in _READING if name in how})
    reading = read(table, source.project, data, source.file["name"], options)
    ids = dict(REQUIREMENTS.live(source.project).filter(source=source).values_list("ref", "id"))
    # The prefix as it was then, since that is the one in the clauses' IDs.
    prefix = how.get("prefix", "") if how else source.prefix
    rows = {prefix + " ".join(r.cells.get("ref", "").split()): r for r in reversed(reading.rows)}
    return reading.layouts, {ids[ref]: row for ref, row in rows.items() if ref in ids}


def file_revisions(source: Source) -> list[dict[str, Any]]:
    """Each file that it has had, newest first, with the issue that it was last given."""
    found: list[dict[str, Any]] = []
    for entry in history.entries_of(source.id):
        values = history.content_of(entry)
        if file := values.get("file"):
            if not found or found[-1]["file"]["sha256"] != file["sha256"]:
                found.append({"file": file, "entry": entry})
            found[-1]["issue"] = values.get("issue", "")
    return found[::-1]
