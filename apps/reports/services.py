from django.utils.translation import gettext as _

from apps.core.access import MANAGERS, TEAM, Actor
from apps.core.changes import changing
from apps.core.errors import Refused
from apps.core.models import Project
from apps.jobs.models import Job
from apps.jobs.services import enqueue
from apps.reports.documents import CASE, document_named
from apps.reports.models import Report
from apps.reports.tasks import RENDER


def order_report(project: Project, actor: Actor, name: str = CASE, round: str = "") -> Job:
    with changing(project, actor, TEAM):
        document = document_named(name)
        if round and round not in document.rounds(project):
            message = _("%(title)s: there is no round %(round)s to show.")
            raise Refused(message % {"title": document.title, "round": round})
        return enqueue(project, actor, RENDER, f"{name}/{round}" if round else name)


def share(actor: Actor, report: Report, shared: bool) -> None:
    with changing(report.project, actor, MANAGERS) as change:
        change.update(change.of(report), {"shared": shared})
