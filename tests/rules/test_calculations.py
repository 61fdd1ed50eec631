"""A claim's verdict, and that no number outlives its inputs."""

import json
import re

import pytest

from apps.core.access import OPERATOR
from apps.reports.snapshots import take_snapshot
from apps.requirements.spelled_targets import target_in
from tests.support.case import alter_method, break_method, fresh, states


def everything_shown(case, claim, analysis):
    program, browser = case.program("viewer"), case.browser("viewer")
    records = [claim, analysis, claim.evidence.get(), claim.requirement]
    grids = ["", "evidence-table/", "claims/", "analyses/", "review/"]
    texts = [
        *(program.get(case.route(record)).text for record in records),
        program.get(case.route(claim) + "review/").text,
        *(browser.get(case.url(record)).text for record in records),
        *(browser.get(case.pages + grid).text for grid in grids),
        json.dumps(take_snapshot(case.project, OPERATOR), ensure_ascii=False),
    ]
    # The struck-out side of a difference rightly shows what was signed.
    return re.sub('<del>.*?</del>|"old":".*?"', "", "".join(texts)).replace("\xa0", "")


@pytest.mark.parametrize("how", ["computing", "failed", "new version"])
def test_a_result_that_is_not_current_is_shown_nowhere(case, monkeypatch, how):
    claim, analysis = case.mtbf_claim()
    case.work()
    case.approve(claim)
    # The warranty fleet of the worked examples: its point estimate and lower bound.
    figures = ("615560", "287709", "287710")
    assert "615560" in everything_shown(case, claim, analysis)
    if how == "new version":
        alter_method(monkeypatch, "mtbf", version="next")
    else:
        case.change_inputs(analysis, failures=3)
    if how == "failed":
        break_method(monkeypatch)
        case.work()
    shown = everything_shown(case, claim, analysis)
    assert [figure for figure in figures if figure in shown] == []
    assert fresh(analysis).status == ("failed" if how == "failed" else "computing")
    claim = fresh(claim)
    assert (claim.state, claim.verdict, claim.requirement.short) == ("stale", "no-data", True)


@pytest.mark.parametrize(
    ("method", "inputs"),
    [
        ("mtbf", {"exposure": 9, "failures": 0, "confidence": 0.8}),
        ("test-duration", {"target": 9, "confidence": 0.8}),
    ],
)
def test_a_raised_method_version_recomputes_and_makes_approvals_stale(
    case, monkeypatch, method, inputs
):
    analysis = case.add("analyses", method=method, inputs=inputs)
    claim, other = case.claim(evidence=[case.add("evidence", analysis=analysis)]), case.claim()
    case.work()
    case.approve(claim, other)
    alter_method(monkeypatch, method, version="next")
    assert case.program("viewer").get(case.route(analysis)).json()["status"] == "computing"
    case.work()
    assert (fresh(analysis).status, fresh(analysis).computed.method_version) == ("current", "next")
    assert states(claim, other) == ["stale", "approved"]


def test_a_failed_calculation_can_be_run_again(case, monkeypatch):
    claim, analysis = case.mtbf_claim()
    with monkeypatch.context() as patch:
        break_method(patch)
        case.work()
    assert case.program("engineer").post(case.route(analysis) + "compute/").status_code == 202
    case.work()
    assert fresh(claim).verdict == "demonstrated"


@pytest.mark.parametrize(
    ("target", "about", "verdict"),
    [
        ({"item": "door"}, {"item": "door"}, "demonstrated"),
        ({"item": "door"}, {"item": "motor"}, "no-data"),
        ({"category": "Delay"}, {"category": "delay"}, "demonstrated"),
        ({}, {"category": "Delay"}, "no-data"),
        ({"category": "Delay"}, {"category": "Rescue"}, "no-data"),
        ({"unit": "km"}, {}, "no-data"),
        ({"indicator": "failure-rate", "value": 20, "unit": "FPMH"}, {}, "demonstrated"),
        ({"value": 280_000, "confidence": 0.9}, {}, "not-yet-demonstrated"),
    ],
)
def test_a_calculation_speaks_only_for_what_the_requirement_asks(case, target, about, verdict):
    for ref in ("door", "motor"):
        case.add("items", ref=ref, name=ref)
    claim, _ = case.mtbf_claim(target, about)
    case.work()
    requirement = fresh(claim.requirement)
    assert (fresh(claim).verdict, requirement.verdict) == (verdict, verdict)
    assert requirement.short == (verdict != "demonstrated")


@pytest.mark.parametrize("place", ["same claim", "sub-claim", "other claim"])
def test_a_good_calculation_does_not_hide_a_bad_one(case, place):
    claim, _ = case.mtbf_claim()
    bad = case.mtbf_claim(failures=90)[0].evidence.get()
    if place == "same claim":
        case.edit(claim, evidence=[claim.evidence.get(), bad])
    else:
        parent = claim if place == "sub-claim" else None
        case.claim(requirement=claim.requirement, parent=parent, evidence=[bad])
    case.work()
    assert fresh(claim.requirement).verdict == "not-met"
    assert fresh(claim).verdict == ("demonstrated" if place == "other claim" else "not-met")


@pytest.mark.parametrize(
    ("first", "then", "warning"),
    [
        ("fixed", {"exposure": 2_000_000}, "from 1\xa0231\xa0120 h to 2\xa0000\xa0000 h"),
        ("fixed", {"until": "2030-01-01"}, "The fixed end was moved"),
        ("interim", {"cut_off": "fixed"}, "after an interim look"),
        ("interim", {"exposure": 2_000_000}, None),
        ("fixed", {"failures": 3}, None),
    ],
)
def test_a_moved_end_shows_in_the_report(case, first, then, warning):
    _, analysis = case.mtbf_claim(cut_off=first)
    case.change_inputs(analysis, **then)
    case.work()
    warnings = take_snapshot(case.project, OPERATOR)["calculations"][0]["warnings"]
    assert [warning in text for text in warnings] == ([True] if warning else [])


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ("The MTBF shall be at least 50 000 h, shown with 80 % confidence.", "demonstrated"),
        ("The MTBF over 8760 h of service shall be 50,000 h at 95 % humidity.", "demonstrated"),
        ("The MTBF shall be at least 500 000 h, shown with 80 % confidence.", "no-data"),
        ("The MTBF shall be at least 50 000 km.", "no-data"),
        ("The MTBF shall be at least 50,000 h at a confidence level of 95 %.", "no-data"),
        ("MTBF at least 50,000 h at 95 %", "no-data"),
    ],
)
def test_a_text_revised_without_its_target_is_not_demonstrated(case, text, verdict):
    claim, _analysis = case.mtbf_claim()
    case.work()
    requirement = case.edit(claim.requirement, text=text, value=50_000, confidence=0.8)
    assert (fresh(claim).verdict, requirement.short) == (verdict, verdict != "demonstrated")


@pytest.mark.parametrize(
    ("text", "confidence"),
    [
        ("At 40 °C and 80 % humidity the MTBF shall be at least 30000 h", None),
        ("Availability at least 99.5 % and MTBF at least 8000 h", None),
        ("MTBF at least 50,000 h at 80 % duty cycle", None),
        ("MTBF at least 50,000 h at 80 %", "80 %"),
        ("At 95 % humidity the MTBF shall be 9000 h with 70 % statistical confidence.", "70 %"),
    ],
)
def test_only_a_confidence_is_offered_as_one(text, confidence):
    assert target_in(text).get("confidence") == confidence
