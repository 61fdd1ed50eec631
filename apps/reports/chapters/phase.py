"""The report on one phase: its activities, its gate and what was signed there."""

from typing import Any

from django.utils.translation import gettext as _

from apps.core.access import Actor
from apps.core.errors import Refused
from apps.core.models import Project
from apps.lifecycle.kinds import ACTIVITIES, BASELINES
from apps.lifecycle.models import Validation
from apps.phases.kinds import PHASES
from apps.phases.models import CURRENT, PASSED, Gate, Phase
from apps.phases.queries import current_phase
from apps.records.tags import moment
from apps.reports.chapters import parts
from apps.reports.chapters.open_items import count_of, gap_grid, opening, single_gap
from apps.reports.chapters.parts import Book, Cell, Grid, Section, badge, chapter, grid, section
from apps.reports.chapters.plan import activities
from apps.reports.covers import cover
from apps.reports.gaps import BLOCKING
from apps.reports.queries import changed_since
from apps.reports.snapshot_format import Gap, GapItem
from apps.reports.snapshots import describe_gaps
from apps.reports.status import Status, status_of

_OUTCOME_TONES = {"pass": "green", "pass-with-conditions": "amber", "fail": "red"}


def phase_named(project: Project, ref: str) -> Phase:
    """Without a ref the current one, or the last once every gate is passed."""
    phases = PHASES.live(project)
    found = phases.filter(ref=ref).first() if ref else current_phase(project) or phases.last()
    if isinstance(found, Phase):
        return found
    if refs := ", ".join(phases.values_list("ref", flat=True)):
        message = _("There is no phase “%(ref)s”. Choose from: %(refs)s.")
        raise Refused(message % {"ref": ref, "refs": refs})
    raise Refused(_("The project has no phases. Add them under Life cycle."))


def take_snapshot(project: Project, actor: Actor, phase_id: str = "") -> Book:
    phase = PHASES.of(project).get(id=phase_id) if phase_id else phase_named(project, "")
    status, planned = status_of(project), list(ACTIVITIES.live(project).filter(phase=phase))
    own, today = _open_in(phase, planned), describe_gaps(project, status.open)
    if not status.requirements:
        today.append(single_gap("empty", _("The case has no requirements")))
    tally = _("Activities validated: %(validated)d of %(all)d.") % {
        "validated": sum(one.state == Validation.APPROVED for one in planned),
        "all": len(planned),
    }
    tally += " " + _("Open or not yet due in the whole project today: %d.") % count_of(today)
    settled = _("The gate is passed.")
    gate = [_criteria_now(status)] if phase.state in CURRENT else []
    gate += [_decision(project, one) for one in phase.gates.order_by("-position")]
    if not gate:
        gate = [section("", lead=_("Gates are decided in order, and this one is not reached."))]
    everything = gap_grid(today, _("Open in the project"), _("Nothing is open."))
    return {
        **cover(project, actor, _("Phase report: %s") % phase.name, draft=bool(own)),
        "state": "" if own else f"{settled} {tally}",
        "facts": [[_("Phase"), phase.name], [_("Gate"), phase.get_state_display()]],
        "chapters": [
            chapter(_("Summary"), {**opening(own, tally, settled), "lead": phase.description}),
            chapter(_("Activities"), section("", activities(_("Activities"), planned))),
            chapter(_("Gate"), *gate),
            chapter(_("Open in the project today"), section("", everything)),
        ],
    }


def _open_in(phase: Phase, planned: list[Any]) -> list[Gap]:
    gaps = [] if phase.state in PASSED else [single_gap("gate", _("The gate is not passed"))]
    items: list[GapItem] = [
        {
            "ref": one.ref,
            "text": one.title,
            "why": f"{one.get_timing_display()}. {one.get_state_display()}.",
        }
        for one in planned
        if one.state != Validation.APPROVED
    ]
    if items:
        label = _("Activities not validated")
        gaps.append({"key": "activities", "label": label, "count": len(items), "items": items})
    return gaps


def _criteria_now(status: Status) -> Section:
    def criterion(counted: Any) -> dict[str, Any]:
        figure = counted.figure
        rows = figure.records(status.project).values("ref") if counted.count else ()
        blocks = figure.key in BLOCKING
        return {"label": figure.label, "count": counted.count, "blocks": blocks, "rows": rows}

    due = sorted(map(criterion, status.criteria), key=lambda one: not one["count"])
    table = _criteria(_("Criteria today"), due, [criterion(one) for one in status.later])
    empty = _("The case has no requirements, so most are met for want of records.")
    lead = "" if status.requirements else empty
    return section(_("Criteria as the project stands today"), table, lead=lead)


def _criteria(name: str, due: list[Any], later: list[Any], captioned: bool = False) -> Grid:
    def row(one: Any, result: Cell) -> list[Cell]:
        refs = [each["ref"] for each in one["rows"]]
        more = ["…"] if refs and one["count"] > len(refs) else []
        return [str(one["label"]), result, one["count"] or None, ", ".join(refs + more)]

    def judged(one: Any) -> Cell:
        if not one["count"]:
            return badge(_("Met"), "green")
        return badge(_("Blocks"), "red") if one["blocks"] else badge(_("Not met"), "amber")

    rows = [row(one, judged(one)) for one in due]
    rows += [row(one, badge(_("Later"), "hollow")) for one in later]
    columns = (
        (_("Criterion: there are none of these"), 46),
        (_("Result"), 12),
        (_("Count"), 8),
        (_("Records"), 34),
    )
    return grid(name, columns, rows, captioned=captioned)


def _decision(project: Project, gate: Gate) -> Section:
    baseline, found = BASELINES.of(project).get(gate=gate), gate.findings
    said = []
    if changed_since(project, baseline.shows):
        said.append(_("The project has changed since. The decision covers its baseline only."))
    covered = _("%(covered)d of %(requirements)d") % found if found["requirements"] else ""
    about = [
        (_("Decision"), gate.get_outcome_display()),
        (_("Signed by"), f"{gate.by}, {moment(gate.moment)}"),
        (_("Comment"), gate.comment),
        (_("Conditions"), gate.conditions),
        (_("Requirements covered"), covered),
        (_("Basis"), gate.basis),
        (_("Baseline"), baseline.ref),
        (_("History position"), baseline.shows),
        (_("History hash"), baseline.hash),
    ]
    conditions = activities(
        _("Its conditions today"), list(ACTIVITIES.of(project).filter(gate=gate.ref))
    )
    conditions["caption"], conditions["empty"] = conditions["name"], ""
    then = (
        [one[n] for n in ("ref", "title", "document", "state", "validated_by")]
        for one in found["activities"]
    )
    columns = (
        *((_("ID"), 12), (_("Activity"), 40), (_("Document"), 13), (_("Validation"), 13)),
        (_("Validated by"), 22),
    )
    return section(
        _("Decision %s") % gate.ref,
        parts.callout(_OUTCOME_TONES[gate.outcome], gate.get_outcome_display(), said),
        parts.facts(_("Gate decisions"), about),
        conditions,
        _criteria(_("Criteria when signed"), found["criteria"], found["not_yet_due"], True),
        grid(_("Activities when signed"), columns, then, captioned=True),
        record=gate.ref,
    )
