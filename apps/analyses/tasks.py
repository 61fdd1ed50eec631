from importlib.metadata import version
from typing import Any

from django.utils.translation import gettext_lazy as _

from apps.analyses.derived import COMPUTE
from apps.analyses.kinds import RESULTS
from apps.analyses.models import Analysis, Status
from apps.core.access import WORKER
from apps.core.changes import changing, locked
from apps.jobs.models import Job
from apps.jobs.services import finish
from apps.jobs.types import JobType
from ramscase import __version__
from ramscase.methods.catalogue import METHODS


def _store(job: Job, analysis: Analysis, **outcome: Any) -> None:
    """If the inputs have moved on meanwhile, a later job is already queued for them."""
    with changing(job.project, WORKER) as change:
        now = change.of(analysis).values
        if (now["method"], now["inputs"]) != (analysis.method, analysis.inputs):
            return
        values = {
            "analysis": analysis,
            "method": analysis.method,
            "method_version": METHODS[analysis.method].version,
            "inputs": analysis.inputs,
            "software": f"ramscase {__version__}, SciPy {version('scipy')}",
            **{"values": {}, "shown": {}, "error": ""} | outcome,
        }
        holder = change.find(RESULTS, analysis.ref)
        if existing := change.load(RESULTS, "analysis", [analysis.id]):
            change.update(existing[0], values)
        else:
            change.create(RESULTS, values | {"ref": "" if holder else analysis.ref})


def _compute(job: Job) -> None:
    analysis = Analysis.objects.get(id=job.subject)
    method = METHODS[analysis.method]
    inputs = method.check(analysis.inputs)
    values = method.compute(inputs)
    rows = [list(row) for row in method.describe(inputs, values)]
    with locked(job.project):
        _store(job, analysis, values=values, shown={"rows": rows})
        finish(job)


def _record_failure(job: Job, error: str) -> None:
    analysis = Analysis.objects.get(id=job.subject)
    if analysis.status != Status.CURRENT:
        _store(job, analysis, error=error)


JobType(name=COMPUTE, title=_("Calculating"), run=_compute, on_failure=_record_failure)
