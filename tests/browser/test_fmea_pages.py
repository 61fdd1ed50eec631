from playwright.sync_api import expect


def test_the_tree_is_edited_by_mouse_and_keyboard(team):
    person = team.manager
    page = person.open("breakdown/")

    def row(name):
        return page.locator(f'#tree tr[data-name="{name}"]')

    def save(name, quantity):
        page.keyboard.type(name)
        page.get_by_label("Quantity").fill(quantity)
        person.press("Save")
        expect(row(name)).to_be_focused()

    page.get_by_role("button", name="New system item").click()
    save("Door", "4")
    page.keyboard.press("a")
    save("Drive", "2")
    row("Door").get_by_role("button", name="Add a part").click()
    save("Motor", "3")
    total = row("Motor").locator("td").nth(4)
    expect(total).to_have_text("12")
    page.keyboard.press("Shift+ArrowRight")
    expect(total).to_have_text("24")
    expect(row("Motor")).to_be_focused()
    person.photograph("breakdown")
    page.keyboard.press("ArrowLeft")
    page.keyboard.press("ArrowLeft")
    expect(row("Motor")).to_be_hidden()
    page.keyboard.press("ArrowRight")
    row("Motor").drag_to(row("Door"))
    expect(total).to_have_text("12")
