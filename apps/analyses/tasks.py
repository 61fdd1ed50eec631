from importlib.metadata import version
from typing import Any
from uuid import UUID

from django.utils.translation import gettext_lazy as _

from apps.analyses.derived import COMPUTE
from apps.analyses.gathering import asked_of, inputs_of
from apps.analyses.kinds import ANALYSES, RESULTS
from apps.analyses.models import Analysis, Status
from apps.core.access import WORKER
from apps.core.changes import changing, locked
from apps.core.graph import Graph
from apps.jobs.models import Job
from apps.jobs.services import finish
from apps.jobs.types import JobType
from ramscase import __version__
from ramscase.methods.catalogue import METHODS


def _read(job: Job) -> tuple[Analysis, Graph]:
    """Under the lock, so that inputs from many records are those of one moment."""
    id = UUID(job.subject)
    with locked(job.project):
        graph = Graph(ANALYSES, [id])
    return graph.records[id], graph


def _store(job: Job, analysis: Analysis, graph: Graph, **outcome: Any) -> None:
    """If the inputs have moved on meanwhile, a later job is already queued for them."""
    with changing(job.project, WORKER) as change:
        asked, (now, graph_now) = asked_of(analysis, graph), _read(job)
        if (now.method, asked_of(now, graph_now)) != (analysis.method, asked):
            return
        values = {
            "analysis": analysis,
            "method": analysis.method,
            "method_version": METHODS[analysis.method].version,
            "inputs": asked,
            "software": f"ramscase {__version__}, SciPy {version('scipy')}",
            **{"values": {}, "shown": {}, "error": ""} | outcome,
        }
        holder = change.find(RESULTS, analysis.ref)
        if existing := change.load(RESULTS, "analysis", [analysis.id]):
            change.update(existing[0], values)
        else:
            change.create(RESULTS, values | {"ref": "" if holder else analysis.ref})


def _compute(job: Job) -> None:
    analysis, graph = _read(job)
    method = METHODS[analysis.method]
    inputs = method.check(inputs_of(analysis, graph))
    values = method.compute(inputs)
    rows = [list(row) for row in method.describe(inputs, values)]
    with locked(job.project):
        _store(job, analysis, graph, values=values, shown={"rows": rows})
        finish(job)


def _record_failure(job: Job, error: str) -> None:
    analysis, graph = _read(job)
    if analysis.status != Status.CURRENT:
        _store(job, analysis, graph, error=error)


JobType(name=COMPUTE, title=_("Calculating"), run=_compute, on_failure=_record_failure)
