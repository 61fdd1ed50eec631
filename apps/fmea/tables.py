"""The worksheet: each failure mode with its item's rate beside it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any
from uuid import UUID

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.analyses.kinds import ANALYSES
from apps.breakdown.kinds import ITEMS
from apps.breakdown.models import Item
from apps.core.batches import where_in
from apps.core.changes import Change
from apps.core.errors import Invalid, Problem
from apps.core.kinds import kind_of
from apps.core.models import Project
from apps.core.visits import Visit
from apps.fmea import matching, scales, sheets
from apps.fmea.kinds import MODES, RATES, SCALES, definition_in
from apps.fmea.rates import write_rate
from apps.fmea.scales import AFTER, Definition, Rating
from apps.fmea.selections import RATE
from apps.fmea.services import stage_scales
from apps.records.cells import Linker, badge, note
from apps.records.forms import RecordForm
from apps.records.imports import Peek, Proposal, SheetRows, Stated
from apps.records.tables import Column, Row, Table, Targets, given_for, parts_of
from ramscase.methods.numbers import show_amount

_LABELS = dict(
    zip(
        scales.RATINGS,
        ("S", "O", "D", gettext_lazy("S after"), gettext_lazy("O after"), gettext_lazy("D after")),
        strict=True,
    )
)


class ModeForm(RecordForm):
    sections = [
        (gettext_lazy("What fails"), ["item", "ref", "function", "mode", "cause"]),
        (gettext_lazy("What follows"), ["local_effect", "system_effect", "detected_by", "hazard"]),
        (gettext_lazy("Before measures"), list(scales.TITLES)),
        (gettext_lazy("After measures"), ["measures", *(name + AFTER for name in scales.TITLES)]),
        (gettext_lazy("Criticality"), ["share", "category", "repair_time", "repair_cost"]),
    ]

    def declare(self) -> dict[str, Any]:
        fields, definition = super().declare(), scales.definition_of(self.project)
        for name in scales.RATINGS:
            one = scales.scale_of(definition, name)
            hints = [scales.range_of(one), *map(" = ".join, scales.meanings_of(one))]
            fields[name] = Rating(name, scale=one, label=fields[name].label, help="; ".join(hints))
        return fields


@dataclass
class ItemRow(Row):
    item_name: str = ""
    limit: int | None = None


def _analysed_by(visit: Visit, record: Any, relation: str) -> dict[str, Any]:
    """The saved FMECAs that select the record, where the page lists what links to it."""
    saved = ANALYSES.live(visit.project).filter(id__in=ANALYSES.owners(relation, [record.id]))
    group = {"kind": ANALYSES, "link": {"label": kind_of(record).noun}, "records": saved}
    return {"linked_from": [group] if saved and not record.archived else []}


def _item_names(records: Sequence[Any]) -> dict[UUID, str]:
    items = {record.item_id for record in records if record.item_id}
    return dict(where_in(Item.objects.values_list("id", "name"), "id", items))


def _item_markup(project: Project, row: Row, id: str) -> str:
    name = row.item_name if isinstance(row, ItemRow) else ""
    return Linker(project)(ITEMS, id, row.refs[id]) + note(name)


class Worksheet(Table):
    template = "fmea/worksheet.html"
    detail_template = "fmea/mode.html"
    form_class = ModeForm
    identity = "mode"
    beside = RATE
    example = [
        {"item": "Shaft seal", "function": "Keep the oil in", "mode": "Leaks", "cause": "Wear"}
        | {"severity": 2, "occurrence": 3, "detection": 2, "rate": 4, "rate_unit": "FPMH"}
        | {"share": 0.75, "category": "Minor", "repair_time": 1.5},
        {"item": "Shaft seal", "function": "Keep the oil in", "mode": "Bursts", "cause": "Heat"}
        | {"severity": 4, "occurrence": 2, "detection": 2}
        | {"share": 0.25, "category": "Service", "repair_time": 4},
    ]

    def columns(self, project: Project) -> list[Column]:
        return self._columns(project, scales.definition_of(project))

    def _columns(self, project: Project, definition: Definition) -> list[Column]:
        columns = []
        for column in super().columns(project):
            key, changes = column.key, {}
            if key in scales.RATINGS:
                field = Rating(key, scale=scales.scale_of(definition, key))
                changes = {"field": field, "label": _LABELS[key], "width": 5 if AFTER in key else 4}
            elif key in ("rpn", "rpn_after"):
                changes = {"reviewed": True}
            elif key == "item":
                changes = {"fill_down": True}
            elif key == "share":
                columns += [
                    Column.of(RATES, name, key=key, width=9 if name == "source" else 7, strict=True)
                    for key, name in sheets.RATE_KEYS.items()
                ]
            columns.append(Column.of(MODES, column.key, **changes) if changes else column)
        return columns

    def rows(
        self, project: Project, records: Sequence[Any], only: set[UUID] | None = None
    ) -> list[Row]:
        parts, refs = parts_of(MODES, records)
        names = _item_names(records)
        found = list(where_in(RATES.model.objects.filter(archived=False), "item", names))
        rates = {part.record.item_id: {RATES: part} for part in parts_of(RATES, found)[0]}
        limit = scales.definition_of(project)["limit"]
        return [
            ItemRow(
                {MODES: part} | rates.get(part.record.item_id, {}),
                refs,
                item_name=names.get(part.record.item_id, ""),
                limit=limit,
            )
            for part in parts
        ]

    def markup(self, project: Project, row: Row, column: Column) -> str | None:
        value, mode = row.value(column), row.parts[MODES].record
        if value is None or not isinstance(row, ItemRow):
            return None
        if column.key == "item":
            return _item_markup(project, row, value)
        if column.key == "criticality":
            return show_amount(value, mode.criticality_unit)
        if column.reviewed and row.limit is not None and value > row.limit:
            return badge(f"{value} ▲", "red")
        return None

    def page_context(self, visit: Visit) -> dict[str, Any]:
        definition = scales.definition_of(visit.project)
        ranges = [f"{_LABELS[name]} {scales.range_of(definition[name])}" for name in scales.TITLES]
        return {"ranges": ranges, "limit": definition["limit"]}

    def detail_context(self, visit: Visit, record: Any) -> dict[str, Any]:
        rate = RATES.live(visit.project).filter(item=record.item_id).first()
        return {"rate": rate} | _analysed_by(visit, record, "modes")

    def propose(self, project: Project, peek: Peek) -> Proposal | None:
        """Scales that someone has set are a decision, which a file does not overrule."""
        unrated = {f"{name}__isnull": True for name in scales.RATINGS}
        if SCALES.of(project).exists() or MODES.of(project).exclude(**unrated).exists():
            return None
        definition = sheets.suggested_scales(peek(self.columns(project)))
        if definition is None:
            return None
        text = _("the FMEA scales %s (no RPN limit yet)") % scales.range_of(definition["severity"])
        adopt = partial(stage_scales, definition=definition)
        return Proposal(text, self._columns(project, definition), adopt)

    def tidy(self, sheet: SheetRows) -> None:
        ratings = (c.field for c in sheet.columns if isinstance(c.field, Rating))
        sheets.tidy(sheet, {rating.name: dict(rating.scale) for rating in ratings})

    def identify(self, change: Change, rows: Sequence[dict[str, Any]]) -> Iterator[Targets]:
        matching.names_to_refs(change, rows)
        stored = change.load(RATES, "project", [change.project.id])
        rates = {one.values["item"]: one for one in stored if not one.values["archived"]}
        for row, mode in zip(rows, matching.modes_meant(change, rows), strict=True):
            if not row.get("ref"):
                row.pop("ref", None)
            # A second row with the same new ID must meet the first.
            mode = mode or change.find(MODES, row.get("ref", ""))
            item = change.find(ITEMS, row.get("item", ""))
            rate = rates.pop(str(item.id), None) if item else None
            yield ({MODES: mode} if mode else {}) | ({RATES: rate} if rate else {})

    def write(self, change: Change, targets: Targets, cells: Mapping[Column, Any]) -> None:
        given, problems = given_for(MODES, targets, cells), []
        for column, raw in cells.items():
            if isinstance(column.field, Rating):
                try:
                    given[column.key] = column.field.clean(raw)
                except ValueError as error:
                    problems.append(Problem(column.key, str(error), MODES.name))
        if problems:
            raise Invalid(problems)
        self.write_part(change, targets, MODES, given)
        if rate := given_for(RATES, targets, cells):
            write_rate(change, targets, rate)

    def review(
        self, change: Change, targets: Targets, stated: Sequence[Stated]
    ) -> Iterator[tuple[str, str]]:
        definition = definition_in(change)
        for one in stated:
            key = one.column.key
            ours = scales.rpn(definition, targets[MODES].values, key.removeprefix("rpn"))
            if one.exported or sheets.number_in(one.text) == ours:
                continue
            if ours is None:
                message = _(
                    "The sheet's RPN is %(theirs)s, but the mode is unrated: S, O or D is missing."
                )
            else:
                message = _(
                    "The sheet's RPN is %(theirs)s, but S × O × D is %(ours)d. "
                    "If a scale runs the other way, set that on the page Scales."
                )
            yield key, message % {"theirs": one.text, "ours": ours}


class RateTable(Table):
    template = "fmea/rates.html"
    introduction = gettext_lazy("Each item's one failure rate, which its modes share.")
    example = [{"ref": "FR-001", "item": "SEAL", "rate": 4, "unit": "FPMH", "source": "Data sheet"}]

    def rows(
        self, project: Project, records: Sequence[Any], only: set[UUID] | None = None
    ) -> list[Row]:
        (parts, refs), names = parts_of(RATES, records), _item_names(records)
        return [ItemRow({RATES: p}, refs, item_name=names[p.record.item_id]) for p in parts]

    def markup(self, project: Project, row: Row, column: Column) -> str | None:
        return _item_markup(project, row, row.value(column)) if column.key == "item" else None

    def detail_context(self, visit: Visit, record: Any) -> dict[str, Any]:
        return _analysed_by(visit, record, "rates")


Worksheet(MODES)
RateTable(RATES)
