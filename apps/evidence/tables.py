from collections.abc import Sequence
from html import escape
from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from apps.core import history
from apps.core.fields import Flag
from apps.core.graph import Graph
from apps.core.models import Project, Record
from apps.core.visits import Visit
from apps.evidence.dossiers import dossiers
from apps.evidence.evidence_table import EvidenceTable, claim_actions
from apps.evidence.kinds import CLAIMS, EVIDENCE
from apps.evidence.planning import with_waiting_verdicts
from apps.evidence.queries import file_revisions
from apps.evidence.usability import backing_facts
from apps.phases.kinds import PHASES
from apps.records.cells import badge, note
from apps.records.forms import RecordForm
from apps.records.tables import Action, Column, Row, Table
from apps.requirements.kinds import REQUIREMENTS

_HOUSEKEEPING = _("Housekeeping: a change here makes no approval stale")


class ClaimForm(RecordForm):
    sections = [
        ("", ["statement", "assumptions", "requirement", "parent", "method", "evidence"]),
        (_HOUSEKEEPING, ["ref", "owner", "due"]),
    ]


class ClaimTable(Table):
    form_class = ClaimForm
    detail_template = "evidence/claim.html"
    introduction = _("Every claim with all its columns. The evidence table shows them in context.")
    example = [{"ref": "C-001", "requirement": "1", "statement": "It started within 1.4 s."}]

    def actions(self, visit: Visit) -> list[Action]:
        return [*claim_actions(visit), *super().actions(visit)]

    def detail_context(self, visit: Visit, record: Any) -> dict[str, Any]:
        return {"dossiers": dossiers(visit, [record.id])}


class EvidenceForm(RecordForm):
    sections = [
        ("", ["title", "ref", "type", "source", "expires", "planned", "description"]),
        (_("Upload a file"), ["file"]),
        (
            _("Or name an outside document, with its issue, date or hash"),
            ["reference", "issue", "date", "hash"],
        ),
        (_("Or use a calculation"), ["analysis"]),
        (_HOUSEKEEPING, ["owner", "phase"]),
    ]


class Register(Table):
    form_class = EvidenceForm
    detail_template = "evidence/evidence.html"
    introduction = _("Files, outside references and calculations. Each can serve many claims.")
    example = [{"ref": "TEST-01", "title": "Start-up test", "reference": "TR-114", "issue": "B"}]

    def markup(self, project: Project, row: Row, column: Column) -> str | None:
        record = row.parts[EVIDENCE].record
        if column.key != "file" or not record.file:
            return None
        address = f"{EVIDENCE.url(project, record.id)}file/{record.revision}/"
        return f'<a href="{address}">{escape(record.file["name"])}</a>'

    def detail_context(self, visit: Visit, record: Any) -> dict[str, Any]:
        return {
            "files": file_revisions(history.entries_of(record.id))[::-1],
            "backing": backing_facts(record, Graph(EVIDENCE, [record.id])),
        }


class PhasedEvidenceTable(EvidenceTable):
    """Also says what will be shown when, and can be filtered by it."""

    _waits = Column(
        "verdict_later",
        REQUIREMENTS,
        Flag("verdict_later", derived=True),
        _("Verdict not yet due"),
        0,
    )

    def records(self, project: Project, archived: bool) -> QuerySet[Any]:
        return with_waiting_verdicts(super().records(project, archived), project)

    def columns(self, project: Project) -> list[Column]:
        phased = [Column.of(CLAIMS, "later"), Column.of(CLAIMS, "awaits"), self._waits]
        return super().columns(project) + (phased if PHASES.live(project).exists() else [])

    def rows(
        self, project: Project, records: Sequence[Record], only: set[UUID] | None = None
    ) -> list[Row]:
        rows = super().rows(project, records, only)
        for part in (row.parts[REQUIREMENTS] for row in rows):
            part.values[self._waits.key] = getattr(part.record, self._waits.key, False)
        return rows

    def markup(self, project: Project, row: Row, column: Column) -> str | None:
        shown, claim = super().markup(project, row, column), row.parts.get(CLAIMS)
        if claim and column.key == "evidence":
            return f"{shown}{''.join(map(note, claim.record.awaits.splitlines()))}"
        if claim and column.key == "state" and claim.record.later:
            return f"{shown}{badge(_('Not yet due'), 'hollow')}"
        return shown


PhasedEvidenceTable(REQUIREMENTS, "evidence-table", _("Evidence table"))
ClaimTable(CLAIMS)
Register(EVIDENCE, title=_("Evidence register"))
