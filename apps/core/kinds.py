"""Kinds: one declaration for each type of record, from which everything generic follows."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any
from uuid import UUID

from django.db import models
from django.db.models import QuerySet
from django.urls import reverse

from apps.core.batches import where_in
from apps.core.canonical import Values, digest_of, is_blank
from apps.core.fields import Field, Flag, Link, Links
from apps.core.models import Project, Record
from apps.core.own_columns import OwnColumns

KINDS: dict[str, "Kind"] = {}
_BY_MODEL: dict[type, "Kind"] = {}


@dataclass(frozen=True)
class Placement:
    """How to tell who selects a record that is not stored that way: a draft, or an old revision."""

    # The record's link that decides it.
    link: str
    # Given a project and values of that link, None for blank: the records that would select it.
    owners: Callable[[UUID, set[UUID | None]], Iterable[UUID]]

    def place_of(self, values: Mapping[str, Any]) -> UUID | None:
        return UUID(values[self.link]) if values.get(self.link) else None


@dataclass(frozen=True)
class Selected:
    """A relation that is a query and not a link, such as all failure modes under an item.

    Whatever decides the selection must be selected too, or be the selecting record itself.
    """

    name: str
    to: str
    # (selecting record, selected record) for some selecting records.
    pairs: Callable[[Iterable[UUID]], Iterable[tuple[UUID, UUID]]]
    # The records that select any of these.
    owners: Callable[[Iterable[UUID]], Iterable[UUID]]
    # Needed in a basis, unless records can neither join nor leave the selection.
    placement: Placement | None = None


@dataclass(eq=False, kw_only=True)
class Kind:
    # In addresses, commands and history; never renamed.
    name: str
    model: type[Record]
    # "ref" first. `archived` and `extra` are added.
    fields: Sequence[Field]
    # Of refs that are made up when the user gives none. Without one, the ID serves as the ref.
    prefix: str = ""
    # The fields that say in a line what a record is; the first that is filled is used.
    summary: tuple[str, ...] = ()
    # Relations of the model whose records belong to the basis of a decision on this one.
    rests_on: tuple[str, ...] = ()
    # Checks across fields: a message by field name. It may fill in what follows from other values.
    check: Callable[[Values], Mapping[str, Any]] | None = None
    # The same where other records are needed, given the values before and after.
    settle: Callable[[Any, Values, Values], Mapping[str, Any]] | None = None
    # By kind, the only fields of its records that a decision on this one signs.
    signs_only: Mapping[str, tuple[str, ...]] | None = None
    # For project settings: the part that bears on a record which is decided on, given both.
    part_used: Callable[[Any, Any], Any] | None = None
    # Its records are the words of a Term: the ref is content, and `spellings` has other forms.
    is_vocabulary: bool = False
    order: tuple[str, ...] = ("sort_key", "ref")
    # False for what only the product writes (decisions, results): no grid, form or import.
    listed: bool = True
    # The fields worth showing when history is read. Empty for all.
    told: tuple[str, ...] = ()
    # A date after which the record no longer holds.
    expiry_field: str = ""
    # Whether a record, given the graph under a decision, may be shown as holding now.
    is_current: Callable[[Any, Any], bool] | None = None
    # A filter for the records on which a favourable decision stands.
    decided: Mapping[str, Any] | None = None

    def __post_init__(self) -> None:
        self.fields = (*self.fields, Flag("archived"), OwnColumns("extra"))
        for field in self.fields:
            field.bind(self.column(field.name))
        self.field("ref").housekeeping = not self.is_vocabulary
        self.selected: dict[str, Selected] = {}
        KINDS[self.name] = _BY_MODEL[self.model] = self

    def rest_on(self, selected: Selected) -> None:
        self.selected[selected.name] = selected
        self.rests_on += (selected.name,)

    def placements(self) -> Iterator[tuple["Kind", Placement]]:
        """For each selection in its basis that records can join and leave: their kind, and how."""
        for name, selected in self.selected.items():
            if selected.placement and name in self.rests_on:
                yield KINDS[selected.to], selected.placement

    def column(self, name: str) -> Any:
        return self.model._meta.get_field(name)

    def field(self, name: str) -> Field:
        return self.by_name[name]

    @cached_property
    def by_name(self) -> dict[str, Field]:
        return {field.name: field for field in self.fields}

    @cached_property
    def stored(self) -> list[Field]:
        """The fields that history holds."""
        return [field for field in self.fields if not field.derived]

    @cached_property
    def signed(self) -> list[str]:
        """The names of the fields that a decision signs."""
        return [field.name for field in self.stored if not field.housekeeping]

    @cached_property
    def links(self) -> list[Link]:
        return [field for field in self.fields if isinstance(field, Link)]

    @cached_property
    def blanks(self) -> Values:
        return {field.name: field.blank for field in self.stored}

    @property
    def noun(self) -> str:
        return str(self.model._meta.verbose_name)

    @property
    def plural(self) -> str:
        return str(self.model._meta.verbose_name_plural)

    def of(self, project: Project) -> QuerySet[Any]:
        return self.model.objects.filter(project=project).order_by(*self.order)

    def live(self, project: Project) -> QuerySet[Any]:
        # `archived=False` becomes NOT archived, which SQLite cannot look up in an index.
        return self.of(project).filter(archived__in=[False])

    def digest(self, values: Mapping[str, Any]) -> str:
        signed = {name: values[name] for name in self.signed if not is_blank(values.get(name))}
        return digest_of([self.name, signed])

    def digest_for(self, record: Record, decided: Record) -> str:
        """A record's digest in the basis of a decision on one of this kind."""
        kind = kind_of(record)
        if kind.part_used:
            return digest_of([kind.name, kind.part_used(record, decided)])
        names = (self.signs_only or {}).get(kind.name)
        return kind.digest({n: getattr(record, n) for n in names}) if names else record.digest

    def values_of(self, records: Iterable[Record], derived: bool = False) -> dict[UUID, Values]:
        """The plain values of each record, in a number of queries that does not grow with them."""
        fields = self.fields if derived else self.stored
        values = {record.id: {f.name: f.read(record) for f in fields} for record in records}
        for link in self.links:
            if isinstance(link, Links):
                for owner, target in self.pairs(link.name, values):
                    values[owner][link.name].append(str(target))
                for one in values.values():
                    one[link.name].sort()
        return values

    def pairs(self, relation: str, ids: Iterable[UUID]) -> Iterator[tuple[UUID, UUID]]:
        """(record, related record) for one relation of the model, forward or reverse."""
        if relation in self.selected:
            return iter(self.selected[relation].pairs(ids))
        rows = where_in(self.model.objects.values_list("id", relation), "id", ids)
        return ((owner, target) for owner, target in rows if target)

    def owners(self, relation: str, ids: Iterable[UUID]) -> Iterable[UUID]:
        """The records from which the relation leads to any of these."""
        if relation in self.selected:
            return self.selected[relation].owners(ids)
        return where_in(self.model.objects.values_list("id", flat=True), relation, ids)

    def related(self, relation: str) -> "Kind":
        if relation in self.selected:
            return KINDS[self.selected[relation].to]
        return _BY_MODEL[self.column(relation).related_model]

    def is_reverse(self, relation: str) -> bool:
        """Whether the record finds the others, instead of naming them in its own content."""
        return relation in self.selected or isinstance(
            self.column(relation), models.ForeignObjectRel
        )

    def refs_for(self, values: Iterable[Mapping[str, Any]]) -> dict[str, str]:
        """The ref of every record that these values link to."""
        values = list(values)
        refs: dict[str, str] = {}
        for link in self.links:
            ids = {id for one in values for id in link.ids(one.get(link.name))}
            rows = KINDS[link.to].model.objects.values_list("id", "ref")
            refs |= {str(id): ref for id, ref in where_in(rows, "id", ids)}
        return refs

    def summarise(self, record: Record | Mapping[str, Any]) -> str:
        values = record if isinstance(record, Mapping) else vars(record)
        return next((str(values[name]) for name in self.summary if values.get(name)), "")

    def url(self, project: Project, id: UUID | str) -> str:
        return reverse("record", args=[project.key, self.name, id])


def kind_of(record: Record) -> Kind:
    return _BY_MODEL[type(record)]


def listed_kinds() -> list[Kind]:
    return [kind for kind in KINDS.values() if kind.listed]
