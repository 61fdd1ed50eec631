"""The grid of any table: its page, and the edits that the page sends."""

import json
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.core.access import EDITORS, READERS
from apps.core.batches import where_in
from apps.core.errors import Invalid, Refused
from apps.core.fields import Choice, Structure
from apps.core.kinds import KINDS, Kind
from apps.core.visits import Visit, back, project_view
from apps.records import services
from apps.records.cells import NEW_ROW, rows_markup
from apps.records.forms import options_of, suggest_url
from apps.records.queries import Selection
from apps.records.services import Edit
from apps.records.tables import Column, Table, table_or_404

PAGE_SIZES = (100, 250, 1000)
MAX_EDITS = 5000


@dataclass(frozen=True)
class Heading:
    column: Column
    filter: str
    sorted: str
    sort_next: str
    options: list[tuple[str, str]]

    @property
    def filterable(self) -> bool:
        return not isinstance(self.column.field, Structure)


def _adding(visit: Visit, selection: Selection) -> bool:
    return visit.can_edit and selection.table.takes_rows and not selection.archived


def _editor(visit: Visit, table: Table, column: Column) -> dict[str, Any]:
    field = column.field
    options = [label for _value, label in options_of(visit.project, field)] or getattr(
        field, "suggestions", []
    )
    return {
        "key": column.key,
        "label": str(column.label),
        "editor": field.editor if visit.can_edit and field.writable else "",
        "options": [str(option) for option in options],
        "required": field.required and column.kind is table.kind,
        "suggest": suggest_url(visit.project, field),
    }


def _heading(column: Column, selection: Selection) -> Heading:
    order = {column.key: "ascending", f"-{column.key}": "descending"}.get(selection.sort, "")
    following = f"-{column.key}" if order == "ascending" else column.key
    options = options_of(selection.project, column.field)
    return Heading(column, selection.filters.get(column, [""])[0], order, following, options)


@project_view(get=READERS)
def grid(request: HttpRequest, visit: Visit, name: str) -> HttpResponse:
    table, project = table_or_404(name), visit.project
    selection = Selection(table, project, request.GET)
    size = next((n for n in PAGE_SIZES if str(n) == request.GET.get("size")), PAGE_SIZES[0])
    try:
        records = selection.records()
    except Invalid as invalid:
        messages.error(request, str(invalid))
        return redirect(table.url(project))
    page = Paginator(records, size).get_page(request.GET.get("page"))
    columns = [column for column in selection.columns if column.width]
    rows = table.rows(project, list(page), selection.only())
    context = {
        "table": table,
        "selection": selection,
        "page": page,
        "size": size,
        "sizes": PAGE_SIZES,
        "headings": [_heading(column, selection) for column in columns],
        "width": sum(column.width for column in columns),
        "rows": rows_markup(table, project, columns, rows, _adding(visit, selection)),
        "editors": [_editor(visit, table, column) for column in columns],
        "actions": table.actions(visit),
        "other_filters": [
            (
                column,
                text,
                column.field.text(text, {}) if isinstance(column.field, Choice) else text,
            )
            for column, texts in selection.filters.items()
            for text in texts[1 if column.width else 0 :]
        ],
    }
    return render(request, table.template, context | table.page_context(visit))


def _seen(handle: str, selection: Selection) -> dict[Kind, tuple[UUID, int]]:
    if handle.startswith(NEW_ROW):
        return {}
    parts = (part.split(":") for part in handle.split(","))
    seen = {KINDS[name]: (UUID(id), int(revision)) for name, id, revision in parts}
    if seen.keys() - {selection.beside} != {selection.table.kind}:
        raise ValueError(handle)
    return seen


def _handle(edit: Edit) -> str:
    return ",".join(f"{kind.name}:{id}:{revision}" for kind, (id, revision) in edit.seen.items())


@project_view(post=EDITORS)
def edit(request: HttpRequest, visit: Visit, name: str) -> JsonResponse:
    """Takes {"edits": [{"handle", "cells"}], "rows": [handles], "columns": [keys]}."""
    table, project = table_or_404(name), visit.project
    selection = Selection(table, project, request.GET)
    columns = {column.key: column for column in selection.columns}
    try:
        body = json.loads(request.body)
        shown = [columns[key] for key in body["columns"]]
        on_page = [_seen(handle, selection) for handle in body["rows"]]
        edits = [
            Edit(_seen(e["handle"], selection), {columns[k]: str(v) for k, v in e["cells"].items()})
            for e in body["edits"]
        ]
    except (AttributeError, KeyError, TypeError, ValueError):
        return JsonResponse({"message": _("The page is out of date. Load it again.")}, status=400)
    if len(edits) > MAX_EDITS:
        message = _("At most %d rows can be pasted at once. Import a file instead.") % MAX_EDITS
        return JsonResponse({"message": message}, status=400)
    try:
        written = services.edit_rows(project, visit.actor, table, edits)
    except Refused as refusal:
        clashes = [clash for one in edits for clash in one.clashes]
        answer = {
            "message": str(services.NOT_SAVED if isinstance(refusal, Invalid) else refusal),
            "errors": [one.errors for one in edits],
            "handles": [_handle(one) if one.clashes else None for one in edits],
            "clash": render_to_string("records/clashes.html", {"clashes": clashes})
            if clashes
            else "",
        }
        return JsonResponse(answer, status=refusal.status)
    on_page += [one.seen for one in edits]
    return JsonResponse(
        {
            "message": _saved(written),
            "handles": [_handle(one) or None for one in edits],
            "rows": _rows_again(visit, selection, shown, on_page),
        }
    )


def _saved(written: list[Any]) -> str:
    added = [f"{d.kind.noun} {d.ref}" for d in written if d.before is None]
    if len(added) > 3:
        return _("Saved, with %d new records.") % len(added)
    return _("Saved. Added %s.") % ", ".join(added) if added else _("Saved.")


def _rows_again(
    visit: Visit,
    selection: Selection,
    columns: list[Column],
    on_page: list[dict[Kind, tuple[UUID, int]]],
) -> str:
    """The same rows in the same order, so that none jumps away from under the user."""
    table, project = selection.table, visit.project
    ids = dict.fromkeys(seen[table.kind][0] for seen in on_page if seen)
    found = {r.id: r for r in where_in(table.kind.model.objects.all(), "id", ids)}
    records = [found[id] for id in ids if id in found and found[id].project_id == project.id]
    beside = {id for seen in on_page for id, _revision in seen.values()}
    rows = table.rows(project, records, beside if selection.narrows_beside else None)
    return rows_markup(table, project, columns, rows, adding=False)


def posted_ids(request: HttpRequest) -> list[UUID]:
    try:
        ids = [UUID(id) for id in request.POST.getlist("id")]
    except ValueError:
        ids = []
    if not ids:
        raise Refused(_("None of the ticked rows has a record that this applies to."))
    return list(dict.fromkeys(ids))


@project_view(post=EDITORS)
def archive(request: HttpRequest, visit: Visit, name: str) -> HttpResponse:
    table = table_or_404(name, of_kind=True)
    archived = "restore" not in request.GET
    count = services.archive(visit.project, visit.actor, table.kind, posted_ids(request), archived)
    if archived:
        done = ngettext("%d record is archived.", "%d records are archived.", count)
    else:
        done = ngettext("%d record is restored.", "%d records are restored.", count)
    messages.success(request, done % count)
    return redirect(back(request, table.url(visit.project)))
