from apps.analyses.derived import COMPUTE
from apps.analyses.models import Analysis
from apps.core.access import Actor
from apps.core.changes import changing
from apps.jobs.models import Job
from apps.jobs.services import enqueue


def compute_again(actor: Actor, analysis: Analysis) -> Job:
    """For a calculation that failed for a passing reason, such as a worker that kept dying."""
    with changing(analysis.project, actor):
        return enqueue(analysis.project, actor, COMPUTE, str(analysis.id))
