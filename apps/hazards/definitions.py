"""Checking a risk scheme's definition, by itself and against the hazards rated with it."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import product
from typing import Any

from django.utils.translation import gettext as _

from apps.core.canonical import Values
from apps.core.drafts import Drafts
from apps.core.models import Project, Role
from apps.core.text import clean_text, searchable
from apps.hazards.models import Hazard
from apps.hazards.ratings import NO_RATING, RATINGS, RESIDUAL
from ramscase.methods import schemes
from ramscase.methods.schemes import DIMENSIONS, MATRIX, RISK_GRAPH, Definition

DECIDERS = (Role.ASSESSOR, Role.CUSTOMER)
TONES = ("green", "blue", "amber", "red", "grey")
DEMANDS = ("acceptable", "needs_measure", "needs_justification")
MAX_STEPS, MAX_LABEL, MAX_MEANING = 20, 60, 2000

_STEP: dict[str, type] = {"key": str, "label": str, "meaning": str}
_CLASS: dict[str, type] = {"key": str, "label": str, "tone": str, "accepted_by": str}
_CLASS |= dict.fromkeys(DEMANDS, bool)
_WHOLE: dict[str, type] = {
    "type": str,
    "scales": dict,
    "classes": list,
    "cells": dict,
    "accepted_by": str,
}


def paths_of(definition: Definition) -> list[str]:
    """The key of every cell that the scheme must have."""
    if definition["type"] not in (MATRIX, RISK_GRAPH):
        return []
    scales = (definition["scales"][name] for name in DIMENSIONS[definition["type"]])
    return ["|".join(step["key"] for step in steps) for steps in product(*scales)]


def _shaped(given: Any, shape: dict[str, type]) -> bool:
    if not isinstance(given, dict) or given.keys() != shape.keys():
        return False
    typed = all(isinstance(given[name], type) for name, type in shape.items())
    return typed and all(clean_text(v) == v for v in given.values() if isinstance(v, str))


def _well_formed(definition: Any) -> bool:
    return (
        _shaped(definition, _WHOLE)
        and definition["type"] in DIMENSIONS
        and definition["accepted_by"] in DECIDERS
        and _shaped(definition["scales"], dict.fromkeys(DIMENSIONS[definition["type"]], list))
        and all(_shaped(step, _STEP) for steps in definition["scales"].values() for step in steps)
        and all(
            _shaped(one, _CLASS) and one["tone"] in TONES and one["accepted_by"] in DECIDERS
            for one in definition["classes"]
        )
        and all(isinstance(outcome, str) for outcome in definition["cells"].values())
    )


def _naming_flaws(title: str, entries: list[dict[str, Any]]) -> Iterator[str]:
    if not 1 <= len(entries) <= MAX_STEPS:
        yield _("%(title)s: give 1 to %(most)d values.") % {"title": title, "most": MAX_STEPS}
    taken: set[str] = set()
    for one in entries:
        key, label = one["key"], one["label"]
        said = {"title": title, "name": label, "most": MAX_LABEL}
        names = {searchable(" ".join(name.split())) for name in (key, label)}
        if key in NO_RATING or label in NO_RATING:
            yield _("%(title)s: every value needs a name.") % said
        elif max(len(key), len(label)) > MAX_LABEL or {"|", "\n"} & set(key + label):
            yield _("%(title)s: a name is one line of up to %(most)d characters, without |.") % said
        elif names & taken:
            # A rating is read by key or label, so neither may mean two values.
            yield _("%(title)s: two values go by the name “%(name)s”, now or formerly.") % said
        if len(one.get("meaning", "")) > MAX_MEANING:
            yield _("%(title)s: the meaning of “%(name)s” is too long.") % said
        taken |= names


def _names(steps: list[dict[str, str]]) -> list[tuple[str, str]]:
    return [(step["key"], step["label"]) for step in steps]


def flaws_of(definition: Any) -> Iterator[str]:
    if not _well_formed(definition):
        yield _("This is not the definition of a risk scheme. Start from the present one.")
        return
    type, cells = definition["type"], definition["cells"]
    usual = schemes.usual_definition(type)
    for name, title in DIMENSIONS[type].items():
        steps = definition["scales"][name]
        yield from _naming_flaws(title, steps)
        if type != MATRIX and _names(steps) != _names(usual["scales"][name]):
            yield _("%s: the values are fixed; only their meanings can change.") % title
        if len(steps) > MAX_STEPS:
            return
    outcomes: Collection[str] = schemes.GRAPH_OUTCOMES
    if type == MATRIX:
        yield from _naming_flaws(_("Classes"), definition["classes"])
        outcomes = [one["key"] for one in definition["classes"]]
    elif definition["classes"]:
        yield _("Only a risk matrix has classes.")
    paths = paths_of(definition)
    if empty := sum(cells.get(path) not in outcomes for path in paths):
        yield _("Every cell needs a class. Without one: %d.") % empty
    if cells.keys() - set(paths):
        yield _("There are cells for values that the scales do not have.")


def values_in_use(project: Project) -> dict[tuple[str, str], list[str]]:
    """Hazards' refs by (dimension, key). Archived ones count, since they can be restored."""
    used: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)
    rows = Hazard.objects.filter(project=project).order_by("sort_key")
    for ref, *keys in rows.exclude(**dict.fromkeys(RATINGS, "")).values_list("ref", *RATINGS):
        for name, key in zip(RATINGS, keys, strict=True):
            if key:
                used[name.removeprefix(RESIDUAL), key][ref] = None
    return {value: list(refs) for value, refs in used.items()}


def _losses(project: Project, before: Definition, after: Definition) -> Iterator[str]:
    used = values_in_use(project)
    if used and before["type"] != after["type"]:
        message = _("The type cannot change while hazards are rated, such as %s.")
        yield message % next(iter(used.values()))[0]
        return
    for (dimension, key), refs in used.items():
        if not schemes.step_of(after, dimension, key):
            step = schemes.step_of(before, dimension, key) or {"label": key}
            names = {"value": step["label"], "refs": ", ".join(refs[:10])}
            yield _("“%(value)s” cannot be deleted, as it is used by %(refs)s.") % names


def settle_definition(drafts: Drafts, before: Values, values: Values) -> dict[str, Any]:
    flaws = list(flaws_of(values["definition"]))
    if before and not flaws:
        flaws = list(_losses(drafts.project, before["definition"], values["definition"]))
    return {"definition": "\n".join(dict.fromkeys(flaws))} if flaws else {}
