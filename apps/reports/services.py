from apps.core.access import MANAGERS, TEAM, Actor
from apps.core.changes import changing
from apps.core.models import Project
from apps.jobs.models import Job
from apps.jobs.services import enqueue
from apps.reports.models import Report
from apps.reports.tasks import CASE, RENDER


def order_report(project: Project, actor: Actor, document: str = CASE) -> Job:
    with changing(project, actor, TEAM):
        return enqueue(project, actor, RENDER, document)


def share(actor: Actor, report: Report, shared: bool) -> None:
    with changing(report.project, actor, MANAGERS) as change:
        change.update(change.of(report), {"shared": shared})
