"""Workbooks that go to the customer and come back."""

import pytest
from django.core.files.base import ContentFile
from django.utils import timezone

from apps.core.errors import Conflict, Invalid, Refused
from apps.core.integrity import check_history
from apps.requirements.kinds import SOURCES
from ramscase.formats.tables import write_xlsx
from tests.cbc.exchange import Exchange
from tests.exchange.files import load
from tests.support.case import in_days, pass_days

STAMP = "ramscase round"


@pytest.fixture
def workbook(cbc):
    cbc.say("1", comment="In 3 s.")
    cbc.send()
    return cbc.workbook()


def test_a_sorted_workbook_is_recorded_with_its_sender_and_recorder(case, cbc, workbook):
    workbook.respond("1", "přijato").respond("3", "NOK", "Show it.").rows.reverse()
    assert cbc.record(workbook) == 2
    assert cbc.states() == ["accepted", "sent", "rejected"]
    page = case.browser("customer").get(cbc.page()).text
    assert "received from Customer&#x27;s buyer" in page
    assert f"recorded by {cbc.engineer.name}" in page
    assert cbc.record(workbook) == 0
    assert check_history(case.project) == []


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"Customer response": "maybe"}, "G2.*maybe"),
        ({"Customer response": "accepted with reservations"}, "G2.*reservations"),
        ({"Customer response": "Rejected"}, "Say why"),
        ({"Supplier status": "not comply"}, "D2.*not what was sent"),
        ({"Supplier comment": ""}, "E2.*not what was sent"),
        ({"Supplier deviation": "None allowed."}, "F2.*not what was sent"),
        ({"Requirement": "It shall fly."}, "C2.*not the wording"),
        ({"ID": "2"}, "A2.*sent as clause 1"),
        ({"ID": "9", STAMP: ""}, "no such clause"),
    ],
)
def test_one_bad_row_is_named_and_nothing_is_recorded(cbc, workbook, cells, message):
    workbook.respond("1", "Accepted").respond("2", "Accepted").row("1").update(cells)
    with pytest.raises(Invalid, match=message):
        cbc.record(workbook)
    assert cbc.states() == ["sent"] * 3


def test_a_question_without_a_response_holds_up_no_other_row(cbc, workbook):
    workbook.respond("2", "Accepted").row("1").update({"Customer comment": "Which gloss?"})
    assert cbc.record(workbook) == 1
    assert cbc.states() == ["sent", "accepted", "sent"]


def test_another_rounds_workbook_and_a_doubled_row_are_refused(cbc, workbook):
    cbc.send()
    with pytest.raises(Invalid, match="not from round 2"):
        cbc.record(workbook.respond("1", "Accepted"))
    doubled = cbc.workbook().respond("1", "Accepted")
    doubled.rows.append(doubled.row("1") | {"Customer response": "no", "Customer comment": "No."})
    with pytest.raises(Invalid, match="twice"):
        cbc.record(doubled)


def test_a_row_without_its_stamp_must_show_what_it_responds_to(cbc, workbook):
    workbook.respond("1", "Accepted").headers.remove(STAMP)
    whole = workbook.headers
    for missing in ("Requirement", "Supplier status", "Supplier comment"):
        workbook.headers = [header for header in whole if header != missing]
        with pytest.raises(Invalid, match="Nothing shows what this responds to"):
            cbc.record(workbook)
    workbook.headers = whole
    assert cbc.record(workbook) == 1


def test_a_receipt_needs_a_sender_and_a_possible_day(cbc, workbook):
    workbook.respond("1", "Accepted")
    for receipt in ({"sender": " "}, {"day": in_days(-1)}, {"day": in_days(1)}):
        with pytest.raises(Invalid):
            cbc.record(workbook, **receipt)
    assert cbc.states()[0] == "sent"


def test_a_workbook_replaces_a_response_only_when_told_to_and_never_a_newer_one(
    cbc, workbook, monkeypatch
):
    workbook.respond("1", "Accepted").respond("2", "Accepted")
    pass_days(monkeypatch, 1)
    cbc.respond("reject", "1", comment="On reflection, no.")
    with pytest.raises(Conflict, match="recorded responses to 1"):
        cbc.record(workbook)
    with pytest.raises(Conflict, match="newer than the workbook"):
        cbc.record(workbook, "replace", in_days(-1))
    assert cbc.record(workbook, "keep") == 1
    assert cbc.states() == ["rejected", "accepted", "sent"]
    assert cbc.record(workbook, "replace") == 1
    assert cbc.states()[0] == "accepted"


def test_a_response_given_after_the_preview_is_not_replaced_unseen(case, cbc, workbook):
    browser, file = case.browser("engineer"), workbook.respond("1", "Accepted").file()
    preview = browser.post(cbc.page("return/"), {"file": file}).context
    cbc.respond("reject", "1", comment="No.")
    form = {"stored": preview["stored"], "seen": preview["found"].fingerprint, "confirm": "yes"}
    form |= {"received_from": "Buyer", "conflicts": "replace"}
    assert "Check it again" in browser.post(cbc.page("return/"), form).text
    assert "soon" in browser.post(cbc.page("return/"), form | {"received_on": "soon"}).text
    assert cbc.states()[0] == "rejected"


def test_a_workbook_is_recorded_through_the_api(case, cbc, workbook):
    def post(file, **more):
        body = {"file": file, "received_from": "Buyer", "received_on": timezone.localdate()}
        address = f"{case.routes}rounds/{cbc.round.id}/workbook/"
        return case.program("engineer").post(address, body | more)

    cbc.respond("reject", "1", comment="No.")
    workbook.respond("1", "Accepted")
    assert post(ContentFile(b"ID,Text\n1,Door\n", "other.csv")).status_code == 400
    assert post(workbook.file()).status_code == 409
    assert post(workbook.file(), conflicts="replace").json()["accepted"] == 1


def test_the_customers_own_workbook_goes_out_answered_and_comes_back(case):
    rows = [["1.1", "It shall open.", "A"], ["1.10", "It shall close.", "B"]]
    data = write_xlsx("Doors", ["Clause", "Requirement", "Priority"], rows)
    load(case, "requirements", ContentFile(data, "doors.xlsx"))
    load(case, "cbc", "requirement,status,comment\n1.1,C,\n1.10,PC,In 4 s.\n")
    cbc, theirs = Exchange(case), f"workbook/{SOURCES.of(case.project).get().id}/"
    cbc.send()
    workbook = cbc.workbook(theirs)
    expected = {"Priority": "B", "Supplier status": "partly comply", "Supplier comment": "In 4 s."}
    assert expected.items() <= workbook.row("1.10").items()
    cbc.record(workbook.respond("1.10", "Accepted"))
    assert cbc.states() == ["sent", "accepted"]

    # The file must not show an acceptance beside a wording that was not the one accepted.
    cbc.reword("1.10")
    cbc.confirm("1.10")
    cbc.accepted()
    refused = case.browser("engineer").get(cbc.page(theirs)).context["refusal"]
    assert isinstance(refused, Refused)
    assert "otherwise than they were answered: 1.10" in str(refused)
