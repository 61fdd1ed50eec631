"""The hazard log: hazards, measures and application conditions."""

from collections import defaultdict
from typing import Any
from uuid import UUID

from django.utils.translation import gettext as _

from apps.core.access import Actor
from apps.core.batches import where_in
from apps.core.models import Entry, Project
from apps.hazards.assessment import assess
from apps.hazards.kinds import CONDITIONS, HAZARDS, MEASURES, PROOF_TONES
from apps.hazards.models import CONTROLLED, Proof
from apps.hazards.ratings import definition_of
from apps.lifecycle.safety import archived_hazards, intolerable
from apps.phases import LATER
from apps.reports.chapters import hazard_sheets as sheets
from apps.reports.chapters.open_items import opening, single_gap
from apps.reports.chapters.parts import (
    BARE,
    BENEATH,
    Book,
    Cell,
    Section,
    badge,
    chapter,
    grid,
    lines,
    section,
)
from apps.reports.chapters.scheme import picture_section, scheme_section
from apps.reports.covers import cover
from apps.reports.snapshots import describe_gaps
from apps.reports.status import status_of
from apps.reviews.models import Act
from apps.reviews.standing import latest_decisions
from ramscase.methods.schemes import MATRIX, TITLES


def take_snapshot(project: Project, actor: Actor) -> Book:
    log = Log(project)
    ours = [
        gap
        for gap in status_of(project).open
        if gap.figure.kind in (HAZARDS, CONDITIONS)
        or gap.figure.key.removeprefix(LATER) == "decompositions"
    ]
    gaps = describe_gaps(project, ours)
    if not log.hazards:
        gaps.append(single_gap("empty", _("The log has no hazards")))
    controlled = sum(one.hazard_state in CONTROLLED for one in log.hazards)
    tally = _("Hazards closed or transferred: %(controlled)d of %(all)d.")
    tally %= {"controlled": controlled, "all": len(log.hazards)}
    settled = _("No hazard or application condition is open.")
    records = log.record_sheets()
    return {
        **cover(project, actor, _("Hazard log"), draft=bool(gaps)),
        "state": "" if gaps else settled,
        "facts": [
            [_("Document number"), log.number],
            [_("Risk scheme"), TITLES[log.definition["type"]]],
        ],
        "chapters": [
            chapter(_("Summary"), opening(gaps, tally, settled)),
            chapter(_("Risk"), *log.risk()),
            chapter(_("Hazards"), log.table()),
            *([chapter(_("Record sheets"), *records)] if records else []),
            chapter(_("Measures"), log.measures()),
            chapter(_("Application conditions"), log.conditions()),
        ],
    }


class Log:
    """The caller holds the project's lock."""

    def __init__(self, project: Project) -> None:
        self.project, self.definition = project, definition_of(project)
        self.ids = list(HAZARDS.live(project).values_list("id", flat=True))
        self.hazards = list(assess(self.ids).values())
        self.handed_on = list(CONDITIONS.live(project).select_related("hazard"))
        self.number = f"{project.key}-HL"

    def risk(self) -> list[Section]:
        return [scheme_section(self.definition), picture_section(self.project, self.definition)]

    def table(self, title: str = "") -> Section:
        matrix = self.definition["type"] == MATRIX
        columns = [
            *((_("ID"), 6), (_("Hazard"), 17), (_("System item"), BENEATH)),
            *((_("Causes"), 14), (_("Consequences"), 13)),
            *((_("Initial risk") if matrix else _("Level"), 12), (_("Ratings"), BARE)),
            (_("Measures"), 20),
            *([(_("Residual risk"), 12), (_("Residual ratings"), BARE)] if matrix else []),
            *((_("State"), 9), (_("Receiver"), BENEATH), (_("Owner"), BENEATH)),
        ]
        rows: list[list[Cell]] = []
        for one in self.hazards:
            hazard, item = one.record, one.graph.one(one.record, "item")
            measures = one.graph.linked(hazard, "measures")
            residual: list[Cell] = [sheets.risk_badge(one.residual), sheets.rated(one, True)]
            rows.append(
                [
                    *(hazard.ref, hazard.title, f"{item.ref} {item.name}" if item else ""),
                    *(hazard.causes, hazard.consequences),
                    *(sheets.risk_badge(one.initial), sheets.rated(one, False)),
                    lines(f"{measure.ref} {measure.title}" for measure in measures),
                    *(residual if matrix else []),
                    *(sheets.state_badge(one), hazard.receiver, hazard.owner),
                ]
            )
        table = grid(_("Hazards"), columns, rows, _("No hazard has been recorded."))
        return section(title, table, *self._archived(), landscape=bool(rows))

    def _archived(self) -> list[Any]:
        columns = [
            (_("ID"), 10),
            (_("Archived, and so no part of this log"), 70),
            (_("Initial risk"), 20),
        ]
        rows: list[list[Cell]] = [
            [one.ref, one.title, one.risk_class or _("Unrated")]
            for one in archived_hazards(self.project)
        ]
        return [grid(_("Archived hazards"), columns, rows, "")] if rows else []

    def record_sheets(self) -> list[Section]:
        entries: dict[UUID, list[Entry]] = defaultdict(list)
        history = Entry.objects.defer("content").order_by("revision")
        for entry in where_in(history, "record_id", self.ids):
            entries[entry.record_id].append(entry)
        latest = {act: latest_decisions(self.ids, [act]) for act in Act.values}
        conditions: dict[UUID, list[Any]] = defaultdict(list)
        for condition in self.handed_on:
            conditions[condition.hazard_id].append(condition)
        worst = set(intolerable(self.project))
        return [
            sheets.record_sheet(
                one,
                self.number,
                entries[id],
                {act: found[id] for act, found in latest.items() if id in found},
                conditions[id],
                one.record.ref in worst,
            )
            for id, one in zip(self.ids, self.hazards, strict=True)
        ]

    def measures(self) -> Section:
        served: dict[UUID, list[str]] = defaultdict(list)
        for one in self.hazards:
            for measure in one.graph.linked(one.record, "measures"):
                served[measure.id].append(one.record.ref)
        rows: list[list[Cell]] = [
            [
                *(m.ref, m.title, m.get_type_display(), m.get_effect_display()),
                *(", ".join(served[m.id]), m.party, str(m.due or ""), m.get_status_display()),
                m.requirement.ref if m.requirement else "",
                m.requirement.get_integrity_level_display() if m.requirement else "",
                badge(Proof(m.proof).label, PROOF_TONES[m.proof]),
            ]
            for m in MEASURES.live(self.project).select_related("requirement")
        ]
        columns = (
            *((_("ID"), 10), (_("Measure"), 33), (_("Type"), BENEATH), (_("Effect"), BENEATH)),
            *((_("Hazards"), 11), (_("Responsible"), 17), (_("Due"), BENEATH)),
            *((_("Status"), BENEATH), (_("Requirement"), 14), (_("Level"), BENEATH)),
            (_("Proof"), 15),
        )
        table = grid(_("Measures"), columns, rows, _("No measure has been recorded."))
        lead = _("Only approved claims on its safety requirement prove a measure.")
        return section("", table, lead=lead if rows else "")

    def conditions(self) -> Section:
        rows: list[list[Cell]] = [
            [
                *(c.ref, c.title, c.reason, c.hazard.ref if c.hazard else "", c.receiver),
                lines(
                    f"{holding['text']}: {one.given_by}, {one.given_on}\n{backing}"
                    for one, holding, backing in sheets.agreements_of(c, c.digest)
                ),
                sheets.condition_badge(c),
            ]
            for c in self.handed_on
        ]
        columns = (
            *((_("ID"), 12), (_("Condition"), 33), (_("Reason"), BENEATH)),
            *((_("Source hazard"), BENEATH), (_("Receiver"), 14), (_("Agreement"), 26)),
            (_("Acceptance"), 15),
        )
        empty = _("No application condition has been recorded.")
        return section("", grid(_("Application conditions"), columns, rows, empty))
