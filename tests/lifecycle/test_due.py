"""A gap is only what is due, and the rest is never hidden."""

import random
import re
from contextlib import suppress

import pytest

from apps.core.access import OPERATOR
from apps.core.dependencies import wrongly_stored
from apps.core.errors import Refused
from apps.phases.queries import current_phase
from apps.reports.pdf.case.summary import conclude, summary
from apps.reports.snapshots import take_snapshot
from apps.reports.status import status_of
from tests.lifecycle.support import finish, gaps, hazard, review, sign, three_phases
from tests.support.case import fresh, in_days

TARGET = {"indicator": "mtbf", "value": 50_000, "unit": "h", "confidence": 0.8}


def planned(case, phase):
    return case.add("evidence", planned=True, phase=phase)


def waiting_verdict(case, phase):
    requirement = case.add("requirements", text="It shall last.", **TARGET)
    return case.claim(requirement=requirement, evidence=[planned(case, phase)])


def test_a_claim_and_its_verdict_wait_for_their_phase(case):
    first, second, _third = three_phases(case)
    waiting_verdict(case, second)
    assert gaps(case) == ({}, {"draft": 1, "verdict": 1})
    assert not status_of(case.project).complete
    assert "2 Design" in case.browser("viewer").get(case.pages + "evidence-table/").text
    snapshot = take_snapshot(case.project, OPERATOR)
    assert snapshot["draft"]
    assert "2 items are left to later phases" in conclude(snapshot).sentences[-1]
    whys = [b.context["item"]["why"] for b in summary(snapshot, "1") if "item" in b.context]
    assert ["2 Design" in why for why in whys] == [True, True]
    sign(case, first)
    assert gaps(case) == ({"draft": 1, "verdict": 1}, {})


def test_a_claim_that_lacks_anything_else_is_due(case):
    first, second, third = three_phases(case)
    later = planned(case, second)
    case.claim(evidence=[later], statement="")
    case.claim(evidence=[later, planned(case, first)])
    case.claim(evidence=[later, planned(case, None)])
    case.claim(evidence=[later, case.document(expires=in_days(-1))])
    case.claim(evidence=[case.document(phase=second)])
    case.claim(evidence=[planned(case, third)])
    case.edit(third, archived=True)
    assert gaps(case) == ({"draft": 6}, {})


def test_a_parent_waits_only_if_all_its_parts_do(case):
    parent = case.claim(evidence=[])
    case.claim(parent=parent, evidence=[planned(case, three_phases(case)[1])])
    assert gaps(case) == ({}, {"draft": 2})
    case.claim(parent=parent)
    assert gaps(case) == ({"draft": 2}, {"draft": 1})


def test_a_stale_approval_cannot_be_put_off_even_by_submitting_again(case):
    second = three_phases(case)[1]
    case.approve(claim := case.claim())
    case.edit(claim, evidence=[planned(case, second)])
    assert gaps(case) == ({"stale": 1}, {})
    case.submit(claim)
    assert gaps(case) == ({"submitted": 1}, {})


def test_a_missed_target_does_not_wait(case):
    second = three_phases(case)[1]
    claim, _ = case.mtbf_claim(exposure=10_000, failures=5)
    case.work()
    case.claim(requirement=claim.requirement, evidence=[planned(case, second)])
    assert gaps(case) == ({"draft": 1, "verdict": 1}, {"draft": 1})


def safety_gaps(case):
    hazard(case)
    case.add("conditions", title="Inspect it.")
    whole = case.add("requirements", text="Whole", kind="information", integrity_level="D")
    case.add("requirements", text="Part", kind="information", decomposes=whole)
    case.add("requirements", text="It shall last.", **TARGET)
    return dict.fromkeys(("hazards", "conditions", "decompositions", "unanswered", "verdict"), 1)


def test_without_phases_everything_counts(case):
    made = safety_gaps(case)
    assert gaps(case) == (made, {})
    assert {gap["key"] for gap in take_snapshot(case.project, OPERATOR)["gaps"]} == set(made)


def test_gaps_count_from_the_phase_that_names_them(case):
    first, second, _ = three_phases(case, "hazards", "conditions", "decompositions", "unanswered")
    made = safety_gaps(case)
    sign(case, first)
    assert gaps(case) == ({}, made)
    sign(case, second)
    assert gaps(case) == (made, {})


def test_each_figure_links_to_its_rows(case):
    first, second, _third = three_phases(case, "hazards")
    safety_gaps(case)
    for phase in (first, second, second):
        waiting_verdict(case, phase)
        case.add("activities", title="Do", phase=phase)
    status, browser = status_of(case.project), case.browser("viewer")
    assert (len(status.due), len(status.later)) == (6, 3)
    for one in status.open:
        rows = re.findall(f"{one.figure.kind.name}:[0-9a-f-]{{36}}", browser.get(one.url).text)
        assert len(set(rows)) == one.count, one.url
    exported = browser.get(case.pages + "evidence-table/export.csv")
    assert b"2 Design" in exported.getvalue()


@pytest.mark.parametrize("seed", range(2))
def test_stored_state_survives_random_edits(case, seed):
    pick = random.Random(seed).choice
    phases = three_phases(case)
    pieces = [planned(case, phase) for phase in phases]
    claims = [case.claim(evidence=[piece]) for piece in pieces]
    activities = [case.add("activities", title="Do", phase=phase) for phase in phases]
    flag = [True, False]
    steps = [
        lambda: case.edit(pick(pieces), phase=pick([*phases, None])),
        lambda: case.edit(pick(pieces), planned=pick(flag), reference="R", issue=pick("AB")),
        lambda: case.edit(pick(phases), ref=str(pick(range(20))), title=pick("XY")),
        lambda: case.edit(pick(phases), archived=pick(flag)),
        lambda: phases.append(case.add("phases", ref=str(pick(range(20))), title="New")),
        lambda: case.edit(pick(claims), parent=pick([*claims, None]), evidence=[pick(pieces)]),
        lambda: case.approve(pick(claims)),
        lambda: case.edit(pick(activities), phase=pick(phases), due=in_days(pick([-1, 1]))),
        lambda: case.edit(pick(activities), document=pick(pieces)),
        lambda: review(case, finish(case, fresh(pick(activities)))),
        lambda: sign(
            case,
            current_phase(case.project) or phases[0],
            "pass-with-conditions",
            conditions="Mend it.",
        ),
    ]
    for _ in range(30):
        with suppress(Refused):
            pick(steps)()
        assert wrongly_stored(case.project) == []
