from typing import Any

from django.utils.translation import gettext_lazy as _

from apps.core.models import Project
from apps.core.visits import Visit
from apps.records.forms import RecordForm
from apps.records.rich import rich_text
from apps.records.tables import Column, Row, Table
from apps.requirements import targets
from apps.requirements.clause_table import ClauseTable
from apps.requirements.kinds import REQUIREMENTS, SOURCES
from apps.requirements.sources import file_revisions
from apps.requirements.suggestions import usual_method

CLAUSES_SHOWN = 50


class RequirementForm(RecordForm):
    sections = [
        ("", ["ref", "title", "text", "origin", "kind", "attribute", "parent", "item", "related"]),
        (_("Safety integrity"), ["integrity_level", "decomposes", "independence"]),
        (_("Target, for a quantitative requirement"), targets.FIELDS),
        (
            _("Housekeeping: a change here makes no approval stale"),
            ["source", "section", "owner", "due"],
        ),
    ]


class RequirementTable(ClauseTable):
    form_class = RequirementForm
    template = "requirements/grid.html"
    detail_template = "requirements/detail.html"
    introduction = _("What the system and the project must meet.")
    example = [
        {"ref": "1", "text": "The pump shall start within 2 s.", "origin": "Customer"},
        {
            "ref": "2",
            "text": "The pump shall have an MTBF of at least 50,000 h at 80 % confidence.",
            **{"indicator": "MTBF", "value": 50_000, "unit": "h", "confidence": 0.8},
        },
    ]

    def markup(self, project: Project, row: Row, column: Column) -> str | None:
        if column.own or column.key == "text":
            return rich_text(project, row.parts[REQUIREMENTS].record, column.own or "text")
        return None

    def detail_context(self, visit: Visit, record: Any) -> dict[str, Any]:
        values = vars(record)
        return {"target": targets.describe_target(values), "usual_method": usual_method(values)}


class SourceTable(Table):
    template = "requirements/sources.html"
    detail_template = "requirements/source.html"
    takes_rows = False
    introduction = _("The files that requirements came from, each with its revisions.")

    def detail_context(self, visit: Visit, record: Any) -> dict[str, Any]:
        clauses = REQUIREMENTS.live(visit.project).filter(source=record)
        return {
            "files": file_revisions(record),
            "clauses": clauses[:CLAUSES_SHOWN],
            "clause_count": clauses.count(),
            "imported_as": record.options.get("table", REQUIREMENTS.name),
        }


RequirementTable(REQUIREMENTS)
SourceTable(SOURCES)
