"""The keyboard and the clipboard, as a spreadsheet's user expects them."""

from playwright.sync_api import expect


def test_keys_edit_move_and_cancel(grid):
    grid.select("1", "Requirement")
    grid.type("Řízení dveří\n")
    grid.keys("F2")
    grid.type(" Fully")
    grid.keys("ArrowLeft", "x", "Alt+Enter", "Enter")
    grid.type("Never mind")
    grid.keys("Escape", "Tab")
    grid.type("Up")
    grid.keys("ArrowUp")
    grid.type("Left")
    grid.keys("Shift+Tab")
    expect(grid.cell("2", "Requirement")).to_be_focused()
    assert grid.stored("Requirement", "Claim") == [
        ("Řízení dveří", ""),
        ("It shall close. Fullx\ny", "Left"),
        ("It shall lock.", "Up"),
    ]


def test_typing_ahead_of_the_server_loses_nothing(grid):
    grid.select("2", "Claim")
    with grid.slow_server():
        grid.type("Closes\tTrial\tT-1\nLocks\tAudit\n")
        grid.keys("Home")
        grid.type("4\tFour\tFourth\n5\tFive\n6\tSi")
    grid.settle()
    grid.type("x\tSixth\n7\tSeven\tSeventh\n")
    grid.settle()
    expect(grid.page.locator("#row-count")).to_have_text("7")
    assert grid.stored("ID", "Requirement", "Claim", "Method", "Evidence")[1:] == [
        ("2", "It shall close.", "Closes", "Trial", "T-1"),
        ("3", "It shall lock.", "Locks", "Audit", ""),
        ("4", "Four", "Fourth", "", ""),
        ("5", "Five", "", "", ""),
        ("6", "Six", "Sixth", "", ""),
        ("7", "Seven", "Seventh", "", ""),
    ]


def test_an_open_cell_follows_the_row_that_is_being_created(grid):
    grid.select(None, "Requirement")
    with grid.slow_server():
        grid.type("No ID\tHalf")
    grid.settle()
    grid.type(" typed\n")
    assert grid.stored("Requirement", "Claim")[3:] == [("No ID", "Half typed")]


def test_a_row_waits_for_its_required_cell(grid):
    grid.select(None, "ID")
    grid.type("4\n5\tFive\n")
    expect(grid.status).to_have_text("To add the row, fill in: Requirement")
    grid.keys("ArrowUp", "Tab")
    grid.type("Four\n")
    assert grid.stored("ID", "Requirement")[3:] == [("4", "Four"), ("5", "Five")]


def test_blocks_keep_quotes_and_line_breaks_and_add_rows(grid):
    block = '3\t"Two\nlines, ""quoted"""\tA 5" gap\n4\t"Stop" is shown\t\n5\tLast\tDone'
    grid.paste("3", "ID", block.replace("\n", "\r\n") + "\r\n")
    pasted = [('Two\nlines, "quoted"', 'A 5" gap'), ('"Stop" is shown', ""), ("Last", "Done")]
    assert grid.stored("Requirement", "Claim")[2:] == pasted
    grid.select("3", "Requirement")
    grid.select("4", "Claim", extend=True)
    grid.paste("1", "Requirement", grid.copy())
    assert grid.stored("Requirement", "Claim")[:2] == pasted[:2]
    grid.paste("1", "State", "a\tb")
    expect(grid.status).to_contain_text("past the last column")


def test_fill_down_delete_cut_and_undo(grid):
    grid.enter("1", "Claim", "Shown")
    grid.select("1", "Claim")
    grid.keys("Shift+ArrowDown", "Shift+ArrowDown", "Control+d")
    assert grid.stored("Claim") == ["Shown"] * 3
    grid.select("2", "Claim")
    grid.keys("Shift+ArrowDown", "Delete")
    grid.settle()
    assert grid.shown("Claim") == ["Shown", "", ""]
    grid.keys("Control+z")
    grid.enter("1", "Claim", "Moved")
    grid.keys("ArrowUp", "Control+x", "ArrowDown", "Control+v")
    assert grid.stored("Claim") == ["", "Moved", "Shown"]


def test_pickers_and_the_suggested_method(team, grid):
    grid = team.manager.grid("requirements")
    grid.select("2", "Kind")
    grid.type("quan")
    team.manager.photograph("picker")
    grid.type("\trel\t")
    grid.type("open")
    grid.page.get_by_role("option", name="It shall open").click()
    picked = grid.stored("Kind", "Attribute", "Parent")
    assert picked[1] == ("System, quantitative", "Reliability", "1")

    grid = team.manager.grid()
    expect(grid.cell("2", "Method")).to_contain_text("Suggested:")
    suggested = grid.cell("2", "Method").get_attribute("data-hint")
    grid.enter("1", "Evidence", "T-1; U-2")
    grid.select("2", "Method")
    grid.keys("Enter", "Tab")
    grid.type("T-1; U")
    expect(grid.page.get_by_role("listbox").get_by_role("option")).to_have_count(1)
    grid.keys("ArrowDown", "Enter")
    assert grid.stored("Method", "Evidence")[1] == (suggested, "T-1; U-2")


def test_markup_stays_text(team, grid):
    markup = '<img src=x onerror="alert(1)"> & <b>bold</b>'
    grid.paste("1", "Requirement", f"{markup}\t{markup}\t{markup}")
    for heading in ("Requirement", "Claim", "Method"):
        expect(grid.cell("1", heading)).to_have_text(markup)
    team.manager.claim("1")
    expect(team.manager.main.locator(".lead")).to_have_text([markup, markup])
    team.manager.open("search/?q=<b>bold")
    team.manager.sees(markup)
    team.manager.photograph("search")
