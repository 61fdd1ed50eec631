import csv

import pytest

from tests.support.case import count_queries


@pytest.fixture
def traced(case):
    def requirement(ref, **values):
        return case.add("requirements", ref=ref, text="It shall.", **values)

    for ref in ("SYS", "SUB"):
        case.add("sources", ref=ref)
    requirement("0", source="SYS", kind="heading")
    requirement("1", source="SYS", parent="0")
    requirement("2", source="SYS", parent="0")
    requirement("S1", source="SUB", parent="1")
    case.claim(ref="C1", requirement=requirement("D1", parent="S1"), evidence=[])
    case.claim(ref="C2", requirement=requirement("H1", origin="hazard"))
    case.document(ref="SPARE")
    return case


def rows(case, query=""):
    found = case.program("viewer").get(f"{case.routes}traceability/?{query}").json()["results"]
    links = ("clause", "derived", "claim")
    return [" ".join(row[link]["ref"] if row[link] else "-" for link in links) for row in found]


def test_a_clause_is_followed_to_any_depth_and_across_documents(traced):
    assert rows(traced, "source=SYS") == ["1 S1 -", "1 D1 C1", "2 - -"]
    assert rows(traced, "source=SUB") == ["S1 D1 C1"]


def test_each_orphan_is_counted_and_selected(traced):
    expected = {"no-claim": "2 - -", "no-clause": "- H1 C2", "no-evidence": "S1 D1 C1"}
    for kind, row in (expected | {"unused": "- - -"}).items():
        assert rows(traced, f"orphans={kind}") == [row]
    page = traced.browser("viewer").get(f"{traced.pages}traceability/")
    assert set(page.context["matrix"].counts.values()) == {1}
    assert traced.url(traced.get("evidence", "SPARE")) in page.text


def test_an_export_keeps_the_filter(traced):
    viewer, address = traced.browser("viewer"), f"{traced.pages}traceability/export"
    text = viewer.get(f"{address}.csv?orphans=unused").getvalue().decode("utf-8-sig")
    assert [row["Evidence ID"] for row in csv.DictReader(text.splitlines())] == ["SPARE"]
    assert viewer.get(f"{address}.xlsx").getvalue().startswith(b"PK")
    assert viewer.get(f"{address}.csv?source=absent").status_code == 400


def test_more_rows_take_no_more_queries(traced):
    viewer, address = traced.browser("viewer"), f"{traced.pages}traceability/"
    few = count_queries(lambda: viewer.get(address))
    for _ in range(3):
        traced.claim()
    assert count_queries(lambda: viewer.get(address)) == few
