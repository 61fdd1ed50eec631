import pytest

from tests.cbc.exchange import Exchange
from tests.support.case import Case

JSON = "application/json"


@pytest.fixture
def earlier(case):
    """Another project with an accepted answer to a clause like our first."""
    other = Exchange(Case("EARLIER")).answered("7")
    other.say("7", comment="In 3 s.", owner="Design")
    case.add("requirements", ref="1", text="Door 1 shall close.")
    case.add("requirements", ref="2", text="The paint is to be red.")
    return other.accepted()


def offers(case):
    return case.program("engineer").get(case.routes + "cbc/offers/").json()["results"]


def test_a_like_answer_is_offered_and_copied_without_its_acceptance(case, earlier):
    cbc, (offer,) = Exchange(case), offers(case)
    assert (offer["project"], offer["comment"], offer["likeness"]) == ("EARLIER", "In 3 s.", 94)
    program = case.program("engineer")
    assert program.post(case.routes + "cbc/offers/", offer, JSON).status_code == 204
    answer = cbc.answer("1")
    assert (answer.status.project, answer.comment, answer.owner) == (case.project, "In 3 s.", "")
    assert cbc.states() == ["draft", "unanswered"]
    assert program.post(case.routes + "cbc/offers/", offer, JSON).status_code == 409


def test_nothing_comes_from_a_project_where_the_user_is_only_the_customer(case, earlier):
    browser, page = case.browser("engineer"), case.pages + "compliance/reuse/"
    assert "In 3 s." in browser.get(page).text
    earlier.case.give_role("engineer", "customer")
    assert (offers(case), "In 3 s." in browser.get(page).text) == ([], False)
    ticked = {"offer": f"{case.get('requirements', '1').id} {earlier.answer('7').id}"}
    browser.post(page, ticked)
    assert Exchange(case).states()[0] == "unanswered"
    earlier.case.give_role("engineer", "viewer")
    browser.post(page, ticked)
    assert Exchange(case).states()[0] == "draft"


def test_an_answer_to_an_earlier_wording_is_not_offered(case, earlier):
    earlier.reword("7", "Door 1 shall close.")
    assert offers(case) == []
