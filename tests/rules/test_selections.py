"""Records that are in a basis because a query finds them, and not through a link."""

import pytest

from apps.core.errors import Refused
from apps.core.kinds import KINDS
from tests.exchange.files import load
from tests.hazards import support as hazards
from tests.support.case import fresh, states


@pytest.fixture
def car(case):
    for ref, parent in [("DOOR", ""), ("DRIVE", "DOOR"), ("MOTOR", "DRIVE"), ("LAMP", "")]:
        case.add("items", ref=ref, name=ref.title(), parent=parent)
    for item in ("MOTOR", "LAMP"):
        case.add("item-rates", ref=item, item=item, rate=5, unit="FPMH", source="Data sheet")
        case.add("failure-modes", ref=item, item=item, mode="Fails", share=1)
    return case


def analysed(case, item):
    analysis = case.add("analyses", method="fmeca", item=item)
    claim = case.claim(evidence=[case.add("evidence", analysis=analysis)])
    case.work()
    return claim


def shape(case, record, role="assessor", **values):
    """Edit it as an engineer who then gets a role that decides."""
    case.give_role("mover", "engineer")
    case.edit(record, by="mover", **values)
    case.give_role("mover", role)


@pytest.mark.parametrize(
    ("top", "table", "ref", "values"),
    [
        ("DOOR", "failure-modes", "MOTOR", {"archived": True}),
        ("DOOR", "failure-modes", "MOTOR", {"item": "LAMP"}),
        ("DOOR", "item-rates", "MOTOR", {"archived": True}),
        ("DOOR", "items", "MOTOR", {"parent": "LAMP"}),
        ("DOOR", "items", "DRIVE", {"archived": True}),
        ("", "items", "LAMP", {"archived": True}),
    ],
)
def test_who_took_something_out_of_an_fmeca_does_not_decide(car, top, table, ref, values):
    for other in ("One", "Two"):
        spare = car.add("items", name=other, parent=car.add("items", name="Elsewhere"))
        if top:
            shape(car, spare, archived=True)
    shape(car, car.get(table, ref), **values)
    car.submit(claim := analysed(car, top))
    with pytest.raises(Refused, match=f"You wrote or edited {KINDS[table].noun} {ref},"):
        car.decide(claim, by="mover", act="return")
    car.decide(claim, act="return")


def test_work_on_another_assembly_and_housekeeping_leave_one_independent(car):
    shape(car, car.get("failure-modes", "LAMP"), archived=True)
    shape(car, car.get("failure-modes", "MOTOR"), ref="FM-1")
    car.submit(claim := analysed(car, "DOOR"))
    car.decide(claim, by="mover")
    assert states(claim) == ["approved"]


@pytest.mark.parametrize(
    ("table", "values"),
    [
        ("claims", {"archived": True}),
        ("claims", {"requirement": "ELSE"}),
        ("requirements", {"archived": True}),
        ("requirements", {"decomposes": ""}),
    ],
)
def test_who_took_something_out_of_a_measures_proof_does_not_decide(case, table, values):
    hazard, measure, _claim = hazards.controlled(case)
    case.add("requirements", ref="ELSE", text="Another matter.")
    if table == "claims":
        awkward = case.claim(requirement=measure.requirement)
    else:
        awkward = case.add("requirements", text="A part.", decomposes=measure.requirement)
    shape(case, awkward, fresh(hazard).decider, **values)
    hazards.submit(case, hazard)
    with pytest.raises(Refused, match=f"You wrote or edited .* {awkward.ref},"):
        hazards.decide(case, hazard, by="mover")
    hazards.decide(case, hazard)
    assert fresh(hazard).state == "closed"


@pytest.mark.parametrize(
    ("table", "sheet", "stale"),
    [
        ("failure-modes", "ID,Item,Failure mode\nNEW,MOTOR,Hums", "door all"),
        ("failure-modes", "ID,Item,Failure mode\nNEW,Horn,Mute", "all"),
        ("failure-modes", "ID,Item,Failure mode\nLAMP,MOTOR,Fails", "door lamp all"),
        ("item-rates", "ID,Item,Item rate,Unit\nNEW,DRIVE,2,FIT", "door all"),
        ("items", "ID,Name,Part of\nWIRE,Wire,BULB\nBULB,Bulb,LAMP", "lamp all"),
    ],
)
def test_a_preview_names_the_approvals_of_fmecas_that_rows_join(car, table, sheet, stale):
    tops = {"door": "DOOR", "lamp": "LAMP", "all": ""}
    claims = {name: analysed(car, item) for name, item in tops.items()}
    car.approve(*claims.values())
    announced = load(car, table, sheet, dry_run=True).unsettled
    load(car, table, sheet)
    assert announced == [claims[name] for name in stale.split()]
    assert announced == [claim for claim in claims.values() if states(claim) == ["stale"]]


@pytest.mark.parametrize(
    ("table", "sheet", "reopens"),
    [
        ("claims", "ID,Requirement,Claim\nNEW,{},Met", True),
        ("claims", "ID,Requirement,Claim\nNEW,ELSE,Met", False),
        ("requirements", "ID,Requirement,Decomposes\nNEW,A part.,{}", True),
    ],
)
def test_a_preview_names_the_hazards_whose_proof_rows_join(case, table, sheet, reopens):
    hazard, measure, _claim = hazards.controlled(case)
    case.add("requirements", ref="ELSE", text="Another matter.")
    hazards.close(case, hazard)
    sheet = sheet.format(measure.requirement.ref)
    announced = load(case, table, sheet, dry_run=True).unsettled
    load(case, table, sheet)
    assert (announced, fresh(hazard).state) == (
        ([hazard], "reopened") if reopens else ([], "closed")
    )
