"""Verdicts against Poisson sums, which share no code with the chi-squared quantiles."""

import math
import random
import re

import pytest

from ramscase.methods.mtbf import MTBF
from ramscase.methods.verdicts import Target

TARGET = Target("mtbf", 1000, "h", 0.8)


def judge(exposure, failures, target=TARGET, **more):
    inputs = MTBF.check({"exposure": exposure, "failures": failures, "confidence": 0.8} | more)
    return MTBF.judge(inputs, MTBF.compute(inputs), target)


def mean_at_which(count, probability):
    """The Poisson mean that gives at most `count` events this probability."""
    low, high = 0, 200
    for _ in range(60):
        mean = (low + high) / 2
        chance = math.exp(-mean) * sum(mean**n / math.factorial(n) for n in range(count + 1))
        low, high = (mean, high) if chance > probability else (low, mean)
    return mean


@pytest.mark.parametrize("confidence", [0.6, 0.8, 0.99])
@pytest.mark.parametrize("failures", [0, 1, 5, 40])
def test_boundaries_lie_at_the_requirements_own_confidence(failures, confidence):
    target = Target("mtbf", 1000, "h", confidence)

    def around(exposure):
        own = {"confidence": 0.7, "sides": "two"}
        return [judge(exposure * k, failures, target, **own).verdict for k in (1 - 1e-9, 1 + 1e-9)]

    enough = 1000 * mean_at_which(failures, 1 - confidence)
    assert around(enough) == ["not-yet-demonstrated", "demonstrated"]
    if failures:
        hopeless = 1000 * mean_at_which(failures - 1, confidence)
        assert around(hopeless) == ["not-met", "not-yet-demonstrated"]


def test_without_a_failure_a_target_is_never_missed():
    assert judge(0.001, 0).verdict == "not-yet-demonstrated"


def test_unclassified_failures_count_against_demonstrating_but_not_towards_missing():
    assert judge(2000, 0).verdict == "demonstrated"
    found = judge(2000, 0, unclassified_failures=9)
    assert found.verdict == "not-yet-demonstrated"
    assert found.exposure_needed == pytest.approx(1000 * mean_at_which(9, 0.2) - 2000)
    assert judge(2000, 9).verdict == "not-met"


@pytest.mark.parametrize(
    ("offset", "verdict"),
    # U = offset · √72 / 100 000 passes 2.24 at an offset of 26 399.
    [
        (26_300, "demonstrated"),
        (26_500, "not-yet-demonstrated"),
        (-26_300, "demonstrated"),
        (-26_500, "not-yet-demonstrated"),
    ],
)
def test_a_rejected_constant_rate_demonstrates_nothing(offset, verdict):
    times = [50_000 + offset + step for step in (-3, -2, -1, 1, 2, 3)]
    found = judge(100_000, 6, failure_times=times)
    assert (found.verdict, found.exposure_needed) == (verdict, None)


def test_adding_exactly_what_is_still_needed_demonstrates_it():
    chance = random.Random(2)
    for _ in range(300):
        mtbf, failures = round(10 ** chance.uniform(0, 7), 2), chance.randrange(12)
        target = Target("mtbf", mtbf, "h", chance.choice([0.7, 0.8, 0.9, 0.95]))
        exposure = mtbf * (failures + chance.uniform(0.01, 0.9))
        found = judge(exposure, failures, target)
        shown = float(re.search("needed: (.*)\xa0h", found.text)[1].replace("\xa0", ""))
        for more in (shown, found.exposure_needed):
            assert judge(exposure + more, failures, target).verdict == "demonstrated"
        assert judge(exposure + shown * 0.998, failures, target).verdict == "not-yet-demonstrated"


@pytest.mark.parametrize(
    ("value", "unit", "counted_in"),
    [
        (1e-3, "/h", "h"),
        (1000, "FPMH", "h"),
        (1e6, "FIT", "h"),
        (1e-3, "/km", "km"),
        (1000, "FPMK", "km"),
        (1e-3, "/cycle", "cycles"),
        (1000, "FPMC", "cycles"),
    ],
)
def test_a_rate_target_is_its_reciprocal(value, unit, counted_in):
    # 1000 · ln 5 = 1609.4
    target = Target("failure-rate", value, unit, 0.8)
    verdicts = [judge(exposure, 0, target, unit=counted_in).verdict for exposure in (1609, 1610)]
    assert verdicts == ["not-yet-demonstrated", "demonstrated"]


@pytest.mark.parametrize(
    ("target", "verdict"),
    [
        (Target("mtbf", 1, "km", 0.8), "no-data"),
        (Target("failure-rate", 1, "FPMK", 0.8), "no-data"),
        (Target("mttr", 1, "h", 0.8), "no-data"),
        (Target("hazard-rate", 1, "/h", 0.8), "no-data"),
        (Target("mtbf", 1, "h"), "not-yet-demonstrated"),
    ],
)
def test_no_exposure_demonstrates_another_unit_or_indicator_or_no_confidence(target, verdict):
    assert judge(1e9, 0, target).verdict == verdict


@pytest.mark.parametrize(("exposure", "met"), [(3000, True), (2999, False)])
def test_the_contract_criterion_stands_beside_the_verdict(exposure, met):
    found = judge(exposure, 3, Target("mtbf", 1000, "h", 0.8, "point"))
    assert (found.verdict, found.contract_criterion_met) == ("not-yet-demonstrated", met)
    assert ("Contract criterion met" in found.text) == met
    assert judge(exposure, 3).contract_criterion_met is None


def test_a_result_is_interim_unless_its_end_was_fixed():
    assert judge(9000, 0).interim
    assert not judge(9000, 0, cut_off="fixed").interim
