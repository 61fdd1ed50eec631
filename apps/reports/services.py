from django.utils.translation import gettext as _

from apps.core.access import MANAGERS, TEAM, Actor
from apps.core.changes import changing
from apps.core.errors import Refused
from apps.core.models import Project
from apps.jobs.models import Job
from apps.jobs.services import enqueue
from apps.reports.chapters.phase import phase_named
from apps.reports.documents import CASE, PDF, PHASE_REPORT, document_named
from apps.reports.models import Report
from apps.reports.tasks import RENDER


def order_report(
    project: Project,
    actor: Actor,
    name: str = CASE,
    round: str = "",
    phase: str = "",
    format: str = PDF,
) -> Job:
    with changing(project, actor, TEAM):
        document = document_named(name)
        if round and round not in document.rounds(project):
            message = _("%(title)s: there is no round %(round)s to show.")
            raise Refused(message % {"title": document.title, "round": round})
        if format not in document.formats:
            message = _("%(title)s: it is made only as %(formats)s.")
            formats = ", ".join(document.formats)
            raise Refused(message % {"title": document.title, "formats": formats})
        if phase and name != PHASE_REPORT:
            raise Refused(_("%s: it is not about one phase.") % document.title)
        part = str(phase_named(project, phase).id) if name == PHASE_REPORT else round
        subject = name if format == PDF else f"{name}.{format}"
        return enqueue(project, actor, RENDER, f"{subject}/{part}" if part else subject)


def share(actor: Actor, report: Report, shared: bool) -> None:
    with changing(report.project, actor, MANAGERS) as change:
        change.update(change.of(report), {"shared": shared})
