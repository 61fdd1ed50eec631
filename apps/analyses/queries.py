"""A calculation as an assessor needs it: enough to do it again by hand."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from apps.analyses.derived import status_of
from apps.analyses.gathering import inputs_of, with_refs
from apps.analyses.kinds import ANALYSES
from apps.analyses.models import Analysis, Result, Status
from apps.core import history
from apps.core.graph import Graph
from ramscase.methods.catalogue import METHODS
from ramscase.methods.method import Method


@dataclass(frozen=True)
class Working:
    analysis: Analysis
    method: Method
    status: Status
    inputs: list[tuple[str, str]]
    # Empty unless the status is current.
    results: list[list[str]]
    warnings: list[str]
    error: str
    software: str


def working_of(analysis: Analysis, result: Result | None, graph: Graph | None = None) -> Working:
    graph = graph or Graph(ANALYSES, [analysis.id])
    method, status = METHODS[analysis.method], status_of(analysis, result, graph)
    current = result if status == Status.CURRENT else None
    warnings = with_refs(current.values.get("warnings", []), graph.records) if current else []
    return Working(
        analysis,
        method,
        status,
        method.describe_inputs(with_refs(inputs_of(analysis, graph), graph.records)),
        current.shown["rows"] if current else [],
        [*warnings, *_moved_ends(analysis)],
        with_refs(result.error, graph.records) if result and status == Status.FAILED else "",
        current.software if current else "",
    )


def _moved_ends(analysis: Analysis) -> list[str]:
    """An end that was moved, or called fixed only after a look at the data, must show."""
    if analysis.revision == 1:
        return []
    method, notes, before = METHODS[analysis.method], [], None
    for entry in history.entries_of(analysis.id).filter(revision__lte=analysis.revision):
        inputs = history.content_of(entry)["inputs"]
        end = {name: inputs[name] for name in ("exposure", "unit", "until") if name in inputs}
        now = inputs.get("cut_off"), " ".join(text for _label, text in method.describe_inputs(end))
        names = {"day": entry.at.date().isoformat(), "old": before and before[1], "new": now[1]}
        if before and before[0] == "fixed" and now[1] != before[1]:
            notes.append(_("The fixed end was moved on %(day)s, from %(old)s to %(new)s.") % names)
        elif before and (before[0], now[0]) == ("interim", "fixed"):
            notes.append(_("The end was declared fixed on %(day)s, after an interim look.") % names)
        before = now
    return notes
