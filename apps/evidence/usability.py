"""Whether a piece of evidence can carry an approval today."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import Any

from apps.analyses.derived import status_of
from apps.analyses.models import Status as Computation
from apps.core.graph import Graph
from apps.evidence.models import Evidence, Form, Status


@dataclass(frozen=True)
class Backing:
    """Evidence that stands for a record of a later app, which points at it."""

    relation: str
    form: Form
    holds: Callable[[Any, Graph], bool]
    facts: Callable[[Any], list[tuple[str, str]]]


BACKINGS: list[Backing] = []


def backers(evidence: Evidence, graph: Graph) -> list[tuple[Backing, Any]]:
    return [(one, record) for one in BACKINGS for record in graph.linked(evidence, one.relation)]


def backing_facts(evidence: Evidence, graph: Graph) -> list[tuple[str, str]]:
    return [fact for backing, record in backers(evidence, graph) for fact in backing.facts(record)]


def form_of(evidence: Evidence, graph: Graph) -> Form:
    if backed := backers(evidence, graph):
        return backed[0][0].form
    if evidence.analysis_id:
        return Form.CALCULATION
    if evidence.file:
        return Form.FILE
    named = evidence.reference or evidence.issue or evidence.date or evidence.hash
    return Form.REFERENCE if named else Form.PLANNED


def usability(evidence: Evidence, graph: Graph, today: date) -> Status:
    form, analysis = form_of(evidence, graph), graph.one(evidence, "analysis")
    if evidence.archived or (analysis and analysis.archived):
        return Status.ARCHIVED
    if evidence.planned or form == Form.PLANNED:
        return Status.PLANNED
    if evidence.expires and evidence.expires < today:
        return Status.EXPIRED
    if not all(backing.holds(record, graph) for backing, record in backers(evidence, graph)):
        return Status.LAPSED
    if analysis:
        computation = status_of(analysis, graph.one(analysis, "computed"), graph)
        return Status.USABLE if computation == Computation.CURRENT else Status(computation)
    if form == Form.REFERENCE and not (evidence.issue or evidence.date or evidence.hash):
        return Status.UNIDENTIFIED
    return Status.USABLE
