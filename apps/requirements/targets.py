"""The numbers that a quantitative requirement asks for."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from apps.core.canonical import Values
from apps.requirements.models import NEEDS_NO_CLAIM, Comparison, Indicator, Nature, Proof
from ramscase.methods.numbers import show_exact, show_percent
from ramscase.methods.verdicts import EXPOSURE_UNITS, RATE_UNITS, Target, Verdict

FIELDS = (
    "indicator",
    "comparison",
    "value",
    "unit",
    "confidence",
    "category",
    "proof",
    "criterion",
)
UNITS = (*EXPOSURE_UNITS, *RATE_UNITS, "min", "%")

_SPELLINGS = {unit.casefold(): unit for unit in UNITS} | {
    **dict.fromkeys(("hour", "hours", "hr", "hrs", "hod", "hodin", "std", "stunden"), "h"),
    **dict.fromkeys(("minute", "minutes", "minut", "minuten"), "min"),
    **dict.fromkeys(("cycle", "cyklů", "zyklen"), "cycles"),
    **dict.fromkeys(("1/h", "per hour"), "/h"),
    **dict.fromkeys(("1/km", "per km"), "/km"),
}
_ALLOWED_UNITS = {Indicator.MTBF: EXPOSURE_UNITS, Indicator.FAILURE_RATE: tuple(RATE_UNITS)}
_DIRECTION: dict[str, str] = {
    **dict.fromkeys((Indicator.MTBF, Indicator.AVAILABILITY), Comparison.AT_LEAST),
    **dict.fromkeys(
        (Indicator.FAILURE_RATE, Indicator.MTTR, Indicator.HAZARD_RATE, Indicator.COST),
        Comparison.AT_MOST,
    ),
}


def usual_unit(text: str) -> str:
    return _SPELLINGS.get(text.casefold(), text)


def check_target(values: Values) -> dict[str, Any]:
    """A target may be incomplete while it is typed, but never contradictory."""
    problems = {}
    indicator = values["indicator"]
    positive = indicator not in ("", Indicator.OTHER)
    if positive and values["value"] is not None and not 1e-18 <= values["value"] <= 1e18:
        problems["value"] = _("This must be greater than 0, between 10⁻¹⁸ and 10¹⁸.")
    if values["confidence"] is not None and not 0.5 <= values["confidence"] <= 0.999999:
        problems["confidence"] = _("This must be at least 50 % and less than 100 %.")
    allowed = _ALLOWED_UNITS.get(indicator)
    if allowed and values["unit"] and values["unit"] not in allowed:
        problems["unit"] = _("For this indicator use one of: %s.") % ", ".join(allowed)
    usual = _DIRECTION.get(indicator)
    if usual and values["comparison"] not in ("", usual):
        problems["comparison"] = _("For this indicator it must be “%s”.") % Comparison(usual).label
    if indicator and not values["kind"]:
        values["kind"] = Nature.QUANTITATIVE.value
    return problems


def target_of(values: Mapping[str, Any]) -> Target | None:
    if not (values["indicator"] and values["unit"]) or values["value"] is None:
        return None
    names = ("indicator", "value", "unit", "confidence", "criterion", "category")
    return Target(*(values[name] for name in names))


def needs_verdict(values: Mapping[str, Any]) -> bool:
    quantitative = values["kind"] == Nature.QUANTITATIVE or bool(values["indicator"])
    return (
        quantitative and values["proof"] != Proof.JUDGEMENT and values["kind"] not in NEEDS_NO_CLAIM
    )


def falls_short(values: Mapping[str, Any], verdict: str, interim: bool) -> bool:
    """Whether the verdict is less than the requirement asks."""
    if not needs_verdict(values):
        return verdict == Verdict.NOT_MET
    if values["proof"] == Proof.PREDICTION:
        return verdict not in (Verdict.PREDICTED, Verdict.DEMONSTRATED)
    return verdict != Verdict.DEMONSTRATED or interim


def describe_target(values: Mapping[str, Any]) -> str:
    """Such as "MTBF ≥ 50 000 h at 80 %"."""
    target = target_of(values)
    if target is None:
        return ""
    direction = values["comparison"] or _DIRECTION.get(target.indicator)
    sign = {Comparison.AT_LEAST: "≥", Comparison.AT_MOST: "≤"}.get(direction, "")  # type: ignore[arg-type]
    parts = [str(Indicator(target.indicator).label), sign, show_exact(target.value), target.unit]
    if target.confidence:
        parts.append(_("at %s") % show_percent(target.confidence))
    if values["category"]:
        parts.append(f"({values['category']})")
    return " ".join(part for part in parts if part)
