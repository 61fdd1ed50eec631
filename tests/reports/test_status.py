import re
from html import escape

import pytest

from apps.core.access import OPERATOR
from apps.reports.gaps import GAPS
from apps.reports.snapshots import take_snapshot
from apps.reports.status import status_of


def returned(case):
    case.submit(claim := case.claim())
    case.decide(claim, act="return")


def stale(case):
    case.approve(claim := case.claim())
    case.edit(claim, statement="Other.")


def approved_with(case, target=None, **inputs):
    claim, _ = case.mtbf_claim(target, **inputs)
    case.work()
    case.approve(claim)


def approved_without_calculation(case, **values):
    requirement = case.add("requirements", text="It shall last.", kind="quantitative", **values)
    case.approve(case.claim(requirement=requirement))


MAKE_GAP = {
    "unanswered": lambda case: case.add("requirements", text="It shall open."),
    "draft": lambda case: case.claim(),
    "submitted": lambda case: case.submit(case.claim()),
    "returned": returned,
    "stale": stale,
    "verdict": lambda case: approved_with(case, exposure=150_000),
}


def open_gaps(case):
    status, snapshot = status_of(case.project), take_snapshot(case.project, OPERATOR)
    found = {gap.figure.key: gap.count for gap in status.open}
    assert {gap["key"]: len(gap["items"]) for gap in snapshot["gaps"]} == found
    assert (snapshot["draft"], status.complete) == (bool(found), not found)
    return found


@pytest.mark.parametrize("gap", [gap.key for gap in GAPS])
def test_each_gap_alone_makes_the_case_a_draft(case, gap):
    case.approve(case.claim())
    MAKE_GAP[gap](case)
    assert open_gaps(case) == {gap: 1}
    assert status_of(case.project).percent == 50


@pytest.mark.parametrize(
    "make",
    [
        lambda case: approved_with(case, cut_off="interim"),
        lambda case: approved_with(case, {"criterion": "point"}, exposure=150_000),
        lambda case: approved_with(case, {"confidence": None}),
        lambda case: approved_with(case, {"value": None}),
        approved_without_calculation,
    ],
    ids=["interim", "contract criterion", "no confidence", "no target", "no calculation"],
)
def test_an_approval_does_not_make_up_for_a_verdict(case, make):
    make(case)
    assert open_gaps(case) == {"verdict": 1}
    assert status_of(case.project).covered.count == 0


def test_what_asks_for_nothing_more_is_no_gap(case):
    approved_with(case)
    approved_without_calculation(case, proof="judgement")
    case.add("requirements", text="Scope", kind="heading")
    case.edit(case.claim().requirement, archived=True)
    assert open_gaps(case) == {}
    assert (status_of(case.project).requirements, status_of(case.project).percent) == (2, 100)


def test_a_case_about_nothing_is_a_draft(case):
    assert not status_of(case.project).complete
    assert take_snapshot(case.project, OPERATOR)["draft"]


def test_each_figure_links_to_exactly_its_rows(case):
    for make in MAKE_GAP.values():
        make(case)
    case.approve(approved := case.claim())
    for _ in range(2):
        case.claim(requirement=approved.requirement)
    approved_with(case)
    case.edit(case.claim(), archived=True)
    case.edit(case.claim().requirement, archived=True)
    case.add("evidence", planned=True)
    assert open_gaps(case) == dict.fromkeys(MAKE_GAP, 1) | {"draft": 3, "unanswered": 2}

    browser = case.browser("viewer")
    overview = browser.get(case.pages)
    status = overview.context["status"]
    assert (status.requirements, status.covered.count) == (9, 1)
    assert all(escape(gap.url) in overview.text for gap in status.gaps)
    for counted in [status.covered, *status.states, *status.gaps, *overview.context["evidence"]]:
        rows = re.findall(
            f"{counted.figure.kind.name}:[0-9a-f-]{{36}}", browser.get(counted.url).text
        )
        assert len(set(rows)) == counted.count, counted.url
