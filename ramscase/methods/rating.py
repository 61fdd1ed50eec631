"""The integrity level of one hazard, as calculation methods."""

from collections.abc import Callable, Mapping, Sequence

from ramscase.methods import integrity
from ramscase.methods.method import Input, Method, Values
from ramscase.methods.schemes import ASAM, DIMENSIONS, GRAPH_OUTCOMES, usual_definition

# By input: its label and the values that it may have.
Scales = Mapping[str, tuple[str, Sequence[float]]]


def _method(
    name: str,
    title: str,
    scales: Scales,
    compute: Callable[[Values], Values],
    shown: Mapping[str, str],
    formulae: tuple[str, ...],
) -> Method:
    allowed = {n: ", ".join(f"{value:g}" for value in values) for n, (_, values) in scales.items()}
    inputs = tuple(
        Input(n, label, "count" if 0 in values else "positive", required=True, help=allowed[n])
        for n, (label, values) in scales.items()
    )
    return Method(
        name=name,
        title=title,
        version="1",
        inputs=inputs,
        compute=compute,
        describe=lambda given, results: [(label, str(results[n])) for n, label in shown.items()],
        cross_check=lambda given: {
            n: f"must be one of {allowed[n]}" for n in scales if given[n] not in scales[n][1]
        },
        formulae=formulae,
        assumptions=("The ratings describe the hazard before any measure.",),
    )


_ASAM_NAMES = ("people", "injury", "likelihood", "exposure", "avoidance")
_ASAM_SCALES = {
    name: (label, [float(step["key"]) for step in usual_definition(ASAM)["scales"][dimension]])
    for name, (dimension, label) in zip(_ASAM_NAMES, DIMENSIONS[ASAM].items(), strict=True)
}
_GRAPH_SCALES = {
    "consequence": ("Consequence (C)", range(1, 5)),
    "exposure": ("Exposure (F)", range(1, 3)),
    "avoidance": ("Avoidance (P)", range(1, 3)),
    "demand": ("Demand (W)", range(1, 4)),
}


def _asam(given: Values) -> Values:
    index = integrity.asam_index(*(str(given[name]) for name in _ASAM_NAMES))
    level, alarp = integrity.asam_band(index)
    return {"index": index, "asil": level, "alarp": alarp}


def _risk_graph(given: Values) -> Values:
    outcome = integrity.risk_graph(*(int(given[name]) for name in _GRAPH_SCALES))
    sil = int(outcome[3:]) if outcome in integrity.SILS else None
    return {"outcome": outcome, "sil": sil, "meaning": GRAPH_OUTCOMES[outcome]}


RATING_METHODS = (
    _method(
        "asam",
        "ASAM index",
        _ASAM_SCALES,
        _asam,
        {"index": "Index", "asil": "ASIL", "alarp": "ALARP class"},
        (
            "I = Sa · Sv · W · E / V, rounded half up",
            "QM to 21, A to 35, B to 72, C to 122, then D",
        ),
    ),
    _method(
        "asil",
        "ASIL (ISO 26262)",
        {
            "severity": ("Severity (S)", range(4)),
            "exposure": ("Exposure (E)", range(5)),
            "controllability": ("Controllability (C)", range(4)),
        },
        lambda given: {"asil": integrity.asil(**given)},
        {"asil": "ASIL"},
        ("Any zero gives QM", "S + E + C of 7, 8, 9, 10 gives A, B, C, D, and less gives QM"),
    ),
    _method(
        "risk-graph",
        "SIL by risk graph (IEC 61508)",
        _GRAPH_SCALES,
        _risk_graph,
        {"meaning": "Outcome"},
        ("C, F and P pick a row of the graph, and W a column",),
    ),
)
