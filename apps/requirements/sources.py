"""Where a source document's clauses stand in its file."""

from uuid import UUID

from apps.core import files
from apps.exchange.options import Options
from apps.exchange.reading import SourceRow, read
from apps.records.tables import all_tables
from apps.requirements.kinds import REQUIREMENTS
from apps.requirements.models import Source
from ramscase.formats.tables import Layout


def places_in_file(source: Source) -> tuple[dict[str, Layout], dict[UUID, SourceRow]]:
    """The layout of each sheet, and the row of each of the document's requirements."""
    table, data = all_tables()[REQUIREMENTS.name], files.read_stored(source.file)
    reading = read(table, source.project, data, source.file["name"], Options(**source.options))
    ids = dict(REQUIREMENTS.live(source.project).filter(source=source).values_list("ref", "id"))
    rows = {source.prefix + row.cells.get("ref", ""): row for row in reversed(reading.rows)}
    return reading.layouts, {ids[ref]: row for ref, row in rows.items() if ref in ids}
