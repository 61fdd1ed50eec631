from datetime import date
from xml.etree import ElementTree

import pytest

from apps.core.errors import Forbidden, Invalid
from apps.lifecycle.pictures import LEFT, RIGHT, Band, Mark, timeline
from apps.lifecycle.services import validating
from apps.lifecycle.work import work_of
from tests.lifecycle.support import finish, gaps, hazard, review, sign, three_phases
from tests.support.case import PASSWORD, Case, account, count_queries, fresh, in_days, pass_days


@pytest.fixture
def activity(case):
    return case.add("activities", title="Plan the work")


def test_validation_needs_a_date_and_a_usable_document(case, activity):
    with pytest.raises(Invalid) as refusal:
        review(case, activity)
    assert set(refusal.value.by_field()) == {"not-done", "no-document"}
    with pytest.raises(Invalid, match="future"):
        case.edit(activity, done=in_days(1))
    finish(case, activity, planned=True)
    with pytest.raises(Invalid, match="planned"):
        review(case, activity)


def test_validation_goes_stale_with_content_and_not_housekeeping(case, activity, monkeypatch):
    activity = review(case, finish(case, activity, expires=in_days(3)))
    assert (activity.state, activity.validated_by) == ("approved", "assessor")
    assert case.edit(activity, owner="viewer", due=in_days(-1)).state == "approved"
    assert case.edit(activity, deliverable="More").state == "stale"
    assert case.edit(activity, deliverable="").state == "approved"
    case.edit(activity.document, issue="B")
    assert (fresh(activity).state, fresh(activity).validated_by) == ("stale", "")
    assert "Changed since it was validated" in case.browser("viewer").get(case.url(activity)).text
    review(case, activity)
    pass_days(monkeypatch, 4)
    assert gaps(case) == ({"activities": 1}, {})


def test_neither_an_author_nor_the_responsible_person_validates(case, activity):
    case.edit(finish(case, activity), owner="Assessor")
    with pytest.raises(Forbidden, match="responsible"):
        review(case, activity)
    case.edit(fresh(activity).document, by="manager", issue="B")
    case.give_role("successor", "manager")
    case.give_role("manager", "assessor")
    with pytest.raises(Forbidden, match="wrote or edited"):
        review(case, activity, by="manager")


def test_an_activity_is_due_with_its_phase_or_its_date(case, monkeypatch):
    first, second, third = three_phases(case)
    case.add("activities", title="Design", phase=second)
    case.add("activities", title="Try", phase=third, due=in_days(1))
    assert gaps(case) == ({}, {})
    sign(case, first)
    pass_days(monkeypatch, 1)
    assert gaps(case) == ({"activities": 1}, {})
    pass_days(monkeypatch, 1)
    assert gaps(case) == ({"activities": 2}, {})


def test_a_returned_activity_cannot_be_put_off(case, activity):
    review(case, activity, "return")
    case.edit(activity, phase=three_phases(case)[2])
    validating.submit(case.project, case.actor("engineer"), [activity.id])
    assert gaps(case) == ({"activities": 1}, {})


def test_validating_through_the_api(case, activity):
    address = case.route(finish(case, activity))
    basis = case.program("engineer").post(address + "submit/").json()["basis"]
    assessor, body = case.program("assessor"), {"decision": "approve", "password": PASSWORD}
    assert assessor.post(address + "decide/", body | {"basis": "old"}).status_code == 409
    assert assessor.post(address + "decide/", body | {"basis": basis}).json()["state"] == "approved"


def work(name):
    return [(one.group, one.project.key, one.record.ref) for one in work_of(account(name))]


def test_my_work_spans_kinds_and_the_projects_one_may_read(case):
    other, closed = Case("OTHER"), Case("CLOSED")
    closed.add("activities", title="Secret", owner="engineer")
    closed.give_role("engineer", "customer")
    other.add("activities", title="Late", owner="Engineer", due=in_days(-1))
    other.add("activities", title="Not mine", owner="engineer2")
    hazard(case, owner="engineer")
    returned, stale, waiting, approved = (case.claim() for _ in range(4))
    case.submit(returned, waiting)
    case.decide(returned, act="return")
    case.approve(stale, approved)
    case.edit(stale, statement="Other.")
    assert work("engineer") == [
        ("returned", "DOOR", "C-001"),
        ("stale", "DOOR", "C-002"),
        ("overdue", "OTHER", "ACT-001"),
        ("open", "DOOR", "C-003"),
        ("open", "DOOR", "H-001"),
    ]
    assert work("assessor") == [("waiting", "DOOR", "C-002"), ("waiting", "DOOR", "C-003")]
    assert case.program("engineer").get("/api/v1/my-work/").json()["count"] == 5


def test_queries_do_not_grow_with_the_plan(case):
    phases, browser = three_phases(case), case.browser("engineer")
    pages = ["/my-work/", case.pages, case.pages + "life-cycle/", case.url(phases[0]) + "gate/"]

    def counts():
        for phase in phases:
            finish(case, case.add("activities", title="Do", phase=phase, owner="engineer"))
            hazard(case, owner="engineer")
        return [count_queries(lambda page=page: browser.get(page)) for page in pages]

    assert counts() == counts()


@pytest.mark.parametrize("last", [date(2030, 1, 2), date(9999, 12, 31)])
def test_the_timeline_is_in_order_and_escaped(last):
    days = date(2030, 1, 1), last
    marks = [Mark("<b> & c", None, day, "approved", "Validated") for day in days]
    svg = ElementTree.fromstring(timeline([Band("1", marks)], days[0]))
    early, late = (float(one.get("cx")) for one in svg.findall("{*}g/{*}circle"))
    assert LEFT <= early < late <= RIGHT
    assert "<b> & c" in svg.itertext()
    assert not any({"style", "class"} & set(one.attrib) for one in svg.iter())
