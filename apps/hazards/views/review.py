"""Submitting hazards, the queue, and accepting or returning them."""

from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.core.access import EDITORS, MEMBERS, TEAM
from apps.core.errors import Refused
from apps.core.visits import Visit, back, project_view
from apps.hazards import dossiers, queries
from apps.hazards.assessment import assess
from apps.hazards.definitions import DECIDERS
from apps.hazards.kinds import HAZARDS
from apps.hazards.services import closing
from apps.records.views.grid import posted_ids
from apps.reviews.models import Act
from apps.reviews.services import add_comment


@project_view(post=EDITORS)
def submit(request: HttpRequest, visit: Visit) -> HttpResponse:
    ids = posted_ids(request)
    submitted = closing.submit(visit.project, visit.actor, ids)
    count = len(submitted)
    text = ngettext("%d hazard is submitted.", "%d hazards are submitted.", count) % count
    if count < len(ids):
        text += " " + _("Already submitted, closed or being transferred: %d.") % (len(ids) - count)
    messages.success(request, text)
    if weak := [one.record.ref for one in submitted if one.grounds]:
        refs = ", ".join(weak[:10]) + (" …" if weak[10:] else "")
        messages.warning(request, _("These cannot be accepted as they stand: %s") % refs)
    return redirect(back(request, reverse("grid", args=[visit.project.key, HAZARDS.name])))


def _reading(
    request: HttpRequest, visit: Visit, id: UUID, refusal: Refused | None = None
) -> HttpResponse:
    """One hazard as its decider reads it."""
    one = assess([get_object_or_404(HAZARDS.of(visit.project), id=id).id])[id]
    if visit.can_read:
        context = dossiers.hazard_dossier(visit, id)
    elif one.is_with_customer:
        context = dossiers.customer_dossier(visit, one)
    elif refusal:
        messages.error(request, str(refusal))
        return redirect("acceptance", visit.project.key)
    else:
        raise Http404
    context |= {"refusal": refusal, "comment": request.POST.get("comment", "")}
    status = refusal.status if refusal else 200
    return render(request, "hazards/reading.html", context, status=status)


@project_view(get=MEMBERS)
def acceptance(request: HttpRequest, visit: Visit) -> HttpResponse:
    if "hazard" in request.GET:
        try:
            id = UUID(request.GET.get("hazard", ""))
        except ValueError:
            raise Http404 from None
        return _reading(request, visit, id)
    number = request.GET.get("page")
    if visit.can_read:
        page = Paginator(queries.waiting(visit.project), 100).get_page(number)
        context = {"page": page, "rows": assess([hazard.id for hazard in page]).values()}
    else:
        shown = sorted(
            queries.shown_to_customer(visit.project), key=lambda one: one.state == "approved"
        )
        theirs = Paginator(shown, 100).get_page(number)
        context = {"page": theirs, "rows": theirs}
    return render(request, "hazards/queue.html", context)


@project_view(post=DECIDERS)
def decide(request: HttpRequest, visit: Visit) -> HttpResponse:
    posted, id = request.POST, posted_ids(request)[0]
    act, comment, password = (posted.get(n, "") for n in ("decision", "comment", "password"))
    try:
        seen = {id: posted.get("basis", "")}
        closing.decide(visit.project, visit.actor, seen, act, comment, password)
    except Refused as refusal:
        return _reading(request, visit, id, refusal)
    done = _("%s is accepted and closed.") if act == Act.APPROVE else _("%s is returned.")
    messages.success(request, done % HAZARDS.of(visit.project).get(id=id).ref)
    return redirect("acceptance", visit.project.key)


@project_view(post=TEAM)
def comment(request: HttpRequest, visit: Visit, id: UUID) -> HttpResponse:
    hazard = get_object_or_404(HAZARDS.of(visit.project), id=id)
    add_comment(visit.actor, hazard, request.POST.get("comment", ""))
    return redirect(HAZARDS.url(visit.project, id) + "#conversation")
