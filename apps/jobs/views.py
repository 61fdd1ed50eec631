from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from apps.core.access import READERS
from apps.core.visits import Visit, project_view
from apps.jobs.models import State
from apps.jobs.types import JOB_TYPES


@project_view(get=READERS)
def job(request: HttpRequest, visit: Visit, id: UUID) -> HttpResponse:
    found = get_object_or_404(visit.project.jobs, id=id)
    if found.state == State.DONE and "url" in found.result and "X-Live" not in request.headers:
        messages.success(request, found.result["message"])
        return redirect(found.result["url"])
    return render(request, "jobs/job.html", {"job": found, "title": JOB_TYPES[found.type].title})
