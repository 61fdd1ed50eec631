"""Finding rows, and acting on many."""

from playwright.sync_api import expect


def test_ticked_rows_are_changed_archived_and_restored(team, grid):
    grid = team.manager.grid("requirements")
    grid.tick("1")
    grid.select("3", "Title")
    grid.keys("Space")
    grid.change_ticked("Origin", "Customer")
    assert grid.shown("Origin") == ["Customer", "", "Customer"]
    grid.act("Archive")
    assert grid.shown("ID") == ["2"]
    team.manager.press("Archived")
    grid.tick("3")
    grid.act("Restore")
    assert team.manager.grid("requirements").shown("ID", "Origin") == [("2", ""), ("3", "Customer")]


def test_filters_sort_and_search_live_in_the_address(team, grid):
    grid.paste("1", "Claim", "Seen\tTest\nSeen\tAudit\nSeen\tTest")
    grid.filter("Method", "Test")
    grid.filter("State", "Draft")
    grid.sort("ID")
    grid.sort("ID")
    assert grid.shown("ID") == ["3", "1"]
    grid.search("lock")
    query = grid.page.url.partition("?")[2]
    assert set(query.split("&")) == {"method=Test", "state=draft", "sort=-ref", "q=lock"}
    grid = team.manager.grid(query=f"?{query}")
    grid.enter("3", "Method", "Audit")
    assert grid.shown("ID", "Method") == [("3", "Audit")]
    team.manager.press("Show all")
    assert grid.shown("Method") == ["Test", "Audit", "Audit"]


def test_a_viewer_copies_but_cannot_edit(team, grid):
    grid = team.join("viewer").grid()
    grid.paste("1", "Requirement", "Pasted")
    grid.keys("x", "F2", "Delete")
    expect(grid.editor).to_be_hidden()
    assert grid.copy() == "It shall open."
    expect(grid.row(None)).to_have_count(0)
    assert grid.stored("Requirement")[0] == "It shall open."
