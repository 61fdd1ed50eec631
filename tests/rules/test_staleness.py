from types import SimpleNamespace

import pytest

from apps.core.errors import Invalid
from apps.reports.status import status_of
from tests.support.case import fresh, in_days, pass_days, states, stored_file

CLAIMS = ("first", "second", "parent", "child", "computed")


@pytest.fixture
def web(case):
    """Two claims on one requirement; a file shared by one of them and a sub-claim."""
    w = SimpleNamespace(file=case.add("evidence", file=stored_file("one")), spare=case.document())
    w.item = case.add("items", name="Door")
    w.requirement = case.add("requirements", text="It shall close in 3 s.", item=w.item)
    w.first = case.claim(requirement=w.requirement, evidence=[w.file])
    w.second = case.claim(requirement=w.requirement)
    w.parent = case.claim()
    w.child = case.claim(parent=w.parent, evidence=[w.file])
    w.computed, w.analysis = case.mtbf_claim()
    case.work()
    case.approve(*(getattr(w, name) for name in CLAIMS))
    return w


TRIGGERS = {
    "requirement's text": (lambda c, w: c.edit(w.requirement, text="In 2 s."), "first second"),
    "target": (lambda c, w: c.edit(w.computed.requirement, value=40_000), "computed"),
    "item": (lambda c, w: c.edit(w.item, quantity=2), "first second"),
    "claim": (lambda c, w: c.edit(w.first, statement="Other."), "first"),
    "parent": (lambda c, w: c.edit(w.parent, assumptions="Dry."), "parent"),
    "sub-claim": (lambda c, w: c.edit(w.child, method="Test"), "parent child"),
    "file": (lambda c, w: c.edit(w.file, file=stored_file("two")), "first parent child"),
    "input": (lambda c, w: c.change_inputs(w.analysis, failures=1), "computed"),
    "link added": (lambda c, w: c.edit(w.first, evidence=[w.file, w.spare]), "first"),
    "link removed": (lambda c, w: c.edit(w.child, evidence=[]), "parent child"),
    "evidence archived": (lambda c, w: c.edit(w.file, archived=True), "first parent child"),
    "calculation archived": (lambda c, w: c.edit(w.analysis, archived=True), "computed"),
    "sub-claim added": (lambda c, w: c.claim(parent=w.child), "parent child"),
    "sub-claim moved": (lambda c, w: c.edit(w.child, parent=w.second), "second parent child"),
    "sub-claim archived": (lambda c, w: c.edit(w.child, archived=True), "parent child"),
    "sibling added": (lambda c, w: c.claim(requirement=w.requirement, evidence=[w.file]), ""),
    "same file again": (lambda c, w: c.edit(w.file, file=stored_file("one")), ""),
    "housekeeping": (
        lambda c, w: [
            c.edit(w.requirement, owner="Design", due="2030-01-01", section="4", ref="4.1"),
            c.edit(w.child, owner="Design", due="2030-01-01", ref="C-99"),
            c.edit(w.file, owner="Design"),
        ],
        "",
    ),
}


@pytest.mark.parametrize("trigger", TRIGGERS)
def test_exactly_the_approvals_on_a_change_go_stale(case, web, trigger):
    change, stale = TRIGGERS[trigger]
    expected = ["stale" if name in stale.split() else "approved" for name in CLAIMS]
    change(case, web)
    assert states(*(getattr(web, name) for name in CLAIMS)) == expected
    case.work()
    assert states(*(getattr(web, name) for name in CLAIMS)) == expected


def test_the_assessor_is_shown_the_path_and_the_difference(case, web):
    case.edit(web.file, title="Bench test")
    case.edit(web.parent, evidence=[web.spare])
    review = case.program("assessor").get(case.route(web.parent) + "review/").json()
    changes = {(change["how"], change["ref"]): change for change in review["changes"]}
    assert sorted(how for how, _ in changes) == ["added", "changed", "changed", "removed"]
    change = changes["changed", web.file.ref]
    assert change["path"] == [web.parent.ref, web.child.ref, web.file.ref]
    assert change["fields"] == [{"label": "Title", "old": "", "new": "Bench test"}]

    case.edit(web.requirement, text="It shall close in 2 s.")
    page = case.browser("assessor").get(case.url(web.second)).text
    assert "<del>3</del>" in page
    assert "<ins>2</ins>" in page
    case.decide(web.second)
    assert states(web.first, web.second) == ["stale", "approved"]


READERS = {
    "API": lambda case, claim: (
        case.program("viewer").get(case.route(claim)).json()["state"] == "stale"
    ),
    "grid": lambda case, claim: (
        str(claim.id) in case.browser("viewer").get(case.pages + "evidence-table/?state=stale").text
    ),
    "status": lambda case, claim: not status_of(case.project).complete,
}


@pytest.mark.parametrize("reader", READERS)
def test_expiry_needs_no_timer(case, monkeypatch, reader):
    parent, other = case.claim(), case.claim()
    child = case.claim(parent=parent, evidence=[case.document(expires=in_days(3))])
    case.approve(parent, child, other)
    pass_days(monkeypatch, 3)
    assert not READERS[reader](case, parent)
    pass_days(monkeypatch, 1)
    assert READERS[reader](case, parent)
    assert states(parent, child, other) == ["stale", "stale", "approved"]


def test_expiry_is_checked_when_deciding(case, monkeypatch):
    claim = case.claim(evidence=[case.document(expires=in_days(3))])
    case.submit(claim)
    pass_days(monkeypatch, 40)
    with pytest.raises(Invalid, match="expired"):
        case.decide(claim)


def test_an_expiry_is_not_forgotten_with_a_refused_change(case, monkeypatch):
    claim = case.claim(evidence=[case.document(expires=in_days(0))])
    case.approve(claim)
    pass_days(monkeypatch, 1)
    with pytest.raises(Invalid):
        case.add("requirements", text="")
    assert not status_of(case.project).complete


def test_sub_claims_left_by_an_archived_parent_do_not_answer_its_requirement(case):
    parent = case.claim()
    case.approve(case.claim(requirement=parent.requirement, parent=parent))
    case.edit(parent, archived=True)
    assert fresh(parent.requirement).coverage == "unanswered"
    assert not status_of(case.project).complete
