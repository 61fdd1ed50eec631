from copy import deepcopy

import pytest
from lxml import html

from apps.core.errors import Invalid
from apps.hazards.ratings import definition_of
from apps.hazards.services.calibrating import WouldReopen
from ramscase.methods.schemes import TITLES, usual_definition
from tests.hazards.support import (
    SLIGHT,
    close,
    hazard,
    save_scheme,
    use,
    with_cells,
)
from tests.support.case import fresh

JSON = "application/json"


def fields(response):
    return html.fromstring(response.text).get_element_by_id("scheme").form_values()


def posted(browser, response, **changes):
    kept = [(name, value) for name, value in fields(response) if name not in changes]
    data = {name: [v for n, v in kept if n == name] for name, _ in kept}
    return browser.post("/projects/DOOR/risk-scheme/", data | changes)


def test_exactly_the_hazards_named_reopen(case):
    hit, spared = hazard(case, **SLIGHT), hazard(case, **SLIGHT | {"frequency": "incredible"})
    close(case, hit), close(case, spared)
    still_open = hazard(case, **SLIGHT)
    stricter = with_cells(case, {"remote|insignificant": "tolerable"})
    with pytest.raises(WouldReopen) as warning:
        save_scheme(case, stricter, [spared])
    assert warning.value.reopened == [hit]
    assert (fresh(hit).state, definition_of(case.project)) == ("closed", usual_definition("matrix"))
    save_scheme(case, stricter, [hit])
    assert [fresh(one).state for one in (hit, spared)] == ["reopened", "closed"]
    assert fresh(still_open).risk_class == "Tolerable"


@pytest.mark.parametrize(
    ("group", "at", "change", "reopens"),
    [
        ("frequency", 2, {"meaning": "Once a year"}, True),
        ("frequency", 3, {"meaning": "Once a year"}, False),
        ("classes", 0, {"accepted_by": "customer"}, True),
        ("classes", 0, {"tone": "grey"}, False),
        ("classes", 1, {"needs_measure": False}, False),
    ],
)
def test_a_decision_signs_only_its_part_of_the_scheme(case, group, at, change, reopens):
    one, definition = close(case, hazard(case, **SLIGHT)), definition_of(case.project)
    (definition | definition["scales"])[group][at] |= change
    save_scheme(case, definition, [one])
    assert fresh(one).state == ("reopened" if reopens else "closed")


def test_what_is_in_use_stays_even_for_an_archived_hazard(case):
    case.edit(hazard(case, ref="H1", residual_frequency="frequent"), archived=True)
    smaller = definition_of(case.project)
    smaller["scales"]["frequency"].pop()
    smaller["cells"] = {p: c for p, c in smaller["cells"].items() if "frequent" not in p}
    with pytest.raises(Invalid, match="“Frequent” cannot be deleted, as it is used by H1"):
        save_scheme(case, smaller)
    with pytest.raises(Invalid, match="type cannot change"):
        use(case, "asam")


@pytest.mark.parametrize(
    ("type", "spoil", "message"),
    [
        ("matrix", lambda d: d["cells"].popitem(), "Every cell needs a class"),
        ("matrix", lambda d: d["classes"].pop(), "Every cell needs a class"),
        ("matrix", lambda d: d["classes"][0].update(accepted_by="engineer"), "not the definition"),
        ("matrix", lambda d: d["scales"]["severity"][0].update(label="critical"), "two values"),
        ("matrix", lambda d: d["scales"]["severity"][0].update(label=""), "needs a name"),
        ("matrix", lambda d: d.update(scales=[]), "not the definition"),
        ("iso26262", lambda d: d["scales"]["severity"].reverse(), "are fixed"),
        ("risk-graph", lambda d: d["cells"].update({"C1|F1|P1|W1": "SIL5"}), "Every cell"),
    ],
)
def test_a_flawed_definition_is_refused(case, type, spoil, message):
    definition = deepcopy(usual_definition(type))
    spoil(definition)
    with pytest.raises(Invalid, match=message):
        save_scheme(case, definition)


def test_each_type_is_picked_and_saved_unchanged_by_the_page(case):
    browser = case.browser("manager")
    for type in reversed(TITLES):
        picked = posted(browser, browser.get(case.pages + "risk-scheme/"), pick=type)
        assert posted(browser, picked, do="save").status_code == 302
        assert definition_of(case.project) == usual_definition(type)


def test_the_page_warns_and_never_overwrites_unseen(case):
    one, browser = close(case, hazard(case, **SLIGHT)), case.browser("engineer")
    page = browser.get(case.pages + "risk-scheme/")
    warned = posted(browser, page, do="save", **{"cell-remote|insignificant": "intolerable"})
    assert "reopens 1 hazard" in warned.text
    assert fresh(one).state == "closed"
    posted(browser, warned, do="confirm")
    assert fresh(one).state == "reopened"
    assert posted(browser, page, do="save").status_code == 409


def test_calibrating_by_api(case):
    one, program = close(case, hazard(case, **SLIGHT)), case.program("engineer")
    address = case.routes + "risk-scheme/"
    scheme = program.get(address).json()
    scheme["definition"]["cells"]["remote|insignificant"] = "tolerable"
    warned = program.patch(address, scheme, JSON)
    assert (warned.status_code, warned.json()["reopen"]) == (409, [str(one.id)])
    assert program.patch(address, scheme | warned.json(), JSON).json()["revision"] == 2
