from django.core.files.base import ContentFile
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.analyses.derived import COMPUTE
from apps.core import files
from apps.core.access import TEAM
from apps.core.changes import changing
from apps.jobs.models import Job
from apps.jobs.running import complete_all
from apps.jobs.services import finish, report_progress
from apps.jobs.types import JobType
from apps.reports.documents import document_named
from apps.reports.kinds import REPORTS

RENDER = "render"


def _render(job: Job) -> None:
    project, (named, _slash, round) = job.project, job.subject.partition("/")
    document = document_named(named)
    report_progress(job, 0.02, _("Collecting the records"))
    complete_all(project, COMPUTE)
    snapshot = document.take(project, job.actor, round)
    pdf = document.render(
        snapshot, lambda done, text: report_progress(job, 0.05 + 0.9 * done, text)
    )
    day, draft = snapshot["made_at"][:10], "draft" * snapshot["draft"]
    parts = (project.key, document.name, round and f"round-{round}", day, draft)
    name = "-".join(filter(None, parts)) + ".pdf"
    values = {
        "document": document.name,
        "round": round,
        "title": snapshot["title"],
        "file": files.store(ContentFile(pdf, name)),
        "draft": snapshot["draft"],
        "made_by": snapshot["made_by"],
        "made_at": snapshot["made_at"],
        "shows": snapshot["history"]["position"],
    }
    with changing(project, job.actor, TEAM) as change:
        report = change.create(REPORTS, values)
        url = reverse("reports", args=[project.key])
        finish(job, report=str(report.id), url=url, message=_("The PDF is ready."))


JobType(name=RENDER, title=gettext_lazy("Making the PDF"), run=_render, heavy=True)
