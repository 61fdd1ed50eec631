"""Whether a piece of evidence can carry an approval today."""

from datetime import date

from apps.analyses.derived import status_of
from apps.analyses.models import Status as Computation
from apps.core.graph import Graph
from apps.evidence.models import Evidence, Form, Status


def form_of(evidence: Evidence) -> Form:
    if evidence.analysis_id:
        return Form.CALCULATION
    if evidence.file:
        return Form.FILE
    named = evidence.reference or evidence.issue or evidence.date or evidence.hash
    return Form.REFERENCE if named else Form.PLANNED


def usability(evidence: Evidence, graph: Graph, today: date) -> Status:
    form, analysis = form_of(evidence), graph.one(evidence, "analysis")
    if evidence.archived or (analysis and analysis.archived):
        return Status.ARCHIVED
    if evidence.planned or form == Form.PLANNED:
        return Status.PLANNED
    if evidence.expires and evidence.expires < today:
        return Status.EXPIRED
    if analysis:
        computation = status_of(analysis, graph.one(analysis, "computed"))
        return Status.USABLE if computation == Computation.CURRENT else Status(computation)
    if form == Form.REFERENCE and not (evidence.issue or evidence.date or evidence.hash):
        return Status.UNIDENTIFIED
    return Status.USABLE
