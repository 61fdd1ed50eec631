"""Two rounds with the customer, who revises the specification in between."""

from playwright.sync_api import expect

from ramscase.formats.tables import write_xlsx
from tests.browser.pages.round import RoundPage
from tests.cbc.exchange import Workbook

FIRST = {
    "1.1": "The door shall close within 4 s of the driver's command.",
    "1.2": "The door shall reopen when it meets an obstacle of 30 mm or more.",
    "1.3": "The supplier shall keep a hazard log and hand it over at acceptance.",
    "1.4": "The control unit shall be replaceable by one person in 20 minutes.",
    "1.5": "The leaves shall be painted in the operator's colours.",
}
# 1.1 is changed, 1.3 renumbered, 1.5 removed and 2.2 added.
REVISED = {
    "1.1": "The door shall close within 3 s of the driver's command.",
    "1.2": FIRST["1.2"],
    "1.4": FIRST["1.4"],
    "2.1": FIRST["1.3"],
    "2.2": "A warning tone shall sound before any movement.",
}


def specification(folder, clauses):
    file = folder / "door-specification.xlsx"
    file.write_bytes(write_xlsx("Doors", ["Clause", "Requirement"], map(list, clauses.items())))
    return file


def standing(engineer):
    return dict(engineer.grid("compliance").shown("ID", "Acceptance"))


def send(engineer, note):
    engineer.open("compliance/")
    engineer.press("Send a round…")
    engineer.fill({"Note to the customer": note})
    engineer.photograph("cbc-rounds")
    engineer.press("Freeze and send")


def test_two_rounds_with_a_revised_specification_in_between(team, tmp_path):
    engineer, customer = team.engineer, team.join("customer")
    engineer.upload(specification(tmp_path, FIRST), "requirements").confirm()
    answer_in_the_grid(engineer)
    send(engineer, "Please respond within two weeks.")
    respond_in_the_browser(customer)
    import_the_revision(engineer, specification(tmp_path, REVISED))
    answer_again(engineer)
    send(engineer, "Answers to the revised specification.")
    record_the_returned_workbook(engineer, tmp_path)
    read_both_rounds(customer)


def answer_in_the_grid(engineer):
    grid = engineer.grid("compliance")
    grid.paste("1.1", "Status", "C\t\nC\t\nC\t\nPC\t\nN/A\tThe car builder paints them.")
    expect(grid.cell("1.4", "To look at")).to_have_text("Needs a reason")
    grid.enter("1.4", "Deviation", "It takes 30 minutes.")
    assert grid.stored("Status", "To look at")[2:4] == [
        ("comply", "No claim"),
        ("partly comply", ""),
    ]


def respond_in_the_browser(customer):
    round = RoundPage(customer, 1)
    round.reject("1.4", "The depot has only 20 minutes.")
    round.accept_the_rest()
    round.sign("wrong")
    customer.sees("The password is wrong")
    customer.photograph("cbc-respond")
    round.sign()
    customer.sees("5 responses are recorded.")
    customer.photograph("cbc-responded")


def import_the_revision(engineer, file):
    preview = engineer.upload(file, "requirements")
    expect(engineer.field("1.3 → 2.1")).to_be_checked()
    engineer.follow(engineer.field("Archive the removed clauses"))
    preview.confirm()
    assert standing(engineer) == {
        "1.1": "Stale",
        "1.2": "Accepted",
        "1.4": "Rejected",
        "2.1": "Accepted",
        "2.2": "No answer",
    }
    engineer.photograph("cbc-grid")


def answer_again(engineer):
    engineer.follow(engineer.grid("compliance").cell("1.1", "Acceptance").get_by_role("link"))
    expect(engineer.main.locator(".shifts ins")).to_have_text("3")
    engineer.photograph("cbc-answer")
    engineer.press("The answer still holds")
    grid = engineer.grid("compliance")
    grid.paste("1.4", "Status", "CC\tWith the new plug.\t")
    grid.paste("2.2", "Status", "comply")


def record_the_returned_workbook(engineer, folder):
    workbook = Workbook(RoundPage(engineer, 2).export("Answers written into"))
    workbook.respond("1.1", "Accepted").respond("1.4", "Accepted")
    workbook.respond("2.2", "Rejected", "State its loudness.")
    (folder / "returned.xlsx").write_bytes(workbook.file().read())
    engineer.press("Record a returned workbook")
    engineer.fill({"Received from": "The customer's buyer", "Workbook": folder / "returned.xlsx"})
    engineer.press("Check it")
    engineer.sees("New responses: 3. Already recorded: 2.")
    engineer.photograph("cbc-return")
    engineer.press("Record the responses")
    engineer.photograph("cbc-round")
    assert standing(engineer) == dict.fromkeys(REVISED, "Accepted") | {"2.2": "Rejected"}


def read_both_rounds(customer):
    second = RoundPage(customer, 2)
    expect(second.row("2.1")).to_contain_text("was 1.3")
    expect(second.row("2.1")).to_contain_text("Accepted in round 1")
    expect(second.row("1.1")).to_contain_text("received from The customer's buyer")
    customer.photograph("cbc-second")
    first = RoundPage(customer, 1)
    for clause, text in FIRST.items():
        expect(first.row(clause)).to_contain_text(text)
    expect(first.row("1.4")).to_contain_text("It takes 30 minutes.")
    expect(first.row("1.4")).to_contain_text("The depot has only 20 minutes.")
    expect(customer.main.get_by_role("radio")).to_have_count(0)
