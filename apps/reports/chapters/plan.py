"""The plan: phases, timeline, activities and roles."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.core.access import Actor
from apps.core.models import Project
from apps.core.tones import STATE_TONES
from apps.lifecycle.assessment import assess
from apps.lifecycle.kinds import ACTIVITIES, RESPONSIBILITIES
from apps.lifecycle.models import Timing, Validation
from apps.lifecycle.pictures import Band, timeline
from apps.lifecycle.queries import bands_of, progress_of
from apps.records.tags import moment
from apps.reports.chapters import parts
from apps.reports.chapters.open_items import opening, single_gap
from apps.reports.chapters.parts import BARE, BENEATH, Book, Cell, Grid, Section, grid, section
from apps.reports.covers import cover
from apps.reports.snapshots import describe_gaps
from apps.reports.status import status_of
from apps.reviews.models import Act, State
from apps.reviews.standing import latest_decisions

PHASE_TONES = {
    "passed": "green",
    "conditional": "amber",
    "current": "blue",
    "failed": "red",
    "later": "hollow",
}
# As many as a page holds with a band above each of them.
_MARKS_ON_A_PAGE = 24


def take_snapshot(project: Project, actor: Actor) -> Book:
    ours = [gap for gap in status_of(project).open if gap.figure.kind is ACTIVITIES]
    gaps, every = describe_gaps(project, ours), list(ACTIVITIES.live(project))
    if not every:
        gaps.append(single_gap("empty", _("The plan has no activities")))
    tally = _("Activities validated: %(validated)d of %(all)d. Not yet due: %(later)d.") % {
        "validated": sum(one.state == Validation.APPROVED for one in every),
        "later": sum(one.timing == Timing.LATER for one in every),
        "all": len(every),
    }
    settled = _("No activity that is due is open.")
    return {
        **cover(project, actor, _("Plan"), draft=bool(gaps)),
        "state": "" if gaps else f"{settled} {tally}",
        "facts": [],
        "chapters": [
            parts.chapter(_("Summary"), opening(gaps, tally, settled)),
            parts.chapter(_("Schedule"), *schedule(project)),
            parts.chapter(_("Roles and responsibilities"), roles(project)),
        ],
    }


def schedule(project: Project) -> list[Section]:
    progress = progress_of(project)
    phases: list[list[Cell]] = [
        [
            *(one.phase.ref, one.phase.title, one.phase.description, one.activities, one.validated),
            parts.badge(one.phase.get_state_display(), PHASE_TONES[one.phase.state]),
        ]
        for one in progress
    ]
    columns = (
        *((_("ID"), 7), (_("Phase"), 48), (_("Description"), BARE), (_("Activities"), 11)),
        *((_("Validated"), 11), (_("Gate"), 23)),
    )
    order = {one.phase.id: place for place, one in enumerate(progress)}
    every = sorted(ACTIVITIES.live(project), key=lambda one: order.get(one.phase_id, len(order)))
    today = timezone.localdate()
    drawn = [parts.picture(timeline(bands, today)) for bands in _pages(bands_of(project))]
    undated = sum(not (one.due or one.done) for one in every)
    lead = _("Activities with no date, which are not drawn: %d.") % undated if undated else ""
    names = {one.phase.id: one.phase.name for one in progress}
    return [
        section(_("Phases"), grid(_("Phases"), columns, phases, _("The project has no phases."))),
        *([section(_("Timeline"), *map(parts.pictures, drawn), lead=lead)] if drawn else []),
        section(_("Activities"), activities(_("Activities"), every, names), landscape=bool(every)),
    ]


def _pages(bands: Sequence[Band]) -> Iterator[list[Band]]:
    marks = [(band.label, mark) for band in bands for mark in band.marks]
    for start in range(0, len(marks), _MARKS_ON_A_PAGE):
        some = groupby(marks[start : start + _MARKS_ON_A_PAGE], lambda pair: pair[0])
        yield [Band(label, [mark for _label, mark in pairs]) for label, pairs in some]


def activities(name: str, some: Sequence[Any], phases: dict[Any, str] | None = None) -> Grid:
    """`phases` has each phase's name by its id. Without it, the table names none."""
    ids = [one.id for one in some]
    decisions, rows = latest_decisions(ids, [Act.APPROVE, Act.RETURN]), []
    for id, one in assess(ids).items():
        activity, document = one.record, one.graph.one(one.record, "document")
        decided = []
        if decision := decisions.get(id):
            who = f"{decision.by}, {moment(decision.moment)}"
            if decision.act == Act.RETURN:
                decided = [_("Returned by %s") % who, decision.comment]
            elif one.state == State.APPROVED:
                decided = [who, decision.comment]
            else:
                lapsed = _("The validation by %s is no longer valid.") % who
                decided = [lapsed, *(ground.text for ground in one.grounds)]
        row: list[Cell] = [
            *(activity.ref, activity.title, activity.deliverable, activity.gate),
            *([] if phases is None else [phases.get(activity.phase_id, "")]),
            *(activity.owner, str(activity.due or ""), activity.get_timing_display()),
            *(str(activity.done or ""), f"{document.ref} {document.title}" if document else ""),
            parts.badge(Validation(one.state).label, STATE_TONES[one.state]),
            parts.lines(decided),
        ]
        rows.append(row)
    # Without the phase, the table stands on an upright page.
    upright = phases is None
    columns = [
        *((_("ID"), 11 if upright else 8), (_("Activity"), 26), (_("Deliverable"), BENEATH)),
        (_("Condition of gate decision"), BENEATH),
        *([] if upright else [(_("Phase"), 15)]),
        *((_("Responsible"), 18 if upright else 14), (_("Due"), BENEATH if upright else 9)),
        *((_("Timing"), BARE), (_("Done"), BENEATH if upright else 9), (_("Document"), 16)),
        *((_("Validation"), 29 if upright else 22), (_("Decision"), BARE)),
    ]
    return grid(name, columns, rows, _("No activity is planned."))


def roles(project: Project, title: str = "") -> Section:
    rows = (
        [one.title, one.person or _("Not named"), one.organisation, one.duties, one.competence]
        for one in RESPONSIBILITIES.live(project)
    )
    columns = (
        *((_("Role"), 19), (_("Person"), 19), (_("Organisation"), BARE)),
        *((_("Responsibilities"), 34), (_("Competence and independence"), 28)),
    )
    return section(title, grid(_("Roles"), columns, rows, _("No role has been recorded.")))
