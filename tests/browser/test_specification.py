"""A specification, its next revision, and a second one in ReqIF with the same IDs."""

from playwright.sync_api import expect

from tests.browser.pages.importing import ImportPage
from tests.formats.reqif_support import archive, item, node, png, reqif

FIRST = """ID,Requirement
Operation,
1,The door shall open within 3 s of the command.
2,A closed leaf shall withstand a force of 1000 N.
3,Obstacles of 30 mm shall be detected.
4,The supplier shall deliver a maintenance plan.
"""
SECOND = """ID,Requirement
Operation,
1,The door shall open within 3 s of the command.
2,Obstacles of 20 mm shall be detected.
3,The supplier shall deliver a maintenance plan.
4,Every button is lit while it can be used.
"""
RICH = (
    "<p>Braking distance:</p><table><tr><th>Speed</th><th>Metres</th></tr>"
    "<tr><td>160</td><td>900</td></tr></table><ul><li>dry</li><li>wet</li></ul>"
    '<object data="a.png" type="image/png"/>'
)


def test_a_revision_and_a_second_document(team, tmp_path):
    manager = team.manager
    (first := tmp_path / "door-a.csv").write_text(FIRST)
    (second := tmp_path / "door-b.csv").write_text(SECOND)
    preview = manager.upload(first, "requirements")
    manager.fill({"Title": "Door specification", "Issue": "A"})
    preview.confirm()

    manager.open("sources/")
    manager.press("SPEC-001")
    manager.press("Import a new revision")
    manager.fill({"File": second})
    manager.press("Continue")
    preview = ImportPage(manager)
    expect(preview.match("3", "2")).to_be_checked()
    preview.archive_removed()
    manager.photograph("revision")
    preview.confirm()
    assert manager.grid("requirements").shown("ID") == ["1", "2", "3", "4"]
    manager.open("sources/")
    manager.press("SPEC-001")
    manager.sees("Door specification")
    manager.photograph("source")

    items = item("a", RICH, id="1") + item("b", "No asbestos.", id="2")
    items += item("c", "Pads last a year.", id="3")
    brake = reqif(items, Brakes=node("a") + node("b") + node("c"))
    (third := tmp_path / "brake.reqifz").write_bytes(archive({"b.reqif": brake, "a.png": png()}))
    preview = manager.upload(third, "requirements")
    manager.sees("belong to the source document SPEC-001")
    manager.photograph("taken-ids")
    preview.give_prefix("B-")
    preview.confirm()

    grid = manager.grid("requirements")
    cell = grid.cell("B-1", "Requirement")
    cell.get_by_text("900").click()
    expect(cell).to_be_focused()
    manager.photograph("rich-grid")
    manager.page.keyboard.press("ArrowDown")
    expect(grid.cell("B-2", "Requirement")).to_be_focused()
    assert cell.locator("img").evaluate("picture => picture.naturalWidth") == 2
