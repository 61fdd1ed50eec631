import json
import math
import random
from pathlib import Path

import pytest

from ramscase.methods.catalogue import METHODS
from ramscase.methods.method import InputError
from ramscase.methods.numbers import show_number

# Each example says whether its figures were published or recomputed.
EXAMPLES = json.loads(Path(__file__).with_name("reference.json").read_text())
GOOD = {
    "mtbf": {"exposure": 1000, "failures": 2, "confidence": 0.8},
    "test-duration": {"target": 1000, "confidence": 0.8},
}


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example["name"])
def test_worked_example(example):
    result = METHODS[example["method"]].run(example["input"])
    for name, figure in example["expected"].items():
        assert result[name] == (figure and pytest.approx(figure, rel=example["relative_tolerance"]))


@pytest.mark.parametrize(
    ("terminated", "least", "most"), [("time", 0.8, 0.92), ("failure", 0.78, 0.82)]
)
def test_the_lower_bound_covers_the_true_mtbf_as_often_as_it_says(terminated, least, most):
    chance, trials, covered = random.Random(1), 4000, 0
    for _ in range(trials):
        gaps = [chance.expovariate(1 / 100) for _ in range(30)]
        if terminated == "time":
            exposure, failures = 600, sum(sum(gaps[: n + 1]) <= 600 for n in range(30))
        else:
            exposure, failures = sum(gaps[:5]), 5
        given = {"exposure": exposure, "failures": failures, "terminated": terminated}
        covered += METHODS["mtbf"].run(GOOD["mtbf"] | given)["lower"] <= 100
    assert least <= covered / trials <= most


@pytest.mark.parametrize(
    ("method", "given", "blamed"),
    [
        *(("mtbf", {"exposure": v}, "exposure") for v in (0, -1, "9", True, None, [1], 10**400)),
        *(("mtbf", {"exposure": v}, "exposure") for v in (math.nan, math.inf)),
        *(("mtbf", {"failures": v}, "failures") for v in (-1, 1.5, False, math.inf, 10**10)),
        *(("mtbf", {"confidence": v}, "confidence") for v in (0, 1, 80, math.nan)),
        ("mtbf", {"failure": 1}, "failure"),
        ("mtbf", {"unit": ["h"]}, "unit"),
        ("mtbf", {"until": "2024-02-30"}, "until"),
        ("mtbf", {"failures": 0, "terminated": "failure"}, "terminated"),
        ("mtbf", {"failure_times": [10, 500], "terminated": "failure"}, "terminated"),
        ("mtbf", {"failure_times": [10]}, "failure_times"),
        ("mtbf", {"failure_times": [10, 1001]}, "failure_times"),
        ("test-duration", {"units": 0}, "units"),
        ("test-duration", {"acceleration_factor": 0}, "acceleration_factor"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_a_bad_input_is_named(method, given, blamed):
    with pytest.raises(InputError) as raised:
        METHODS[method].run(GOOD[method] | given)
    assert list(raised.value.problems) == [blamed]


@pytest.mark.parametrize(
    ("value", "rounding", "shown"),
    [
        (49_999.99, "down", "49 999"),
        (49_999.01, "up", "50 000"),
        (69.979, "down", "69.97"),
        (69.975, "nearest", "69.98"),
        (0.1 + 0.2, "up", "0.3"),
        (9.9999e-10, "up", "1×10⁻⁹"),
        (9.9999e-10, "down", "9.999×10⁻¹⁰"),
    ],
)
def test_rounding(value, rounding, shown):
    assert show_number(value, rounding).replace("\xa0", " ") == shown


def test_bounds_are_shown_on_their_safe_side():
    # With one failure and c = 0.9: T / 4.743865 = 210.799 and T / -ln 0.95 = 19 495.7.
    mtbf = METHODS["mtbf"]
    inputs = mtbf.check({"exposure": 1000, "failures": 1, "confidence": 0.9, "sides": "two"})
    rows = dict(mtbf.describe(inputs, mtbf.compute(inputs)))
    assert rows["Lower bound"].startswith("210.7\xa0h")
    assert rows["Upper bound"].startswith("19\xa0496\xa0h")
