"""Whether a calculation's result is the one for its present inputs."""

from collections.abc import Mapping
from datetime import date
from uuid import UUID

from apps.analyses.gathering import GATHERERS, asked_of, with_refs
from apps.analyses.kinds import ANALYSES, RESULTS
from apps.analyses.models import Analysis, Result, Status
from apps.core.access import WORKER
from apps.core.canonical import Values
from apps.core.dependencies import DERIVATIONS, Derivation
from apps.core.graph import Graph
from apps.core.models import Project
from apps.jobs.services import enqueue
from ramscase.methods.catalogue import METHODS

COMPUTE = "compute"


def status_of(analysis: Analysis, result: Result | None, graph: Graph) -> Status:
    asked = analysis.method, METHODS[analysis.method].version, asked_of(analysis, graph)
    if result is None or (result.method, result.method_version, result.inputs) != asked:
        return Status.COMPUTING
    return Status.FAILED if result.error else Status.CURRENT


def _derive(ids: list[UUID], today: date) -> dict[UUID, Values]:
    graph, derived = Graph(ANALYSES, ids), {}
    for id in ids:
        result = graph.one(graph.records[id], "computed")
        status = status_of(graph.records[id], result, graph)
        values = result.values if status == Status.CURRENT else {}
        if graph.records[id].method in GATHERERS:
            values = with_refs(values, graph.records)
        derived[id] = {"status": status, "result": values}
    return derived


def _queue(project: Project, derived: Mapping[UUID, Values]) -> None:
    for id, state in derived.items():
        if state["status"] == Status.COMPUTING:
            enqueue(project, WORKER, COMPUTE, str(id))


def _is_current(result: Result, graph: Graph) -> bool:
    return status_of(graph.records[result.analysis_id], result, graph) != Status.COMPUTING


RESULTS.is_current = _is_current
DERIVATIONS.append(Derivation(ANALYSES, ("status", "result"), _derive, then=_queue))
