"""Tables: how records are laid out as rows, for the grid, import and export alike.

Every listed kind has one. An app subclasses Table in its `tables.py` only to add something.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.http import Http404
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from apps.core.canonical import Values
from apps.core.changes import Change
from apps.core.drafts import Draft
from apps.core.errors import Invalid, Problem
from apps.core.fields import Field, Link, Prose, Refs
from apps.core.kinds import KINDS, Kind
from apps.core.models import Project, Record
from apps.core.visits import Visit
from apps.records.forms import OWN, RecordForm
from apps.records.imports import Peek, Proposal, SheetRows, Stated

# The records that one row of input is written to. A kind that is absent has yet to be created.
Targets = dict[Kind, Draft]


@dataclass(frozen=True, eq=False)
class Column:
    key: str
    kind: Kind
    field: Field
    label: Any
    width: int
    headers: tuple[str, ...] = ()
    # Its header, when this is one of the user's own columns.
    own: str = ""
    # An import refuses cells that do not fit, where it would keep the column as the user's own.
    strict: bool = False
    # It cannot be written, but an import hands its cells to `Table.review`.
    reviewed: bool = False
    # It sorts in the order of its field's choices.
    ranked: bool = False
    # In a sheet that is no export, a blank cell means "as above".
    fill_down: bool = False

    @classmethod
    def of(cls, kind: Kind, name: str, **changes: Any) -> "Column":
        one = kind.field(name)
        return replace(cls(name, kind, one, one.label, one.width, one.headers), **changes)

    @classmethod
    def users(cls, kind: Kind, header: str) -> "Column":
        return cls(OWN + header, kind, Prose("extra"), header, 14, own=header)

    def value(self, values: Values) -> Any:
        return values["extra"].get(self.own, "") if self.own else values[self.field.name]

    def holds(self, raw: Any, values: Values, refs: Refs) -> bool:
        """Whether a cell says what these values do."""
        if isinstance(self.field, Link):
            return set(self.field.typed_refs(raw or "")) == set(
                self.field.refs(self.value(values), refs)
            )
        try:
            return bool(self.field.clean(raw) == self.value(values))
        except ValueError:
            return False


@dataclass(frozen=True)
class Part:
    record: Any
    values: Values


@dataclass
class Row:
    """One line of a table: a record of the table's kind, and perhaps others beside it."""

    parts: dict[Kind, Part]
    refs: Refs
    group: str = ""
    # Whether the line above shows the same record of the table's kind.
    continues: bool = False
    depth: int = 0
    # Of linked records, where a cell shows them.
    statuses: Mapping[UUID, str] = field(default_factory=dict)

    def value(self, column: Column) -> Any:
        part = self.parts.get(column.kind)
        return column.value(part.values) if part else column.field.blank


@dataclass(frozen=True)
class Action:
    """A button that posts the IDs of the ticked rows' records of one kind."""

    label: Any
    url: str
    kind: Kind


def parts_of(kind: Kind, records: Sequence[Record]) -> tuple[list[Part], dict[str, str]]:
    values = kind.values_of(records, derived=True)
    return [Part(r, values[r.id]) for r in records], kind.refs_for(values.values())


class Table:
    template = "records/grid.html"
    detail_template = "records/detail.html"
    form_class: type[RecordForm] = RecordForm
    # Whether rows can be added by typing, pasting or importing them.
    takes_rows = True
    # The key of the column by which an imported row finds its record.
    identity = "ref"
    # Headers that belong to another table, and are not kept as the user's own columns.
    left_out: Sequence[str] = ()
    # Keys of columns whose header means something else in other people's files.
    only_in_exports: Sequence[str] = ()
    # A text field whose value is shown as a heading over its rows.
    group_by = ""
    # A reverse relation whose records stand beside the table's own, each in a row.
    beside = ""
    introduction: Any = ""
    # Rows for the example workbook, by column key.
    example: Sequence[Mapping[str, Any]] = ()

    def __init__(self, kind: Kind, name: str = "", title: Any = "") -> None:
        self.kind, self.name, self._title = kind, name or kind.name, title
        TABLES[self.name] = self

    @property
    def title(self) -> str:
        return str(self._title or capfirst(self.kind.plural))

    def url(self, project: Project) -> str:
        return reverse("grid", args=[project.key, self.name])

    def records(self, project: Project, archived: bool) -> QuerySet[Any]:
        return self.kind.of(project).filter(archived__in=[archived])

    def own_columns(self, project: Project) -> list[Column]:
        return [Column.users(self.kind, h) for h in project.own_columns.get(self.kind.name, ())]

    def columns(self, project: Project) -> list[Column]:
        """Every column; those with a width are in the grid.

        They may depend on the project: `Column.of` takes another label, other headers, and another
        field of the same name, such as a Choice of the project's scale. Grid, filters, import and
        export follow the column; what is stored is still checked by the kind.
        """
        shown = (one.name for one in self.kind.fields if not one.internal)
        names = [name for name in shown if name not in ("archived", "extra")]
        return [*(Column.of(self.kind, name) for name in names), *self.own_columns(project)]

    def rows(
        self, project: Project, records: Sequence[Record], only: set[UUID] | None = None
    ) -> list[Row]:
        """`only` limits the records that stand beside those of the table's kind."""
        parts, refs = parts_of(self.kind, records)
        return [Row({self.kind: part}, refs, part.values.get(self.group_by, "")) for part in parts]

    def markup(self, project: Project, row: Row, column: Column) -> str | None:
        """Safe HTML for a cell that shows more than its value."""
        return None

    def hint(self, row: Row, column: Column) -> str:
        """What to suggest for an empty cell."""
        return ""

    def actions(self, visit: Visit) -> list[Action]:
        archive = reverse("archive", args=[visit.project.key, self.kind.name])
        return [Action(_("Archive"), archive, self.kind)] if visit.can_edit else []

    def page_context(self, visit: Visit) -> dict[str, Any]:
        return {}

    def detail_context(self, visit: Visit, record: Any) -> dict[str, Any]:
        return {}

    def identify(self, change: Change, rows: Sequence[dict[str, Any]]) -> Iterator[Targets]:
        """For each imported row in turn, just before it is written, the records it means."""
        change.promise(self.kind, (row.get("ref", "") for row in rows))
        for row in rows:
            found = change.find(self.kind, row["ref"]) if row.get("ref") else None
            yield {self.kind: found} if found else {}

    def propose(self, project: Project, peek: Peek) -> Proposal | None:
        """Settings under which a file would be read better, such as the scales that it uses.

        Call `peek` with the columns of each candidate; give None to leave the project as it is.
        The import page asks; the command and the API adopt them unless told not to. The file is
        then read with the proposal's columns; the settings are written with its rows or not at all.
        """
        return None

    def tidy(self, sheet: SheetRows) -> None:
        """Before any row is staged: change or report what only the whole sheet shows."""

    def review(
        self, change: Change, targets: Targets, stated: Sequence[Stated]
    ) -> Iterator[tuple[str, str]]:
        """After an imported row is staged: (column key, warning) for what is doubtful in it.

        `stated` has the row's cells of `reviewed` columns, such as a sheet's own results. This may
        stage more, and raise Invalid.
        """
        return iter(())

    def confirm(self, change: Change, targets: Targets, cells: Sequence[Column]) -> None:
        """Raise Outdated if a record has appeared where the user saw none."""

    def write(self, change: Change, targets: Targets, cells: Mapping[Column, Any]) -> None:
        """Stage one row, adding what it creates to `targets`."""
        self.write_part(change, targets, self.kind, given_for(self.kind, targets, cells))

    def write_part(self, change: Change, targets: Targets, kind: Kind, given: Values) -> None:
        if kind in targets:
            change.update(targets[kind], given, typed=True)
        else:
            targets[kind] = change.create(kind, given, typed=True)


def given_for(kind: Kind, targets: Targets, cells: Mapping[Column, Any]) -> Values:
    """The cells of one kind, by field name, with own columns laid over those the record has."""
    given, own = {}, {}
    for column, raw in cells.items():
        if column.kind is not kind:
            continue
        if not column.field.writable:
            raise Invalid([Problem(column.field.name, _("This cannot be set."), kind.name)])
        if column.own:
            own[column.own] = raw
        else:
            given[column.field.name] = raw
    if own:
        given["extra"] = (targets[kind].values["extra"] if kind in targets else {}) | own
    return given


TABLES: dict[str, Table] = {}


def all_tables() -> dict[str, Table]:
    for kind in KINDS.values():
        if kind.listed and kind.name not in TABLES:
            Table(kind)
    return TABLES


def table_or_404(name: str, *, of_kind: bool = False) -> Table:
    table = all_tables().get(name)
    if table is None or (of_kind and name not in KINDS):
        raise Http404
    return table
