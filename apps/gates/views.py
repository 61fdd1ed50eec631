from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from apps.core.access import ASSESSORS, READERS
from apps.core.errors import Invalid, Refused
from apps.core.visits import Visit, project_view
from apps.gates import services
from apps.gates.criteria import dependence
from apps.gates.queries import gate_of
from apps.phases.kinds import PHASES
from apps.phases.queries import current_phase

_POSTED = ("decision", "basis", "password", "comment", "conditions")


@project_view(get=READERS, post=ASSESSORS)
def gate(request: HttpRequest, visit: Visit, id: UUID) -> HttpResponse:
    project, user = visit.project, visit.actor.user
    phase, refusal, status = get_object_or_404(PHASES.of(project), id=id), "", 200
    typed = {name: request.POST.get(name, "") for name in _POSTED}
    if request.method == "POST":
        try:
            services.decide(project, visit.actor, phase, **typed)
        except Invalid as invalid:
            refusal, status = " ".join(one.message for one in invalid.problems), invalid.status
        except Refused as refused:
            refusal, status = str(refused), refused.status
        else:
            messages.success(request, _("The decision is signed, and its baseline is created."))
            return redirect("gate", project.key, id)
    view = gate_of(project, phase)
    context = {
        "view": view,
        "phase": phase,
        "current": current_phase(project),
        "barred": view.findings and visit.can_decide and user and dependence(project, user.pk),
        "refusal": refusal,
        "comment": typed["comment"],
        "conditions": typed["conditions"],
    }
    return render(request, "gates/gate.html", context, status=status)
