"""A table's rows as JSON, CSV or xlsx."""

import json
from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from apps.core.batches import batches
from apps.core.errors import Refused
from apps.core.fields import Attachment, Structure
from apps.exchange import stamps
from apps.exchange.headers import exported_headers
from apps.exchange.hooks import ExchangingTable, Exported, more_formats
from apps.records.queries import Selection
from apps.records.tables import Column, Row
from ramscase.formats.errors import FormatError
from ramscase.formats.tables import write_csv, write_xlsx

FORMATS = ("json", "csv", "xlsx")
# Digests cover IDs, which differ between projects of equal content.
_NOT_CONTENT = ("basis",)


def _rows(selection: Selection, natural: bool = False) -> Iterator[Row]:
    only = selection.only()
    found = selection.records()
    if natural and not selection.sort:
        found = found.order_by("sort_key", "ref")
    for records in batches(found):
        yield from selection.table.rows(selection.project, records, only)


def _object(row: Row, columns: list[Column]) -> dict[str, Any]:
    values = {c.key: c.field.export(row.value(c), row.refs) for c in columns if not c.own}
    own = {c.own: text for c in columns if c.own and (text := row.value(c))}
    return values | {"extra": dict(sorted(own.items()))}


def _cell(row: Row, column: Column) -> Any:
    field, value = column.field, row.value(column)
    if isinstance(field, Structure) and not isinstance(field, Attachment):
        return json.dumps(value, ensure_ascii=False, sort_keys=True) if value else ""
    return field.cell(value, row.refs)


def export_file(selection: Selection, format: str) -> Exported:
    table = selection.table
    if isinstance(table, ExchangingTable) and format in table.more_formats:
        return table.export_other(selection, format)
    return Exported(export(selection, format), format)


def export(selection: Selection, format: str) -> bytes:
    columns = [column for column in selection.columns if column.key not in _NOT_CONTENT]
    if format == "json":
        objects = [_object(row, columns) for row in _rows(selection, natural=True)]
        return json.dumps(objects, ensure_ascii=False, indent=2).encode() + b"\n"
    if format not in FORMATS:
        formats = ", ".join([*FORMATS, *more_formats(selection.table)])
        raise Refused(_("The format must be one of: %s.") % formats)
    headers = [*exported_headers(columns), stamps.HEADER]
    rows = (
        [*(_cell(row, c) for c in columns), stamps.stamp_of(p.record for p in row.parts.values())]
        for row in _rows(selection)
    )
    try:
        if format == "csv":
            return write_csv(headers, rows)
        widths = [*(round((column.width or 8) * 2.2) for column in columns), 16]
        return write_xlsx(selection.table.title, headers, rows, widths=widths)
    except FormatError as error:
        raise Refused(str(error)) from None
