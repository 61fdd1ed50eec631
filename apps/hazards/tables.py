from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any
from uuid import UUID
from weakref import WeakKeyDictionary

from django.db.models import Q, QuerySet
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.core.batches import where_in
from apps.core.changes import Change
from apps.core.fields import Field, Links
from apps.core.models import Project, Record
from apps.core.visits import Visit
from apps.hazards import dossiers, importing
from apps.hazards.columns import rating_field, risk_columns
from apps.hazards.kinds import CONDITIONS, HAZARDS, MEASURES
from apps.hazards.models import Hazard
from apps.hazards.ratings import RATINGS, definition_of, fields_used
from apps.records.cells import badge
from apps.records.forms import RecordForm
from apps.records.imports import Peek, Proposal, Stated
from apps.records.tables import Action, Column, Row, Table, Targets
from ramscase.methods.schemes import Definition

_HOUSEKEEPING = _("Housekeeping: a change here reopens nothing")
# In a layout, the place of the scheme's own columns.
RISK = "risk"
_OF_THE_SCHEME = (*RATINGS, "risk_class", "residual_class", "index", "integrity_level")


class HazardForm(RecordForm):
    sections = [
        ("", ["title", "description", "causes", "consequences"]),
        (_("Risk"), [*RATINGS, "tolerable_rate"]),
        (_("Where it arises"), ["item", "mode", "origin", "function", "task", "assumptions"]),
        (_("Control"), ["measures", "principles", "justification", "receiver"]),
        (_HOUSEKEEPING, ["ref", "owner", "due"]),
    ]

    def declare(self) -> dict[str, Field]:
        definition = definition_of(self.project)
        self._ratings = fields_used(definition)
        fields = {name: one for name, one in super().declare().items() if name not in RATINGS}
        return fields | {name: rating_field(definition, name) for name in self._ratings}

    def layout(self) -> Sequence[tuple[Any, Sequence[str]]]:
        return [
            (heading, [*self._ratings, "tolerable_rate"] if "severity" in names else names)
            for heading, names in super().layout()
        ]


class HazardTable(Table):
    form_class = HazardForm
    template = "hazards/grid.html"
    detail_template = "hazards/hazard.html"
    introduction = _("Class, level and state are computed. A hazard without ratings is unrated.")
    example = [
        {
            "ref": "H-001",
            "title": "A door opens while the vehicle moves",
            "causes": "The lock breaks",
            "consequences": "A passenger falls out",
            "measures": "Traction is cut while a door is unlocked",
        }
    ]
    # The grid's columns and their widths.
    layout: Mapping[str, int] = {
        **{"ref": 5, "title": 14, "state": 8, RISK: 0, "measures": 7},
        **{"causes": 14, "consequences": 14, "principles": 10, "owner": 8},
    }
    # For each running import.
    _names: WeakKeyDictionary[Change, importing.MeasureNames] = WeakKeyDictionary()

    def columns(self, project: Project) -> list[Column]:
        return self._columns_under(project, definition_of(project))

    def _columns_under(self, project: Project, definition: Definition) -> list[Column]:
        usual = {c.key: c for c in super().columns(project) if c.key not in _OF_THE_SCHEME}
        columns = []
        for name, width in self.layout.items():
            shown = [] if name == RISK else [replace(usual.pop(name), width=width)]
            columns += shown or risk_columns(definition)
        return columns + [c if c.own else replace(c, width=0) for c in usual.values()]

    def markup(self, project: Project, row: Row, column: Column) -> str | None:
        hazard = row.parts[HAZARDS].record
        unrated = not hazard.risk_class and column.key in ("risk_class", "integrity_level")
        if unrated or (column.key == "residual_class" and not hazard.residual_class):
            return badge(gettext("Unrated"), "hollow")
        return None

    def actions(self, visit: Visit) -> list[Action]:
        submit = reverse("hazard-submit", args=[visit.project.key])
        mine = [Action(_("Submit for acceptance"), submit, HAZARDS)] if visit.can_edit else []
        return [*mine, *super().actions(visit)]

    def detail_context(self, visit: Visit, record: Any) -> dict[str, Any]:
        return dossiers.hazard_dossier(visit, record.id)

    def propose(self, project: Project, peek: Peek) -> Proposal | None:
        return importing.propose_scheme(project, peek, partial(self._columns_under, project))

    def identify(self, change: Change, rows: Sequence[dict[str, Any]]) -> Iterator[Targets]:
        # A file may name measures that a second file will describe. A typed ID must exist.
        self._names[change] = importing.MeasureNames(change, create_ids=True)
        try:
            self._names[change].promise([row.get("measures", "") for row in rows])
            yield from super().identify(change, rows)
        finally:
            del self._names[change]

    def write(self, change: Change, targets: Targets, cells: Mapping[Column, Any]) -> None:
        cells = dict(cells)
        for column, text in cells.items():
            if column.key == "measures" and text:
                names = self._names.get(change) or importing.MeasureNames(change, create_ids=False)
                cells[column] = names.refs(text)
        super().write(change, targets, cells)

    def review(
        self, change: Change, targets: Targets, stated: Sequence[Stated]
    ) -> Iterator[tuple[str, str]]:
        hazard = targets[HAZARDS]
        if stated:
            yield from importing.compare_results(change, hazard, stated)
        for id in hazard.values["measures"]:
            measure = change.by_id.get(UUID(id))
            if measure and not measure.before and measure.values["title"] == measure.ref:
                message = gettext("Measure %s is new and has no text yet. Import the measures too.")
                yield "measures", message % measure.ref


class Preliminary(HazardTable):
    introduction = _("Preliminary hazard analysis: the hazard log by item and function.")
    layout = {
        **{"ref": 5, "item": 6, "title": 13, "state": 8, RISK: 0, "function": 10, "mode": 8},
        **{"causes": 12, "consequences": 12, "measures": 7},
    }


class Operating(HazardTable):
    ORIGIN = "O&SHA"
    introduction = _("Operating and support hazard analysis: hazards with a task or this origin.")
    layout = {
        **{"ref": 5, "task": 11, "title": 13, "state": 8, RISK: 0, "mode": 8},
        **{"causes": 12, "consequences": 12, "measures": 7},
    }

    def records(self, project: Project, archived: bool) -> QuerySet[Any]:
        return super().records(project, archived).filter(~Q(task="") | Q(origin=self.ORIGIN))

    def write(self, change: Change, targets: Targets, cells: Mapping[Column, Any]) -> None:
        super().write(change, targets, cells)
        hazard = targets[HAZARDS]
        # A blank origin that is given stays blank, if the task keeps the hazard in this table.
        as_given = hazard.values["task"] and any(column.key == "origin" for column in cells)
        if not (hazard.before or hazard.values["origin"] or as_given):
            change.update(hazard, {"origin": self.ORIGIN})


class MeasureForm(RecordForm):
    sections = [
        ("", ["title", "type", "effect", "party", "requirement"]),
        (_HOUSEKEEPING, ["ref", "status", "owner", "due"]),
    ]


class MeasureTable(Table):
    form_class = MeasureForm
    template = "hazards/grid.html"
    detail_template = "hazards/measure.html"
    introduction = _("A measure is proved when the claims of its safety requirement are approved.")
    example = [{"ref": "M-001", "title": "Traction is cut while a door is unlocked"}]
    # The link is the hazard's content, so the grid only shows it.
    _hazards = Column(
        "hazards",
        MEASURES,
        Links("hazards", to=HAZARDS.name, derived=True),
        _("Hazards"),
        6,
        ("Hazard", "Hazard ID", "Nebezpečí", "Gefährdung"),
        reviewed=True,
    )

    def columns(self, project: Project) -> list[Column]:
        ref, title, *others = super().columns(project)
        return [ref, title, self._hazards, *others]

    def rows(
        self, project: Project, records: Sequence[Record], only: set[UUID] | None = None
    ) -> list[Row]:
        linked: dict[UUID, dict[str, str]] = defaultdict(dict)
        links = Hazard.measures.through.objects.filter(hazard__archived=False)
        found = links.values_list("measure", "hazard", "hazard__ref")
        for measure, hazard, ref in where_in(found, "measure", [one.id for one in records]):
            linked[measure][str(hazard)] = ref
        rows = super().rows(project, records, only)
        refs = dict(rows[0].refs) if rows else {}
        for row in rows:
            part, row.refs = row.parts[MEASURES], refs
            part.values["hazards"] = list(linked[part.record.id])
            refs |= linked[part.record.id]
        return rows

    def actions(self, visit: Visit) -> list[Action]:
        specify = reverse("measure-specify", args=[visit.project.key])
        mine = [Action(_("Make safety requirements"), specify, MEASURES)] if visit.can_edit else []
        return [*mine, *super().actions(visit)]

    def review(
        self, change: Change, targets: Targets, stated: Sequence[Stated]
    ) -> Iterator[tuple[str, str]]:
        for one in stated:
            importing.link_to_hazards(change, targets[MEASURES], one.text)
        return iter(())


class ConditionForm(RecordForm):
    sections = [
        ("", ["title", "reason", "hazard", "receiver"]),
        (_("Housekeeping: a change here needs no new agreement"), ["ref", "owner", "due"]),
    ]


class ConditionTable(Table):
    form_class = ConditionForm
    template = "hazards/grid.html"
    detail_template = "hazards/condition.html"
    introduction = _("What others must see to. Open one to record its receiver's agreement.")
    example = [{"ref": "SRAC-001", "title": "Test the lock monthly.", "receiver": "Maintainer"}]

    def detail_context(self, visit: Visit, record: Any) -> dict[str, Any]:
        return dossiers.agreements_context(record, record.digest)


HazardTable(HAZARDS, title=_("Hazard log"))
Preliminary(HAZARDS, "pha", _("PHA"))
Operating(HAZARDS, "osha", _("O&SHA"))
MeasureTable(MEASURES)
ConditionTable(CONDITIONS)
