"""Sending, the customer's responses, and what the customer can see."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from apps.cbc.kinds import ANSWERS
from apps.cbc.services.rounds import send
from apps.core.changes import changing
from apps.core.errors import Conflict, Forbidden, Refused
from apps.core.integrity import check_history
from apps.requirements.kinds import REQUIREMENTS
from tests.cbc.exchange import PICTURE, Exchange, Workbook, illustrated
from tests.support.case import PASSWORD, Case, count_queries, fresh

JSON = "application/json"


def test_a_round_carries_what_still_holds_and_the_one_before_stays_as_it_was(case, cbc):
    first = cbc.send()
    assert cbc.states() == ["sent"] * 3
    cbc.respond("accept", "1", "2")
    cbc.respond("reject", "3", comment="Show it.")
    assert cbc.states() == ["accepted", "accepted", "rejected"]
    frozen = list(first.lines.order_by("number").values())
    cbc.reword("2")
    cbc.confirm("2")
    assert cbc.say("3", comment="See the test.").reply == "Show it."
    assert cbc.states() == ["accepted", "stale", "draft"]

    cbc.send()
    assert cbc.states() == ["accepted", "sent", "sent"]
    assert [cbc.line(ref).accepted_in for ref in "123"] == ["1", "", ""]
    assert list(first.lines.order_by("number").values()) == frozen
    with pytest.raises(Conflict, match="closed"):
        cbc.respond("accept", "3", round=first)
    assert check_history(case.project) == []


def test_accepting_what_was_sent_does_not_accept_a_later_edit(cbc):
    cbc.send()
    cbc.say("1", comment="Only in summer.")
    cbc.reword("2")
    cbc.respond("accept", "1", "2", "3")
    assert cbc.states() == ["stale", "stale", "accepted"]


def test_a_response_needs_the_customer_their_password_and_a_reason_to_reject(case, cbc):
    case.add("requirements", ref="4", text="Unanswered.")
    cbc.send()
    for refs, given, error, message in [
        ("1", {"password": "wrong"}, Forbidden, "password"),
        ("1", {"by": "manager"}, Forbidden, "role customer"),
        ("14", {}, Refused, "without an answer"),
    ]:
        with pytest.raises(error, match=message):
            cbc.respond("accept", *refs, **given)
    with pytest.raises(Refused, match="Say why"):
        cbc.respond("reject", "1", comment=" ")
    case.give_role("engineer", "customer")
    with pytest.raises(Forbidden, match="You wrote or edited clause 1"):
        cbc.respond("accept", "1", by="engineer")
    assert cbc.states() == ["sent", "sent", "sent", "unanswered"]


def test_a_second_click_sends_no_second_round(case, cbc):
    browser = case.browser("engineer")
    sent = [browser.post(case.pages + "rounds/", {"number": "1"}) for _ in range(2)]
    assert ([one.status_code for one in sent], cbc.round.ref) == ([302, 409], "1")


def test_a_page_does_not_overwrite_a_colleagues_response_unseen(case, cbc):
    cbc.send()
    case.give_role("second-customer", "customer")
    cbc.respond("reject", "1", "2", comment="Show it.", by="second-customer")
    one, two = cbc.line("1").id, cbc.line("2").id
    form = {"line": [one, two], f"response-{one}": "accept", "password": PASSWORD}
    browser = case.browser("customer")
    refused = browser.post(cbc.page(), form)
    assert (refused.status_code, cbc.states()[0]) == (409, "rejected")
    browser.post(cbc.page(), form | {f"was-{one}": "reject", f"said-{one}": "Show it."})
    assert cbc.states() == ["accepted", "rejected", "sent"]


def test_the_customer_sees_only_what_was_sent(case, cbc):
    drawn, sent_picture = illustrated("It shall look like this.")
    case.edit(cbc.clause("1"), **drawn, owner="SECRET", extra={"Price": "SECRET"})
    claim = case.claim(ref="SECRET", requirement=cbc.clause("1"), statement="SECRET")
    cbc.say("1", comment="As drawn.", owner="SECRET", claims=[claim], extra={"Cost": "SECRET"})
    cbc.say("2", status="", comment="SECRET")
    case.add("requirements", text="SECRET", parent="1")
    case.add("requirements", text="SECRET", origin="hazard")
    cbc.send()
    redrawn, later_picture = illustrated("SECRET", PICTURE + b"2")
    case.edit(cbc.clause("1"), **redrawn)
    cbc.say("3", comment="SECRET")

    browser, program = case.browser("customer"), case.program("customer")
    route = f"{case.routes}rounds/{cbc.round.id}/"
    shown = [
        browser.get(cbc.page()).text,
        program.get(route + "lines/").text,
        str(Workbook(browser.get(cbc.page("workbook/")).getvalue()).rows),
        str(Workbook(program.get(route + "workbook/").getvalue()).rows),
    ]
    assert all("As drawn." in text for text in shown)
    shown += [browser.get(case.pages + page, follow=True).text for page in ("", "rounds/")]
    assert not any("SECRET" in text or "changed since." in text for text in shown)
    pictures = cbc.page(f"lines/{cbc.line('1').id}/picture/")
    assert f"{pictures}{sent_picture}/" in shown[0]
    assert browser.get(f"{pictures}{sent_picture}/").content == PICTURE
    assert browser.get(f"{pictures}{later_picture}/").status_code == 404


def test_the_customer_lands_on_the_open_round(case, cbc):
    browser = case.browser("customer")
    assert browser.get(case.pages).url == case.pages + "reports/"
    cbc.send()
    cbc.send()
    assert browser.get(case.pages).url == cbc.page()


def test_an_exchange_through_the_api(case, cbc):
    engineer, customer = case.program("engineer"), case.program("customer")
    sent = engineer.post(case.routes + "rounds/", {"note": "First."}, JSON).json()
    assert (sent["ref"], sent["note"], sent["waiting"]) == ("1", "First.", 3)
    route = f"{case.routes}rounds/{sent['id']}/"
    foreign = Exchange(Case("OTHER")).answered("1").send().lines.get()

    def accept(id):
        body = {"responses": [{"line": id, "response": "accept"}], "password": PASSWORD}
        return customer.post(route + "respond/", body, JSON)

    assert (accept(foreign.id).status_code, fresh(foreign).response) == (400, "")
    assert accept(customer.get(route + "lines/").json()["results"][0]["id"]).json()["accepted"] == 1
    assert engineer.post(case.route(cbc.answer("1")) + "as-evidence/").status_code == 200
    assert cbc.line("1").evidence.status == "usable"
    cbc.reword("2")
    assert engineer.post(case.route(cbc.answer("2")) + "confirm/").json()["state"] == "draft"
    for query, text in (({}, "It shall lock."), ({"round": sent["id"]}, "Door 2 shall close.")):
        matrix = Workbook(engineer.get(case.routes + "cbc/matrix/", query).getvalue())
        assert matrix.row("2")["Requirement"] == text


def queries_of_an_exchange(case, size):
    cbc = Exchange(case)
    with changing(case.project, cbc.engineer) as change:
        for number in range(size):
            clause = change.create(REQUIREMENTS, {"text": f"Clause {number}"})
            change.create(ANSWERS, {"requirement": clause, "status": "comply"})
    with CaptureQueriesContext(connection) as queries:
        cbc.send()
        workbook = cbc.workbook()
        for row in workbook.rows:
            row["Customer response"] = "Accepted"
        assert cbc.record(workbook) == size
        cbc.send()
    count, browser = len(queries), case.browser("engineer")
    pages = (cbc.page(), case.pages + "compliance/")
    return count, [count_queries(lambda page=page: browser.get(page)) for page in pages]


def test_an_exchange_takes_no_query_for_each_clause(case):
    assert queries_of_an_exchange(Case("LARGE"), 30) == queries_of_an_exchange(case, 2)


def test_what_is_not_the_customers_is_not_sent(case, cbc):
    standard = case.add("sources", title="A standard")
    case.add("requirements", ref="S1", text="From the standard.", source=standard)
    case.add("requirements", ref="S2", text="From the law.", origin="legislation")
    assert case.get("requirements", "S1").compliance == "unanswered"

    case.edit(standard, withheld=True)
    sent = send(case.project, case.actor("engineer"))

    assert [line.clause for line in sent.lines.order_by("number")] == ["1", "2", "3"]
