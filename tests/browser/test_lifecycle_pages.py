"""From a template to a passed gate."""

from datetime import date, timedelta


def test_from_a_template_to_a_passed_gate(team):
    manager, assessor, today = team.manager, team.assessor, date.today()
    manager.page.goto("/new-project/")
    manager.photograph("new-project")
    manager.open("life-cycle/")
    manager.field("Road vehicle").check()
    manager.photograph("adopt")
    manager.press("Adopt")
    manager.sees("The project is in phase 1 Item definition")

    manager.open("evidence/new/")
    manager.save({"ID": "DEF-1", "Reference": "D-100", "Issue": "A"})
    manager.open("activities/")
    manager.press("ACT-001")
    manager.press("Edit")
    done, due = (str(today + timedelta(days)) for days in (-2, 60))
    manager.save({"Document": "DEF-1", "Done on": done, "Due": due, "Responsible": "manager"})
    manager.press("Submit for validation")

    assessor.open("life-cycle/")
    assessor.press("Open the next gate")
    assessor.sees("can be passed only with conditions")
    assessor.photograph("gate-open")
    assessor.press("My work", assessor.page.locator("header.top"))
    assessor.photograph("my-work")
    assessor.follow(assessor.main.locator("tr", has_text=team.key).get_by_text("ACT-001"))
    assessor.photograph("activity")
    assessor.sign("Approve")
    assessor.sees("ACT-001 is validated")

    assessor.open("life-cycle/")
    assessor.press("Open the next gate")
    assessor.sign("Pass")
    assessor.sees("What was true when G-001 was signed")
    assessor.press("Gate 1 (G-001)")
    assessor.photograph("baselines")
    assessor.open()
    assessor.sees("2 Hazard analysis and risk assessment · Current")
