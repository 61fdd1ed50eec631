"""The columns that a risk scheme gives the hazard log."""

from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from apps.core.fields import Choice
from apps.hazards.kinds import HAZARDS
from apps.hazards.ratings import RESIDUAL, fields_used, read_rating, steps_of
from apps.records.tables import Column
from ramscase.methods import integrity, schemes
from ramscase.methods.schemes import ASAM, ISO_26262, MATRIX, RISK_GRAPH, Definition

_SEVERITY = ("Severity", "Závažnost", "Schwere", "Schadensausmaß")
_EXPOSURE = ("Exposure", "Vystavení", "Expozice", "Exposition")
_AVOIDANCE = ("Avoidance", "Zamezení", "Vyhnutí", "Vermeidung")
_LIKELIHOOD = ("Likelihood", "Probability", "Pravděpodobnost", "Wahrscheinlichkeit")
_HEADERS = {
    MATRIX: {
        "frequency": ("Frequency", *_LIKELIHOOD, "Četnost", "Häufigkeit", "F"),
        "severity": (*_SEVERITY, "S"),
    },
    ISO_26262: {
        "severity": (*_SEVERITY, "S"),
        "exposure": (*_EXPOSURE, "E"),
        "controllability": ("Ovladatelnost", "Kontrollierbarkeit", "Beherrschbarkeit", "C"),
    },
    RISK_GRAPH: {
        "severity": ("C", *_SEVERITY),
        "exposure": ("F", *_EXPOSURE),
        "avoidance": ("P", *_AVOIDANCE),
        "frequency": ("W", "Demand", "Demand rate", *_LIKELIHOOD),
    },
    ASAM: {
        "people": ("Sa", "People", "Persons", "Počet osob", "Personen"),
        "severity": ("Sv", "Injury", "Zranění", "Verletzung", *_SEVERITY),
        "frequency": ("W", *_LIKELIHOOD),
        "exposure": ("E", *_EXPOSURE),
        "avoidance": ("V", *_AVOIDANCE),
    },
}
_BEFORE = ("Initial %s", "%s before", "Počáteční %s")
_AFTER = ("Residual %s", "%s after", "Final %s", "Zbytková %s", "Rest%s")


@dataclass(eq=False, kw_only=True)
class Rating(Choice):
    definition: Definition

    def parse(self, raw: Any) -> str:
        return read_rating(self.definition, self.name, str(raw))


def rating_field(definition: Definition, name: str) -> Rating:
    steps, label = steps_of(definition, name), HAZARDS.field(name).label
    return Rating(
        name,
        label=schemes.DIMENSIONS[definition["type"]].get(name, label),
        help=" · ".join(f"{s['label']}: {s['meaning']}" for s in steps if s["meaning"]),
        choices={step["key"]: step["label"] for step in steps},
        definition=definition,
    )


def _headers(type: str, name: str) -> tuple[str, ...]:
    plain = _HEADERS[type][name.removeprefix(RESIDUAL)]
    if type != MATRIX:
        return plain
    # A group's header stands before its columns' own, as in "Residual risk" over "Severity".
    forms = (*_AFTER, "Residual risk %s") if name.startswith(RESIDUAL) else _BEFORE
    marked = tuple(form % header for form in forms for header in plain)
    return marked if name.startswith(RESIDUAL) else (*plain, *marked)


def _rating(definition: Definition, name: str) -> Column:
    field = rating_field(definition, name)
    return Column.of(
        HAZARDS,
        name,
        field=field,
        label=field.label,
        headers=_headers(definition["type"], name),
        width=max(7, len(str(field.label)) // 2 + 1),
        strict=True,
        ranked=True,
    )


def _result(name: str, tones: dict[str, str], width: int, **changes: Any) -> Column:
    """A class as a word and a colour. Hazards store its label."""
    field = Choice(name, derived=True, choices={label: label for label in tones}, tones=tones)
    return Column.of(HAZARDS, name, field=field, width=width, reviewed=True, ranked=True, **changes)


def _level(type: str) -> Column:
    usual: Any = HAZARDS.field("integrity_level")
    ladder = integrity.SILS if type == RISK_GRAPH else integrity.ASILS
    choices = {level: usual.choices[level] for level in ladder}
    field = Choice(usual.name, derived=True, choices=choices, tones=usual.tones)
    width = 0 if type == MATRIX else 8
    return Column.of(HAZARDS, usual.name, field=field, width=width, reviewed=True, ranked=True)


def risk_columns(definition: Definition) -> list[Column]:
    """Results come first: they stay in sight, and ratings can be pasted as one block."""
    type = definition["type"]
    ratings = [_rating(definition, name) for name in fields_used(definition)]
    if type == MATRIX:
        tones = {one["label"]: one["tone"] for one in definition["classes"]}
        initial = _result(
            "risk_class", tones, 7, headers=("Risk class", "Risk", "Riziko", "Risiko")
        )
        residual = _result("residual_class", tones, 7, headers=("Residual class", "Restrisiko"))
        return [initial, residual, _level(type), *ratings]
    if type == RISK_GRAPH:
        tones = {label: schemes.graph_tone(key) for key, label in schemes.GRAPH_OUTCOMES.items()}
        return [_level(type), _result("risk_class", tones, 11, label=_("Outcome")), *ratings]
    if type == ASAM:
        tones = {f"ALARP {numeral}": "grey" for numeral in ("IV", "III", "II", "I")}
        index = Column.of(HAZARDS, "index", width=4, reviewed=True, headers=("I", "ASAM index"))
        return [
            _level(type),
            index,
            _result("risk_class", tones, 0, label=_("ALARP class")),
            *ratings,
        ]
    return [_level(type), *ratings]
