"""What a gap is. The overview, `status --check`, gates and DRAFT all ask here."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any
from urllib.parse import urlencode

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.cbc.queries import has_begun
from apps.core.kinds import Kind
from apps.core.models import Project
from apps.evidence.kinds import CLAIMS
from apps.evidence.planning import with_waiting_verdicts
from apps.hazards.kinds import CONDITIONS, HAZARDS
from apps.hazards.models import CONTROLLED, ConditionState, HazardState
from apps.lifecycle.kinds import ACTIVITIES
from apps.lifecycle.safety import flawed_decompositions, intolerable, reopened
from apps.phases import LATER
from apps.phases.kinds import PHASES
from apps.phases.models import PhaseState
from apps.phases.queries import deferred_gaps
from apps.requirements.kinds import COMPLIANCE_TONES, REQUIREMENTS

# The gaps with which no gate is passed, even on conditions.
BLOCKING = ("intolerable", "reopened")
# As many values as a grid's filter takes.
_MAX_VALUES = 100


@dataclass(frozen=True)
class Figure:
    """A count of records, and the grid that shows exactly those."""

    key: str
    label: Any
    kind: Kind
    # Columns and their value or values: the same pairs filter the records and the grid.
    where: Mapping[str, Any]
    table: str = "evidence-table"
    tone: str = "grey"
    advice: Any = ""
    # The refs of those that a more pressing figure counts. The grid shows them all the same.
    but: list[str] = field(default_factory=list)

    def records(self, project: Project) -> QuerySet[Any]:
        where = {"in_case": True, **self.where} if self.kind is CLAIMS else self.where
        rows = self.kind.live(project).exclude(ref__in=self.but)
        if "verdict_later" in where:
            rows = with_waiting_verdicts(rows, project)
        return rows.filter(**{f"{n}__in": _listed(value) for n, value in where.items()})

    def url(self, project: Project) -> str:
        words = {
            n: ("yes" if v else "no") if isinstance(v, bool) else _listed(v)[:_MAX_VALUES]
            for n, v in self.where.items()
        }
        return f"{reverse('grid', args=[project.key, self.table])}?{urlencode(words, True)}"


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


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


def _safety_gaps(project: Project) -> list[Figure]:
    worst, again = intolerable(project), reopened(project)
    unsettled = [state for state in HazardState.values if state not in CONTROLLED]
    return [
        Figure(
            "intolerable",
            _("Intolerable risks"),
            HAZARDS,
            {"ref": worst},
            "hazards",
            "red",
            _("Add measures, and rate the risk that remains."),
        ),
        Figure(
            "reopened",
            _("Reopened hazards"),
            HAZARDS,
            {"ref": again},
            "hazards",
            "amber",
            _("They were under control, and that no longer holds."),
        ),
        Figure(
            "hazards",
            _("Open hazards"),
            HAZARDS,
            {"state": unsettled},
            "hazards",
            "hollow",
            _("Prove their measures, and have the residual risk accepted."),
            but=worst + again,
        ),
        Figure(
            "conditions",
            _("Application conditions not accepted"),
            CONDITIONS,
            {"state": ConditionState.OPEN.value},
            "conditions",
            "hollow",
            _("Record the receiver's agreement."),
        ),
        Figure(
            "stale-conditions",
            _("Application conditions changed since acceptance"),
            CONDITIONS,
            {"state": ConditionState.STALE.value},
            "conditions",
            "amber",
            _("Record the receiver's agreement to the new wording."),
        ),
        Figure(
            "decompositions",
            _("Flawed decompositions"),
            REQUIREMENTS,
            {"ref": flawed_decompositions(project)},
            "requirements",
            "red",
            _("Use an allowed pair of levels, and argue their independence."),
        ),
    ]


_PLAN_GAPS = [
    Figure(
        "gate-conditions",
        _("Open conditions of gates"),
        ACTIVITIES,
        {"timing": "condition"},
        "activities",
        "amber",
        _("Each is closed when an assessor validates it."),
    ),
    Figure(
        "activities",
        _("Activities due and not validated"),
        ACTIVITIES,
        {"timing": ["overdue", "due"]},
        "activities",
        "blue",
        _("Link the document, enter the date done and submit them."),
    ),
]

# For each gap that can wait for planned evidence, the column that says so and a label.
_WAITING = {
    "draft": ("later", _("Claims waiting for planned evidence")),
    "submitted": ("later", _("Submitted claims waiting for planned evidence")),
    "verdict": ("verdict_later", _("Verdicts waiting for a later phase")),
}


def _put_off(gap: Figure, label: Any, advice: Any, **where: bool) -> Figure:
    label = _("Not yet due: %s") % (label[0].lower() + label[1:])
    narrowed = {**gap.where, **where}
    return replace(
        gap, key=LATER + gap.key, label=label, where=narrowed, tone="hollow", advice=advice
    )


def gaps_of(project: Project) -> list[Figure]:
    """Every gap. What a later phase is to settle is kept apart, under a key that begins LATER."""
    gaps = [
        *GAPS,
        *(CLAUSE_GAPS if has_begun(project) else ()),
        *_safety_gaps(project),
        *_PLAN_GAPS,
    ]
    if not PHASES.live(project).filter(state=PhaseState.LATER).exists():
        return gaps
    deferred, due, later = deferred_gaps(project), [], []
    for gap in gaps:
        if gap.key in deferred:
            advice = _("They count from phase %s.") % deferred[gap.key].name
            later.append(_put_off(gap, str(gap.label), advice))
        elif gap.key in _WAITING:
            column, label = _WAITING[gap.key]
            due.append(replace(gap, where={**gap.where, column: False}))
            until = _("They count from the phase that is to settle them.")
            later.append(_put_off(gap, str(label), until, **{column: True}))
        else:
            due.append(gap)
    return due + later
