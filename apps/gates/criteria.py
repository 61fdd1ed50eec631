"""What a gate asks, held against the project as it stands."""

from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.core.canonical import Values, digest_of
from apps.core.kinds import KINDS
from apps.core.models import Entry, Project
from apps.hazards.kinds import HAZARDS
from apps.lifecycle.kinds import ACTIVITIES, BASELINES
from apps.lifecycle.safety import archived_hazards
from apps.phases.kinds import GATES
from apps.phases.models import Deferrable, Phase
from apps.phases.queries import deferred_gaps
from apps.reports.gaps import BLOCKING
from apps.reports.kinds import REPORTS
from apps.reports.status import Counted, Status, status_of
from apps.reviews.kinds import COMMENTS, DECISIONS

# Of each criterion's rows. The baseline holds the rest.
ROWS_KEPT = 50


def changes_of(project: Project) -> QuerySet[Entry]:
    """The entries that could change what a gate finds. Housekeeping can: it puts things off."""
    idle = {kind.name for kind in (REPORTS, COMMENTS, BASELINES, GATES)}
    return project.history.filter(kind__in=set(KINDS) - idle)


def dependence(project: Project, user_id: int) -> str:
    """A gate rests on the whole project, so whoever wrote any of it cannot decide."""
    entry = changes_of(project).filter(actor_id=user_id).exclude(kind=DECISIONS.name).first()
    if entry is None:
        return ""
    kind = KINDS[entry.kind]
    message = _("You wrote or edited %(noun)s %(ref)s, so another assessor must decide.")
    return message % {"noun": kind.noun, "ref": kind.model.objects.get(id=entry.record_id).ref}


@dataclass(frozen=True)
class Findings:
    """Plain values, so that a decision can keep them as they were shown."""

    criteria: list[Values]
    not_yet_due: list[Values]
    activities: list[Values]
    requirements: int
    covered: int
    # Of the newest change.
    position: int
    archived_hazards: list[Values]

    @property
    def failing(self) -> list[Values]:
        return [one for one in self.criteria if one["count"]]

    @property
    def blocking(self) -> list[Values]:
        return [one for one in self.failing if one["blocks"]]

    def basis(self, phase: Phase) -> str:
        """The counts are in it because an expiry changes them and leaves history as it is."""
        counts = [[one["key"], one["count"]] for one in self.criteria + self.not_yet_due]
        return digest_of([str(phase.id), self.position, counts])


def _criterion(project: Project, counted: Counted) -> Values:
    figure, kind = counted.figure, counted.figure.kind
    rows: Any = figure.records(project)[:ROWS_KEPT] if counted.count else ()
    return {
        "key": figure.key,
        "label": str(figure.label),
        "advice": str(figure.advice),
        "count": counted.count,
        "blocks": figure.key in BLOCKING,
        "url": counted.url,
        "rows": [{"ref": row.ref, "url": kind.url(project, row.id)} for row in rows],
    }


def _emptiness(project: Project, status: Status, planned: bool) -> list[Values]:
    """A project with nothing in it has no gaps, and has shown nothing either."""
    if status.requirements or (planned and Deferrable.UNANSWERED in deferred_gaps(project)):
        return []
    return [
        {
            "key": "empty",
            "label": _("The case has no requirements"),
            "advice": _("Add them. Until they count, a phase can pass on its activities alone."),
            "count": 1,
            "blocks": False,
            "url": reverse("grid", args=[project.key, "evidence-table"]),
            "rows": [],
        }
    ]


def findings_of(project: Project, phase: Phase) -> Findings:
    """For the current phase. The caller holds the project's lock."""
    status = status_of(project)
    activities = [
        {
            "ref": one.ref,
            "url": ACTIVITIES.url(project, one.id),
            "title": one.title,
            "document": one.document.ref if one.document else "",
            "state": one.get_state_display(),
            "validated_by": one.validated_by,
        }
        for one in ACTIVITIES.live(project).filter(phase=phase).select_related("document")
    ]
    criteria = _emptiness(project, status, bool(activities))
    criteria += [_criterion(project, one) for one in status.criteria]
    newest = changes_of(project).order_by("position").values_list("position", flat=True).last()
    return Findings(
        sorted(criteria, key=lambda one: (not one["count"], not one["blocks"])),
        [_criterion(project, one) for one in status.later],
        activities,
        status.requirements,
        status.covered.count,
        newest or 0,
        [
            {
                "ref": one.ref,
                "url": HAZARDS.url(project, one.id),
                "title": one.title,
                "risk": one.risk_class,
            }
            for one in archived_hazards(project)
        ],
    )
