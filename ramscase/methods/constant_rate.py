"""Estimates for items that fail at a constant rate.

T is the accumulated exposure, r the number of failures and χ²(p; ν) the p-quantile.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

TREND_MIN_FAILURES = 6
# Two-sided against the normal distribution, at a significance of 2.5 %.
TREND_LIMIT = 2.24


@dataclass(frozen=True)
class Estimate:
    point: float | None
    lower: float
    upper: float | None


def chi_squared(probability: float, degrees: int) -> float:
    from scipy.special import gammaincinv

    return 2 * float(gammaincinv(degrees / 2, probability))


def lower_degrees(failures: int, stopped_at_failure: bool) -> int:
    return 2 * failures if stopped_at_failure else 2 * failures + 2


def lower_bound(
    exposure: float, failures: int, confidence: float, stopped_at_failure: bool = False
) -> float:
    """2T / χ²(c; 2r+2), or with 2r degrees of freedom when the test stopped at a failure.

    >>> round(lower_bound(1078, 10, 0.9), 2)
    69.97
    """
    return 2 * exposure / chi_squared(confidence, lower_degrees(failures, stopped_at_failure))


def upper_bound(exposure: float, failures: int, confidence: float) -> float | None:
    """2T / χ²(1-c; 2r). Without a failure there is none."""
    return 2 * exposure / chi_squared(1 - confidence, 2 * failures) if failures else None


def each_side(confidence: float, failures: int, two_sided: bool) -> float:
    """The confidence of each bound. Without a failure only the one-sided bound exists."""
    return (1 + confidence) / 2 if two_sided and failures else confidence


def estimate_mtbf(
    exposure: float,
    failures: int,
    confidence: float,
    two_sided: bool = False,
    stopped_at_failure: bool = False,
) -> Estimate:
    level = each_side(confidence, failures, two_sided)
    return Estimate(
        point=exposure / failures if failures else None,
        lower=lower_bound(exposure, failures, level, stopped_at_failure),
        upper=upper_bound(exposure, failures, level) if two_sided else None,
    )


def exposure_needed(target: float, confidence: float, allowed_failures: int) -> float:
    """m · χ²(c; 2r+2) / 2: the exposure that shows an MTBF of m with r failures.

    >>> round(exposure_needed(1000, 0.9, 0), 2)
    2302.59
    """
    return target * chi_squared(confidence, 2 * allowed_failures + 2) / 2


def trend_statistic(times: Sequence[float], end: float) -> float:
    """U = (Σt - rT/2) / √(rT²/12); positive when failures crowd towards the end."""
    count = len(times)
    return (math.fsum(times) - count * end / 2) / (end * math.sqrt(count / 12))
