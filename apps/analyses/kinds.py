from collections.abc import Mapping
from typing import Any

from apps.analyses.models import Analysis, Result
from apps.core.canonical import Values
from apps.core.fields import Choice, Link, Prose, Ref, Structure, Text
from apps.core.kinds import Kind
from ramscase.methods.catalogue import METHODS
from ramscase.methods.method import InputError

INPUT = "inputs."


def _check(values: Values) -> dict[str, Any]:
    if values["method"]:
        try:
            values["inputs"] = METHODS[values["method"]].check(values["inputs"], saved=True)
        except InputError as error:
            return {INPUT + name: f"This {text}." for name, text in error.problems.items()}
    return {}


def _inputs(values: Mapping[str, Any]) -> list[tuple[str, str]]:
    return METHODS[values["method"]].describe_inputs(values["inputs"])


ANALYSES = Kind(
    name="analyses",
    model=Analysis,
    prefix="CALC-",
    summary=("title", "method"),
    rests_on=("item", "computed"),
    check=_check,
    fields=[
        Ref("ref", width=8),
        Text("title", width=20),
        Choice(
            "method", required=True, width=16, choices={m.name: m.title for m in METHODS.values()}
        ),
        Structure("inputs", describe=_inputs),
        Link("item", to="items", width=8),
        Text("category", width=10),
        Prose("source", width=22),
        Choice(
            "status",
            derived=True,
            width=8,
            tones={"computing": "blue", "current": "green", "failed": "red"},
        ),
        Structure("result", derived=True),
    ],
)

RESULTS = Kind(
    name="results",
    model=Result,
    listed=False,
    told=("shown", "error", "method_version"),
    fields=[
        Ref("ref"),
        Link("analysis", to="analyses"),
        Text("method"),
        Text("method_version"),
        Structure("inputs"),
        Structure("values"),
        Structure("shown", describe=lambda values: values["shown"]["rows"]),
        Prose("error"),
        Text("software", housekeeping=True),
    ],
)
