from playwright.sync_api import expect


def test_a_matrix_is_extended_and_then_rates_a_hazard(team):
    manager = team.manager
    page = manager.open("risk-scheme/")
    manager.press("Add a value", page.locator("#scale-severity"))
    page.locator("#scale-severity").get_by_label("Value", exact=True).last.fill("Disastrous")
    expect(page.locator(".board thead")).to_contain_text("Disastrous")
    manager.press("Save")
    manager.sees("Every cell needs a class. Without one: 6.")
    page.get_by_role("radio", name="Undesirable").check()
    for _ in range(6):
        page.get_by_role("button", name="No class").first.click()
    manager.photograph("risk-scheme")
    manager.press("Save")
    manager.sees("Saved.")

    manager.open("hazards/new/")
    manager.save({"Hazard": "The train derails", "Frequency": "Remote", "Severity": "Disastrous"})
    expect(page.locator("#risk")).to_contain_text("Undesirable")


def test_each_acceptance_principle_picked_joins_the_others(team):
    manager = team.manager
    page, field = manager.open("hazards/new/"), manager.field("Acceptance principles")
    field.fill("code")
    page.get_by_role("option", name="Code of practice").click()
    for name in ("Reference system", "Code of practice"):
        field.click()
        page.get_by_role("option", name=name).click()
    expect(field).to_have_value("Code of practice; Reference system")
    manager.save({"Hazard": "The train derails"})
    manager.sees("Code of practice; Reference system")
