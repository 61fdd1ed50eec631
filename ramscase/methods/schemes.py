"""Risk schemes as plain data that a project edits, and rating a hazard with one.

A definition is {"type", "scales", "classes", "cells", "accepted_by"}:

- "scales" has a list of {"key", "label", "meaning"} for each dimension, mildest first;
- "cells" gives the key of a class for each combination of keys, joined with "|" in the order of the
  dimensions. ISO 26262 and ASAM compute instead;
- a class says what accepting it demands.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

from ramscase.methods import integrity

Definition = dict[str, Any]

MATRIX, ISO_26262, RISK_GRAPH, ASAM = "matrix", "iso26262", "risk-graph", "asam"
TITLES = {
    MATRIX: "Risk matrix (EN 50126)",
    ISO_26262: "ISO 26262",
    RISK_GRAPH: "IEC 61508 risk graph",
    ASAM: "ASAM",
}
# For each type, the hazard's fields that it uses and what it calls them.
DIMENSIONS = {
    MATRIX: {"frequency": "Frequency", "severity": "Severity"},
    ISO_26262: {
        "severity": "Severity",
        "exposure": "Exposure",
        "controllability": "Controllability",
    },
    RISK_GRAPH: {
        "severity": "Consequence (C)",
        "exposure": "Exposure (F)",
        "avoidance": "Avoidance (P)",
        "frequency": "Demand (W)",
    },
    ASAM: {
        "people": "People (Sa)",
        "severity": "Injury (Sv)",
        "frequency": "Likelihood (W)",
        "exposure": "Exposure (E)",
        "avoidance": "Avoidance (V)",
    },
}

_FREQUENCIES = ("incredible", "improbable", "remote", "occasional", "probable", "frequent")
_SEVERITIES = ("insignificant", "marginal", "critical", "catastrophic")
_MATRIX_ROWS = ("NNNN", "NNTT", "NTUU", "TUUI", "TUII", "UIII")
_ASAM_SCALES = {
    "people": {"3": "One person", "5": "Up to ten", "8": "More than ten"},
    "severity": {"2": "Light injury", "4": "Severe injury", "9": "Death"},
    "frequency": {"1": "Low", "1.7": "Medium", "3": "High"},
    "exposure": {"1": "Short", "1.3": "Long"},
    "avoidance": {"1.7": "Possible", "1": "Impossible"},
}


def _scale(keys: Any) -> list[dict[str, str]]:
    meanings = keys if isinstance(keys, dict) else dict.fromkeys(keys, "")
    return [{"key": k, "label": k[0].upper() + k[1:], "meaning": m} for k, m in meanings.items()]


def _numbered(letter: str, first: int, last: int) -> list[dict[str, str]]:
    return _scale(f"{letter}{number}" for number in range(first, last + 1))


def _class(key: str, label: str, tone: str, **demands: Any) -> dict[str, Any]:
    usual = {"acceptable": True, "needs_justification": False, "needs_measure": False}
    return {"key": key, "label": label, "tone": tone, **usual, "accepted_by": "assessor", **demands}


def usual_definition(type: str) -> Definition:
    definition: Definition = {"type": type, "classes": [], "cells": {}, "accepted_by": "assessor"}
    if type == MATRIX:
        agreed = {"needs_justification": True, "needs_measure": True, "accepted_by": "customer"}
        classes = [
            _class("negligible", "Negligible", "green"),
            _class("tolerable", "Tolerable", "blue", **agreed),
            _class("undesirable", "Undesirable", "amber", **agreed),
            _class("intolerable", "Intolerable", "red", acceptable=False),
        ]
        by_letter = {one["label"][0]: one["key"] for one in classes}
        cells = {
            f"{frequency}|{severity}": by_letter[letter]
            for frequency, row in zip(_FREQUENCIES, _MATRIX_ROWS, strict=True)
            for severity, letter in zip(_SEVERITIES, row, strict=True)
        }
        scales = {"frequency": _scale(_FREQUENCIES), "severity": _scale(_SEVERITIES)}
        return definition | {"scales": scales, "classes": classes, "cells": cells}
    if type == ISO_26262:
        steps = _numbered("S", 0, 3), _numbered("E", 0, 4), _numbered("C", 0, 3)
        return definition | {"scales": dict(zip(DIMENSIONS[type], steps, strict=True))}
    if type == RISK_GRAPH:
        paths = product(range(1, 5), (1, 2), (1, 2), (1, 2, 3))
        cells = {f"C{c}|F{f}|P{p}|W{w}": integrity.risk_graph(c, f, p, w) for c, f, p, w in paths}
        counts = zip(DIMENSIONS[type], "CFPW", (4, 2, 2, 3), strict=True)
        scales = {name: _numbered(letter, 1, count) for name, letter, count in counts}
        return definition | {"scales": scales, "cells": cells}
    return definition | {"scales": {name: _scale(keys) for name, keys in _ASAM_SCALES.items()}}


@dataclass(frozen=True)
class Risk:
    """What a scheme makes of a hazard's ratings, and what accepting that demands."""

    key: str
    label: str
    tone: str
    acceptable: bool
    needs_justification: bool
    needs_measure: bool
    accepted_by: str
    level: str = ""
    index: int | None = None
    # On the risk graph, the key of GRAPH_OUTCOMES.
    outcome: str = ""


GRAPH_OUTCOMES = {
    "-": "No safety requirement",
    "a": "No special requirement",
    **{f"SIL{n}": f"SIL {n}" for n in range(1, 5)},
    "b": "One system is not enough",
}
LEVEL_TONES = dict(zip(integrity.ASILS, ("green", "blue", "amber", "amber", "red"), strict=True))
LEVEL_TONES |= dict(zip(integrity.SILS, LEVEL_TONES.values(), strict=True))


def _of_level(definition: Definition, level: str, label: str, index: int | None = None) -> Risk:
    tone, by = LEVEL_TONES.get(level, "red"), definition["accepted_by"]
    return Risk(level or "b", label, tone, bool(level), False, level != "QM", by, level, index)


def rate(definition: Definition, ratings: Mapping[str, str]) -> Risk | None:
    """None when a rating that matters is missing: an unrated hazard is never a negligible one."""
    type = definition["type"]
    keys = [ratings.get(name, "") for name in DIMENSIONS[type]]
    if type == ISO_26262:
        if not all(keys) and not any(key.endswith("0") for key in keys):
            return None
        level = integrity.asil(*(int(key[1:] or 0) for key in keys))
        return _of_level(definition, level, level if level == "QM" else f"ASIL {level}")
    if type == RISK_GRAPH:
        return _along_the_graph(definition, keys)
    if not all(keys):
        return None
    if type == ASAM:
        index = integrity.asam_index(*keys)
        level, alarp = integrity.asam_band(index)
        return _of_level(definition, level, f"ALARP {alarp}", index)
    found = definition["cells"]["|".join(keys)]
    return Risk(**next(one for one in definition["classes"] if one["key"] == found))


def _along_the_graph(definition: Definition, keys: list[str]) -> Risk | None:
    """The mildest consequence needs no F or P, since all its paths end alike."""
    outcomes = {
        outcome
        for path, outcome in definition["cells"].items()
        if all(key in ("", step) for key, step in zip(keys, path.split("|"), strict=True))
    }
    if len(outcomes) != 1 or not (keys[0] and keys[-1]):
        return None
    (outcome,) = outcomes
    level = {"-": "QM", "a": "QM", "b": ""}.get(outcome, outcome)
    return replace(_of_level(definition, level, GRAPH_OUTCOMES[outcome]), outcome=outcome)


def graph_tone(outcome: str) -> str:
    return LEVEL_TONES.get(outcome, "red" if outcome == "b" else "green")


def step_of(definition: Definition, dimension: str, key: str) -> dict[str, str] | None:
    return next((one for one in definition["scales"].get(dimension, ()) if one["key"] == key), None)
