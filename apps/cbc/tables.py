from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.cbc import queries
from apps.cbc.kinds import ANSWERS, STATUSES
from apps.cbc.models import Concern, Response
from apps.core.changes import Change
from apps.core.graph import Graph
from apps.core.models import Project
from apps.core.visits import Visit
from apps.records.cells import Linker, badge, note
from apps.records.facts import facts_of
from apps.records.forms import RecordForm
from apps.records.pairs import PairTable
from apps.records.tables import Action, Column, Row, Table, Targets
from apps.requirements import answer_headers
from apps.requirements.kinds import COMPLIANCE_TONES, REQUIREMENTS
from apps.requirements.models import Compliance
from apps.requirements.wording import wording_markup
from apps.reviews.queries import shifts_since


def _answer_actions(visit: Visit) -> list[Action]:
    key = [visit.project.key]
    actions = [
        Action(_("Confirm the answers"), reverse("confirm-answers", args=key), ANSWERS),
        Action(_("Use as evidence"), reverse("acceptance-as-evidence", args=key), ANSWERS),
    ]
    return actions if visit.can_edit else []


def _read_only(name: str, **changes: Any) -> Column:
    column = Column.of(REQUIREMENTS, name, **changes)
    return replace(column, field=replace(column.field, guarded=True))


class ComplianceTable(PairTable):
    """The customer's clauses, which are not ours to edit here, each with its answer."""

    template = "cbc/table.html"
    group_by = "section"
    beside = "answers"
    takes_rows = False
    introduction = _("Our answer to each of the customer's clauses, and their response to it.")

    def records(self, project: Project, archived: bool) -> QuerySet[Any]:
        return super().records(project, archived).exclude(compliance="")

    def columns(self, project: Project) -> list[Column]:
        return [
            _read_only("ref", width=5),
            _read_only("text", width=14),
            Column.of(ANSWERS, "status", width=7),
            Column.of(ANSWERS, "comment", width=10),
            Column.of(ANSWERS, "deviation", width=8),
            _read_only("compliance", width=9),
            Column.of(ANSWERS, "concern", width=8),
            Column.of(ANSWERS, "claims", width=5),
            Column.of(ANSWERS, "owner", width=5),
            Column.of(ANSWERS, "reply", width=0),
            _read_only("source", width=0),
        ]

    def markup(self, project: Project, row: Row, column: Column) -> str | None:
        clause, answer = row.parts[REQUIREMENTS].record, row.parts.get(ANSWERS)
        if column.key == "text":
            return wording_markup(project, clause)
        if column.key != "compliance":
            return None
        if clause.compliance == Compliance.CONTEXT:
            return ""
        shown = badge(clause.get_compliance_display(), COMPLIANCE_TONES[clause.compliance])
        if answer is None:
            return shown
        link = Linker(project)(ANSWERS, answer.record.id, answer.record.ref)
        reply = answer.record.reply and gettext("Customer: %s") % answer.record.reply
        return f'<span class="line">{shown} {link}</span>{note(reply)}'

    def actions(self, visit: Visit) -> list[Action]:
        return _answer_actions(visit)

    def page_context(self, visit: Visit) -> dict[str, Any]:
        return {"workbooks": queries.customers_workbooks(visit.project)}


class AnswerForm(RecordForm):
    sections = [
        ("", ["requirement", "status", "comment", "deviation"]),
        (_("For us only: the customer does not see these"), ["claims", "owner"]),
    ]


class AnswerTable(Table):
    form_class = AnswerForm
    detail_template = "cbc/answer.html"
    identity = "requirement"
    left_out = (
        *(h for name in ("text", "title") for h in REQUIREMENTS.field(name).headers),
        *(REQUIREMENTS.field(name).label for name in ("source", "section")),
        *answer_headers.ALL,
    )
    introduction = _("The answers alone. Clause by clause shows them beside their clauses.")
    example = [{"requirement": "1", "status": "comply with comment", "comment": "Within 1.4 s."}]

    def url(self, project: Project) -> str:
        return reverse("grid", args=[project.key, "compliance"])

    def identify(self, change: Change, rows: Sequence[dict[str, Any]]) -> Iterator[Targets]:
        refs = [row.get("requirement", "") for row in rows]
        change.load_refs(REQUIREMENTS, refs)
        clauses = [change.find(REQUIREMENTS, ref) for ref in refs]
        known = change.load(ANSWERS, "requirement", {clause.id for clause in clauses if clause})
        live = {UUID(a.values["requirement"]): a for a in known if not a.values["archived"]}
        for clause in clauses:
            answer = live.get(clause.id) if clause else None
            yield {ANSWERS: answer} if answer else {}

    def write(self, change: Change, targets: Targets, cells: Any) -> None:
        """A clause that is listed with nothing said about it stays unanswered."""
        if targets or any(raw for c, raw in cells.items() if c.key != "requirement" and not c.own):
            super().write(change, targets, cells)

    def actions(self, visit: Visit) -> list[Action]:
        return [*_answer_actions(visit), *super().actions(visit)]

    def detail_context(self, visit: Visit, record: Any) -> dict[str, Any]:
        lines = list(record.lines.select_related("round").order_by("-round__sort_key"))
        accepted = next((line for line in lines if line.response == Response.ACCEPT), None)
        lapsed = accepted if record.state != Compliance.ACCEPTED else None
        return {
            "facts": facts_of(visit.project, record, ("requirement", "basis", "reply")),
            "lines": lines,
            "wording": wording_markup(visit.project, record.requirement),
            "lapsed": lapsed,
            "shifts": shifts_since(lapsed, Graph(ANSWERS, [record.id]), record) if lapsed else [],
            "rewording": queries.rewording(record) if record.concern == Concern.REWORDED else [],
        }


class StatusTable(Table):
    introduction = _("The words that an answer can have. Use the customer's own.")
    example = [{"ref": "comply by design", "meaning": "Complies", "spellings": "CD"}]


ComplianceTable(REQUIREMENTS, "compliance", _("Clause by clause"))
AnswerTable(ANSWERS)
StatusTable(STATUSES)

from apps.cbc import reqif  # noqa: E402, F401  It adds the answers to ReqIF exports.
