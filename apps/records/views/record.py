"""One record: its page, its form and its files."""

from collections.abc import Callable, Sequence
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from apps.core import files, history
from apps.core.access import EDITORS, READERS
from apps.core.changes import Change, changing
from apps.core.drafts import Draft
from apps.core.errors import Forbidden, Refused
from apps.core.graph import Graph
from apps.core.impact import decisions_on
from apps.core.kinds import Kind, kind_of, listed_kinds
from apps.core.models import Record
from apps.core.visits import Visit, back, project_view
from apps.records.conflicts import values_at
from apps.records.facts import facts_of
from apps.records.forms import RecordForm
from apps.records.revisions import revisions_of
from apps.records.rich import picture_response
from apps.records.tables import table_or_404

LINKS_SHOWN = 50
REVISIONS_SHOWN = 30


def _linked_from(visit: Visit, record: Record) -> list[dict[str, Any]]:
    groups = []
    for kind in listed_kinds():
        for link in kind.links:
            if link.to == kind_of(record).name:
                rows = kind.model.objects.filter(**{link.name: record}, archived=False)
                if shown := list(rows.order_by("sort_key")[:LINKS_SHOWN]):
                    more = len(shown) == LINKS_SHOWN
                    groups.append({"kind": kind, "link": link, "records": shown, "more": more})
    return groups


@project_view(get=READERS)
def detail(request: HttpRequest, visit: Visit, name: str, id: UUID) -> HttpResponse:
    table = table_or_404(name, of_kind=True)
    kind = table.kind
    record = get_object_or_404(kind.of(visit.project), id=id)
    graph = Graph(kind, [id])
    below = [one for relation in kind.rests_on for one in graph.linked(record, relation)]
    entries = list(history.entries_of(id).reverse()[:REVISIONS_SHOWN])
    context = {
        "table": table,
        "kind": kind,
        "record": record,
        "facts": facts_of(visit.project, record),
        "rests_on": [one for one in below if kind_of(one).listed],
        "linked_from": _linked_from(visit, record),
        "revisions": revisions_of(entries),
    }
    return render(request, table.detail_template, context | table.detail_context(visit, record))


def form_page(
    request: HttpRequest,
    visit: Visit,
    forms: Sequence[RecordForm],
    stage: Callable[[Change], Draft],
    title: str,
    cancel: str,
    **context: Any,
) -> HttpResponse:
    """Show the forms, or save them in one change and go to the record that `stage` gives."""
    status = 200
    if request.method == "POST":
        try:
            for form in forms:
                form.store_upload()
            with changing(visit.project, visit.actor) as change:
                draft = stage(change)
        except Forbidden:
            raise
        except Refused as refusal:
            status = refusal.status
            for form in forms:
                form.explain(refusal)
        else:
            messages.success(request, _("Saved."))
            return redirect(back(request, draft.kind.url(visit.project, draft.id)))
    context |= {"forms": forms, "title": title, "cancel": back(request, cancel)}
    return render(request, "records/form.html", context | {"refused": status != 200}, status=status)


@project_view(get=EDITORS, post=EDITORS)
def create(request: HttpRequest, visit: Visit, name: str) -> HttpResponse:
    table = table_or_404(name, of_kind=True)
    initial = {key: str(text) for key, text in request.GET.items()}
    form = table.form_class(request, visit.project, table.kind, initial=initial)
    title = _("New %s") % table.kind.noun
    return form_page(request, visit, [form], form.stage, title, table.url(visit.project))


@project_view(get=EDITORS, post=EDITORS)
def update(request: HttpRequest, visit: Visit, name: str, id: UUID) -> HttpResponse:
    table = table_or_404(name, of_kind=True)
    record = get_object_or_404(table.kind.of(visit.project), id=id)
    form = table.form_class(request, visit.project, table.kind, record)
    title = _("Edit %(noun)s %(ref)s") % {"noun": table.kind.noun, "ref": record.ref}
    at_stake, cancel = decisions_on({table.kind: {id}}), table.kind.url(visit.project, id)
    return form_page(request, visit, [form], form.stage, title, cancel, at_stake=at_stake)


def file_of(visit: Visit, kind: Kind, id: UUID, revision: int | None) -> HttpResponseBase:
    record = get_object_or_404(kind.of(visit.project), id=id)
    stored = values_at(kind, id, min(revision or record.revision, record.revision + 1)).get("file")
    if not stored:
        raise Http404
    return files.download(stored)


@project_view(get=READERS)
def file(
    request: HttpRequest, visit: Visit, name: str, id: UUID, revision: int
) -> HttpResponseBase:
    return file_of(visit, table_or_404(name, of_kind=True).kind, id, revision)


@project_view(get=READERS)
def picture(request: HttpRequest, visit: Visit, name: str, id: UUID, sha256: str) -> HttpResponse:
    kind = table_or_404(name, of_kind=True).kind
    return picture_response(get_object_or_404(kind.of(visit.project), id=id), sha256)
