"""The drawing of confidence bounds against a target."""

from itertools import pairwise
from xml.etree import ElementTree

import pytest

from apps.analyses.charts import WIDTH, bounds_svg
from tests.reports.snapshots import chart


def labels(**changes):
    """Each label's text and the position of its centre."""
    texts = ElementTree.fromstring(bounds_svg(chart(**changes))).iterfind("{*}text")
    return {" ".join(text.text.split()): float(text.get("x")) for text in texts}


def test_values_lie_in_their_order_on_the_axis():
    x = labels()
    assert x["43 520 h"] < x["Target 50 000 h"] < x["80 000 h"] < x["156 350 h"]


def test_a_bound_just_short_of_the_target_is_not_rounded_up_to_it():
    assert "49 999 h" in labels(lower=49_999.9)


@pytest.mark.parametrize("missing", [None, float("inf")])
def test_with_no_failures_only_the_lower_bound_is_named(missing):
    assert set(labels(point=missing, upper=missing)) == {
        "Target 50 000 h",
        "43 520 h",
        "Lower bound",
    }


@pytest.mark.parametrize("value", [0, 10, 1e9])
def test_close_values_get_labels_that_stay_apart_and_inside(value):
    x = labels(lower=value, point=value, upper=value)
    centres = [x["Lower bound"], x["Estimate"], x["Upper bound"]]
    assert all(right - left > 55 for left, right in pairwise(centres))
    assert 30 < centres[0] < centres[-1] < WIDTH - 30


def test_a_screen_reader_gets_the_numbers_and_the_unit_stays_text():
    svg = ElementTree.fromstring(bounds_svg(chart(unit='"><g/>')))
    assert 'Lower bound 43 520 "><g/>' in " ".join(svg.get("aria-label").split())
    assert svg.find(".//{*}g") is None
