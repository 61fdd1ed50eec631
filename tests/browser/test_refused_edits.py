"""Bad values, a lost connection and two people in one row: nothing typed is lost."""

import pytest
from playwright.sync_api import expect


def test_a_bad_value_is_named_and_kept_while_other_rows_are_saved(team, grid):
    grid = team.manager.grid("requirements")
    grid.paste("1", "Due", "2030-01-31\nsoon")
    grid.enter("3", "Title", "Locking")
    expect(grid.problems).to_contain_text("2 · Due")
    expect(grid.cell("2", "Due")).to_have_text("soon")
    expect(grid.cell("2", "Due")).to_contain_class("invalid")
    team.manager.photograph("bad-value")
    elsewhere = team.log_in("manager").grid("requirements")
    assert elsewhere.shown("Title", "Due") == [("", ""), ("", ""), ("Locking", "")]
    grid.enter("2", "Due", "2030-02-28")
    expect(grid.problems).to_be_hidden()
    assert grid.stored("Due") == ["2030-01-31", "2030-02-28", ""]


def test_an_edit_outlasts_a_server_that_does_not_answer(grid):
    grid.page.route("**/edit/*", lambda route: route.fulfill(body="Gateway"), times=1)
    grid.enter("1", "Claim", "Kept")
    expect(grid.problems).to_contain_text("still on this page")
    grid.problems.get_by_role("button", name="Try again").click()
    assert grid.stored("Claim") == ["Kept", "", ""]


@pytest.mark.parametrize("heading", ["Requirement", "Claim"])
def test_the_second_to_edit_a_row_chooses(team, grid, heading):
    other, grid = team.engineer.grid(), team.manager.grid()
    other.paste("1", heading, "Theirs\nTheirs")
    for ref, choice in (("1", "Save my changes over theirs"), ("2", "Keep theirs")):
        grid.select(ref, heading)
        grid.type("Mine")
        if ref == "2":
            other.enter(ref, heading, "Theirs again")
        grid.keys("Enter")
        expect(grid.clash).to_contain_text("Theirs")
        expect(grid.clash).to_contain_text("Mine")
        team.manager.photograph("clash")
        with grid.page.expect_response("**/edit/*"):
            grid.clash.get_by_role("button", name=choice).click()
        grid.settle()
    assert grid.stored(heading)[:2] == ["Mine", "Theirs again"]


def test_a_form_shows_both_versions_and_keeps_both_changes(team, grid):
    engineer, manager = team.engineer, team.manager
    manager.follow(manager.grid().cell("1", "ID").get_by_role("link"))
    manager.photograph("requirement")
    manager.press("Edit")
    engineer.grid("requirements").paste("1", "Title", "Their title\tTheir text")
    manager.save({"Requirement": "My text"})
    expect(manager.page.locator("#clash")).to_contain_text("Their text")
    expect(manager.field("Requirement")).to_have_value("My text")
    manager.photograph("form-clash")
    manager.press("Save")
    rows = manager.grid("requirements").shown("Title", "Requirement")
    assert rows[0] == ("Their title", "My text")
