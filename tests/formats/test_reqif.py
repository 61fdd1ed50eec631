from base64 import b64encode
from hashlib import sha256

import pytest

from ramscase.formats.errors import FormatError
from ramscase.formats.markup import plain_text
from ramscase.formats.reqif import (
    Clause,
    Picture,
    clauses_of,
    flatten,
    is_reqif,
    limits,
    read_reqif,
    updated,
    write_reqif,
)

from .reqif_support import (
    STATUS,
    archive,
    exported,
    item,
    node,
    png,
    reqif,
    text_by_strictdoc,
    values_by_reqif_package,
)

DIGEST = sha256(png()).hexdigest()


def read(data):
    return read_reqif(data, "spec.reqif")


def sample():
    objects = item("h", chapter="Doors") + item("c", "Lock", id="R-3")
    objects += item("a", '<p style="color:red">Open</p><!-- x --><p>Close</p>', id="R-1")
    objects += item("1 b", "Note", kind="Information", modified="today")
    return read(reqif(objects, [("c", "a")], One=node("h", node("a") + node("1 b")), Two=node("c")))


def test_two_linked_specifications_with_unnamed_types_and_a_comment():
    placed = {"parent": "h", "specification": "One", "section": "Doors"}
    note = Clause("1 b", "1 b", "", "Note", "information", **placed)
    note.attributes = {"Object Type": "Information"}
    note.bookkeeping = {"ReqIF.ForeignModifiedOn": "today"}
    expected = [
        Clause("h", "h", "Doors", "Doors", "heading", specification="One"),
        Clause("a", "R-1", "", "Open\n\nClose", **placed),
        note,
        Clause("c", "R-3", "", "Lock", specification="Two", related=[("Refines", "a")]),
    ]
    assert clauses_of(sample()) == exported(sample()) == expected


def test_doubtful_objects_need_proof_and_repeated_ids_are_no_refs():
    objects = item("a", "Shall", chapter="Doors", id="1")
    objects += item("b", chapter="Lock", kind="Requirement", id="1")
    clauses = clauses_of(read(reqif(objects)))
    assert [(c.ref, c.nature) for c in clauses] == [("a", ""), ("b", "")]


def test_faulty_hierarchy_loses_no_object():
    objects = item("loose", "L") + item("a", "A") + item("a", "Other")
    document = read(reqif(objects, One=node("gone", node("a")) + node("a")))
    assert [c.text for c in exported(document)] == ["A", "L", "Other"]
    assert len(document.warnings) == 4


def test_pictures_and_other_objects():
    xhtml = (
        '<object data="f/a.ole" type="text/rtf"><object data="f/a%20b.png">Plan</object></object>'
        f'<img src="data:image/png;base64,{b64encode(png()).decode()}"/>'
        '<object data="f/false.png"/><img src="https://example.invalid/a.png"/>'
    )
    files = {"d/s.reqif": reqif(item("a", xhtml)), "d/f/a b.png": png(), "d/f/false.png": "<svg/>"}
    document = read(archive(files))
    [clause], pictures = flatten(document)
    assert pictures == {DIGEST: Picture("a b.png", "image/png", png())}
    assert clause.text == (
        "[picture: Plan] [file: f/a.ole][picture] [file: d/f/false.png] "
        "[file: https://example.invalid/a.png]"
    )
    assert plain_text(clause.markup["text"]) == clause.text
    assert exported(document) == [clause]


@pytest.mark.parametrize(
    "xhtml",
    [
        '<font color="red"><u>a</u> <strike>b</strike></font>',
        '<p>a<ol start="3" type="a"><li>b</li><ul><li>c</li></ul></ol></p><ul/>',
        '<table><caption>T</caption><tr><td colspan="2" bgcolor="red">a</td></tr></table>',
        '<table border="1"><tbody><tr><th rowspan="2"><ins>a</ins><br/></th></tr></tbody></table>',
        '<h1>a</h1><pre>b\nc</pre><hr/><a href="x.pdf">d</a><dl><dt>e</dt><dd>f</dd></dl>',
    ],
)
def test_any_rich_text_exports_valid(xhtml):
    document = read(reqif(item("a", xhtml)))
    assert exported(document) == clauses_of(document)


def test_documents_of_one_archive_may_clash():
    first = reqif(item("a", "A", kind="x"), [("a", "b")], One=node("a"))
    second = reqif(item("b", "B", kind="y"), Two=node("b")).replace(b"Object Type", b"Owner")
    document = read(archive({"1.reqif": first, "2.reqif": second}))
    assert document.warnings == []
    assert [c.attributes for c in exported(document)] == [{"Object Type": "x"}, {"Owner": "y"}]


def test_senders_files_of_the_same_name_stay_apart():
    documents = [
        read(archive({"s.reqif": reqif(item(c, '<object data="p.png"/>')), "p.png": png(c)}))
        for c in ("red", "blue")
    ]
    clauses = clauses_of(documents[0]) + clauses_of(documents[1])
    assert exported(updated(documents, clauses, {}, "T")) == clauses


def test_update_changes_adds_moves_and_drops():
    document = sample()
    heading, a, _, c = clauses_of(document)
    heading.nature = a.section = ""
    c.text, c.ref, c.parent, c.specification = "Lock\nand <seal>", "R-4", "a", "One"
    html = f'<ul><li><s>x</s><img src="sha256:{DIGEST}" alt="Plan"></li></ul>'
    own = Clause("7", "D-1", "Own", plain_text(html), parent="h", specification="One")
    own.markup, own.related, own.attributes = {"text": html}, [("Derives", "a")], {"SIL": "2"}
    clauses = [heading, own, a, c]
    result = updated([document], clauses, {}, "T", {DIGEST: Picture("p", "image/png", png())})
    assert exported(result) == clauses
    assert b'<xhtml:p style="color:red">Open</xhtml:p>' in write_reqif(result)
    assert document == sample()


def test_answers_reuse_an_enumeration_where_they_fit():
    answers = {"a": {STATUS: "agreed"}, "c": {STATUS: "Clarify"}}
    result = updated([sample()], clauses_of(sample()), answers, "T")
    values = values_by_reqif_package(write_reqif(result))
    assert values["a"][STATUS] == ["agreed"]
    assert values["c"][f"{STATUS} (text)"] == "Clarify"
    assert "Clarify" in result.warnings[0]


def test_strictdoc_reads_our_own_clauses(tmp_path):
    clauses = [Clause("h", "1", "Doors", "Doors", "heading"), Clause("a", "R-1", "", "Lock")]
    clauses[1].parent = "h"
    result = updated([], clauses, {"a": {"Supplier note": "Fine"}}, "T")
    assert "SUPPLIER_NOTE: Fine" in text_by_strictdoc(write_reqif(result), tmp_path)


def test_parent_in_another_specification_becomes_a_relation():
    clauses = [*clauses_of(sample()), Clause("d", text="D", parent="a", specification="Ours")]
    assert exported(updated([sample()], clauses, {}, "T"))[-1].related == [("Parent", "a")]


def test_parent_cycle_is_named():
    with pytest.raises(FormatError, match="a → b → a"):
        updated([], [Clause("a", parent="b"), Clause("b", parent="a")], {}, "T")


def test_recognised_by_content():
    wide = reqif(item("a", "Dveře")).decode().encode("utf-16")
    assert is_reqif(wide, "a.xml")
    assert clauses_of(read(wide))[0].text == "Dveře"
    assert not is_reqif(archive({"xl/workbook.xml": ""}), "a.reqifz")
    assert not is_reqif(b"ID,Text\n1,<REQ-IF>", "a.reqif")


DTD = '<!DOCTYPE REQ-IF [<!ENTITY e "x">]>' + reqif(item("a", "&e;")).decode()
REFUSED = {
    "dtd": (DTD.encode(), "DTD"),
    "wide dtd": (DTD.encode("utf-16"), "DTD"),
    "packed dtd": (archive({"in.reqif": DTD}), "in.reqif: .*DTD"),
    "entity": (reqif(item("a", "&nbsp;")), r"line \d+ .*nbsp"),
    "cut": (reqif("")[:-20], r"line \d+ .*well-formed"),
    "empty": (b"", "well-formed"),
    "pdf": (b"%PDF-1.7 and so on", "well-formed"),
    "html": (b"<html><p/></html>", "no ReqIF file"),
    "zip": (archive({"a.txt": ""}), "no .reqif"),
    "cut zip": (archive({"a.reqif": reqif("")})[:-30], "damaged"),
    "deep": (reqif(item("a", "<b>" * 300 + "</b>" * 300)), "256 elements"),
    "long": (reqif(item("a", "x" * 1_000_001)), "1,000,000 characters"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_refusals(case):
    data, message = REFUSED[case]
    with pytest.raises(FormatError, match=f"^spec.reqif: .*{message}"):
        read(data)


@pytest.mark.parametrize(
    ("limit", "message"),
    [
        ("MAX_FILE_BYTES", "larger than"),
        ("MAX_UNPACKED_BYTES", "unpacks"),
        ("MAX_MEMBERS", "1 files"),
        ("MAX_OBJECTS", "1 objects"),
        ("MAX_TAGS", "1 XML tags"),
        ("MAX_LEVELS", "1 levels"),
    ],
)
def test_limits(monkeypatch, limit, message):
    data = reqif(item("a") + item("b"), One=node("a", node("b")))
    monkeypatch.setattr(limits, limit, 1)
    with pytest.raises(FormatError, match=message):
        read(archive({"a.reqif": data, "b.txt": ""}))
