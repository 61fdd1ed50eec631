"""Submitting claims, the assessor's queue, and deciding."""

from collections.abc import Iterator
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.core.access import ASSESSORS, EDITORS, READERS, TEAM
from apps.core.batches import where_in
from apps.core.errors import Refused
from apps.core.kinds import KINDS
from apps.core.models import Project, Role
from apps.core.visits import Visit, back, project_view
from apps.evidence import services
from apps.evidence.assessment import assess
from apps.evidence.dossiers import dossiers
from apps.evidence.kinds import CLAIMS
from apps.evidence.queries import waiting
from apps.phases.queries import current_phase
from apps.records.views.grid import posted_ids
from apps.reviews.models import Act, State
from apps.reviews.services import add_comment

MAX_TOGETHER = 100
MAX_OTHERS = 10
# By name, since these kinds are built on this app.
_ALSO_DECIDED: dict[str, dict[str, Any]] = {
    "hazards": {"state__in": (State.SUBMITTED, "reopened"), "decider": Role.ASSESSOR},
    "activities": {"state__in": (State.SUBMITTED, State.STALE)},
}


@project_view(post=EDITORS)
def submit(request: HttpRequest, visit: Visit) -> HttpResponse:
    ids = posted_ids(request)
    submitted = services.submit(visit.project, visit.actor, ids)
    count = len(submitted)
    text = ngettext("%d claim is submitted.", "%d claims are submitted.", count) % count
    if count < len(ids):
        text += " " + _("Already submitted or approved: %d.") % (len(ids) - count)
    messages.success(request, text)
    weak = [
        s for s in submitted if any(g.code not in ("sub-claim", "computing") for g in s.grounds)
    ]
    if weak:
        refs = ", ".join(standing.record.ref for standing in weak[:10]) + (
            " …" if weak[10:] else ""
        )
        messages.warning(
            request, _("These cannot be approved as they stand; open them to see why: %s") % refs
        )
    return redirect(back(request, reverse("grid", args=[visit.project.key, "evidence-table"])))


def _others_waiting(project: Project) -> Iterator[dict[str, Any]]:
    for name, condition in _ALSO_DECIDED.items():
        rows = KINDS[name].live(project).filter(**condition)
        if count := rows.count():
            yield {"kind": KINDS[name], "count": count, "records": rows[:MAX_OTHERS]}


@project_view(get=READERS)
def queue(request: HttpRequest, visit: Visit) -> HttpResponse:
    page = Paginator(waiting(visit.project), MAX_TOGETHER).get_page(request.GET.get("page"))
    ids = [claim.id for claim in page]
    assessed = assess(ids, as_approved=ids)
    rows = [
        (one, one.graph.one(one.record, "requirement")) for one in map(assessed.__getitem__, ids)
    ]
    context = {
        "page": page,
        "rows": rows,
        "others": list(_others_waiting(visit.project)),
        "phase": current_phase(visit.project),
    }
    return render(request, "evidence/queue.html", context)


def _review(
    request: HttpRequest, visit: Visit, ids: list[UUID], refusal: Refused | None
) -> HttpResponse:
    if len(ids) > MAX_TOGETHER:
        raise Refused(_("Review at most %d claims together.") % MAX_TOGETHER)
    own = set(where_in(CLAIMS.of(visit.project).values_list("id", flat=True), "id", ids))
    context = {
        "dossiers": dossiers(visit, [id for id in ids if id in own]),
        "refusal": refusal,
        "comment": request.POST.get("comment", ""),
    }
    return render(
        request, "evidence/review.html", context, status=refusal.status if refusal else 200
    )


@project_view(post=ASSESSORS)
def review_ticked(request: HttpRequest, visit: Visit) -> HttpResponse:
    return _review(request, visit, posted_ids(request), None)


@project_view(post=ASSESSORS)
def decide(request: HttpRequest, visit: Visit) -> HttpResponse:
    posted, ids = request.POST, posted_ids(request)
    seen = {id: posted.get(f"basis-{id}", "") for id in ids}
    act, comment, password = (posted.get(n, "") for n in ("decision", "comment", "password"))
    try:
        services.decide(visit.project, visit.actor, seen, act, comment, password)
    except Refused as refusal:
        return _review(request, visit, ids, refusal)
    if act == Act.APPROVE:
        done = ngettext("%d claim is approved.", "%d claims are approved.", len(ids))
    else:
        done = ngettext("%d claim is returned.", "%d claims are returned.", len(ids))
    messages.success(request, done % len(ids))
    return redirect("queue", visit.project.key)


@project_view(post=TEAM)
def comment(request: HttpRequest, visit: Visit, id: UUID) -> HttpResponse:
    claim = get_object_or_404(CLAIMS.of(visit.project), id=id)
    add_comment(visit.actor, claim, request.POST.get("comment", ""))
    return redirect(CLAIMS.url(visit.project, id) + "#conversation")
