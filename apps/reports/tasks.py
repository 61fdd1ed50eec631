from django.core.files.base import ContentFile
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.analyses.derived import COMPUTE
from apps.core import files
from apps.core.access import TEAM
from apps.core.changes import changing
from apps.core.errors import Refused
from apps.core.text import shorten
from apps.jobs.models import Job
from apps.jobs.running import complete_all
from apps.jobs.services import finish, report_progress
from apps.jobs.types import JobType
from apps.reports.documents import PDF, PHASE_REPORT, XLSX, document_named
from apps.reports.kinds import REPORTS
from ramscase.formats.errors import FormatError

RENDER = "render"


def _render(job: Job) -> None:
    project, (named, _slash, part) = job.project, job.subject.partition("/")
    named, _dot, format = named.partition(".")
    document = document_named(named)
    round = "" if named == PHASE_REPORT else part
    report_progress(job, 0.02, _("Collecting the records"))
    complete_all(project, COMPUTE)
    snapshot = document.take(project, job.actor, part)
    if format == XLSX and document.workbook:
        try:
            content = document.workbook(snapshot)
        except FormatError as error:
            raise Refused(str(error)) from None
    else:
        content = document.render(
            snapshot, lambda done, text: report_progress(job, 0.05 + 0.9 * done, text)
        )
    day, draft = snapshot["made_at"][:10], "draft" * snapshot["draft"]
    parts = (project.key, document.name, round and f"round-{round}", day, draft)
    name = "-".join(filter(None, parts)) + f".{format or PDF}"
    values = {
        "document": document.name,
        "round": round,
        "title": shorten(snapshot["title"], 200),
        "file": files.store(ContentFile(content, name)),
        "draft": snapshot["draft"],
        "made_by": snapshot["made_by"],
        "made_at": snapshot["made_at"],
        "shows": snapshot["history"]["position"],
    }
    with changing(project, job.actor, TEAM) as change:
        report = change.create(REPORTS, values)
        url = reverse("reports", args=[project.key])
        ready = _("The workbook is ready.") if format == XLSX else _("The PDF is ready.")
        finish(job, report=str(report.id), url=url, message=ready)


JobType(name=RENDER, title=gettext_lazy("Making the report"), run=_render, heavy=True)
