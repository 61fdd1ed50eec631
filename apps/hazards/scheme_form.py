"""The scheme page's form: a definition that is being edited, and need not be valid yet."""

from collections.abc import Collection
from copy import deepcopy
from itertools import product
from typing import Any
from uuid import uuid4

from django.http import QueryDict
from django.utils.translation import gettext as _

from apps.core.models import Role
from apps.core.text import clean_text
from apps.hazards.definitions import DECIDERS, DEMANDS, MAX_STEPS, TONES, paths_of
from ramscase.methods import schemes
from ramscase.methods.schemes import DIMENSIONS, MATRIX, RISK_GRAPH, Definition

CLASSES = "classes"
InUse = Collection[tuple[str, str]]


def _entries(posted: QueryDict, group: str, names: Collection[str]) -> list[dict[str, Any]]:
    return [
        {
            "key": clean_text(key),
            **{n: clean_text(posted.get(f"{group}-{at}-{n}", "")) for n in names},
        }
        for at, key in enumerate(posted.getlist(group)[:MAX_STEPS])
    ]


def read_form(posted: QueryDict) -> Definition:
    type = posted["type"] if posted.get("type") in DIMENSIONS else MATRIX
    classes = _entries(posted, CLASSES, ("label", "tone", "accepted_by", *DEMANDS))
    definition: Definition = {
        "type": type,
        "scales": {n: _entries(posted, n, ("label", "meaning")) for n in DIMENSIONS[str(type)]},
        "classes": [one | {name: bool(one[name]) for name in DEMANDS} for one in classes],
        "accepted_by": posted.get("accepted_by", Role.ASSESSOR.value),
    }
    cells = {path: posted.get(f"cell-{path}", "") for path in paths_of(definition)}
    return definition | {"cells": cells}


def rearrange(definition: Definition, action: str) -> None:
    """Carry out "add GROUP", "remove GROUP N" or "up GROUP N"."""
    verb, group, number = [*action.split(), "", "", ""][:3]
    entries = definition["classes"] if group == CLASSES else definition["scales"].get(group, [])
    at = int(number[:3]) if number.isdecimal() else len(entries)
    if verb == "add" and len(entries) < MAX_STEPS:
        # A new class accepts nothing until someone says that it does.
        usual = {"tone": "grey", "accepted_by": "assessor", **dict.fromkeys(DEMANDS, False)}
        more = usual if group == CLASSES else {"meaning": ""}
        entries.append({"key": uuid4().hex[:8], "label": "", **more})
    elif verb == "remove" and at < len(entries):
        del entries[at]
    elif verb == "up" and 0 < at < len(entries):
        entries.insert(at - 1, entries.pop(at))


def with_readable_keys(draft: Definition, in_use: InUse) -> Definition:
    """History and the API show keys, so a value's key follows its name until a hazard uses it."""
    if draft["type"] != MATRIX:
        return draft
    definition = deepcopy(draft)
    for name, steps in definition["scales"].items():
        for step in steps:
            if (name, step["key"]) not in in_use and step["key"] != step["label"]:
                step["key"] = step["label"].lower()
    paths = zip(paths_of(draft), paths_of(definition), strict=True)
    return definition | {"cells": {new: draft["cells"].get(old, "") for old, new in paths}}


def _outcomes(definition: Definition) -> list[dict[str, Any]]:
    if definition["type"] == MATRIX:
        return list(definition["classes"])
    return [
        {"key": key, "label": label, "tone": schemes.graph_tone(key)}
        for key, label in schemes.GRAPH_OUTCOMES.items()
    ]


def _board(definition: Definition) -> dict[str, Any]:
    """The last dimension runs across; the others run down."""
    *down, across = DIMENSIONS[definition["type"]]
    scales, outcomes = definition["scales"], _outcomes(definition)
    by_key = {one["key"]: one for one in outcomes}

    def named(name: str) -> list[dict[str, Any]]:
        return [step | {"input": f"{name}-{at}-label"} for at, step in enumerate(scales[name])]

    rows = []
    for steps in product(*map(named, down)):
        paths = ["|".join(step["key"] for step in (*steps, last)) for last in scales[across]]
        cells = [(path, by_key.get(definition["cells"].get(path))) for path in paths]
        rows.append({"steps": steps, "cells": cells})
    ordered = rows[::-1] if definition["type"] == MATRIX else rows
    return {"columns": named(across), "rows": ordered, "outcomes": outcomes}


def form_context(
    definition: Definition, in_use: dict[tuple[str, str], list[str]]
) -> dict[str, Any]:
    type = definition["type"]
    scales = [
        {
            "name": name,
            "title": title,
            "steps": [
                step | {"uses": len(in_use.get((name, step["key"]), ()))}
                for step in definition["scales"][name]
            ],
        }
        for name, title in DIMENSIONS[type].items()
    ]
    colours = _("Green"), _("Blue"), _("Amber"), _("Red"), _("Grey")
    return {
        "definition": definition,
        "is_matrix": type == MATRIX,
        "types": schemes.TITLES,
        "rated": bool(in_use),
        "scales": scales,
        "board": _board(definition) if type in (MATRIX, RISK_GRAPH) else None,
        "tones": dict(zip(TONES, colours, strict=True)),
        "deciders": DECIDERS,
    }
