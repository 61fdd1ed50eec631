"""Filters, search and order, read from a query string. The grid and the API share them."""

import re
from contextlib import suppress
from typing import Any
from uuid import UUID

from django.db.models import Case, F, Func, Min, Q, QuerySet, TextField, Value, When
from django.http import QueryDict

from apps.core.errors import Invalid, Problem
from apps.core.fields import Choice, Choices, Link, Links, Ref, Structure, Text
from apps.core.kinds import Kind
from apps.core.models import Project
from apps.core.text import clean_text, searchable
from apps.records.tables import Column, Table

# As a filter's value: the cell is empty.
EMPTY = "-"
MAX_WORDS = 20


class OwnCell(Func):
    """One of the user's own cells. Django's key lookup takes the header "2024" for an index."""

    output_field = TextField()
    template = "(SELECT value FROM json_each(%(expressions)s)"
    arg_joiner = ") WHERE key = "

    def __init__(self, header: str) -> None:
        super().__init__(F("extra"), Value(header))

    def as_postgresql(self, compiler: Any, connection: Any, **context: Any) -> Any:
        template = "(%(expressions)s::text)"
        return self.as_sql(compiler, connection, template=template, arg_joiner=" ->> ")


def _condition(column: Column, text: str) -> Q:
    field, name = column.field, "own_cell" if column.own else column.field.name
    if text == EMPTY and isinstance(field, Choices):
        return Q(**{name: []})
    if text == EMPTY and not isinstance(field, Ref):
        stored_blank = isinstance(field, Text | Choice) and not column.own
        return Q(**{name: ""}) if stored_blank else Q(**{f"{name}__isnull": True})
    if isinstance(field, Link):
        with suppress(ValueError):
            return Q(**{name: UUID(text)})
        return Q(**{f"{name}__ref": text})
    if isinstance(field, Text) and not isinstance(field, Ref):
        # SQLite's LIKE ignores case only for ASCII letters.
        return Q(**{f"{name}__iregex": re.escape(text)})
    try:
        if isinstance(field, Choices):
            # SQLite cannot ask what a JSON list contains, but both databases can search its text.
            return Q(*(Q(**{f"{name}__icontains": f'"{one}"'}) for one in field.clean(text)))
        return Q(**{name: field.clean(text)})
    except ValueError as error:
        raise Invalid([Problem(column.key, str(error))]) from None


class Selection:
    """The rows of a table that a query string asks for."""

    def __init__(self, table: Table, project: Project, query: QueryDict) -> None:
        self.table, self.project = table, project
        self.columns = table.columns(project)
        self.archived = query.get("archived", "") in ("1", "true")
        self.words = searchable(clean_text(query.get("q", ""))).split()[:MAX_WORDS]
        self.sort = query.get("sort", "")
        self.filters = {
            column: texts
            for column in self.columns
            if not isinstance(column.field, Structure)
            and (texts := [t for t in map(clean_text, query.getlist(column.key)[:100]) if t])
        }
        self.beside = table.kind.related(table.beside) if table.beside else None

    @property
    def narrowed(self) -> bool:
        return bool(self.filters or self.words or self.archived)

    @property
    def narrows_beside(self) -> bool:
        return any(column.kind is self.beside for column in self.filters)

    def _filtered(self, rows: QuerySet[Any], kind: Kind) -> QuerySet[Any]:
        for column, texts in self.filters.items():
            if column.kind is kind:
                rows = rows.alias(own_cell=OwnCell(column.own)) if column.own else rows
                any_of = Q(*(_condition(column, text) for text in texts), _connector=Q.OR)
                if isinstance(column.field, Links):
                    any_of = Q(id__in=kind.live(self.project).filter(any_of).values("id"))
                rows = rows.filter(any_of)
        return rows

    def _owners(self, beside: QuerySet[Any]) -> Q:
        if self.table.beside in self.table.kind.selected:
            # Its name is then a lookup, such as that from a mode through its item to the rate.
            rows = self.table.kind.of(self.project).filter(**{f"{self.table.beside}__in": beside})
            return Q(id__in=rows.values("id"))
        return Q(id__in=beside.values(self.table.kind.column(self.table.beside).field.name))

    def records(self) -> QuerySet[Any]:
        kind = self.table.kind
        rows = self._filtered(self.table.records(self.project, self.archived), kind)
        if self.beside and self.narrows_beside:
            rows = rows.filter(self._owners(self._beside(self.beside)))
        for word in self.words:
            found = Q(search_text__contains=word)
            if self.beside:
                others = self.beside.live(self.project)
                found |= self._owners(others.filter(found | _linked(self.beside, word)))
            rows = rows.filter(found)
        return self._ordered(rows)

    def _beside(self, kind: Kind) -> QuerySet[Any]:
        return self._filtered(kind.live(self.project), kind)

    def only(self) -> set[UUID] | None:
        """Those of the records beside the table's own that pass the filters."""
        if not (self.beside and self.narrows_beside):
            return None
        return set(self._beside(self.beside).values_list("id", flat=True))

    def _ordered(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        column = next((c for c in self.columns if c.key == self.sort.removeprefix("-")), None)
        if column is None or isinstance(column.field, Structure):
            return rows
        name = column.field.name
        path = "sort_key" if name == "ref" else name
        path = f"{name}__sort_key" if isinstance(column.field, Link) else path
        key: Any = OwnCell(column.own) if column.own else F(path)
        if column.kind is not self.table.kind:
            rows, key = rows.annotate(least=Min(f"{self.table.beside}__{path}")), F("least")
        elif isinstance(column.field, Links):
            rows, key = rows.annotate(least=Min(path)), F("least")
        elif column.ranked and isinstance(column.field, Choice):
            key = Case(*(When(Q(**{name: v}), then=n) for n, v in enumerate(column.field.choices)))
        direction = key.desc if self.sort.startswith("-") else key.asc
        return rows.order_by(direction(nulls_last=True), "sort_key", "ref")


def _linked(kind: Kind, word: str) -> Q:
    sets = (link.name for link in kind.links if isinstance(link, Links))
    return Q(*(Q(**{f"{name}__search_text__contains": word}) for name in sets), _connector=Q.OR)


def search(kind: Kind, project: Project, text: str) -> QuerySet[Any]:
    rows = kind.live(project)
    for word in searchable(clean_text(text)).split()[:MAX_WORDS]:
        rows = rows.filter(search_text__contains=word)
    return rows
