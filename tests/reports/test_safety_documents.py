import json

import pytest
from click.testing import CliRunner

from apps.core import files
from apps.core.access import OPERATOR
from apps.lifecycle.services.adopting import adopt
from apps.reports.chapters.parts import text_of
from apps.reports.documents import DOCUMENTS
from apps.reports.models import Report
from apps.reports.workbooks import book_workbook
from ramscase.cli import base
from ramscase.cli.case import status
from ramscase.formats.tables import read_workbook
from tests.hazards import support as hazards
from tests.lifecycle import support as life
from tests.reports.pdf_reading import Printed

MARKUP = "<b>Trap</b> & <a href='x'>hold</a>"


def take(case, name, part=""):
    return json.loads(json.dumps(DOCUMENTS[name].take(case.project, OPERATOR, part)))


def rows(snapshot, name):
    return [
        dict(zip(part["headers"], map(text_of, row), strict=True))
        for chapter in snapshot.get("chapters") or snapshot["outline"]
        for section in chapter["sections"]
        for part in section["parts"]
        if part["kind"] == "grid" and part["name"] == name
        for row in part["rows"]
    ]


def standing(snapshot):
    return {row["Step"]: row["Today"] for row in rows(snapshot, "Signatures")}


def mode(case, **values):
    usual = {"mode": "It sticks", "severity": 4, "occurrence": 2, "detection": 1}
    return case.add("failure-modes", **usual | values)


def test_an_acceptance_is_valid_only_until_something_under_it_changes(case):
    hazard, measure, _claim = hazards.controlled(case)
    hazards.close(case, hazard)
    log = take(case, "hazard-log")
    assert (log["draft"], standing(log)["Approved"]) == (False, "Valid")

    case.edit(measure, title="A weaker lock")
    log = take(case, "hazard-log")
    assert (log["draft"], standing(log)["Approved"]) == (True, "No longer valid")
    assert rows(log, "Hazards")[0]["State"] == "Reopened"
    assert f"{measure.ref} changed" in rows(log, "Open items")[0]["Why it is open"]


def test_a_lapsed_agreement_is_not_shown_as_valid(case):
    hazard = hazards.hazard(case, receiver="Operator", **hazards.SLIGHT)
    condition = case.add("conditions", title="Test it daily", receiver="Operator", hazard=hazard)
    hazards.agree(case, hazard)
    hazards.agree(case, condition)
    log = take(case, "hazard-log")
    assert (log["draft"], standing(log)["Receiver agreed"]) == (False, "Valid")

    case.edit(hazard, title="The door closes.")
    case.edit(condition, title="Test it hourly")
    log = take(case, "hazard-log")
    assert standing(log)["Receiver agreed"] == "No longer valid"
    assert rows(log, "Application conditions")[0]["Agreement"].startswith("No longer valid")
    assert [row["Ref"] for row in rows(log, "Open items")] == [hazard.ref, condition.ref]


def test_a_hazard_that_is_not_yet_due_still_makes_the_log_a_draft(case):
    life.three_phases(case, "hazards")
    hazards.use(case, "iso26262")
    hazards.hazard(case)
    log = take(case, "hazard-log")
    assert log["draft"]
    assert "It is not rated." in rows(log, "Open items")[0]["Why it is open"]
    assert rows(log, "By level")[-1] == {"Level": "Unrated", "Hazards": 1, "Of which open": 1}


@pytest.mark.parametrize("name", ["hazard-log", "fmeca", "plan", "safety-case"])
def test_a_document_about_nothing_is_a_draft(case, name):
    assert take(case, name)["draft"]


def test_the_fmeca_is_a_draft_while_it_has_findings(case):
    mode(case)
    assert not take(case, "fmeca")["draft"]
    over, unrated = mode(case, detection=2), mode(case, detection=None)
    fmeca = take(case, "fmeca")
    assert fmeca["draft"]
    assert [row["Ref"] for row in rows(fmeca, "Open items")] == [over.ref, unrated.ref]
    assert [row["RPN"] for row in rows(fmeca, "Worksheet")] == [8, 16, None]


def test_the_plan_marks_a_validation_that_has_gone_stale(case):
    first, second, _third = life.three_phases(case)
    case.add("activities", title="Later work", phase=second)
    done = life.review(case, life.finish(case, case.add("activities", title="Plan", phase=first)))
    assert not take(case, "plan")["draft"]
    case.edit(done, title="Plan otherwise")
    plan = take(case, "plan")
    assert plan["draft"]
    assert "is no longer valid" in rows(plan, "Activities")[0]["Decision"]


def test_a_phase_is_a_draft_until_its_gate_and_conditions_are_settled(case):
    first, second, _third = life.three_phases(case)
    assert take(case, "phase-report")["draft"]
    life.sign(case, first)
    hazard = life.hazard(case)
    passed = take(case, "phase-report", str(first.id))
    assert not passed["draft"]
    assert {row["Result"] for row in rows(passed, "Criteria when signed")} == {"Met"}
    assert [row["Ref"] for row in rows(passed, "Open in the project")] == [hazard.ref]
    assert rows(take(case, "phase-report"), "Criteria today")[0]["Records"] == hazard.ref

    life.sign(case, second, "pass-with-conditions", conditions="Close the hazard")
    conditional = take(case, "phase-report", str(second.id))
    assert conditional["draft"]
    assert rows(conditional, "Its conditions today")[0]["Activity"] == "Close the hazard"


def test_a_complete_safety_case_still_names_the_findings_of_its_fmeca(case):
    hazards.close(case, hazards.controlled(case)[0])
    mode(case, detection=5)
    snapshot, document = take(case, "safety-case"), DOCUMENTS["safety-case"]
    text = Printed(document.render(snapshot, None)).text
    assert "DRAFT" not in text
    assert "No open items" not in text
    assert text.count("The FMECA has 1 open finding") == 2
    names = [sheet.name for sheet in read_workbook(document.workbook(snapshot), "c.xlsx").sheets]
    assert {"Evidence table", "Hazards", "FMECA findings", "Approvals"} < set(names)


def test_the_safety_case_follows_the_outline_and_gives_levels(case):
    adopt(case.project, case.actor("manager"), "road-vehicle")
    case.add("requirements", text="It stays lit.", integrity_level="B")
    snapshot = take(case, "safety-case")
    assert [one["title"] for one in snapshot["outline"]][1:3] == ["Safety plan", "Hazard record"]
    assert snapshot["requirements"][0]["level"] == "ASIL B"


@pytest.mark.parametrize("name", ["hazard-log", "fmeca", "plan", "phase-report"])
def test_each_document_prints_users_text_as_text(case, name):
    phase = case.add("phases", ref="1", title="Concept")
    case.add("activities", title=MARKUP, phase=phase, due="2030-01-01")
    hazards.hazard(case, title=MARKUP, **hazards.SLIGHT)
    mode(case, mode=MARKUP, detection=5)
    snapshot = take(case, name)
    text = Printed(DOCUMENTS[name].render(snapshot, None)).text
    assert ("<b>Trap</b>" in text, "DRAFT" in text) == (True, True)
    sheets = read_workbook(book_workbook(snapshot), "book.xlsx").sheets
    assert "DRAFT" in str(sheets[0].rows)
    assert any("<b>Trap</b>" in str(sheet.rows) for sheet in sheets)


def test_a_workbook_of_a_chosen_phase_is_ordered_from_its_gate(case):
    def order(**body):
        return case.program("engineer").post(f"{case.routes}reports/", body).status_code

    assert order(document="phase-report") == 400
    second = life.three_phases(case)[1]
    assert order(document="phase-report", phase="7") == 400
    assert (order(document="plan", phase="2"), order(format="xlsx")) == (400, 400)

    browser = case.browser("engineer")
    assert 'name="phase" value="2"' in browser.get(second.gate_url(case.project.key)).text
    asked = {"document": "phase-report", "phase": "2", "format": "xlsx"}
    browser.post(f"{case.pages}reports/", asked)
    case.work()
    report = Report.objects.get()
    assert (report.title, report.file["name"][-5:]) == ("Phase report: 2 Design", ".xlsx")
    assert read_workbook(files.read_stored(report.file), "r.xlsx").sheets[0].name == "About"


def test_status_prints_what_is_not_yet_due_apart(case, monkeypatch):
    life.three_phases(case, "hazards")
    life.hazard(case)
    monkeypatch.setattr(base, "open_project", lambda key: case.project)
    printed = CliRunner().invoke(status, ["--project", "DOOR"]).output
    assert printed.endswith("Nothing is due now.\n\nNot yet due:\n      1  Open hazards\n")


@pytest.mark.parametrize("name", ["hazard-log", "safety-case"])
def test_an_archived_hazard_is_named(case, name):
    case.edit(life.hazard(case, "frequent", ref="H9"), archived=True)
    (row,) = rows(take(case, name), "Archived hazards")
    assert list(row.values()) == ["H9", "It opens.", "Intolerable"]
