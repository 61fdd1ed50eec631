"""The usual method for a requirement. It is only offered, and stored if the user takes it."""

import re
from collections.abc import Mapping
from typing import Any

from apps.core.text import searchable
from apps.requirements.models import NEEDS_NO_CLAIM, Attribute, Indicator, Nature

PLAN, PREDICTION, LOG, LCC = "RAMS plan", "Reliability prediction", "Hazard log", "LCC analysis"
BY_CATEGORY, EVENTS = "FMECA with RBD or FTA", "FMECA and FTA"
MATRIX, IDENTIFY = "PHA and O&SHA", "PHA, FMECA, FTA"
REPAIR, UPTIME = "LCC analysis or extended FMECA", "LCC analysis or FMECA"
ASSESSMENT = "Independent assessment"

METHODS = (
    *("Test", "Field data", "Inspection", "Design calculation", "Simulation", "FMECA", "FTA"),
    *(
        PLAN,
        PREDICTION,
        BY_CATEGORY,
        MATRIX,
        EVENTS,
        IDENTIFY,
        LOG,
        REPAIR,
        UPTIME,
        LCC,
        ASSESSMENT,
    ),
)

_BY_INDICATOR: dict[str, str] = {
    Indicator.MTBF: PREDICTION,
    Indicator.FAILURE_RATE: PREDICTION,
    Indicator.HAZARD_RATE: EVENTS,
    Indicator.MTTR: REPAIR,
    Indicator.AVAILABILITY: UPTIME,
    Indicator.COST: LCC,
}
# In English, Czech and German, without accents. The first match wins.
_BY_WORDS = [
    (re.compile(words), method)
    for words, method in (
        (r"\b(mtbf|mdbf)\b.*(categor|kategori)|(categor|kategori).*\b(mtbf|mdbf)\b", BY_CATEGORY),
        (r"\b(mtbf|mdbf)\b|between failures|mezi poruchami", PREDICTION),
        (r"\bmttr\b|time to repair|do obnovy|reparaturzeit", REPAIR),
        (r"\b50126\b|rams (process|plan)", PLAN),
        (r"risk matrix|matic\w* rizik|risikomatrix", MATRIX),
        (r"identif\w+ .{0,30}(hazard|nebezpec)|hazards? .{0,30}identif", IDENTIFY),
        (r"hazard log|control .{0,20}hazards|zaznam o nebezpeci|gefahrdungslog", LOG),
        (r"hazardous (event|failure)|\bthr\b|rate .{0,25}per hour", EVENTS),
        (r"\bavailability\b|pohotovost|verfugbarkeit", UPTIME),
        (r"\blcc\b|life.cycle cost|maintenance.{0,20} cost|naklady na udrzbu", LCC),
        (r"independent assess|nezavisl\w+ (posouzeni|hodnot)", ASSESSMENT),
    )
]
_BY_ATTRIBUTE: dict[str, str] = {
    Attribute.RELIABILITY: PREDICTION,
    Attribute.AVAILABILITY: UPTIME,
    Attribute.MAINTAINABILITY: REPAIR,
    Attribute.SAFETY: LOG,
    Attribute.COST: LCC,
}
_BY_KIND: dict[str, str] = {Nature.GENERAL: PLAN, Nature.ASSURANCE: ASSESSMENT}
_READ = 600


def usual_method(values: Mapping[str, Any]) -> str:
    if values["kind"] in NEEDS_NO_CLAIM:
        return ""
    if method := _BY_INDICATOR.get(values["indicator"]):
        return BY_CATEGORY if method == PREDICTION and values["category"] else method
    text = searchable(values["text"][:_READ])
    found = next((method for words, method in _BY_WORDS if words.search(text)), "")
    return found or _BY_KIND.get(values["kind"]) or _BY_ATTRIBUTE.get(values["attribute"], "")
