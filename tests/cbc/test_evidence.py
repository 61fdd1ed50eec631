"""The customer's acceptance as evidence for a general requirement."""

import pytest

from apps.core.errors import Invalid, Refused
from apps.core.integrity import check_history
from tests.support.case import fresh, states


def test_an_acceptance_carries_an_approval_lapses_and_is_renewed(case, cbc):
    claim = cbc.accepted().as_evidence("1")
    evidence = claim.evidence.get()
    assert (states(claim), evidence.status) == (["draft"], "usable")
    case.approve(claim)
    cbc.send()
    assert cbc.as_evidence("1") == claim
    assert (states(claim), cbc.answer("1").concern) == (["approved"], "")

    cbc.say("1", status="partly comply", deviation="In 4 s.")
    assert (states(claim), fresh(evidence).status) == (["stale"], "lapsed")
    with pytest.raises(Invalid, match="no longer holds"):
        case.decide(claim)
    with pytest.raises(Refused, match="not accepted"):
        cbc.as_evidence("1")

    cbc.accepted().as_evidence("1")
    assert (states(claim), claim.evidence.get().status) == (["stale"], "usable")
    assert "“partly comply”" in fresh(evidence).title
    for record in (claim, evidence, cbc.answer("1")):
        assert "In 4 s." in case.browser("assessor").get(case.url(record)).text
    case.decide(claim)
    assert (states(claim), check_history(case.project)) == (["approved"], [])


@pytest.mark.parametrize("carried", [False, True])
def test_a_withdrawn_acceptance_takes_the_approval_with_it(case, cbc, carried):
    case.approve(claim := cbc.accepted().as_evidence("1"))
    if carried:
        cbc.send()
    cbc.respond("reject", "1", comment="On reflection, no.")
    assert (states(claim), claim.evidence.get().status) == (["stale"], "lapsed")
    assert cbc.states()[0] == "rejected"
    cbc.send()
    assert cbc.states() == ["sent", "accepted", "accepted"]
    assert "before: On reflection, no." in case.browser("customer").get(cbc.page()).text


def test_archived_evidence_does_not_stop_a_withdrawal(case, cbc):
    evidence = cbc.accepted().as_evidence("1").evidence.get()
    case.edit(evidence, archived=True)
    cbc.send()
    cbc.respond("reject", "1", comment="On reflection, no.")
    assert case.edit(evidence, archived=False).status != "usable"


def test_an_acceptance_proves_no_figure(case, cbc):
    case.edit(cbc.clause("1"), indicator="mtbf", value=50_000, unit="h", confidence=0.8)
    case.edit(cbc.clause("2"), kind="assurance")
    cbc.accepted()
    for ref in "12":
        with pytest.raises(Refused, match="only for a general requirement"):
            cbc.as_evidence(ref)


def test_an_accepted_refusal_is_no_evidence(cbc):
    cbc.say("1", status="not comply", comment="Only down to -20 °C.")
    with pytest.raises(Refused, match="not met"):
        cbc.accepted().as_evidence("1")
