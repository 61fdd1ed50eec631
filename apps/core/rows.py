"""Inserts and updates of many rows, each with its own values.

Django's `bulk_update` builds one CASE per column, which takes minutes for a large import, and its
`bulk_create` spends most of its time preparing values that need no preparing.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache, partial
from operator import itemgetter
from typing import Any, TypeVar
from uuid import UUID

from django.db import connections, models
from django.db.models.base import ModelState

from apps.core.batches import batches

Row = Mapping[str, Any]
M = TypeVar("M", bound=models.Model)

# Every driver takes the values of these as they are.
_PLAIN = (
    *(models.CharField, models.TextField, models.BooleanField, models.FloatField),
    *(models.IntegerField, models.BigIntegerField),
    *(models.PositiveIntegerField, models.PositiveBigIntegerField),
)


def maker(model: type[M], **same: Any) -> Callable[..., M]:
    """Makes instances many times faster than the model does. They share their defaults."""
    usual = vars(model(**same))

    def make(**values: Any) -> M:
        made = model.__new__(model)
        made.__dict__.update(usual, **values, _state=ModelState())
        return made

    return make


def insert_rows(model: type[models.Model], rows: Iterable[Row]) -> None:
    """Rows are by attribute name, with every column but a key that the database makes up."""
    columns = [c for c in model._meta.concrete_fields if c is not model._meta.auto_field]
    names = ", ".join(_quoted(column.column) for column in columns)
    marks = ", ".join(["%s"] * len(columns))
    statement = f"INSERT INTO {_quoted(model._meta.db_table)} ({names}) VALUES ({marks})"
    _execute(statement, columns, rows)


def update_rows(model: type[models.Model], names: Sequence[str], rows: Mapping[UUID, Row]) -> None:
    """`names` are attribute names: "parent_id" for a link."""
    by_attribute = {column.attname: column for column in model._meta.concrete_fields}
    columns = [by_attribute[name] for name in names]
    assignments = ", ".join(f"{_quoted(column.column)} = %s" for column in columns)
    statement = f"UPDATE {_quoted(model._meta.db_table)} SET {assignments} WHERE id = %s"
    keyed = ({**values, "id": id} for id, values in rows.items())
    _execute(statement, [*columns, by_attribute["id"]], keyed)


def _quoted(name: str | None) -> str:
    return connections["default"].ops.quote_name(str(name))


def _preparer(column: "models.Field[Any, Any]") -> Callable[[Any], Any]:
    prepare = partial(column.get_db_prep_save, connection=connections["default"])
    if isinstance(column, models.JSONField):
        empty = prepare({})
        return lambda value: empty if value == {} else prepare(value)
    if type(column) is models.UUIDField:
        return partial(column.get_db_prep_value, connection=connections["default"])
    # Links and times repeat from row to row.
    repeats = isinstance(column, models.ForeignKey | models.DateField)
    return lru_cache(maxsize=64)(prepare) if repeats else prepare


def _execute(
    statement: str, columns: "Sequence[models.Field[Any, Any]]", rows: Iterable[Row]
) -> None:
    pick = itemgetter(*(column.attname for column in columns))
    preparers = [(at, _preparer(c)) for at, c in enumerate(columns) if type(c) not in _PLAIN]
    for batch in batches(rows):
        parameters = [list(pick(row)) for row in batch]
        for at, prepare in preparers:
            for values in parameters:
                values[at] = prepare(values[at])
        with connections["default"].cursor() as cursor:
            cursor.executemany(statement, parameters)
