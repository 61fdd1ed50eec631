"""A hazard's ratings against its project's scheme."""

import re
from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from apps.core.canonical import Values
from apps.core.drafts import Draft, Drafts
from apps.core.kinds import KINDS
from apps.core.models import Project
from apps.core.text import searchable
from apps.hazards.models import Scheme
from ramscase.methods.schemes import (
    DIMENSIONS,
    MATRIX,
    Definition,
    Risk,
    rate,
    step_of,
    usual_definition,
)

# The ref of a project's one Scheme.
SCHEME = "risk scheme"
NO_RATING = ("", "-", "–", "—")
RESIDUAL = "residual_"
INITIAL = ("frequency", "severity", "exposure", "controllability", "avoidance", "people")
RATINGS = (*INITIAL, "residual_frequency", "residual_severity")


def scheme_of_project(project: Project) -> Scheme:
    found = Scheme.objects.filter(project=project, ref=SCHEME).first()
    return found or Scheme(definition=usual_definition(MATRIX))


def definition_of(project: Project) -> Definition:
    return dict(scheme_of_project(project).definition)


def fields_used(definition: Definition) -> list[str]:
    """Only a matrix has a residual risk. Measures do not lower an integrity level."""
    names = list(DIMENSIONS[definition["type"]])
    return [*names, *(RESIDUAL + name for name in names)] if definition["type"] == MATRIX else names


def steps_of(definition: Definition, field: str) -> list[dict[str, str]]:
    used = field in fields_used(definition)
    return list(definition["scales"][field.removeprefix(RESIDUAL)]) if used else []


def read_rating(definition: Definition, field: str, text: str) -> str:
    """The key of the scale's value that the text means, such as "E3 – Medium probability"."""
    steps = steps_of(definition, field)
    if not steps:
        raise ValueError(_("The project's risk scheme does not use this rating."))
    if text in NO_RATING:
        return ""
    if key := _meant(text, steps):
        return key
    head, *rest = (part.strip(" )") for part in re.split(r"\s+[-–—(]|[:\n]", text, maxsplit=1))
    # "S2 – S3" is a range, and not S2 with an explanation.
    if (key := _meant(head, steps)) and all(_meant(part, steps) in ("", key) for part in rest):
        return key
    allowed = "; ".join(step["label"] for step in steps)
    raise ValueError(
        _("“%(value)s” is not one of: %(choices)s.") % {"value": text, "choices": allowed}
    )


def _meant(text: str, steps: list[dict[str, str]]) -> str:
    for matches in (_same_text, _same_number, _same_words):
        if len(meant := [step["key"] for step in steps if matches(text, step)]) == 1:
            return meant[0]
    return ""


def _same_text(text: str, step: Mapping[str, str]) -> bool:
    return text in (step["key"], step["label"])


def _same_number(text: str, step: Mapping[str, str]) -> bool:
    """ "1,70" is 1.7, and 3 is "S3"."""
    numbered = re.fullmatch(r"[A-Z]?([0-9]+(?:\.[0-9]+)?)", step["label"])
    given = re.fullmatch(r"[0-9]+(?:[.,][0-9]+)?", text)
    return bool(numbered and given and float(numbered[1]) == float(text.replace(",", ".")))


def _same_words(text: str, step: Mapping[str, str]) -> bool:
    # Signs stay, so that "> 1 a year" is not taken for "< 1 a year".
    given, *known = ("".join(searchable(words).split()) for words in (text, *step.values()))
    return bool(given) and given in known


def scheme_in(drafts: Drafts) -> Draft:
    """A project from before there were hazards gets its scheme with the first of them."""
    kind = KINDS["risk-schemes"]
    found = drafts.find(kind, SCHEME)
    return found or drafts.create(kind, {"ref": SCHEME, "definition": usual_definition(MATRIX)})


def settle_ratings(drafts: Drafts, before: Values, values: Values) -> dict[str, Any]:
    scheme = scheme_in(drafts)
    problems = {}
    for name in RATINGS:
        if values[name] and values[name] != before.get(name):
            try:
                values[name] = read_rating(scheme.values["definition"], name, values[name])
            except ValueError as error:
                problems[name] = str(error)
    return problems


def initial_risk(definition: Definition, hazard: Any) -> Risk | None:
    return rate(definition, {name: getattr(hazard, name) for name in INITIAL})


def residual_risk(definition: Definition, hazard: Any, has_measures: bool) -> Risk | None:
    if definition["type"] != MATRIX:
        return initial_risk(definition, hazard)
    return rate(definition, residual_ratings(hazard, has_measures))


def residual_ratings(hazard: Any, has_measures: bool) -> dict[str, str]:
    """With no measure, the risk that remains is the initial one unless someone says otherwise."""
    residual = {name: getattr(hazard, RESIDUAL + name) for name in DIMENSIONS[MATRIX]}
    if not has_measures and not any(residual.values()):
        return {name: getattr(hazard, name) for name in residual}
    return residual


def part_used(scheme: Scheme, hazard: Any) -> list[Any]:
    """What a decision on the hazard signs of the scheme. Other recalibration leaves it be."""
    definition = scheme.definition
    steps = [
        step_of(definition, name.removeprefix(RESIDUAL), getattr(hazard, name))
        for name in fields_used(definition)
    ]
    risks = initial_risk(definition, hazard), residual_risk(definition, hazard, True)
    demands = [risk and {n: v for n, v in vars(risk).items() if n != "tone"} for risk in risks]
    return [definition["type"], steps, demands]
