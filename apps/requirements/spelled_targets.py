"""The MTBF target that a requirement's own words spell out."""

import re
from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from apps.requirements.models import Indicator
from apps.requirements.targets import usual_unit
from ramscase.methods.numbers import show_exact, show_percent

_READ = 2000
_NUMBER = r"(?<![\d.,])(\d{1,3}(?:[\s,]\d{3})+|\d+)"
_UNIT = r"\s*(hours|hodin|hod|h|km|cycles)\b"
_MTBF = re.compile(rf"\b(?:MTBF|MDBF)\b\D*?{_NUMBER}{_UNIT}", re.I)
_AMOUNT = re.compile(_NUMBER + _UNIT, re.I)
_PERCENT = r"(?<![\d.,])([5-9]\d(?:[.,]\d)?)\s*%"
_CONFIDENT = r"(?:confidence|[ck]onfiden|\bCL\b)"
# "80 % confidence", "a confidence level of 80 %", or "50,000 h at 80 %" with nothing after it.
_CONFIDENCE = re.compile(
    rf"{_PERCENT}\s*(?:[\w-]+\s+)?{_CONFIDENT}|{_CONFIDENT}\D{{0,20}}{_PERCENT}"
    rf"|\b(?:h|hours|km|cycles),? at {_PERCENT}\s*(?:[.;)]|$)",
    re.I,
)


def _digits(number: str) -> str:
    return re.sub(r"\D", "", number)


def _confidences(text: str) -> list[str]:
    return ["".join(groups).replace(",", ".") for groups in _CONFIDENCE.findall(text)]


def target_in(text: str) -> dict[str, str]:
    """As one would type it into the form. It is only offered."""
    amount = _MTBF.search(text[:_READ])
    if amount is None:
        return {}
    found = {"value": _digits(amount[1]), "unit": usual_unit(amount[2])}
    if levels := _confidences(text[:_READ]):
        found["confidence"] = f"{levels[0]} %"
    return found


def disagreement(values: Mapping[str, Any]) -> str:
    """How the text contradicts the target, as it does when only one of them was revised."""
    text = values["text"][:_READ]
    spelled = target_in(text)
    if not spelled or values["indicator"] != Indicator.MTBF:
        return ""
    message = _("The requirement's text says %(text)s but its target %(target)s. Make them agree.")
    amounts = {(int(_digits(number)), usual_unit(unit)) for number, unit in _AMOUNT.findall(text)}
    if (values["value"], values["unit"]) not in amounts:
        said = f"{show_exact(float(spelled['value'][:18]))} {spelled['unit']}"
        return message % {"text": said, "target": f"{show_exact(values['value'])} {values['unit']}"}
    levels = {round(float(one) / 100, 6) for one in _confidences(text)}
    if levels and values["confidence"] and round(values["confidence"], 6) not in levels:
        return message % {
            "text": spelled["confidence"],
            "target": show_percent(values["confidence"]),
        }
    return ""
