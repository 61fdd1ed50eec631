from hashlib import sha256
from io import BytesIO

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from apps.core.integrity import check_history
from ramscase.formats.reqif import clauses_of, read_reqif
from tests.cbc.exchange import Exchange
from tests.exchange.files import counts, load, objects, outside, position
from tests.formats.reqif_support import (
    STATUS,
    archive,
    item,
    node,
    png,
    reqif,
    schema,
    values_by_reqif_package,
)

PICTURE = '<p>See</p><object data="a.png" type="image/png"/>'


def door(*clauses, links=()):
    """Each clause is (identifier, ID, text), under one heading."""
    items = item("h", id="H", chapter="Doors") + "".join(item(i, t, id=r) for i, r, t in clauses)
    tree = node("h", "".join(node(identifier) for identifier, *_ in clauses))
    return reqif(items, links, Doors=tree)


def take(case, data, **options):
    return load(case, "requirements", ContentFile(data, "door.reqif"), **options)


def download(case):
    return case.browser("viewer").get(f"{case.pages}requirements/export.reqif")


def in_order(case):
    listed = case.program("viewer").get(f"{case.routes}requirements/").json()["results"]
    return [one["ref"] for one in listed]


A, B, C = ("a", "Z", "It opens."), ("b", "Y", "It closes."), ("c", "X", "It locks.")


def test_objects_become_records_in_document_order(case):
    assert counts(take(case, door(A, B, links=[("a", "b")]))) == (3, 0, 0)
    found = {one["ref"]: one for one in objects(case, "requirements")}
    assert (list(found), in_order(case)) == (["H", "Y", "Z"], ["H", "Z", "Y"])
    assert (found["H"]["kind"], found["H"]["coverage"]) == ("heading", "")
    assert [found["Z"][n] for n in ("parent", "related", "section")] == ["H", ["Y"], "Doors"]


def test_an_insertion_touches_no_other_clause(case):
    take(case, door(A, B))
    assert counts(take(case, door(C, A, B))) == (1, 0, 3)
    assert in_order(case) == ["H", "X", "Z", "Y"]


def test_a_revision_goes_by_identifier_and_keeps_what_we_set(case):
    take(case, door(A, B))
    ours = {"kind": "general", "attribute": "safety", "owner": "QA"}
    first = case.edit(case.get("requirements", "Z"), related="H", **ours)
    case.edit(case.get("requirements", "H"), kind="general")
    take(case, door(("a", "Y", "It opens at once."), ("b", "Z", B[2]), links=[("a", "b")]))
    assert case.get("requirements", "Y").id == first.id
    heading, found, _ = objects(case, "requirements")
    assert (ours | {"text": "It opens at once.", "related": ["H", "Z"]}).items() <= found.items()
    assert heading["kind"] == "general"


def test_two_specifications_with_a_link_and_a_comment_between_paragraphs(case):
    items = item("a", "<p>One</p><!-- note --><p>Two</p>", id="A") + item("b", "Other", id="B")
    take(case, reqif(items, [("a", "b")], First=node("a"), Second=node("b")))
    first, second = objects(case, "requirements")
    assert (first["text"].split(), first["related"]) == (["One", "Two"], ["B"])
    assert (first["section"], second["section"]) == ("First", "Second")


def test_pictures_are_shown_exported_and_checked(case):
    take(case, archive({"d.reqif": door(("a", "Z", PICTURE)), "a.png": png("teal")}))
    digest, browser = sha256(png("teal")).hexdigest(), case.browser("viewer")
    address = f"{case.url(case.get('requirements', 'Z'))}picture/{digest}/"
    assert address in browser.get(f"{case.pages}requirements/").text
    assert browser.get(address).content == png("teal")
    response = download(case)
    assert ".reqifz" in response["Content-Disposition"]
    assert png("teal") in read_reqif(response.getvalue(), "x").attachments.values()
    assert check_history(case.project) == []
    default_storage.delete(f"{digest[:2]}/{digest}")
    assert "picture in Z" in check_history(case.project)[0]


def test_an_export_carries_answers_and_comes_back_as_no_change(case):
    take(case, door(A, B), prefix="D-")
    case.add("requirements", ref="OURS", text="Derived", parent="D-Z", extra={"Work package": "1"})
    cbc = Exchange(case)
    case.add("cbc", requirement="D-Z", status="partly comply", comment="Slowly", deviation="4 s")
    cbc.send()
    cbc.respond("accept", "D-Z", comment="Agreed for now")
    data = download(case).getvalue()
    schema().validate(BytesIO(data))
    values = values_by_reqif_package(data)
    assert {
        "ReqIF.ForeignID": "Z",
        f"{STATUS} (text)": "partly comply",
        "ReqIF-WF.SupplierComment": "Slowly",
        "Supplier deviation": "4 s",
        "ReqIF-WF.CustomerStatus": "Accepted",
        "ReqIF-WF.CustomerComment": "Agreed for now",
    }.items() <= values["a"].items()
    assert any(one.get("Work package") == "1" for one in values.values())
    before = position(case)
    assert counts(take(case, data)) == (0, 0, 4)
    assert position(case) == before


def test_the_preview_names_only_answers_whose_wording_changes(case):
    take(case, door(A, B))
    cbc = Exchange(case)
    answers = [case.add("cbc", requirement=ref, status="comply") for ref in "ZY"]
    cbc.send()
    cbc.respond("accept", "Z", "Y")
    items = item("a", A[2], id="Z") + item("b", "It slams.", id="Y")
    moved = reqif(items, Doors=node("a") + node("b"))
    assert take(case, moved, dry_run=True).unsettled == answers[1:]


@pytest.mark.parametrize(
    ("name", "count", "relations", "warning"),
    [
        ("doors-02.reqif", 3, 0, ""),
        ("doors-06.reqif", 1, 0, "outside any hierarchy"),
        ("polarion-anonymised.reqif", 101, 0, ""),
        ("polarion-archive.reqifz", 2, 0, ""),
        ("reqif-studio-anonymised.reqif", 137, 14, "Hierarchy nodes"),
        ("implementor-forum-TC1300.reqif", 2, 1, ""),
        ("openetcs-pror-benchmark.reqif", 63, 6, ""),
    ],
)
def test_real_files_go_in_and_out(case, name, count, relations, warning):
    file = outside(name, "reqif")
    plan = load(case, "requirements", file)
    assert counts(plan) == (count, 0, 0)
    assert not warning or warning in " ".join(plan.warnings)
    assert sum(len(one["related"]) for one in objects(case, "requirements")) == relations
    before = position(case)
    assert counts(load(case, "requirements", file)) == (0, 0, count)
    data = download(case).getvalue()
    assert clauses_of(read_reqif(data, name)) == clauses_of(read_reqif(file.read_bytes(), name))
    assert counts(take(case, data)) == (0, 0, count)
    assert position(case) == before
