"""A saved FMECA as live evidence."""

import json
import random
from contextlib import suppress

import pytest

from apps.analyses.models import Analysis
from apps.core import dependencies
from apps.core.access import OPERATOR
from apps.core.errors import Refused
from apps.core.kinds import KINDS
from apps.reports.snapshots import take_snapshot
from ramscase.methods.fmeca import FMECA
from tests.support.case import alter_method, fresh, states

TARGET = {"indicator": "mtbf", "value": 40_000, "unit": "h", "category": "Service"}


def claim_on(case, item, analysed=None, **target):
    asked = TARGET | {"text": "It shall last.", "item": item, "proof": "prediction"} | target
    analysis = case.add("analyses", method="fmeca", item=item if analysed is None else analysed)
    evidence = [case.add("evidence", analysis=analysis)]
    return case.claim(requirement=case.add("requirements", **asked), evidence=evidence), analysis


def edit(table, name, **values):
    return lambda case: case.edit(case.get(table, name), **values)


@pytest.mark.parametrize(
    ("change", "stale"),
    [
        (edit("item-rates", "MOTOR", rate=6), "door car"),
        (edit("item-rates", "LAMP", archived=True), "lamp car"),
        (edit("failure-modes", "hums", cause="Wear"), "door car"),
        (edit("failure-modes", "hums", item="LAMP"), "door lamp car"),
        (edit("failure-modes", "hums", ref="FM-9"), ""),
        (edit("items", "DRIVE", ref="D"), ""),
        (edit("items", "DRIVE", quantity=3), "door car"),
        (edit("items", "DRIVE", parent="CAR"), "door car"),
        (edit("items", "UNIT", archived=True), "door car"),
        (lambda case: case.add("items", name="Bulb", parent="LAMP"), "lamp car"),
        (lambda case: case.add("failure-modes", mode="Hot", item="MOTOR"), "door car"),
    ],
)
def test_exactly_the_approvals_above_a_change_go_stale(door, change, stale):
    claims = {
        "door": claim_on(door, "DOOR")[0],
        "lamp": claim_on(door, "LAMP")[0],
        "car": claim_on(door, "", value=1000)[0],
        "other": door.claim(requirement=door.add("requirements", text="Quiet.", item="MOTOR")),
    }
    door.work()
    door.approve(*claims.values())
    change(door)
    for _before_and_after_the_worker in range(2):
        assert [n for n, claim in claims.items() if states(claim) != ["approved"]] == stale.split()
        door.work()
    assert dependencies.wrongly_stored(door.project) == []


def test_an_outdated_result_shows_nowhere(door):
    claim, analysis = claim_on(door, "DOOR")

    def shown():
        browser, snapshot = door.browser("viewer"), take_snapshot(door.project, OPERATOR)
        pages = [browser.get(door.url(record)).text for record in (claim, analysis)]
        return [t.replace("\xa0", "") for t in (*pages, json.dumps(snapshot, ensure_ascii=False))]

    door.work()
    assert (fresh(claim).verdict, fresh(claim.requirement).short) == ("predicted", False)
    assert all(
        "50000h" in text and "Item MOTOR" in text and "Data sheet" in text for text in shown()
    )
    edit("item-rates", "MOTOR", rate=25)(door)
    assert (fresh(claim).verdict, fresh(analysis).result) == ("no-data", {})
    assert not any("50000h" in text for text in shown())
    door.work()
    # 100 × 25 % + 15 = 40 FPMH.
    assert all("25000h" in text for text in shown())
    with pytest.raises(Refused, match="not met"):
        door.approve(claim)


def test_a_result_that_was_overtaken_is_not_stored(door, monkeypatch):
    _claim, analysis = claim_on(door, "DOOR")

    def compute(inputs):
        edit("item-rates", "MOTOR", rate=25)(door)
        return FMECA.compute(inputs)

    alter_method(monkeypatch, "fmeca", compute=compute)
    door.work()
    assert fresh(analysis).computed.revision == 1
    assert fresh(analysis).result["total"]["rate"] == pytest.approx(130e-6)


def test_a_part_does_not_speak_for_the_whole(door):
    claims = [claim_on(door, item, analysed="LAMP")[0] for item in ("", "CAR", "LAMP")]
    door.work()
    assert [fresh(claim).verdict for claim in claims] == ["no-data", "no-data", "predicted"]


def test_a_good_calculation_does_not_hide_an_incomplete_fmeca(door):
    claim, analysis = claim_on(door, "DOOR")
    inputs = {"exposure": 1e7, "failures": 0, "confidence": 0.8}
    test = door.add("analyses", method="mtbf", category="Service", inputs=inputs)
    door.edit(claim, evidence=[*claim.evidence.all(), door.add("evidence", analysis=test)])
    door.add("items", ref="SEAL", name="Seal", parent="DOOR")
    door.work()
    assert fresh(claim).verdict == "no-data"
    assert "Items with no failure rate: SEAL." in fresh(analysis).result["warnings"]


def test_live_parts_of_an_archived_assembly_still_count(door):
    _claim, analysis = claim_on(door, "DOOR")
    edit("items", "DRIVE", archived=True)(door)
    door.work()
    assert fresh(analysis).result["total"]["mtbf"] == pytest.approx(20_000)


def test_the_claims_page_adds_it(door):
    asked = TARGET | {"indicator": "mttr", "value": 2, "item": "DOOR"}
    claim = door.claim(requirement=door.add("requirements", text="Quick.", **asked), evidence=[])
    browser, address = door.browser("engineer"), door.url(claim) + "add-calculation/?method=fmeca"
    assert address in browser.get(door.url(claim)).text
    assert 'value="DOOR"' in browser.get(address).text
    assert browser.post(address, {"item": "DOOR", "inputs.unit": "h"}).status_code == 302
    door.work()
    assert fresh(claim).verdict_text == "The predicted MTTR, 1.75\xa0h, meets 2\xa0h."
    # A prediction is not the demonstration that a requirement asks for by default.
    assert fresh(claim.requirement).short


def test_stored_state_stays_true_under_random_edits(door):
    dice, project = random.Random(4), door.project
    for item in ("DOOR", "LAMP", ""):
        claim_on(door, item)
    items = list(KINDS["items"].of(project).values_list("ref", flat=True))
    choices = {
        "items": {"parent": [*items, ""], "quantity": [1, 2, 3]},
        "item-rates": {"item": items, "rate": [None, 1, 9], "unit": ["FIT", "FPMK"]},
        "failure-modes": {"item": [*items, ""], "share": [None, 0.5, 1], "category": ["", "X"]},
    }
    for _ in range(24):
        table = dice.choice(list(choices))
        name, values = dice.choice([*choices[table].items(), ("archived", [True, False])])
        with suppress(Refused):
            door.edit(dice.choice(list(KINDS[table].of(project))), **{name: dice.choice(values)})
        assert dependencies.wrongly_stored(project) == []
        if dice.random() < 0.6:
            door.work()
            assert set(Analysis.objects.values_list("status", flat=True)) == {"current"}
