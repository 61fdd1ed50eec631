import pytest
from lxml import etree

from apps.hazards import pictures
from tests.exchange.files import load, objects, upload_of
from tests.hazards.support import (
    GRAVE,
    REDUCED,
    SLIGHT,
    controlled,
    hazard,
    prove,
    submit,
    use,
)
from tests.support.case import PASSWORD, fresh

JSON = "application/json"


def refs(case, query, table="hazards"):
    return [one["ref"] for one in objects(case, table, query)]


def test_filters_and_order_follow_the_scheme(case):
    hazard(case, ref="1", principles=["code-of-practice", "reference-system"], **GRAVE)
    hazard(case, ref="2", frequency="Remote", severity="Marginal", task="Cleaning")
    hazard(case, ref="3", principles="Explicit estimation", **SLIGHT)
    assert refs(case, "risk_class=Tolerable") == ["2"]
    assert refs(case, "sort=risk_class") == refs(case, "sort=severity") == ["3", "2", "1"]
    assert (refs(case, "principles=reference-system"), refs(case, "principles=-")) == (["1"], ["2"])
    load(case, "osha", "ID,Hazard\n4,A finger is caught")
    assert (refs(case, "", "osha"), len(refs(case, "", "pha"))) == (["2", "4"], 4)


def test_the_customer_sees_only_what_is_with_them(case):
    (one, measure, _), slight = controlled(case), hazard(case, **SLIGHT)
    browser, program = case.browser("customer"), case.program("customer")
    case.browser("engineer").post(case.url(one) + "comment/", {"comment": "Between us"})
    case.edit(one, extra={"Internal": "Between us"})

    def seen():
        listed = [row["id"] for row in program.get(case.routes + "acceptance/").json()["results"]]
        queue = browser.get(case.pages + "acceptance/").text
        assert "Between us" not in program.get(case.routes + "acceptance/").text
        for each in (one, slight):
            page = browser.get(case.pages + "acceptance/", {"hazard": each.id})
            assert (page.status_code == 200) == (str(each.id) in listed) == (str(each.id) in queue)
            assert "Between us" not in page.text
        return listed == [str(one.id)]

    def accept():
        form = {"id": one.id, "basis": fresh(one).basis, "decision": "approve"}
        return browser.post(case.pages + "acceptance/decide/", form | {"password": PASSWORD})

    assert not seen()
    submit(case, one), submit(case, slight)
    assert seen()
    case.edit(measure, party="Supplier")
    assert (seen(), accept().status_code, fresh(one).state) == (False, 302, "submitted")
    submit(case, one)
    accept()
    assert (seen(), fresh(one).state) == (True, "closed")
    case.edit(one, causes="Ice")
    accept()
    assert (seen(), fresh(one).state) == (False, "reopened")


def test_from_measure_to_closure_by_api(case):
    use(case, "iso26262")
    program, measure = case.program("engineer"), case.add("measures", title="A monitor")
    one = hazard(case, measures=[measure], severity="S3", exposure="E2", controllability="C3")
    (made,) = program.post(
        case.routes + "measures/specify/", {"measures": [measure.id]}, JSON
    ).json()
    parts = [{"text": text, "integrity_level": "A"} for text in ("One", "Two")]
    body = {"revision": 1, "independence": "Two supplies.", "parts": parts}
    parts = program.post(f"{case.routes}requirements/{made['id']}/decompose/", body, JSON).json()
    assert len(program.get(case.route(one) + "review/").json()["grounds"]) == 3
    for requirement in (made, *parts):
        prove(case, requirement["ref"])
    basis = program.post(case.route(one) + "submit/").json()["basis"]
    body = {"decision": "approve", "basis": basis, "password": PASSWORD}
    decided = case.program("assessor").post(case.route(one) + "decide/", body, JSON)
    assert decided.json()["state"] == "closed"
    levels = program.get(case.routes + "risk/").json()["levels"]
    assert [(line["key"], line["open"]) for line in levels if line["count"]] == [("B", 0)]


def test_measures_are_added_linked_and_unlinked_on_the_page(case):
    one, browser = hazard(case), case.browser("engineer")
    other = case.add("measures", title="A sign")
    browser.post(case.url(one) + "add-measure/", {"title": "A lock"})
    browser.post(case.url(one) + "link/", {"measure": other.ref})
    assert one.measures.count() == 2
    browser.post(case.url(one) + "link/", {"id": other.id})
    assert one.measures.get().title == "A lock"


@pytest.mark.parametrize(
    ("table", "state"), [("hazards", "transferred"), ("conditions", "accepted")]
)
def test_an_agreement_by_page_and_api(case, table, state):
    ratings = SLIGHT if table == "hazards" else {}
    subject = case.add(table, title="The gap", receiver="Operator", **ratings)
    browser, program = case.browser("engineer"), case.program("engineer")
    terms = program.get(case.route(subject) + "agreements/").json()["terms"]
    given = {"given_by": "Operator", "given_on": "2024-05-30"}
    assert f"agree/?terms={terms}" in browser.get(case.url(subject)).text
    browser.post(f"{case.url(subject)}agree/?terms={terms}", given | {"file": upload_of("Yes")})
    assert fresh(subject).state == state
    program.post(f"{case.routes}agreements/{subject.agreements.get().id}/withdraw/")
    assert fresh(subject).state != state
    program.post(case.route(subject) + "agreements/", given | {"terms": terms, "reference": "L-1"})
    assert fresh(subject).state == state


def test_the_matrix_counts_the_unrated_apart(case):
    measure = case.add("measures", title="A lock")
    hazard(case, ref="reduced", measures=[measure], **GRAVE, **REDUCED)
    hazard(case, ref="pending", measures=[measure], **GRAVE)
    hazard(case, ref="bare", **GRAVE), hazard(case, ref="new")
    before, after = case.program("viewer").get(case.routes + "risk/").json()["matrices"]
    filled = {c["key"]: c["hazards"] for row in after["rows"] for c in row["cells"] if c["count"]}
    assert filled == {"probable|critical": ["bare"], "improbable|critical": ["reduced"]}
    assert (before["unrated"], after["unrated"]) == (1, 2)
    page = case.browser("viewer").get(case.pages + "risk/?when=after&cell=improbable|critical").text
    assert (">reduced<" in page, ">bare<" in page) == (True, False)


def test_the_bow_tie_wraps_and_escapes(case):
    measure = case.add("measures", title="</text><script>")
    one = hazard(case, measures=[measure], causes="A & B\n" + "W" * 5000)
    svg = case.program("viewer").get(case.route(one) + "bow-tie/").json()["svg"]
    texts = [node.text for node in etree.fromstring(svg).iter("{*}text")]
    assert {"A & B", "</text><script>"} <= set(texts)
    assert sum(text.startswith("WW") for text in texts) == pictures.MAX_LINES
    assert "class=" not in svg
    assert "style" not in svg


def test_typing_into_the_grid(case):
    browser = case.browser("engineer")

    def typed(**cells):
        edits = [{"handle": "new", "cells": {"title": "It opens."} | cells}]
        body = {"edits": edits, "rows": [], "columns": ["risk_class"]}
        return browser.post(case.pages + "hazards/edit/", body, JSON).json()

    assert "no measure with the ID" in typed(measures="M-404")["errors"][0]["measures"]
    saved = typed(frequency="Probable", severity="Critical", measures="A second lock")
    assert '<span class="badge red">Intolerable</span>' in saved["rows"]
    assert case.get("hazards", "H-001").measures.get().title == "A second lock"


def test_decomposing_on_the_page(case):
    whole, browser = (
        case.add("requirements", text="Lock.", integrity_level="C"),
        case.browser("engineer"),
    )
    form = {"revision": 1, "first": "One", "second": "Two", "independence": "Two supplies."}
    assert browser.post(case.url(whole) + "decompose/", form | {"pair": "A+A"}).status_code == 400
    browser.post(case.url(whole) + "decompose/", form | {"pair": "B+A"})
    assert dict(whole.parts.values_list("text", "integrity_level")) == {"One": "B", "Two": "A"}
    case.edit(whole, independence="")
    assert "no argument of independence" in browser.get(case.url(whole)).text
