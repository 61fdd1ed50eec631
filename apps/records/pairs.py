"""Tables whose rows show a record with another beside it, such as a clause and its answer."""

from collections.abc import Mapping, Sequence
from typing import Any
from uuid import UUID

from django.utils.translation import gettext as _

from apps.core.batches import where_in
from apps.core.canonical import Values
from apps.core.changes import Change
from apps.core.drafts import Outdated
from apps.core.errors import Invalid, Problem
from apps.core.kinds import Kind
from apps.core.models import Project, Record
from apps.records.tables import Column, Row, Table, Targets, given_for, parts_of


class PairTable(Table):
    """Typing into the empty half of a row creates the record beside."""

    @property
    def other(self) -> Kind:
        return self.kind.related(self.beside)

    @property
    def link(self) -> str:
        """The field by which the other record points at the table's own."""
        return str(self.kind.column(self.beside).field.name)

    def arrange(self, others: list[Any]) -> list[tuple[Any, int]]:
        """The records beside one of the table's own, in order, each with its depth."""
        return [(one, 0) for one in sorted(others, key=lambda one: one.sort_key)]

    def rows(
        self, project: Project, records: Sequence[Record], only: set[UUID] | None = None
    ) -> list[Row]:
        live = self.other.model.objects.filter(archived=False)
        found = where_in(live, self.link, (record.id for record in records))
        others = [one for one in found if only is None or one.id in only]
        own_parts, refs = parts_of(self.kind, records)
        other_parts, other_refs = parts_of(self.other, others)
        refs |= other_refs
        part_of = {part.record.id: part for part in other_parts}
        beside: dict[UUID, list[Record]] = {record.id: [] for record in records}
        for one in others:
            beside[getattr(one, f"{self.link}_id")].append(one)
        rows = []
        for own in own_parts:
            group, arranged = own.values.get(self.group_by, ""), self.arrange(beside[own.record.id])
            for index, (one, depth) in enumerate(arranged):
                rows.append(
                    Row(
                        {self.kind: own, self.other: part_of[one.id]}, refs, group, index > 0, depth
                    )
                )
            if not arranged:
                rows.append(Row({self.kind: own}, refs, group))
        return rows

    def confirm(self, change: Change, targets: Targets, cells: Sequence[Column]) -> None:
        creating = self.other not in targets and any(c.kind is self.other for c in cells)
        if creating and self.kind in targets:
            for one in change.load(self.other, self.link, [targets[self.kind].id]):
                if not one.values["archived"]:
                    raise Outdated(one, 0)

    def write(self, change: Change, targets: Targets, cells: Mapping[Column, Any]) -> None:
        super().write(change, targets, cells)
        given = given_for(self.other, targets, cells)
        if not given.get("ref"):
            given.pop("ref", None)
        if self.other in targets or any(given.values()):
            self.write_beside(change, targets, given)

    def write_beside(self, change: Change, targets: Targets, given: Values) -> None:
        own = targets[self.kind]
        if self.other in targets and targets[self.other].values[self.link] != str(own.id):
            message = _("This %(other)s belongs to another %(own)s.")
            names = {"other": self.other.noun, "own": self.kind.noun}
            raise Invalid([Problem("ref", message % names, self.other.name)])
        self.write_part(change, targets, self.other, given | {self.link: own})
