from typing import Any

from django.db.models import Q
from django.utils.translation import gettext as _

from apps.analyses.gathering import GATHERERS
from apps.analyses.kinds import ANALYSES
from apps.core import headers
from apps.core.canonical import Values
from apps.core.drafts import Drafts
from apps.core.fields import Choice, Fraction, Link, Links, Number, Prose, Ref, Structure, Text
from apps.core.kinds import Kind
from apps.fmea import gathering, scales, selections
from apps.fmea.models import FailureMode, ItemRate, Scales
from ramscase.methods.fmeca import FMECA
from ramscase.methods.method import LARGEST, SMALLEST
from ramscase.methods.verdicts import RATE_UNITS

ITEM_HEADERS = ("Item", "Item ID", "Component", "Part", "Prvek", "Komponenta", "Bauteil")
STANDING_TONES = {"over": "red", "within": "green", "no-limit": "grey", "unrated": "hollow"}


def _settle_scales(drafts: Drafts, before: Values, values: Values) -> dict[str, Any]:
    """Archived modes count too, since they can be restored."""
    values["definition"], problems = scales.checked(values["definition"])
    for name in scales.TITLES.keys() - problems.keys():
        one = values["definition"][name]
        outside = Q()
        for rating in (name, name + scales.AFTER):
            outside |= Q(**{f"{rating}__lt": one["low"]}) | Q(**{f"{rating}__gt": one["high"]})
        if users := list(MODES.of(drafts.project).filter(outside)[:10]):
            message = _("A value in use cannot be removed. First rate these again: %s.")
            refs = (_("%s (archived)") % m.ref if m.archived else m.ref for m in users)
            problems[name] = message % ", ".join(refs)
    return problems


SCALES = Kind(
    name="fmea-scales",
    model=Scales,
    listed=False,
    settle=_settle_scales,
    fields=[Ref("ref"), Structure("definition", describe=scales.describe)],
)


def definition_in(drafts: Drafts) -> scales.Definition:
    """The scales as this change has them."""
    stored = drafts.find(SCALES, scales.REF)
    return dict(stored.values["definition"]) if stored else scales.usual()


def _amounts(values: Values, *names: str) -> dict[str, Any]:
    wrong = (name for name in names if values[name] and not SMALLEST <= values[name] <= LARGEST)
    return dict.fromkeys(wrong, _("This must be 0, or lie between 10⁻¹⁸ and 10¹⁸."))


def _check_rate(values: Values) -> dict[str, Any]:
    if values["rate"] is not None and not values["unit"]:
        return {"unit": _("A rate needs its unit, one of: %s.") % ", ".join(RATE_UNITS)}
    return _amounts(values, "rate")


RATES = Kind(
    name="item-rates",
    model=ItemRate,
    prefix="FR-",
    summary=("source",),
    check=_check_rate,
    fields=[
        Ref("ref", width=7, headers=("Rate ID", *headers.REF)),
        Link("item", to="items", required=True, once=True, width=10, headers=ITEM_HEADERS),
        Number(
            "rate", width=7, headers=("Item rate", "Lambda", "λ", "Intenzita poruch", "Ausfallrate")
        ),
        Choice(
            "unit",
            width=6,
            choices={unit: unit for unit in RATE_UNITS},
            spellings={
                "/h": ("1/h", "per hour"),
                "/km": ("1/km", "per km"),
                "/cycle": ("1/cycle",),
            },
            headers=("Jednotka", "Einheit"),
        ),
        Prose("source", width=24, headers=("Data source", "Zdroj", "Quelle")),
    ],
)


def _check_mode(values: Values) -> dict[str, Any]:
    problems = _amounts(values, "repair_time", "repair_cost")
    if values["share"] is not None and not 0 <= values["share"] <= 1:
        problems["share"] = _("This must lie from 0 to 100 %.")
    return problems


def _settle_mode(drafts: Drafts, before: Values, values: Values) -> dict[str, Any]:
    definition, problems = definition_in(drafts), {}
    for name in scales.RATINGS:
        try:
            scales.Rating(name, scale=scales.scale_of(definition, name)).clean(values[name])
        except ValueError as error:
            problems[name] = str(error)
    return problems


def _after(*names: str) -> tuple[str, ...]:
    forms = ("{} after", "New {}", "Revised {}", "Residual {}")
    return tuple(form.format(name) for name in names for form in forms)


MODES = Kind(
    name="failure-modes",
    model=FailureMode,
    prefix="FM-",
    summary=("mode",),
    check=_check_mode,
    settle=_settle_mode,
    fields=[
        Ref("ref", width=6, headers=("Mode ID", "FMEA ID", *headers.REF)),
        Link("item", to="items", width=9, headers=ITEM_HEADERS),
        Prose("function", width=9, headers=("Funkce", "Funktion", "Fonction")),
        Prose(
            "mode",
            required=True,
            width=11,
            headers=("Potential failure mode", "Způsob poruchy", "Fehlerart", "Failure", "Problem"),
        ),
        Prose(
            "cause",
            width=9,
            headers=("Causes", "Failure cause", "Potential causes", "Příčina", "Ursache"),
        ),
        Prose("local_effect", width=10, headers=("Lokální důsledek", "Lokale Auswirkung")),
        Prose(
            "system_effect",
            width=10,
            headers=(
                *("End effect", "Global effect", "Effect", "Effects", "Potential effects"),
                *("Consequence", "Důsledek", "Fehlerfolge"),
            ),
        ),
        Link("hazard", to="hazards", width=6, headers=("Hazard ID", "Nebezpečí", "Gefährdung")),
        Prose(
            "detected_by",
            width=9,
            headers=(
                "Failure detection",
                "Detection method",
                "Current controls",
                "Způsob odhalení",
            ),
        ),
        Number("severity", headers=("Severity", "S", "Sev", "Závažnost", "Bedeutung")),
        Number(
            "occurrence",
            headers=("Occurrence", "O", "Occ", "Likelihood", "Likeliness", "Výskyt", "Auftreten"),
        ),
        Number("detection", headers=("Detection", "D", "Det", "Odhalitelnost", "Entdeckung")),
        Number("rpn", derived=True, width=5, headers=("Risk priority number", "RPZ")),
        Links(
            "measures",
            to="measures",
            width=7,
            headers=("Measure", "Recommended actions", "Mitigation", "Opatření", "Maßnahmen"),
        ),
        Number("severity_after", headers=_after("Severity", "S")),
        Number("occurrence_after", headers=_after("Occurrence", "O")),
        Number("detection_after", headers=_after("Detection", "D")),
        Number("rpn_after", derived=True, width=6, headers=_after("RPN")),
        Choice("standing", derived=True, width=8, tones=STANDING_TONES),
        Fraction("share", width=5, headers=("Mode share", "Failure mode ratio", "Podíl", "Anteil")),
        Text(
            "category",
            width=9,
            normalise=lambda text: " ".join(text.split()),
            headers=("Kategorie poruchy", "Kategorie"),
        ),
        Number("repair_time", width=8, headers=("Repair time", "MTTR", "Doba opravy")),
        Number("repair_cost", width=7, headers=("Cena opravy", "Reparaturkosten")),
        Number("criticality", derived=True, width=8),
        Text("criticality_unit", derived=True),
    ],
)

for _selected in selections.ANALYSED:
    ANALYSES.rest_on(_selected)
GATHERERS[FMECA.name] = gathering.from_graph
# Only their stored state follows these: no decision rests on a mode's scales or assemblies.
MODES.selected |= {one.name: one for one in selections.FOLLOWED}
