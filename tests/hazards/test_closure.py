import random
from contextlib import suppress

import pytest

from apps.core import dependencies
from apps.core.changes import bring_up_to_date
from apps.core.errors import Conflict, Forbidden, Invalid, Refused
from apps.core.integrity import check_history
from apps.hazards.services import closing, specifying
from tests.hazards.support import (
    GRAVE,
    REDUCED,
    SLIGHT,
    agree,
    close,
    controlled,
    decide,
    grounds,
    hazard,
    prove,
    save_scheme,
    specify,
    submit,
    use,
    with_cells,
)
from tests.support.case import fresh, in_days, pass_days, stored_file

ASIL_D = {"severity": "S3", "exposure": "E4", "controllability": "C3"}


def refused(case, record):
    """The grounds on which its decider is refused."""
    submit(case, record)
    with pytest.raises(Invalid) as raised:
        decide(case, record)
    assert fresh(record).state != "closed"
    return list(raised.value.by_field())


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ({}, ["unrated"]),
        ({"frequency": "incredible"}, ["unrated"]),
        (GRAVE | {"justification": "We must."}, ["intolerable"]),
        ({"frequency": "remote", "severity": "marginal"}, ["no-measure", "no-justification"]),
        (GRAVE | {"residual_frequency": "incredible"}, ["residual-unrated"]),
        (GRAVE | REDUCED | {"residual_frequency": "incredible"}, ["no-measure"]),
    ],
)
def test_grounds_in_the_rating(case, values, expected):
    assert refused(case, hazard(case, **values)) == expected


def test_each_step_from_measure_to_closure_is_needed(case):
    measure = case.add("measures", title="A second lock", status="done")
    one = hazard(case, measures=[measure], **GRAVE)
    assert refused(case, one) == ["residual-unrated", "measure"]
    case.edit(one, **REDUCED)
    requirement = specify(case, measure)
    assert refused(case, one) == ["no-justification", "claims"]
    case.edit(one, justification="A third is not practicable.")
    claim = case.claim(requirement=requirement)
    case.submit(claim)
    assert refused(case, one) == ["claims"]
    case.decide(claim)
    assert (fresh(one).state, fresh(measure).proof) == ("submitted", "approved")
    close(case, one)


def test_an_approved_claim_short_of_its_target_closes_nothing(case):
    claim, _ = case.mtbf_claim(exposure=100_000)
    case.work()
    case.approve(claim)
    measure = case.add("measures", title="A reliable lock", requirement=claim.requirement)
    one = hazard(case, measures=[measure], justification="Enough.", **GRAVE, **REDUCED)
    assert refused(case, one) == ["verdict"]


def test_only_the_role_that_the_class_names_accepts(case):
    slight, (tolerable, *_) = hazard(case, **SLIGHT), controlled(case)
    with pytest.raises(Refused, match="not waiting"):
        decide(case, slight)
    submit(case, slight), submit(case, tolerable)
    for one, by in [(slight, "customer"), (tolerable, "assessor"), (tolerable, "manager")]:
        with pytest.raises((Forbidden, Conflict)):
            decide(case, one, by)
    with pytest.raises(Forbidden, match="password"):
        decide(case, tolerable, password="wrong")
    with pytest.raises(Conflict):
        decide(case, tolerable, basis="0" * 64)
    decide(case, slight, "assessor"), decide(case, tolerable, "customer")
    assert [fresh(slight).state, fresh(tolerable).state] == ["closed", "closed"]


@pytest.mark.parametrize("part", ["hazard", "measure", "claim", "scheme"])
def test_whoever_wrote_any_part_cannot_accept(case, part):
    one, measure, claim = controlled(case)
    case.give_role("former", "engineer")
    if part == "scheme":
        save_scheme(case, with_cells(case, {"remote|marginal": "negligible"}), by="former")
    elif part == "claim":
        case.edit(claim, by="former", statement="It holds.")
        case.decide(claim)
    else:
        case.edit({"hazard": one, "measure": measure}[part], by="former", title="Reworded")
    case.give_role("former", "customer")
    submit(case, one)
    with pytest.raises(Forbidden, match="another customer"):
        decide(case, one, "former")


CHANGES = {
    "hazard": lambda case, one, measure, claim: case.edit(one, causes="Ice"),
    "archived": lambda case, one, measure, claim: case.edit(one, archived=True),
    "measure": lambda case, one, measure, claim: case.edit(measure, title="A latch"),
    "measure archived": lambda case, one, measure, claim: case.edit(measure, archived=True),
    "requirement": lambda case, one, measure, claim: case.edit(claim.requirement, archived=True),
    "claim returned": lambda case, one, measure, claim: case.decide(claim, act="return"),
    "claim added": lambda case, one, measure, claim: case.claim(requirement=claim.requirement),
    "claim archived": lambda case, one, measure, claim: case.edit(claim, archived=True),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_change_under_it_reopens_it(case, change):
    one, measure, claim = controlled(case)
    close(case, one)
    case.edit(measure, status="started", owner="Design")
    assert fresh(one).state == "closed"
    CHANGES[change](case, one, measure, claim)
    assert fresh(one).state == "reopened"


def test_a_replaced_file_reopens_it_until_both_decisions_are_made_again(case):
    one, _, claim = controlled(case, file=stored_file("Passed"))
    close(case, one)
    case.edit(claim.evidence.get(), file=stored_file("Failed"))
    page = case.browser("viewer").get(case.url(one)).text
    assert "<del>Passed</del><ins>Failed</ins>" in page
    case.decide(claim)
    assert (fresh(one).state, grounds(one)) == ("reopened", [])
    close(case, one)


def test_expired_evidence_reopens_it_and_the_page_says_so(case, monkeypatch):
    one, *_ = controlled(case, expires=in_days(1))
    close(case, one)
    pass_days(monkeypatch, 2)
    bring_up_to_date(fresh(case.project))
    assert fresh(one).state == "reopened"
    assert "expired after" in case.browser("viewer").get(case.url(one)).text


def test_a_level_stays_and_needs_requirements_built_to_it(case):
    use(case, "iso26262")
    assert refused(case, hazard(case, **ASIL_D)) == ["no-measure"]
    one, _, claim = controlled(case, ASIL_D | {"controllability": "C1"})
    assert (claim.requirement.integrity_level, close(case, one).integrity_level) == ("B", "B")
    case.edit(one, controllability="C2")
    assert refused(case, one) == ["level"]
    with pytest.raises(Invalid, match="does not use"):
        case.edit(one, residual_severity="S0")


def test_a_shared_measure_takes_the_highest_level(case):
    use(case, "iso26262")
    measure = case.add("measures", title="A monitor")
    for exposure in ("E2", "E3", "E1"):
        hazard(case, measures=[measure], **ASIL_D | {"exposure": exposure})
    assert specify(case, measure).integrity_level == "C"


def test_one_system_is_not_enough(case):
    use(case, "risk-graph")
    path = {"severity": "C4", "exposure": "F2", "avoidance": "P2", "frequency": "W3"}
    assert refused(case, controlled(case, path)[0]) == ["intolerable"]


def test_decomposition_is_checked_when_made_and_ever_after(case):
    use(case, "iso26262")
    one, _, claim = controlled(case, ASIL_D)
    whole = claim.requirement

    def decompose(first, second, argument):
        parts = [("First", first), ("Second", second)]
        return specifying.decompose(case.actor("engineer"), whole, 1, parts, argument)

    with pytest.raises(Invalid, match=r"only into C\+A, B\+B, D\+QM"):
        decompose("B", "A", "Two supplies.")
    with pytest.raises(Invalid, match="independence"):
        decompose("B", "B", " ")
    parts = [draft.record for draft in decompose("B", "B", "Two supplies.")]
    case.decide(claim)
    assert refused(case, one) == ["claims"]
    claims = [prove(case, part) for part in parts]
    close(case, one)
    case.edit(parts[1], integrity_level="A")
    case.decide(claims[1])
    assert (fresh(one).state, grounds(one)) == ("reopened", ["decomposition"])


def test_a_transfer_holds_only_with_an_agreement_to_these_terms(case):
    measure = case.add("measures", title="A fence")
    one = hazard(case, receiver="Operator", measures=[measure], **SLIGHT)
    assert (one.state, submit(case, one), grounds(one)[0]) == ("transferring", [], "transfer")
    for given in ({"reference": ""}, {"given_on": in_days(1)}, {"terms": "other"}):
        with pytest.raises(Refused):
            agree(case, one, **given)
    for lapse in (
        lambda: case.edit(one, receiver="Maintainer"),
        lambda: case.edit(measure, title="A sign"),
        lambda: save_scheme(case, with_cells(case, {"remote|insignificant": "tolerable"}), [one]),
        lambda: closing.withdraw_agreement(case.actor("engineer"), one.agreements.latest("ref")),
    ):
        agree(case, one)
        assert fresh(one).state == "transferred"
        lapse()
        assert fresh(one).state == "transferring"


def test_a_condition_is_accepted_as_it_was_agreed(case):
    condition = case.add("conditions", title="Test it monthly.")
    with pytest.raises(Refused, match="receiver"):
        agree(case, condition)
    assert case.edit(condition, receiver="Operator").state == "open"
    agree(case, condition)
    assert case.edit(condition, owner="Design").state == "accepted"
    assert case.edit(condition, title="Test it weekly.").state == "stale"


def test_stored_state_is_right_after_any_edits(case):
    pick = random.Random(1).choice
    hazards, measures, claims = zip(*(controlled(case) for _ in range(2)), strict=True)
    wanted = [*(c.requirement for c in claims), case.add("requirements", text="A part")]
    for one in hazards:
        close(case, one)

    def recalibrate():
        cells = {"improbable|critical": pick(["negligible", "tolerable", "intolerable"])}
        save_scheme(case, with_cells(case, cells), hazards)

    edits = [
        recalibrate,
        lambda: case.edit(pick(hazards), measures=pick([[], measures[:1], measures])),
        lambda: case.edit(pick(hazards), receiver=pick(["", "", "Operator"])),
        lambda: case.edit(pick(measures), requirement=pick(wanted)),
        lambda: case.edit(pick(wanted), decomposes=pick([None, *wanted])),
        lambda: case.edit(pick(wanted), integrity_level=pick(["A", "B"]), independence="Apart"),
        lambda: case.edit(pick(claims), requirement=pick(wanted)),
        lambda: case.edit(pick(claims), parent=pick([None, *claims])),
        lambda: case.edit(pick([*measures, *claims, *wanted]), archived=pick([True, False, False])),
        lambda: case.edit(pick(claims).evidence.get(), issue=pick("AB")),
        lambda: case.approve(pick(claims)),
        lambda: agree(case, pick(hazards)),
        lambda: (submit(case, one := pick(hazards)), decide(case, one)),
    ]
    for _ in range(40):
        with suppress(Refused):
            pick(edits)()
        assert dependencies.wrongly_stored(case.project) == []
    assert check_history(fresh(case.project)) == []


def test_an_unrated_hazard_cannot_be_handed_over(case):
    with pytest.raises(Refused, match="Rate"):
        agree(case, hazard(case, receiver="Operator"))
