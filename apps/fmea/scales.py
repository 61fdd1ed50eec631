"""The scales of severity, occurrence and detection, and the RPN that they give."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.core.canonical import Values
from apps.core.fields import Field, Number, Refs, Text
from apps.core.models import Project
from apps.fmea.models import Scales
from ramscase.formats.tables import fold

# The ref of a project's one Scales.
REF = "FMEA scales"
AFTER = "_after"
TITLES = {
    "severity": gettext_lazy("Severity"),
    "occurrence": gettext_lazy("Occurrence"),
    "detection": gettext_lazy("Detection"),
}
RATINGS = (*TITLES, *(name + AFTER for name in TITLES))
HIGHEST = 1000

# {"limit": number or None, and by each name of TITLES: {"low", "high", "reversed", "meanings"}}
Definition = dict[str, Any]


def scale(low: int, high: int) -> Values:
    return {"low": low, "high": high, "reversed": False, "meanings": {}}


def usual() -> Definition:
    highs = zip(TITLES, (4, 6, 5), strict=True)
    return {"limit": 12} | {name: scale(1, high) for name, high in highs}


def definition_of(project: Project) -> Definition:
    stored = Scales.objects.filter(project=project, ref=REF).first()
    return dict(stored.definition) if stored else usual()


def scale_of(definition: Definition, rating: str) -> Values:
    return dict(definition[rating.removesuffix(AFTER)])


def weight(one: Mapping[str, Any], value: int) -> int:
    """Where higher is better, a rating counts as its mirror image on the scale."""
    return int(one["low"] + one["high"] - value if one["reversed"] else value)


def rpn(definition: Definition, values: Mapping[str, Any], suffix: str = "") -> int | None:
    if any(values.get(name + suffix) is None for name in TITLES):
        return None
    return math.prod(weight(definition[name], values[name + suffix]) for name in TITLES)


@dataclass(eq=False, kw_only=True)
class Rating(Field):
    """A value of one scale, given as its number or its meaning.

    Not a Number: a word in a sheet must reach `parse`, which can name the allowed values.
    """

    scale: Mapping[str, Any] = field(default_factory=dict)

    def cell(self, value: Any, refs: Refs) -> Any:
        return value

    def parse(self, raw: Any) -> int:
        meant = [
            int(v) for v, text in self.scale["meanings"].items() if fold(text) == fold(str(raw))
        ]
        try:
            number = Number("").parse(raw)
        except ValueError:
            number = meant[0] if len(meant) == 1 else None
        if not isinstance(number, int) or not self.scale["low"] <= number <= self.scale["high"]:
            message = _(
                "“%(value)s” is not on the scale: use a whole number from %(low)d to %(high)d."
            )
            raise ValueError(message % {"value": raw, **self.scale})
        return number


def _whole(raw: Any, low: int, high: int) -> int:
    try:
        number = Number("").clean(raw)
    except ValueError:
        number = None
    if not isinstance(number, int) or not low <= number <= high:
        message = _("“%(value)s” must be a whole number from %(low)d to %(high)d.")
        raise ValueError(message % {"value": raw, "low": low, "high": high})
    return number


def _checked_scale(given: Any) -> Values:
    given = {"reversed": False, "meanings": {}} | given if isinstance(given, dict) else {}
    if (
        given.keys() != scale(0, 0).keys()
        or not isinstance(given["reversed"], bool)
        or not isinstance(given["meanings"], dict)
    ):
        raise ValueError(_("A scale has low, high, reversed (true or false) and meanings."))
    low = _whole(given["low"], 0, HIGHEST - 1)
    high = _whole(given["high"], low + 1, HIGHEST)
    meanings = {
        str(_whole(value, low, high)): Text("", max_length=500).clean(text)
        for value, text in given["meanings"].items()
    }
    filled = {value: text for value, text in meanings.items() if text}
    return scale(low, high) | {"reversed": given["reversed"], "meanings": filled}


def checked(given: Mapping[str, Any]) -> tuple[Definition, dict[str, str]]:
    """The definition in its stored form, and a message for each part that is wrong."""
    definition: Definition = {"limit": None}
    problems = {name: _("This cannot be set.") for name in given.keys() - {"limit", *TITLES}}
    for name in ("limit", *TITLES):
        try:
            if name in TITLES:
                definition[name] = _checked_scale(given.get(name))
            elif given.get(name) not in (None, ""):
                definition[name] = _whole(given[name], 0, HIGHEST**3)
        except ValueError as error:
            problems[name] = str(error)
    return definition, problems


def meanings_of(one: Mapping[str, Any]) -> list[tuple[str, str]]:
    return sorted(one["meanings"].items(), key=lambda pair: int(pair[0]))


def range_of(one: Mapping[str, Any]) -> str:
    span = f"{one['low']}–{one['high']}"
    return _("%s, higher is better") % span if one["reversed"] else span


def describe(values: Mapping[str, Any]) -> list[tuple[str, str]]:
    definition = values["definition"]
    lines = [(_("Limit"), "" if definition["limit"] is None else str(definition["limit"]))]
    for name, title in TITLES.items():
        lines.append((str(title), range_of(definition[name])))
        lines += [(f"{title} {value}", text) for value, text in meanings_of(definition[name])]
    return lines
