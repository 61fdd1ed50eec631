"""Every address of the URL configuration, with every method, for every sort of visitor."""

import re

import pytest
from django.core.files.base import ContentFile
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver

from apps.core import files
from apps.core.access import OPERATOR
from apps.core.kinds import KINDS, listed_kinds
from apps.core.services import create_project, set_role
from apps.exchange.options import Options
from apps.exchange.services import receive
from apps.hazards.services.closing import terms_of
from apps.records.tables import table_or_404
from apps.reports.services import order_report
from ramscase.formats.tables import write_xlsx
from tests.access.expectations import IN_PROJECT, MEMBERS, PUBLIC, SIGNED_IN
from tests.api.samples import sample
from tests.cbc.exchange import Exchange, illustrated
from tests.support.case import PASSWORD, account, fresh, stored_file

METHODS = ("GET", "POST", "PATCH", "PUT", "DELETE")


def walk(patterns, above=""):
    for pattern in patterns:
        route = above + re.sub(r"<\w+:", "<", str(pattern.pattern))
        yield from (
            walk(pattern.url_patterns, route) if isinstance(pattern, URLResolver) else [route]
        )


URLS = list(walk(get_resolver().url_patterns))
PROJECT_URLS = [url for url in URLS if "<key>" in url]


@pytest.fixture
def records(case):
    """A record for each word that can stand before an ID in an address."""
    found = {kind.name: sample(case, kind) for kind in listed_kinds()}
    found["<name>"] = found["evidence"] = case.add("evidence", file=stored_file("Test log"))
    found["reports"] = case.add("reports", file=stored_file("Case"), shared=True)
    agreed = {"given_by": "Operator", "given_on": "2024-05-30", "file": stored_file("Agreed")}
    signed = {"recorded_by": "engineer", "signed_digest": "0", "hazard": found["hazards"]}
    found["agreements"] = case.add("agreements", **agreed, **signed)
    engineer, file = case.actor("engineer"), ContentFile(b"ID,Name\n1,Door\n", "parts.csv")
    found["imports"] = receive(case.project, engineer, table_or_404("items"), file, Options())[0]
    found["jobs"] = order_report(case.project, engineer)
    return found | exchanged(case)


def exchanged(case):
    """A round whose line has a picture, a returned workbook and a place in a source document."""
    data = write_xlsx("Doors", ["Clause", "Requirement"], [["1", "It shall close."]])
    source = case.add("sources", file=files.store(ContentFile(data, "doors.xlsx")))
    values, sha256 = illustrated("It shall close.")
    clause = case.add("requirements", ref="1", source=source, **values)
    answer, cbc = case.add("cbc", requirement=clause, status="comply"), Exchange(case)
    round = cbc.send()
    cbc.record(cbc.workbook().respond("1", "Accepted"))
    words = {"source": source.id, "line": cbc.line("1").id, "sha256": sha256}
    return {"sources": source, "cbc": answer, "rounds": round, "drawn": clause, "words": words}


def address(url, records, key="DOOR"):
    if url.endswith("<name>/<id>/picture/<sha256>/"):
        url = url.replace("<name>/<id>", f"requirements/{records['drawn'].id}")
    if url.endswith("conditions/<id>/agree/"):
        url += f"?terms={terms_of(records['conditions'])}"
    if before := re.search("([^/]+)/<id>", url):
        url = url.replace("<id>", str(records[before[1]].id))
    words = {"key": key, "name": "evidence", "revision": "1", "method": "mtbf"}
    words |= {"format": "csv", "suffix": "csv"} | records.get("words", {})
    return "/" + re.sub(r"<(\w+)>", lambda m: str(words[m[1]]), url)


class Visitor:
    def __init__(self, case, name):
        self.browser, self.program = case.browser(name), case.program(name)

    def status(self, method, path):
        client = self.program if path.startswith("/api/") else self.browser
        with transaction.atomic():
            status = client.generic(method, path).status_code
            transaction.set_rollback(True)
        return status


@pytest.fixture
def neighbour(case):
    """A member of another project only."""
    other = create_project(OPERATOR, "OTHER")
    set_role(other, OPERATOR, account("founder"), "manager")
    return lambda role: set_role(other, OPERATOR, account("neighbour"), role)


def test_every_url_has_an_expectation():
    assert set(URLS) == IN_PROJECT.keys() | PUBLIC | SIGNED_IN


@pytest.mark.parametrize("role", sorted(MEMBERS))
def test_a_member_gets_what_their_role_allows(case, records, role):
    visitor, wrong = Visitor(case, role), []
    for url in PROJECT_URLS:
        for method in METHODS:
            roles = IN_PROJECT[url].get(method)
            if roles is None:
                expected = {405}
            elif role not in roles:
                expected = {403}
            else:
                # Bodies are empty, so a write that is let in may still be invalid.
                expected = {200, 302} if method == "GET" else {200, 201, 202, 302, 400}
            if (status := visitor.status(method, address(url, records))) not in expected:
                wrong.append((method, url, status))
    assert wrong == []


def test_an_outsider_gets_404_everywhere(case, records, neighbour):
    neighbour("manager")
    visitor = Visitor(case, "neighbour")
    asked = [
        (m, address(url, records)) for url in PROJECT_URLS for m in (*METHODS, "HEAD", "OPTIONS")
    ]
    assert [one for one in asked if visitor.status(*one) != 404] == []
    assert (
        "DOOR" not in visitor.browser.get("/").text + visitor.program.get("/api/v1/projects/").text
    )


@pytest.mark.parametrize("role", ["manager", "assessor"])
def test_an_id_is_of_no_use_under_another_projects_key(case, records, neighbour, role):
    neighbour(role)
    visitor = Visitor(case, "neighbour")
    asked = [
        (method, address(url, records, "OTHER"))
        for url in PROJECT_URLS
        for method, roles in IN_PROJECT[url].items()
        if re.search("<id>|<source>", url) and role in roles
    ]
    assert [one for one in asked if visitor.status(*one) != 404] == []


def test_an_id_is_of_no_use_in_a_body_sent_to_another_project(case, neighbour):
    claim, draft = case.claim(statement="Confidential."), case.claim()
    case.submit(claim)
    handle = f"claims:{claim.id}:1"
    form = {"id": claim.id, f"basis-{claim.id}": claim.basis, "password": PASSWORD}
    edit = {"edits": [{"handle": handle, "cells": {"method": "Mine"}}], "rows": [], "columns": []}
    read = {"edits": [], "rows": [handle], "columns": ["statement"]}
    browser, pages, head = case.browser("neighbour"), "/projects/OTHER/", case.project.head_position
    neighbour("engineer")
    answers = [
        browser.post(pages + "claims/submit/", {"id": draft.id}),
        browser.post(pages + "claims/archive/", {"id": claim.id}),
        *(browser.post(pages + "claims/edit/", body, "application/json") for body in (edit, read)),
        browser.get(pages + "history/", {"record": claim.id}),
    ]
    neighbour("assessor")
    answers += [
        browser.post(pages + "review/ticked/", form),
        browser.post(pages + "review/decide/", form | {"decision": "approve"}),
    ]
    assert not any("Confidential" in answer.text for answer in answers)
    assert fresh(case.project).head_position == head
    assert (fresh(claim).state, fresh(claim).revision, fresh(draft).state) == (
        "submitted",
        1,
        "draft",
    )


def test_an_anonymous_visitor_is_asked_to_sign_in(records):
    client = Client()
    for url in URLS:
        path = address(url, records)
        for method in ["GET"] if url in PUBLIC else METHODS:
            response = client.generic(method, path)
            if url in PUBLIC:
                assert response.status_code == 200, url
            elif url.startswith("api/"):
                assert response.status_code == 401, (method, url)
            else:
                assert response["Location"].startswith("/accounts/login/"), (method, url)


def test_a_customer_sees_only_shared_reports(case, records):
    visitor, shared = Visitor(case, "customer"), records["reports"]
    private = case.add("reports", title="Internal", file=stored_file("Draft"))
    listed = visitor.program.get(case.routes + "reports/").json()["results"]
    assert [report["ref"] for report in listed] == [shared.ref]
    page = visitor.browser.get(case.pages + "reports/").text
    assert (str(shared.id) in page, str(private.id) in page) == (True, False)
    for url in PROJECT_URLS:
        if "reports/<id>" in url and "GET" in IN_PROJECT[url]:
            assert visitor.status("GET", address(url, {"reports": private})) == 404


def test_what_only_the_product_writes_has_no_generic_pages(case):
    visitor = Visitor(case, "manager")
    for name in [name for name, kind in KINDS.items() if not kind.listed]:
        for page in ("new/", "edit/", "archive/", "import/"):
            assert visitor.status("POST", f"{case.pages}{name}/{page}") == 404


def test_only_a_manager_creates_projects(case):
    for role, status in (("engineer", 403), ("manager", 201)):
        assert case.program(role).post("/api/v1/projects/", {"key": "NEW"}).status_code == status
    assert case.browser("engineer").post("/new-project/", {"key": "NEWER"}).status_code == 403
