"""A hazard is closed on evidence, and opens again when that evidence is replaced."""

from playwright.sync_api import expect

MEASURE = "The high beam shall go off when the camera falls silent."


def specify(engineer):
    engineer.open("hazards/new/")
    ratings = {"Severity": "S2", "Exposure": "E4", "Controllability": "C2"}
    engineer.save({"Hazard": "The high beam dazzles a driver", **ratings})
    engineer.press("Add a measure")
    engineer.save({"Measure": MEASURE})
    engineer.press("Make a safety requirement")
    expect(engineer.main.locator("#measures .requirement")).to_contain_text("SR-001 ASIL B")
    return engineer.page.url


def prove(engineer, report):
    engineer.press("Add a claim")
    engineer.save({"Claim": "It went off in every trial."})
    engineer.claim("SR-001")
    engineer.press("Add a file or reference")
    engineer.save({"ID": "REP-1", "Title": "Bus test", "File": report})
    engineer.press("Submit for review")


def open_from_the_queue(assessor, name):
    assessor.open("review/")
    assessor.press(name)


def test_replacing_the_evidence_reopens_a_closed_hazard_and_blocks_the_gate(team, tmp_path):
    manager, assessor = team.manager, team.assessor
    manager.open("life-cycle/")
    manager.field("Road vehicle").check()
    manager.press("Adopt")
    (report := tmp_path / "bus-test.txt").write_text("40 trials. Slowest: 0.3 s.")
    hazard = specify(manager)
    prove(manager, report)
    state, standing = manager.main.locator("h1 .badge").first, manager.main.locator("#standing")
    manager.page.goto(hazard)
    expect(standing).to_contain_text("It cannot be closed as it stands")

    open_from_the_queue(assessor, "C-001")
    assessor.sign("Approve")
    manager.page.reload()
    manager.press("Submit for acceptance")
    open_from_the_queue(assessor, "H-001")
    assessor.sign("Accept")
    manager.page.reload()
    expect(state).to_have_text("Closed")
    open_from_the_queue(assessor, "Open the next gate")
    decisions = assessor.main.locator("#decision").get_by_role("button")
    expect(decisions).to_have_text(["Pass with conditions", "Fail"])

    report.write_text("40 trials with the new camera. Slowest: 0.9 s.")
    manager.press("REP-1")
    manager.press("Upload a new revision")
    manager.save({"File": report})
    manager.page.goto(hazard)
    expect(state).to_have_text("Reopened")
    expect(standing).to_contain_text("SR-001 are not approved (stale)")
    expect(manager.main.locator(".shifts")).to_contain_text("REP-1")
    manager.photograph("hazard-reopened")

    # The gate's page that was opened before the change cannot pass it either.
    assessor.fill({"Conditions": "Define the item."})
    assessor.sign("Pass with conditions")
    assessor.sees("The project changed after you opened this gate")
    assessor.sees("The gate cannot be passed, even with conditions")
    expect(assessor.main.locator(".criteria > li", has_text="Blocks")).to_contain_text("H-001")
    expect(decisions).to_have_text(["Fail"])
