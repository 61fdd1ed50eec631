import pytest

from apps.core.errors import Conflict, Forbidden, Invalid, Refused
from apps.core.integrity import check_history
from apps.gates.queries import gate_of
from apps.hazards.services import closing
from apps.lifecycle.services.baselines import create_baseline
from apps.reports.status import status_of
from tests.lifecycle.support import finish, gaps, hazard, review, sign, three_phases
from tests.support.case import PASSWORD, fresh, in_days, pass_days, states

CONDITIONAL = {"decision": "pass-with-conditions", "conditions": "Repeat the test.\n\nSend it."}


@pytest.fixture
def phases(case):
    return three_phases(case, "hazards")


def test_gates_go_in_order_and_each_decision_makes_a_baseline(case, phases):
    with pytest.raises(Refused, match="in order"):
        sign(case, phases[1])
    sign(case, phases[0], "fail", comment="Too thin.")
    assert states(*phases) == ["failed", "later", "later"]
    gate = sign(case, phases[0])
    assert states(*phases) == ["passed", "current", "later"]
    with pytest.raises(Conflict, match="already passed"):
        sign(case, phases[0])
    newest, failed = (one.baseline for one in gate_of(case.project, phases[0]).decisions)
    assert (newest.ref, failed.ref) == ("Gate 1 (G-002)", "Gate 1 (G-001)")
    assert newest.hash == case.project.history.get(position=gate.position).hash
    assert check_history(case.project) == []


@pytest.mark.parametrize(
    ("given", "refusal"),
    [
        ({"password": "wrong"}, Forbidden),
        ({"by": "manager"}, Forbidden),
        ({"decision": "fail"}, Invalid),
        ({"decision": "pass-with-conditions", "conditions": " \n"}, Invalid),
        ({"conditions": "Lost on a plain pass."}, Invalid),
        (CONDITIONAL | {"conditions": "x" * 40_000}, Invalid),
    ],
)
def test_a_refused_decision_leaves_nothing(case, phases, given, refusal):
    head = fresh(case.project).head_position
    with pytest.raises(refusal):
        sign(case, phases[0], **given)
    assert fresh(case.project).head_position == head


def test_a_change_or_an_expiry_while_the_page_was_open_is_refused(case, phases, monkeypatch):
    case.approve(case.claim(evidence=[case.document(expires=in_days(0))]))
    seen = gate_of(case.project, phases[0]).basis
    case.add("items", name="Door")
    with pytest.raises(Conflict):
        sign(case, phases[0], basis=seen)
    seen = gate_of(case.project, phases[0]).basis
    pass_days(monkeypatch, 1)
    with pytest.raises(Conflict):
        sign(case, phases[0], basis=seen, **CONDITIONAL)


def test_even_housekeeping_makes_an_assessor_dependent(case, phases):
    case.give_role("other", "engineer")
    case.edit(case.document(), by="other", phase=phases[1])
    case.give_role("other", "assessor")
    with pytest.raises(Forbidden, match="wrote or edited"):
        sign(case, phases[0], by="other")


def test_a_project_with_nothing_in_it_does_not_pass(case):
    with pytest.raises(Refused, match="no requirements"):
        sign(case, case.add("phases", title="Concept"))


def test_conditions_stay_gaps_until_they_are_validated(case, phases):
    claim = case.claim()
    with pytest.raises(Refused, match="Claims not submitted"):
        sign(case, phases[0])
    sign(case, phases[0], **CONDITIONAL)
    case.approve(claim)
    assert gaps(case) == ({"gate-conditions": 2}, {})
    with pytest.raises(Refused, match="conditions of gates"):
        sign(case, phases[1])
    for condition in gate_of(case.project, phases[0]).decisions[0].conditions:
        for escape in ({"archived": True}, {"title": "Nothing."}, {"phase": phases[2]}):
            with pytest.raises(Invalid, match="stays as signed"):
                case.edit(condition, **escape)
        review(case, finish(case, condition))
    assert status_of(case.project).complete
    sign(case, phases[1])


@pytest.mark.parametrize("residual", [{}, {"residual_frequency": "probable"}])
def test_an_intolerable_risk_blocks_even_before_hazards_count(case, phases, residual):
    measure = case.add("measures", title="Lock it.")
    risk = hazard(case, "frequent", measures=[measure], residual_severity="critical", **residual)
    with pytest.raises(Refused, match="Intolerable"):
        sign(case, phases[0], **CONDITIONAL)
    case.edit(risk, residual_frequency="improbable")
    sign(case, phases[0])


def test_a_reopened_hazard_blocks_even_when_submitted_again(case, phases):
    closed = review(case, hazard(case))
    case.edit(closed, causes="Wear")
    assert gaps(case) == ({"reopened": 1}, {})
    closing.submit(case.project, case.actor("engineer"), [closed.id])
    with pytest.raises(Refused, match="Reopened"):
        sign(case, phases[0], **CONDITIONAL)
    review(case, closed)
    sign(case, phases[0])


def test_a_transfer_that_is_taken_back_blocks(case, phases):
    handed = hazard(case, receiver="Operator")
    agreed = {"given_by": "Operator", "given_on": in_days(0), "reference": "L-1"}
    closing.record_agreement(case.actor("engineer"), handed, handed.basis, agreed)
    assert gaps(case) == ({}, {})
    case.edit(handed, receiver="")
    assert gaps(case) == ({"reopened": 1}, {})


def test_what_is_passed_stays_in_place(case, phases):
    gate = sign(case, phases[0])
    for record, edit in [
        (phases[0], {"ref": "5"}),
        (phases[0], {"archived": True}),
        (phases[0], {"title": "Acceptance"}),
        (phases[2], {"ref": "0"}),
        (gate, {"outcome": "fail"}),
    ]:
        with pytest.raises(Invalid):
            case.edit(record, **edit)


def test_a_gate_keeps_what_was_signed_and_says_when_the_project_moved_on(case, phases):
    hazard(case)
    assessor, address = case.program("assessor"), case.route(phases[0]) + "gate/"
    shown = assessor.get(address).json()
    body = {"decision": "pass", "basis": shown["basis"], "password": PASSWORD}
    assert assessor.post(address, body, "application/json").json()["state"] == "passed"
    browser, page = case.browser("viewer"), case.url(phases[0]) + "gate/"
    assert "moved on" not in browser.get(page).text
    hazard(case)
    assert "moved on: 1 change " in browser.get(page).text
    assert assessor.get(address).json()["decisions"][0]["findings"] == shown["findings"]


def test_baselines_are_unique_immutable_and_cannot_pose_as_gates(case):
    head = fresh(case.project)
    made = case.program("engineer").post(case.routes + "baselines/", {"name": "Offer A"}).json()
    assert (made["position"], made["hash"]) == (head.head_position, head.head_hash)
    for name in ("offer  a", " ", "gate 1 (G-001)", "x" * 201):
        with pytest.raises(Invalid):
            create_baseline(case.project, case.actor("engineer"), name)
    with pytest.raises(Invalid):
        case.edit(case.get("baselines", "Offer A"), shows=1)


def test_a_residual_rating_with_no_measure_leaves_a_risk_intolerable(case, phases):
    risk = hazard(case, "frequent", residual_frequency="incredible", residual_severity="marginal")
    with pytest.raises(Refused, match="Intolerable"):
        sign(case, phases[0], **CONDITIONAL)
    measure = case.add("measures", title="Lock it.")
    case.edit(risk, measures=[measure])
    case.edit(measure, archived=True)
    with pytest.raises(Refused, match="Intolerable"):
        sign(case, phases[0], **CONDITIONAL)


def test_a_gate_names_an_archived_hazard_and_keeps_it_when_signed(case, phases):
    risk = case.edit(hazard(case, "frequent"), archived=True)
    address = f"{case.pages}phases/{phases[0].id}/gate/"
    assert "It opens. (Intolerable)" in case.browser("assessor").get(address).text
    sign(case, phases[0], **CONDITIONAL)
    case.edit(risk, archived=False, title="Renamed.")
    assert "It opens. (Intolerable)" in case.browser("assessor").get(address).text
