from contextlib import suppress
from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.cbc.queries import clauses
from apps.cbc.reuse import offers_for
from apps.cbc.services import answers
from apps.core.access import EDITORS
from apps.core.errors import Refused
from apps.core.visits import Visit, back, project_view
from apps.records.views.grid import posted_ids
from apps.requirements.models import Compliance

COMPARED_AT_ONCE = 200


def _grid(visit: Visit) -> str:
    return reverse("grid", args=[visit.project.key, "compliance"])


@project_view(post=EDITORS)
def confirm(request: HttpRequest, visit: Visit) -> HttpResponse:
    count = answers.confirm(visit.project, visit.actor, posted_ids(request))
    done = ngettext("%d answer is confirmed.", "%d answers are confirmed.", count)
    messages.success(request, done % count if count else _("None of their clauses has changed."))
    return redirect(back(request, _grid(visit)))


@project_view(post=EDITORS)
def use_as_evidence(request: HttpRequest, visit: Visit) -> HttpResponse:
    claims = answers.use_as_evidence(visit.project, visit.actor, posted_ids(request))
    done = _("The acceptance is now evidence for %s, which an assessor has yet to approve.")
    messages.success(request, done % ", ".join(claim.ref for claim in claims))
    return redirect(back(request, _grid(visit)))


@project_view(get=EDITORS, post=EDITORS)
def reuse(request: HttpRequest, visit: Visit) -> HttpResponse:
    if request.method == "POST":
        chosen = {}
        for pair in request.POST.getlist("offer"):
            with suppress(ValueError):
                clause, answer = map(UUID, pair.split())
                chosen[clause] = answer
        if not chosen:
            raise Refused(_("Tick the answers to reuse."))
        count = answers.reuse(visit.project, visit.actor, chosen)
        done = ngettext("%d answer is copied.", "%d answers are copied.", count)
        messages.success(request, done % count)
        return redirect(_grid(visit))
    unanswered = clauses(visit.project).filter(compliance=Compliance.UNANSWERED)
    page = Paginator(unanswered, COMPARED_AT_ONCE).get_page(request.GET.get("page"))
    offers = offers_for(visit.project, visit.actor, list(page))
    return render(request, "cbc/reuse.html", {"page": page, "offers": offers})
