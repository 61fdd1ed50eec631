"""What a requirement asks in numbers, and what a result says about it."""

from dataclasses import dataclass
from enum import StrEnum


class Verdict(StrEnum):
    """Worst first."""

    NOT_MET = "not-met"
    NO_DATA = "no-data"
    NOT_YET = "not-yet-demonstrated"
    PREDICTED = "predicted"
    DEMONSTRATED = "demonstrated"

    @property
    def rank(self) -> int:
        return list(Verdict).index(self)


# A rate's unit: what it is counted against, and how much of that it is stated for.
RATE_UNITS = {
    "/h": ("h", 1.0),
    "FPMH": ("h", 1e6),
    "FIT": ("h", 1e9),
    "/km": ("km", 1.0),
    "FPMK": ("km", 1e6),
    "/cycle": ("cycles", 1.0),
    "FPMC": ("cycles", 1e6),
}
EXPOSURE_UNITS = ("h", "km", "cycles")


@dataclass(frozen=True)
class Target:
    indicator: str
    value: float
    unit: str
    confidence: float | None = None
    # The contract's own criterion, when it is not the confidence bound: "point".
    criterion: str = ""
    # The failures that it counts; empty for all.
    category: str = ""

    def as_mtbf(self) -> tuple[float, str] | None:
        """The least mean exposure between failures that this target asks for, with its unit."""
        if self.indicator == "mtbf":
            return self.value, self.unit
        if self.indicator == "failure-rate" and self.unit in RATE_UNITS:
            unit, per = RATE_UNITS[self.unit]
            return per / self.value, unit
        return None


@dataclass(frozen=True)
class Bounds:
    """One-sided bounds at one confidence, beside the target they were held against."""

    unit: str
    target: float
    confidence: float
    lower: float
    point: float | None
    upper: float | None


@dataclass(frozen=True)
class Judgement:
    verdict: Verdict
    text: str
    interim: bool = False
    exposure_needed: float | None = None
    contract_criterion_met: bool | None = None
    bounds: Bounds | None = None
    # No data, although the calculation is about this target: another must not stand in for it.
    incomplete: bool = False
