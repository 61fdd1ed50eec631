from datetime import timedelta

from django.db.models import QuerySet
from django.utils import timezone

from apps.core.kinds import KINDS
from apps.core.models import Project
from apps.core.visits import Visit
from apps.evidence.kinds import EVIDENCE
from apps.evidence.models import Evidence
from apps.lifecycle.kinds import BASELINES
from apps.phases.kinds import GATES
from apps.reports.kinds import REPORTS
from apps.reports.models import Report
from apps.reviews.kinds import COMMENTS

EXPIRY_NOTICE_DAYS = 30


def visible_reports(visit: Visit) -> QuerySet[Report]:
    """Newest first. A customer sees only what a manager has shared."""
    reports = REPORTS.live(visit.project).reverse()
    return reports if visit.can_read else reports.filter(shared=True)


def last_change(project: Project) -> int:
    """The position of the newest history entry that a report would show."""
    shown = project.history.filter(kind__in=set(KINDS) - {REPORTS.name, "comments"})
    return shown.order_by("position").values_list("position", flat=True).last() or 0


def changed_since(project: Project, position: int) -> bool:
    """Whether anything was written after it that a gate could judge otherwise."""
    idle = {kind.name for kind in (REPORTS, COMMENTS, BASELINES, GATES)}
    return project.history.filter(kind__in=set(KINDS) - idle, position__gt=position).exists()


def expiring(project: Project) -> QuerySet[Evidence]:
    today = timezone.localdate()
    soon = today, today + timedelta(days=EXPIRY_NOTICE_DAYS)
    return EVIDENCE.live(project).filter(expires__range=soon).order_by("expires")
