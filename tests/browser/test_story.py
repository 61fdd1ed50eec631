"""From a spreadsheet of requirements to an approved PDF in the customer's hands."""

import math
from hashlib import sha256

from playwright.sync_api import expect

from tests.browser.pages.grid import Grid
from tests.browser.pages.output import keep, text_of
from tests.support.installation import CHECKOUT

WORKBOOK = CHECKOUT / "tests/samples/door-evidence-table.xlsx"


def poisson_mean(failures, confidence):
    """The mean at which so few failures have the chance 1 − confidence; by bisection."""
    low, high = 0, 100
    for _ in range(60):
        mean = (low + high) / 2
        chance = sum(math.exp(-mean) * mean**k / math.factorial(k) for k in range(failures + 1))
        low, high = (mean, high) if chance > 1 - confidence else (low, mean)
    return low


def spaced(number):
    return f"{number:,}".replace(",", " ")


def test_a_workbook_becomes_an_approved_case(team, tmp_path):
    team.manager.open("settings/")
    team.manager.save({"Name": "Passenger door system", "Description": "An invented example."})
    engineer, assessor, customer = team.engineer, team.assessor, team.join("customer")
    team.manager.photograph("members")
    import_the_workbook(engineer)
    complete_the_claims(engineer)
    identify_the_evidence(engineer, tmp_path)
    demonstrate_the_mtbf(engineer)
    submit_everything(engineer)
    decide_singly(assessor, engineer)
    follow_the_overview(engineer)
    assert "DRAFT" in text_of(engineer.export_pdf())
    approve_the_rest(assessor, engineer)
    change_what_was_approved(assessor, engineer, tmp_path)
    deliver(team.manager, customer)


def import_the_workbook(engineer):
    engineer.open()
    engineer.photograph("overview-empty")
    preview = engineer.upload(WORKBOOK)
    assert preview.sheets == {"Evidence table": "4"}
    expect(preview.target("Clause")).to_have_value("ref")
    expect(preview.target("Claim of fulfilment")).to_have_value("statement")
    preview.map("Method of demonstration", "assumptions")
    expect(preview.target("Method of demonstration")).to_have_value("assumptions")
    preview.map("Method of demonstration", "method")
    expect(preview.plan.locator(".tiles > div").first).to_contain_text(str(16 + 14 + 11))
    engineer.photograph("import-preview")
    preview.confirm()
    rows = Grid(engineer).shown("ID", "Method", "Work package")
    assert len(rows) == 16
    assert rows[3:5] == [("1.9", "Supplier record", "WP1"), ("1.10", "Process compliance", "WP1")]


def complete_the_claims(engineer):
    grid = engineer.grid()
    grid.select("1.3", "Claim")
    grid.type("An assessor is appointed.\tAudit\tPLN-001\n")
    grid.paste("4.2", "Claim", "Řídicí jednotku vymění jeden člověk.\tTest\tTST-032\r\n")
    assert set(grid.stored("State")) == {"Draft"}
    engineer.claim("2.1")
    engineer.press("Add a sub-claim")
    engineer.fill({"Claim": "The channels share no supply.", "Evidence": "FTA-002"})
    engineer.photograph("claim-form")
    engineer.save({"Assumptions": "The train has two speed sensors."})
    expect(engineer.grid().rows).to_have_count(17)
    engineer.sees("Assumes: The train has two speed sensors.")


def identify_the_evidence(engineer, folder):
    grid = engineer.grid("evidence")
    assert grid.shown("Status") == ["Needs an issue"] * 11
    grid.tick_all()
    grid.change_ticked("Issue", "A")
    assert grid.stored("Status") == ["Usable"] * 11
    engineer.photograph("register")
    report = folder / "climate-test.txt"
    report.write_text("Passed at −25 °C.")
    engineer.claim("3.3")
    engineer.press("Add a file or reference")
    engineer.fill({"Title": "Climate test", "ID": "REP-1", "Source": "Test or trial"})
    engineer.photograph("evidence-form")
    engineer.save({"File": report})
    engineer.sees(sha256(report.read_bytes()).hexdigest())
    upload_revision(engineer, report, "Passed at −25 °C and +45 °C.")
    revisions = engineer.main.locator("table").get_by_role("link", name=report.name).all()
    engineer.photograph("evidence")
    assert [engineer.download(link).decode() for link in revisions] == [
        "Passed at −25 °C and +45 °C.",
        "Passed at −25 °C.",
    ]
    engineer.claim("2.5").link("climate", "REP-1")
    engineer.sees("Climate test")


def upload_revision(engineer, report, text):
    report.write_text(text)
    engineer.follow(engineer.grid("evidence").cell("REP-1", "ID").get_by_role("link"))
    engineer.press("Upload a new revision")
    engineer.save({"File": report})
    engineer.sees(sha256(report.read_bytes()).hexdigest())


def demonstrate_the_mtbf(engineer):
    mean = poisson_mean(2, 0.8)
    claim = engineer.claim("3.1")
    engineer.press("Add a calculation")
    engineer.fill({"Exposure T": "150000", "Chargeable failures": "two"})
    engineer.photograph("calculation-form")
    engineer.press("Save")
    engineer.sees("Nothing was saved")
    engineer.save({"Chargeable failures": "2"})
    expect(claim.verdict).to_contain_text("Not yet demonstrated", timeout=60_000)
    expect(claim.verdict).to_contain_text(spaced(math.ceil(50_000 * mean - 150_000)))
    engineer.photograph("claim-not-yet")
    engineer.press("Edit the inputs")
    engineer.save({"Exposure T": "400000", "End of observation": "Fixed beforehand"})
    expect(claim.verdict.locator(".badge")).to_have_text("Demonstrated", timeout=60_000)
    expect(claim.verdict).to_contain_text(spaced(int(400_000 / mean)))


def submit_everything(engineer):
    grid = engineer.grid()
    grid.tick_all()
    grid.act("Submit")
    engineer.sees("17 claims are submitted.")


def decide_singly(assessor, engineer):
    claim = assessor.claim("1.2")
    claim.comment("Who keeps the log?")
    assessor.photograph("claim-decision")
    assessor.sign("Return", "Name the keeper.")
    assessor.sees("1 claim is returned.")

    assessor.claim("1.1")
    assessor.sign("Approve", "Read in full.", password="not the password")
    assessor.sees("The password is wrong")
    expect(assessor.field("Comment")).to_have_value("Read in full.")
    engineer.grid().enter("1.1", "Claim", "The process is audited in every phase.")
    assessor.sign("Approve")
    assessor.sees("changed after you opened it")
    assessor.sees("The process is audited in every phase.")
    assessor.photograph("review-refused")
    assessor.sign("Approve")
    assessor.sees("1 claim is approved.")


def follow_the_overview(engineer):
    engineer.open()
    engineer.sees("1 of 16 requirements covered")
    engineer.photograph("overview")
    for figure, refs in (("Returned claims", ["1.2"]), ("1 of 16", ["1.1"])):
        engineer.follow(engineer.open().get_by_role("link", name=figure))
        assert Grid(engineer).shown("ID") == refs
    engineer.follow(engineer.open().get_by_role("link", name="15 Claims waiting"))
    assert Grid(engineer).shown("State") == ["Submitted"] * 15
    engineer.grid()
    engineer.photograph("evidence-table")
    engineer.page.set_viewport_size({"width": 1024, "height": 768})
    expect(Grid(engineer).cell("1.1", "State")).to_be_in_viewport(ratio=0.99)


def approve_the_rest(assessor, engineer):
    claim = engineer.claim("1.2")
    expect(claim.conversation).to_contain_text("Who keeps the log?")
    expect(claim.conversation).to_contain_text("Name the keeper.")
    engineer.press("Edit")
    engineer.save({"Claim": "The safety manager has kept the log since the concept phase."})
    engineer.press("Submit for review")
    assessor.review_queue()
    assessor.photograph("review")
    assessor.sign("Approve")
    assessor.sees("16 claims are approved.")


def change_what_was_approved(assessor, engineer, folder):
    grid = engineer.grid()
    grid.enter("4.1", "Requirement", "The mean time to repair shall not exceed 30 min.")
    engineer.grid("requirements").enter("2.2", "Owner", "Safety team")
    upload_revision(engineer, folder / "climate-test.txt", "Passed again.")
    states = engineer.grid().shown("ID", "State")
    assert [row for row in states if row[1] != "Approved"] == [
        (ref, "Stale") for ref in ("2.5", "3.3", "4.1")
    ]
    claim = assessor.claim("4.1")
    expect(claim.changes.locator("del")).to_have_text("45")
    expect(claim.changes.locator("ins")).to_have_text("30")
    assessor.photograph("claim-stale")
    assessor.review_queue()
    assessor.sign("Approve")
    assessor.sees("3 claims are approved.")
    assessor.open("history/")
    assessor.press("Check the history")
    expect(assessor.main.locator(".notice.success")).to_be_visible()
    assessor.photograph("history")


def deliver(manager, customer):
    manager.open()
    manager.sees("16 of 16 requirements covered")
    pdf = manager.export_pdf()
    keep("door-case.pdf", pdf)
    text = text_of(pdf)
    assert "DRAFT" not in text
    for printed in ("Řídicí", "≤", "10⁻⁹", spaced(int(400_000 / poisson_mean(2, 0.8)))):
        assert printed in text
    customer.open()
    customer.sees("No report has been shared with you yet.")
    manager.press("Share")
    manager.photograph("reports")
    customer.open()
    expect(customer.main.locator("tbody tr")).to_have_count(1)
    assert customer.newest_report() == pdf
