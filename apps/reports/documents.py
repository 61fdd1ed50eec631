"""The documents that can be made. The job, the Reports page, the API and the command ask here."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.cbc.queries import has_begun
from apps.core.access import Actor
from apps.core.changes import locked
from apps.core.errors import Refused
from apps.core.kinds import Kind
from apps.core.models import Project
from apps.fmea.kinds import MODES
from apps.hazards.kinds import CONDITIONS, HAZARDS
from apps.lifecycle.kinds import ACTIVITIES, OUTLINES
from apps.phases.kinds import PHASES
from apps.reports import matrix_snapshots, snapshots
from apps.reports.chapters import fmeca, hazard_log, phase, plan, safety_case
from apps.reports.pdf import Progress, render_case, render_matrix
from apps.reports.pdf.chapters import render_book
from apps.reports.pdf.safety_case import render_safety_case
from apps.reports.snapshot_format import Cover
from apps.reports.workbooks import book_workbook, case_workbook

CASE, PHASE_REPORT = "dependability-case", "phase-report"
PDF, XLSX = FORMATS = ("pdf", "xlsx")
_NOTHING_OPEN, _HAS_GAPS = _("Nothing was open"), _("the case has gaps")


@dataclass(frozen=True)
class Document:
    name: str
    title: Any
    # Gives plain values that extend Cover. It runs under the project's lock, and is told the part
    # to show: a round's number or a phase's id.
    snapshot: Callable[[Project, Actor, str], Cover]
    # Makes the PDF from those values alone.
    render: Callable[[Any, Progress], bytes]
    # Whether the Reports page offers it.
    applies: Callable[[Project], bool] = lambda project: True
    # The rounds that it can show in place of the present, newest first.
    rounds: Callable[[Project], list[str]] = lambda project: []
    # What it means that a copy is not marked DRAFT, and that it is.
    final: Any = _NOTHING_OPEN
    draft_because: Any = _HAS_GAPS
    # Makes the xlsx from the same values.
    workbook: Callable[[Any], bytes] | None = None

    @property
    def formats(self) -> tuple[str, ...]:
        return FORMATS if self.workbook else (PDF,)

    def take(self, project: Project, actor: Actor, part: str = "") -> Cover:
        with locked(project):
            return self.snapshot(project, actor, part)


def _has(*kinds: Kind) -> Callable[[Project], bool]:
    return lambda project: any(kind.live(project).exists() for kind in kinds)


DOCUMENTS = {
    document.name: document
    for document in (
        Document(
            CASE,
            _("Dependability case"),
            lambda project, actor, round: snapshots.take_snapshot(project, actor),
            render_case,
        ),
        Document(
            "compliance-matrix",
            _("Compliance matrix"),
            matrix_snapshots.take_snapshot,
            render_matrix,
            applies=has_begun,
            rounds=matrix_snapshots.round_numbers,
            final=_("As sent"),
            draft_because=_("it is a working copy and not a round"),
        ),
        Document(
            "safety-case",
            _("Safety case"),
            lambda project, actor, part: safety_case.take_snapshot(project, actor),
            render_safety_case,
            applies=_has(HAZARDS, OUTLINES),
            final=_("No gaps"),
            workbook=case_workbook,
        ),
        Document(
            "hazard-log",
            _("Hazard log"),
            lambda project, actor, part: hazard_log.take_snapshot(project, actor),
            render_book,
            applies=_has(HAZARDS, CONDITIONS),
            draft_because=_("the log has open items"),
            workbook=book_workbook,
        ),
        Document(
            "fmeca",
            _("FMECA"),
            lambda project, actor, part: fmeca.take_snapshot(project, actor),
            render_book,
            applies=_has(MODES),
            draft_because=_("the FMECA has open items"),
            workbook=book_workbook,
        ),
        Document(
            "plan",
            _("Plan"),
            lambda project, actor, part: plan.take_snapshot(project, actor),
            render_book,
            applies=_has(ACTIVITIES),
            final=_("Nothing due was open"),
            draft_because=_("the plan has open items"),
            workbook=book_workbook,
        ),
        Document(
            PHASE_REPORT,
            _("Phase report"),
            phase.take_snapshot,
            render_book,
            applies=_has(PHASES),
            final=_("Gate passed"),
            draft_because=_("the phase has open items"),
            workbook=book_workbook,
        ),
    )
}


def document_named(name: str) -> Document:
    if name not in DOCUMENTS:
        message = gettext("There is no document “%(name)s”. Choose from: %(names)s.")
        raise Refused(message % {"name": name, "names": ", ".join(DOCUMENTS)})
    return DOCUMENTS[name]


@dataclass(frozen=True)
class Offer:
    document: Document
    round: str
    label: str


def offers(project: Project) -> list[Offer]:
    """What can be made of this project now."""
    found = []
    for document in DOCUMENTS.values():
        if not document.applies(project):
            continue
        rounds, title = document.rounds(project), str(document.title)
        found.append(Offer(document, "", gettext("%s, working copy") % title if rounds else title))
        for round in rounds:
            label = gettext("%(title)s, round %(round)s") % {"title": title, "round": round}
            found.append(Offer(document, round, label))
    return found
