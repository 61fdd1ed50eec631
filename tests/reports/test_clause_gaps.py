import re

from apps.core.access import OPERATOR
from apps.reports.snapshots import take_snapshot
from apps.reports.status import status_of
from tests.reports.clauses import answer, respond, send


def test_each_open_clause_is_a_gap_that_links_to_its_row(case):
    answers = {ref: answer(case, ref) for ref in ("accepted", "stale", "rejected", "sent")}
    respond(case, send(case), accepted="accept", stale="accept", rejected="reject")
    case.edit(answers["stale"], comment="Otherwise.")
    answer(case, "draft", "not comply", comment="Too heavy.")
    case.add("requirements", ref="unanswered", text="It shall open.")

    browser, status = case.browser("viewer"), status_of(case.project)

    def rows(url):
        return set(re.findall("requirements:([0-9a-f-]{36})", browser.get(url).text))

    gaps = {gap.figure.key: gap for gap in status.open}
    for ref in ("stale", "rejected", "sent", "draft", "unanswered"):
        gap = gaps[f"cbc-{ref}"]
        assert (gap.count, rows(gap.url)) == (1, {str(case.get("requirements", ref).id)})
    assert status.clauses.unsupported == len(rows(status.clauses.unsupported_url)) == 4
    assert "1 of 6 accepted" in browser.get(case.pages).text
    printed = {gap["key"]: gap["items"] for gap in take_snapshot(case.project, OPERATOR)["gaps"]}
    assert printed["cbc-rejected"][0]["why"] == "Customer: We reject it."


def test_a_project_without_answers_sees_nothing_of_them(case):
    case.claim()
    assert "cbc" not in str(status_of(case.project).as_json())
    assert 'id="clauses"' not in case.browser("viewer").get(case.pages).text


def test_a_customer_lands_on_the_open_round(case):
    customer = case.browser("customer")
    answer(case, "A")
    assert customer.get(case.pages).url == f"{case.pages}reports/"
    send(case)
    second = send(case)
    assert customer.get(case.pages).url == second.get_absolute_url()
