"""Inputs that a calculation takes from records, such as the failure modes under its item.

An app registers a gatherer for its method and lets ANALYSES rest on the records that it reads.
Gathered inputs name records by ID, so that a new ref changes no result; `with_refs` is for reading.
"""

import re
from collections.abc import Callable, Mapping
from typing import Any
from uuid import UUID

from apps.analyses.models import Analysis
from apps.core.canonical import Values, digest_of, plain_numbers
from apps.core.graph import Graph
from apps.core.text import natural_key

# By method. Each reads only the graph, and gives its rows in an order that no ref decides.
GATHERERS: dict[str, Callable[[Analysis, Graph], Values]] = {}

_ID = "[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}"
_IDS = re.compile(f"{_ID}(?:, {_ID})*")


def _gathered(analysis: Analysis, graph: Graph) -> Values:
    return dict(plain_numbers(GATHERERS[analysis.method](analysis, graph)))


def inputs_of(analysis: Analysis, graph: Graph) -> Values:
    """All that the method is given."""
    more = _gathered(analysis, graph) if analysis.method in GATHERERS else {}
    return dict(analysis.inputs | more)


def asked_of(analysis: Analysis, graph: Graph) -> Values:
    """What a result keeps of its inputs. History has the records, so their digest is enough."""
    if analysis.method not in GATHERERS:
        return dict(analysis.inputs)
    return dict(analysis.inputs | {"gathered": digest_of(_gathered(analysis, graph))})


def with_refs(value: Any, records: Mapping[UUID, Any]) -> Any:
    """The value with each record's ref in place of its ID, and rows in the order of their refs."""

    def refs(run: re.Match[str]) -> str:
        found = (getattr(records.get(UUID(id)), "ref", id) for id in run[0].split(", "))
        return ", ".join(sorted(found, key=natural_key))

    if isinstance(value, str):
        return _IDS.sub(refs, value)
    if isinstance(value, dict):
        return {with_refs(key, records): with_refs(one, records) for key, one in value.items()}
    if isinstance(value, list):
        rows = [with_refs(inner, records) for inner in value]
        if all(isinstance(row, dict) and "ref" in row for row in rows):
            rows.sort(key=lambda row: natural_key(row["ref"]))
        return rows
    return value
