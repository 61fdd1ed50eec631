from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _

from apps.analyses import services
from apps.analyses.kinds import ANALYSES
from apps.core.access import EDITORS
from apps.core.visits import Visit, project_view


@project_view(post=EDITORS)
def compute_again(request: HttpRequest, visit: Visit, id: UUID) -> HttpResponse:
    services.compute_again(visit.actor, get_object_or_404(ANALYSES.of(visit.project), id=id))
    messages.success(request, _("The calculation is queued again."))
    return redirect(ANALYSES.url(visit.project, id))
