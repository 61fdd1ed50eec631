from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from apps.cbc.kinds import ROUNDS
from apps.core import files
from apps.core.access import MANAGERS, MEMBERS, TEAM
from apps.core.models import Project
from apps.core.visits import Visit, project_view
from apps.evidence.kinds import EVIDENCE, STATUS_TONES
from apps.evidence.models import Status as Usability
from apps.hazards.kinds import HAZARD_TONES, HAZARDS
from apps.hazards.models import HazardState
from apps.jobs.models import UNFINISHED
from apps.phases.kinds import PHASES
from apps.records.revisions import Revision
from apps.reports import queries, services
from apps.reports.documents import CASE, DOCUMENTS, PDF, offers
from apps.reports.gaps import Figure
from apps.reports.status import Counted, status_of
from apps.reports.tasks import RENDER

_EVIDENCE = [
    Figure(key, label, EVIDENCE, {"status": key}, "evidence", STATUS_TONES[key])
    for key, label in Usability.choices
    if key != Usability.ARCHIVED
]


def _hazards(project: Project) -> list[Counted]:
    counts = dict(HAZARDS.live(project).order_by().values_list("state").annotate(n=Count("*")))
    figures = (
        Figure(key, label, HAZARDS, {"state": key}, HAZARDS.name, HAZARD_TONES[key])
        for key, label in HazardState.choices
    )
    return [Counted(f, counts[f.key], f.url(project)) for f in figures if f.key in counts]


@project_view(get=MEMBERS)
def overview(request: HttpRequest, visit: Visit) -> HttpResponse:
    project = visit.project
    if not visit.can_read:
        round = ROUNDS.live(project).filter(closed=False).last()
        return redirect(round) if round else redirect("reports", project.key)
    context = {
        "status": status_of(project),
        "evidence": [Counted(f, f.records(project).count(), f.url(project)) for f in _EVIDENCE],
        "hazards": _hazards(project),
        "phases": list(PHASES.live(project)),
        "expiring": queries.expiring(project)[:10],
        "recent": [Revision.brief(entry) for entry in project.history.order_by("-position")[:8]],
    }
    return render(request, "reports/overview.html", context)


@project_view(get=MEMBERS, post=TEAM)
def reports(request: HttpRequest, visit: Visit) -> HttpResponse:
    project = visit.project
    if request.method == "POST":
        usual = {"document": CASE, "round": "", "phase": "", "format": PDF}
        order = (request.POST.get(name, default) for name, default in usual.items())
        return redirect(services.order_report(project, visit.actor, *order))
    page = Paginator(queries.visible_reports(visit), 50).get_page(request.GET.get("page"))
    context: dict[str, object] = {
        "page": page,
        "reports": [(report, DOCUMENTS[report.document or CASE]) for report in page],
    }
    if visit.can_read:
        context |= {
            "status": status_of(project),
            "offers": offers(project),
            "last_change": queries.last_change(project),
            "jobs": project.jobs.filter(type=RENDER, state__in=UNFINISHED),
        }
    return render(request, "reports/list.html", context)


@project_view(get=MEMBERS)
def download(request: HttpRequest, visit: Visit, id: UUID) -> HttpResponseBase:
    return files.download(get_object_or_404(queries.visible_reports(visit), id=id).file)


@project_view(post=MANAGERS)
def share(request: HttpRequest, visit: Visit, id: UUID) -> HttpResponse:
    shared = request.POST.get("shared") == "yes"
    services.share(visit.actor, get_object_or_404(queries.visible_reports(visit), id=id), shared)
    told = _("The customer can download it.") if shared else _("The customer no longer sees it.")
    messages.success(request, told)
    return redirect("reports", visit.project.key)
