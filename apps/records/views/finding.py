"""Finding things in a project: search, pickers and the whole history."""

from contextlib import suppress
from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from apps.core.access import READERS, TEAM
from apps.core.integrity import check_history
from apps.core.kinds import listed_kinds
from apps.core.text import clean_text, shorten
from apps.core.visits import Visit, project_view
from apps.records import queries
from apps.records.revisions import revisions_of
from apps.records.tables import table_or_404

FOUND_SHOWN = 20


@project_view(get=READERS)
def search(request: HttpRequest, visit: Visit) -> HttpResponse:
    text = clean_text(request.GET.get("q", ""))
    groups = []
    for kind in listed_kinds() if text else ():
        found = queries.search(kind, visit.project, text)
        if count := found.count():
            exact = list(found.filter(ref=text))
            records = list(dict.fromkeys([*exact, *found[:FOUND_SHOWN]]))
            groups.append({"kind": kind, "count": count, "records": records})
    return render(request, "records/search.html", {"text": text, "groups": groups})


@project_view(get=READERS)
def suggest(request: HttpRequest, visit: Visit, name: str) -> JsonResponse:
    kind, text = table_or_404(name, of_kind=True).kind, clean_text(request.GET.get("q", ""))
    found = queries.search(kind, visit.project, text)
    records = list(dict.fromkeys([*found.filter(ref__istartswith=text)[:10], *found[:10]]))[:10]
    options = [{"value": one.ref, "note": shorten(kind.summarise(one), 70)} for one in records]
    return JsonResponse({"options": options})


@project_view(get=READERS, post=TEAM)
def history(request: HttpRequest, visit: Visit) -> HttpResponse:
    if request.method == "POST":
        faults = check_history(visit.project)
        for fault in faults[:20]:
            messages.error(request, fault)
        if not faults:
            messages.success(request, _("History is intact, and records and files agree with it."))
        return redirect("history", visit.project.key)
    entries = visit.project.history.order_by("-position")
    with suppress(ValueError):
        entries = entries.filter(record_id=UUID(request.GET.get("record", "")))
    page = Paginator(entries, 50).get_page(request.GET.get("page"))
    context = {"page": page, "revisions": revisions_of(list(page))}
    return render(request, "records/history.html", context)
