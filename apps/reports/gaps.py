"""What a gap is. The overview, `status --check` and DRAFT all ask here."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.core.kinds import Kind
from apps.core.models import Project
from apps.evidence.kinds import CLAIMS
from apps.requirements.kinds import COMPLIANCE_TONES, REQUIREMENTS


@dataclass(frozen=True)
class Figure:
    """A count of records, and the grid that shows exactly those."""

    key: str
    label: Any
    kind: Kind
    # Columns and their values: the same pairs filter the records and the grid.
    where: Mapping[str, Any]
    table: str = "evidence-table"
    tone: str = "grey"
    advice: Any = ""

    def records(self, project: Project) -> QuerySet[Any]:
        where = {"in_case": True, **self.where} if self.kind is CLAIMS else self.where
        return self.kind.live(project).filter(**{f"{n}__in": [value] for n, value in where.items()})

    def url(self, project: Project) -> str:
        words = {
            n: ("yes" if v else "no") if isinstance(v, bool) else v for n, v in self.where.items()
        }
        return f"{reverse('grid', args=[project.key, self.table])}?{urlencode(words)}"


GAPS = [
    Figure(
        "stale",
        _("Stale approvals"),
        CLAIMS,
        {"state": "stale"},
        tone="amber",
        advice=_(
            "Something under them changed. An assessor reads the difference and decides again."
        ),
    ),
    Figure(
        "verdict",
        _("Verdicts short of the requirement"),
        REQUIREMENTS,
        {"short": True},
        tone="amber",
        advice=_("Add a calculation, or more exposure."),
    ),
    Figure(
        "returned",
        _("Returned claims"),
        CLAIMS,
        {"state": "returned"},
        tone="red",
        advice=_("Answer the assessor's comment and submit them again."),
    ),
    Figure(
        "unanswered",
        _("Requirements with no claim"),
        REQUIREMENTS,
        {"coverage": "unanswered"},
        tone="hollow",
        advice=_("Write a claim for each in the evidence table."),
    ),
    Figure(
        "draft",
        _("Claims not submitted"),
        CLAIMS,
        {"state": "draft"},
        advice=_("Give them evidence and submit them."),
    ),
    Figure(
        "submitted",
        _("Claims waiting for an assessor"),
        CLAIMS,
        {"state": "submitted"},
        tone="blue",
        advice=_("They are in the review queue."),
    ),
]


def clauses_that_are(state: str, label: Any, advice: Any = "") -> Figure:
    where, tone = {"compliance": state}, COMPLIANCE_TONES[state]
    return Figure(f"cbc-{state}", label, REQUIREMENTS, where, "compliance", tone, advice)


# These count once the project answers clause by clause.
CLAUSE_GAPS = [
    clauses_that_are(
        "stale",
        _("Stale answers"),
        _("The clause or an accepted answer changed. Check the answer and send it again."),
    ),
    clauses_that_are(
        "rejected", _("Answers that the customer rejected"), _("Revise them and send a new round.")
    ),
    clauses_that_are("unanswered", _("Clauses with no answer"), _("Give each a status.")),
    clauses_that_are("draft", _("Answers not sent"), _("Send a round.")),
    clauses_that_are(
        "sent",
        _("Answers waiting for the customer"),
        _("They respond in the round, or return its workbook."),
    ),
]
