from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

from django.db.models import Count, QuerySet
from django.utils.translation import gettext as _

from apps.core.models import Project
from apps.evidence.kinds import EVIDENCE
from apps.evidence.models import Status
from apps.lifecycle.kinds import ACTIVITIES, BASELINES, OUTLINES
from apps.lifecycle.models import Baseline, Timing, Validation
from apps.lifecycle.pictures import Band, Mark
from apps.phases.kinds import PHASES
from apps.phases.models import Phase

# The ref of a project's one Outline.
OUTLINE = "of the safety case"


class Chapter(NamedTuple):
    key: str
    title: str


def usual_outline() -> list[Chapter]:
    """Every chapter that an outline can name."""
    return [
        Chapter("summary", _("Summary")),
        Chapter("evidence-table", _("Evidence table")),
        Chapter("hazards", _("Hazards")),
        Chapter("measures", _("Measures")),
        Chapter("conditions", _("Application conditions")),
        Chapter("fmeca", _("FMECA")),
        Chapter("plan", _("Plan")),
        Chapter("calculations", _("Calculations")),
        Chapter("approvals", _("Approvals")),
        Chapter("documents", _("Documents")),
    ]


def outline_of(project: Project) -> list[Chapter]:
    stored = OUTLINES.live(project).first()
    return [Chapter(**one) for one in stored.content["chapters"]] if stored else usual_outline()


def baselines_of(project: Project) -> QuerySet[Baseline]:
    return BASELINES.of(project).select_related("gate__phase").order_by("-position")


@dataclass(frozen=True)
class Progress:
    phase: Phase
    activities: int
    validated: int
    planned_evidence: int


def progress_of(project: Project) -> list[Progress]:
    every: Counter[object] = Counter()
    validated: Counter[object] = Counter()
    groups = ACTIVITIES.live(project).order_by().values_list("phase", "state")
    for phase, state, count in groups.annotate(n=Count("*")):
        every[phase] += count
        validated[phase] += count if state == Validation.APPROVED else 0
    evidence = EVIDENCE.live(project).filter(status=Status.PLANNED).order_by()
    planned = dict(evidence.values_list("phase").annotate(n=Count("*")))
    return [
        Progress(phase, every[phase.id], validated[phase.id], planned.get(phase.id, 0))
        for phase in PHASES.live(project)
    ]


def bands_of(project: Project) -> list[Band]:
    """The activities that have a date, by phase, as the timeline takes them."""
    names = {phase.id: phase.name for phase in PHASES.live(project)}
    marks: dict[str, list[Mark]] = {name: [] for name in [*names.values(), _("No phase")]}
    dated = ACTIVITIES.live(project).exclude(due=None, done=None)
    for one in sorted(dated, key=lambda one: one.due or one.done):
        late = one.timing == Timing.OVERDUE and one.state == Validation.DRAFT
        word = one.get_timing_display() if late else one.get_state_display()
        mark = Mark(
            f"{one.ref} {one.title}", one.due, one.done, "overdue" if late else one.state, word
        )
        marks[names.get(one.phase_id, _("No phase"))].append(mark)
    return [Band(name, some) for name, some in marks.items() if some]
