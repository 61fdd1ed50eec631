"""Updates of many rows, each with its own values.

Django's `bulk_update` builds one CASE per column, which takes minutes for a large import.
"""

from collections.abc import Mapping, Sequence
from typing import Any
from uuid import UUID

from django.db import connections, models


def update_rows(
    model: type[models.Model], names: Sequence[str], rows: Mapping[UUID, Mapping[str, Any]]
) -> None:
    """`names` are attribute names: "parent_id" for a link."""
    if not rows:
        return
    connection = connections["default"]
    quote = connection.ops.quote_name
    by_attribute = {column.attname: column for column in model._meta.concrete_fields}
    columns = [by_attribute[name] for name in names]
    assignments = ", ".join(f"{quote(str(column.column))} = %s" for column in columns)
    parameters = [
        [
            *(column.get_db_prep_save(values[column.attname], connection) for column in columns),
            by_attribute["id"].get_db_prep_save(id, connection),
        ]
        for id, values in rows.items()
    ]
    with connection.cursor() as cursor:
        statement = f"UPDATE {quote(model._meta.db_table)} SET {assignments} WHERE id = %s"
        cursor.executemany(statement, parameters)
