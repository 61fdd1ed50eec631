from itertools import groupby
from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.accounts.views import signed_in
from apps.core.access import ASSESSORS, EDITORS, MANAGERS, READERS, TEAM
from apps.core.errors import Invalid, Refused
from apps.core.services import PROJECT_TEMPLATES
from apps.core.visits import Visit, back, project_view
from apps.lifecycle import queries
from apps.lifecycle.kinds import ACTIVITIES, OUTLINES
from apps.lifecycle.pictures import timeline
from apps.lifecycle.services import adopting, validating
from apps.lifecycle.services.baselines import create_baseline
from apps.lifecycle.work import GROUPS, work_of
from apps.phases.models import CURRENT, PASSED
from apps.records.views.grid import posted_ids
from apps.reviews.models import Act


@project_view(get=READERS, post=MANAGERS)
def life_cycle(request: HttpRequest, visit: Visit) -> HttpResponse:
    project = visit.project
    if request.method == "POST":
        for note in adopting.adopt(project, visit.actor, request.POST.get("template", "")):
            messages.warning(request, note)
        messages.success(request, _("Adopted. Give each activity a person and a date."))
        return redirect("life-cycle", project.key)
    progress = queries.progress_of(project)
    settled = OUTLINES.live(project).exists() or any(p.phase.state in PASSED for p in progress)
    context = {
        "progress": progress,
        "current": next((one.phase for one in progress if one.phase.state in CURRENT), None),
        "timeline": timeline(queries.bands_of(project), timezone.localdate()),
        "undated": ACTIVITIES.live(project).filter(due=None, done=None).count(),
        "outline": queries.outline_of(project),
        "templates": PROJECT_TEMPLATES if visit.can_manage and not settled else {},
    }
    return render(request, "lifecycle/life_cycle.html", context)


@project_view(post=EDITORS)
def submit(request: HttpRequest, visit: Visit) -> HttpResponse:
    submitted = validating.submit(visit.project, visit.actor, posted_ids(request))
    count = len(submitted)
    told = ngettext("%d activity is submitted.", "%d activities are submitted.", count)
    messages.success(request, told % count)
    if weak := [one.record.ref for one in submitted if one.grounds]:
        told = _("These cannot be validated as they stand; open them to see why: %s")
        messages.warning(request, told % (", ".join(weak[:10]) + (" …" if weak[10:] else "")))
    return redirect(back(request, reverse("grid", args=[visit.project.key, ACTIVITIES.name])))


@project_view(post=ASSESSORS)
def decide(request: HttpRequest, visit: Visit, id: UUID) -> HttpResponse:
    activity = get_object_or_404(ACTIVITIES.of(visit.project), id=id)
    names = ("basis", "decision", "comment", "password")
    basis, act, comment, password = (request.POST.get(name, "") for name in names)
    try:
        validating.decide(visit.project, visit.actor, {id: basis}, act, comment, password)
    except Refused as refusal:
        kept = "\n" + _("Your comment was: %s") % comment if comment else ""
        messages.error(request, f"{refusal}{kept}")
    else:
        told = _("%s is validated.") if act == Act.APPROVE else _("%s is returned.")
        messages.success(request, told % activity.ref)
    return redirect(ACTIVITIES.url(visit.project, id))


@project_view(get=READERS, post=TEAM)
def baselines(request: HttpRequest, visit: Visit) -> HttpResponse:
    name, errors = request.POST.get("name", ""), []
    if request.method == "POST":
        try:
            made = create_baseline(visit.project, visit.actor, name)
        except Invalid as invalid:
            errors = [problem.message for problem in invalid.problems]
        else:
            messages.success(request, _("The baseline “%s” is created.") % made.ref)
            return redirect("baselines", visit.project.key)
    page = Paginator(queries.baselines_of(visit.project), 100).get_page(request.GET.get("page"))
    context = {"page": page, "name": name, "errors": errors}
    return render(request, "lifecycle/baselines.html", context, status=400 if errors else 200)


def my_work(request: HttpRequest) -> HttpResponse:
    page = Paginator(work_of(signed_in(request)), 200).get_page(request.GET.get("page"))
    groups = [(GROUPS[key], list(items)) for key, items in groupby(page, lambda one: one.group)]
    return render(request, "lifecycle/my_work.html", {"page": page, "groups": groups})
