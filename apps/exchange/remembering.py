"""Corrections to one import, offered again for a file with the same headers."""

from dataclasses import replace
from typing import Any

from apps.core.models import Project
from apps.exchange.headers import is_export
from apps.exchange.options import Options
from apps.exchange.reading import Reading, layout_of
from apps.records.tables import Table
from ramscase.formats.errors import FormatError
from ramscase.formats.tables import Sheet

IMPORTS_SEARCHED = 20


def headers_of(reading: Reading, options: Options) -> dict[str, list[str]]:
    """What to know the next file by; nothing if there is no correction to remember."""
    if not (options.mapping or options.sheets or options.header_rows):
        return {}
    layouts = (reading.layouts[name] for name in reading.chosen)
    return {one.sheet: [c.header for c in one.columns] for one in layouts if not is_export(one)}


def recalled(table: Table, project: Project, reading: Reading, options: Options) -> Options:
    """The options, with what they leave unsaid taken from the last import of such a file."""
    if options.mapping or any(map(is_export, reading.layouts.values())):
        return options
    done = project.uploads.filter(table=table.name, imported__isnull=False).exclude(headers={})
    newest = done.order_by("-imported").values_list("file", "options", "headers")
    for file, said, headers in newest[:IMPORTS_SEARCHED]:
        then = Options(**said)
        if found := _sheets_like(table, reading, then, headers):
            rows = {now: row for now, was in found.items() if (row := then.row_of(was)) is not None}
            return replace(
                options,
                sheets=options.sheets or (list(found) if then.sheets else []),
                header_rows=options.header_rows or rows,
                mapping=then.mapping,
                remembered=file["name"],
            )
    return options


def _sheets_like(
    table: Table, reading: Reading, then: Options, headers: dict[str, Any]
) -> dict[str, str]:
    """For each sheet that is like one imported then, that one's name."""
    sheets = {sheet.name: sheet for sheet in reading.workbook.sheets}
    found: dict[str, str] = {}
    for was, known in headers.items():
        # A sheet may be named after its issue, and a csv file's is named after the file.
        names = [was] if was in sheets else [n for n in sheets if n not in {*headers, *found}]
        if like := [n for n in names if _is_like(table, reading, sheets[n], then, was, known)]:
            found[like[0]] = was
    return found


def _is_like(
    table: Table, reading: Reading, sheet: Sheet, then: Options, was: str, known: list[str]
) -> bool:
    try:
        layout = layout_of(table, reading, sheet, then.row_of(was), then.mapping)
    except FormatError:
        return False
    now = [column.header for column in layout.columns]
    if now == known:
        return True
    # A column may have been added or dropped, unless the mapping goes by letters.
    by_header = all(header in now for header, _target in then.mapping)
    return by_header and len({*now} & {*known}) >= 0.7 * len({*now, *known})
