"""What the tables that take a specification have in common."""

from apps.core.models import Project
from apps.exchange.hooks import ExchangingTable, Exported
from apps.exchange.reading import Reading
from apps.records.queries import Selection
from apps.requirements import answer_headers, reqif
from apps.requirements.importing import reqif_rows
from apps.requirements.importing.planner import DocumentPlanner


class ClauseTable(ExchangingTable):
    planner = DocumentPlanner
    more_formats = ("reqif", "reqifz")
    left_out = answer_headers.ALL
    only_in_exports = ("source",)

    def read_other(self, project: Project, data: bytes, name: str, whole: bool) -> Reading | None:
        return reqif_rows.read(data, name, whole)

    def export_other(self, selection: Selection, format: str) -> Exported:
        return reqif.export(selection.project, list(selection.records()), format == "reqifz")
