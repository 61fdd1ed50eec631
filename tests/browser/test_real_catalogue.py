"""The story on a catalogue that was not written for ramscase."""

import pytest

from tests.browser.pages.output import keep, text_of
from tests.support.installation import CHECKOUT

CATALOGUE = CHECKOUT.parent / "shared/outside/requirements/nhs-gpconnect.xlsx"


@pytest.mark.skipif(not CATALOGUE.exists(), reason="needs shared/outside beside the checkout")
def test_a_real_catalogue_becomes_an_approved_case(team):
    engineer, assessor = team.engineer, team.assessor
    preview = engineer.upload(CATALOGUE)
    engineer.photograph("real-import")
    assert list(preview.sheets.values()) == ["4"] * 5
    preview.confirm()

    grid = engineer.grid()
    refs = grid.shown("ID")
    assert len(set(refs)) == 43
    claims = (f"Scenario {n} passed.\tTest\tRUN-{n % 3 + 1}\r\n" for n in range(1, 44))
    grid.paste(refs[0], "Claim", "".join(claims))
    assert grid.stored("ID", "Claim")[-1] == (refs[-1], "Scenario 43 passed.")
    engineer.photograph("real-evidence-table")
    engineer.grid("requirements")
    engineer.photograph("real-requirements")
    register = engineer.grid("evidence")
    register.paste("RUN-1", "Issue", "A\nB\nC")
    assert register.stored("Status") == ["Usable"] * 3
    grid = engineer.grid()
    grid.tick_all()
    grid.act("Submit")

    assessor.review_queue()
    assessor.photograph("real-review")
    assessor.sign("Approve")
    assessor.sees("43 claims are approved.")
    pdf = engineer.export_pdf()
    keep("nhs-case.pdf", pdf)
    text = text_of(pdf)
    assert "DRAFT" not in text
    assert all(f"Scenario {n} passed." in text for n in range(1, 44))
