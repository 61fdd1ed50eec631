import pytest

from apps.core.errors import Forbidden, Invalid, Refused
from apps.reviews.models import Decision
from tests.support.case import PASSWORD, break_method, fresh, in_days, states


def grounds_against(case, claim):
    case.submit(claim)
    with pytest.raises(Invalid) as raised:
        case.decide(claim)
    assert states(claim) == ["submitted"]
    return list(raised.value.by_field())


def post_decision(case, claim, **changes):
    body = {"decision": "approve", "basis": fresh(claim).basis, "password": PASSWORD} | changes
    return case.program("assessor").post(case.route(claim) + "decide/", body, "application/json")


@pytest.mark.parametrize(
    ("values", "ground"),
    [
        ({"planned": True}, "planned"),
        ({"reference": "", "issue": ""}, "planned"),
        ({"expires": "2001-01-01"}, "expired"),
        ({"issue": ""}, "unidentified"),
        ({"archived": True}, "archived"),
    ],
)
def test_one_unusable_piece_of_evidence_refuses_approval(case, values, ground):
    piece = case.document()
    claim = case.claim(evidence=[case.document(), piece])
    case.edit(piece, **values)
    assert grounds_against(case, claim) == [ground]


@pytest.mark.parametrize("values", [{"issue": "B"}, {"date": "2024-05-30"}, {"hash": "a" * 64}])
def test_an_issue_a_date_or_a_hash_identifies_a_reference_until_its_last_day(case, values):
    claim = case.claim(evidence=[case.add("evidence", reference="X", expires=in_days(0), **values)])
    case.approve(claim)
    assert states(claim) == ["approved"]


def test_an_empty_claim_is_refused(case):
    assert grounds_against(case, case.claim(evidence=[])) == ["no-evidence"]
    assert grounds_against(case, case.claim(statement="")) == ["no-statement"]


def test_a_claim_on_an_archived_requirement_is_refused(case):
    claim = case.claim()
    case.edit(claim.requirement, archived=True)
    assert grounds_against(case, claim) == ["archived"]


def test_a_calculation_must_be_current_and_not_miss_its_target(case, monkeypatch):
    claim, analysis = case.mtbf_claim(failures=90)
    assert grounds_against(case, claim) == ["computing"]
    case.work()
    assert grounds_against(case, claim) == ["not-met"]
    case.change_inputs(analysis, failures=0)
    break_method(monkeypatch)
    case.work()
    assert grounds_against(case, claim) == ["failed"]
    case.edit(analysis, archived=True)
    assert grounds_against(case, claim) == ["archived"]


def test_only_a_submitted_claim_is_decided_and_a_return_needs_a_reason(case):
    claim = case.claim()
    with pytest.raises(Refused, match="not waiting"):
        case.decide(claim)
    case.submit(claim)
    with pytest.raises(Invalid, match="Say why"):
        case.decide(claim, act="return", comment=" ")
    case.decide(claim, act="return")
    with pytest.raises(Refused, match="not waiting"):
        case.decide(claim)
    assert states(claim) == ["returned"]


def test_a_wrong_password_decides_nothing(case):
    claim = case.claim()
    case.submit(claim)
    assert post_decision(case, claim, password=PASSWORD + " ").status_code == 403
    assert states(claim) == ["submitted"]
    assert post_decision(case, claim).json()["state"] == "approved"


def test_a_basis_that_changed_after_it_was_read_gets_409(case):
    claim = case.claim()
    case.submit(claim)
    case.edit(claim.evidence.get(), issue="B")
    assert post_decision(case, claim, basis=claim.basis).status_code == 409
    form = {"id": claim.id, f"basis-{claim.id}": claim.basis, "password": PASSWORD}
    page = case.browser("assessor").post(
        case.pages + "review/decide/", form | {"decision": "approve"}
    )
    assert page.status_code == 409
    assert states(claim) == ["submitted"]


def test_a_batch_is_all_or_nothing(case):
    good, bad, program = case.claim(), case.claim(evidence=[]), case.program("assessor")
    case.submit(good, bad)

    def post(*claims):
        seen = {str(claim.id): claim.basis for claim in claims}
        body = {"decision": "approve", "claims": seen, "password": PASSWORD}
        return program.post(case.routes + "claims/decide/", body, "application/json").status_code

    assert post(good, bad) == 400
    assert not Decision.objects.filter(act="approve").exists()
    assert post(good) == 204
    assert states(good, bad) == ["approved", "submitted"]


def test_a_parent_stands_only_on_approved_sub_claims(case):
    top = case.claim(evidence=[])
    middle = case.claim(parent=top, evidence=[])
    leaf, sibling = case.claim(parent=middle), case.claim(parent=top)
    case.submit(middle, leaf, sibling)
    assert grounds_against(case, top) == ["sub-claim"]
    with pytest.raises(Invalid):
        case.decide(top, middle, sibling)
    case.decide(top, middle, leaf, sibling)
    assert states(top, middle, leaf, sibling) == ["approved"] * 4
    case.decide(leaf, act="return")
    assert states(top, middle, leaf, sibling) == ["stale", "stale", "returned", "approved"]


@pytest.fixture
def parts(case):
    case.give_role("author", "engineer")
    item = case.add("items", name="Door")
    claim, analysis = case.mtbf_claim({"item": item})
    sub_claim = case.claim(parent=claim)
    return {
        "item": item,
        "requirement": claim.requirement,
        "claim": claim,
        "evidence": claim.evidence.get(),
        "analysis": analysis,
        "sub-claim": sub_claim,
        "sub-claim's evidence": sub_claim.evidence.get(),
        "unrelated": case.claim(),
    }


def decide_as_author(case, parts, act):
    case.give_role("author", "assessor")
    case.work()
    case.submit(parts["claim"], parts["sub-claim"])
    case.decide(parts["claim"], act=act, by="author")


@pytest.mark.parametrize("act", ["approve", "return"])
@pytest.mark.parametrize(
    ("part", "values"),
    [
        ("item", {"name": "Leaf"}),
        ("requirement", {"text": "Less."}),
        ("claim", {"extra": {"Note": "Mine."}}),
        ("claim", {"evidence": []}),
        ("evidence", {"title": "Mine"}),
        ("analysis", {"source": "Mine"}),
        ("sub-claim", {"statement": "Mine."}),
        ("sub-claim", {"parent": None}),
        ("sub-claim", {"archived": True}),
        ("sub-claim's evidence", {"issue": "B"}),
    ],
    ids=str,
)
def test_whoever_shaped_the_basis_cannot_decide_in_a_later_role(case, parts, part, values, act):
    case.edit(parts[part], by="author", **values)
    # Another's later edit does not wash it out.
    case.edit(parts[part], extra={"Note": "Later."})
    with pytest.raises(Forbidden, match=f"You wrote or edited .* {parts[part].ref},"):
        decide_as_author(case, parts, act)


def test_housekeeping_and_work_elsewhere_leave_an_assessor_independent(case, parts):
    case.edit(parts["claim"], by="author", owner="Testing", due="2030-01-01", ref="C-9")
    case.edit(parts["sub-claim"], by="author", owner="Testing")
    case.edit(parts["unrelated"], by="author", statement="Mine.")
    case.approve(parts["sub-claim"])
    decide_as_author(case, parts, "approve")
    assert states(parts["claim"]) == ["approved"]
