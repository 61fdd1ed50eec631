"""A door with 2 drives of 2 motors at 5 FPMH, and one controller at 30 000 FIT: 50 FPMH in all.

Service: 20 × 25 % + 30 × 50 % = 20 FPMH, so 50 000 h; MTTR (5 × 4 + 15 × 1) / 20 = 1.75 h.
Minor: 15 + 15 = 30 FPMH; MTTR (15 × 2 + 15 × 0.5) / 30 = 1.25 h. All: (35 + 37.5) / 50 = 1.45 h.
"""

import pytest

from ramscase.methods.fmeca import FMECA
from ramscase.methods.method import InputError
from ramscase.methods.verdicts import Target


def mode(item, share, category, hours):
    return {"item": item, "share": share, "category": category, "repair_time": hours}


ITEMS = {
    "door": {},
    "drive": {"parent": "door", "quantity": 2},
    "motor": {"parent": "drive", "quantity": 2, "rate": 5, "rate_unit": "FPMH"},
    "unit": {"parent": "door", "rate": 30_000, "rate_unit": "FIT"},
}
MODES = {
    "stalls": mode("motor", 0.25, "Service", 4) | {"repair_cost": 100},
    "hums": mode("motor", 0.75, "Minor", 2),
    "dead": mode("unit", 0.5, "service", 1) | {"repair_cost": 10},
    "slow": mode("unit", 0.5, "Minor", 0.5),
}


def door(**changes):
    def rows(some):
        return [{"ref": ref} | row | changes.get(ref, {}) for ref, row in some.items()]

    spare = [{"ref": "spare"} | changes["spare"]] if "spare" in changes else []
    return FMECA.run({"items": rows(ITEMS) + spare, "modes": rows(MODES), "mission": 1000})


def judge(results, indicator, value, unit, category="Service"):
    return FMECA.judge(results["input"], results, Target(indicator, value, unit, category=category))


def test_the_door_as_worked_by_hand():
    results = door()
    minor, service = results["categories"]
    names = ("rate", "mtbf", "mttr", "criticality_number")
    assert [service[n] for n in names] == pytest.approx([20e-6, 50_000, 1.75, 0.02])
    assert [minor[n] for n in names] == pytest.approx([30e-6, 1e6 / 30, 1.25, 0.03])
    assert [results["total"][n] for n in names] == pytest.approx([50e-6, 20_000, 1.45, 0.05])
    assert (service["cost"], minor["cost"]) == (pytest.approx(650e-6), None)
    assert results["criticality"]["stalls"] == pytest.approx(5e-6)
    assert results["items"]["motor"] == {"total_quantity": 4, "rate": pytest.approx(5e-6)}
    assert results["items"]["drive"]["rate"] == pytest.approx(10e-6)
    assert results["warnings"] == []
    shown = dict(FMECA.describe(results["input"], results))
    assert shown["Category Service: MTBF"] == "50\xa0000\xa0h"
    assert shown["All failures: rate"] == "50\xa0FPMH"


@pytest.mark.parametrize(
    ("indicator", "unit", "exact", "beyond"),
    [
        ("mtbf", "h", 50_000, 50_001),
        ("failure-rate", "FIT", 20_000, 19_999),
        ("mttr", "h", 1.75, 1.74),
        ("mttr", "min", 105, 104),
    ],
)
def test_a_target_is_met_exactly_and_no_further(indicator, unit, exact, beyond):
    assert judge(door(), indicator, exact, unit).verdict == "predicted"
    assert judge(door(), indicator, beyond, unit).verdict == "not-met"


@pytest.mark.parametrize(
    ("changes", "flaw", "safe"),
    [
        # 5 FPMH are left over: 25 at worst.
        ({"hums": {"share": 0.5}}, "shares", 40_000),
        # 15 more FPMH could be of this category.
        ({"hums": {"share": None}}, "shares", 28_571),
        ({"hums": {"category": None}}, "no-category", 28_571),
        # All 20 FPMH of the motors are in doubt.
        ({"hums": {"share": 0.9}}, "shares", 28_571),
        ({"spare": {"rate": 5, "rate_unit": "FPMH"}}, "no-modes", 40_000),
        ({"spare": {}}, "no-rate", None),
        ({"motor": {"rate": None}}, "no-rate", None),
        ({"motor": {"rate_unit": "FPMK"}}, "other-unit", None),
        ({"hums": {"item": None}}, "no-item", None),
    ],
)
def test_missing_data_counts_against_the_target(changes, flaw, safe):
    results = door(**changes)
    assert flaw in results["flaws"]
    assert results["warnings"]
    assert judge(results, "mtbf", (safe or 0) + 1, "h").verdict == "no-data"
    assert not safe or judge(results, "mtbf", safe, "h").verdict == "predicted"
    assert judge(results, "mtbf", 70_000, "h").verdict == "not-met"
    assert "incomplete" in dict(FMECA.describe(results["input"], results))["Category Service: MTBF"]


def test_missing_repair_data_counts_against_the_target():
    untimed = door(stalls={"repair_time": None})
    assert judge(untimed, "mttr", 1000, "h").verdict == "no-data"
    # Even at no time at all: 15 × 1 / 20.
    assert [judge(untimed, "mttr", t, "h").verdict for t in (0.74, 0.76)] == ["not-met", "no-data"]
    assert judge(untimed, "mttr", 1.25, "h", "Minor").verdict == "predicted"
    # With the humming: (35 + 15 × 2) / 35 = 1.857 h.
    unsorted = door(hums={"category": None})
    assert [judge(unsorted, "mttr", t, "h").verdict for t in (1.85, 1.86)] == [
        "no-data",
        "predicted",
    ]


def test_what_it_cannot_say_is_no_data():
    for results, *target in [
        (door(), "mtbf", 1, "h", "Immobilising"),
        (door(), "mtbf", 1, "km"),
        (door(), "mttr", 9, "days"),
        (door(), "availability", 1, "%"),
        (door(motor={"rate": 0}, unit={"rate": 0}), "mtbf", 1, "h"),
        (FMECA.run({}), "mtbf", 1, "h", ""),
    ]:
        assert judge(results, *target).verdict == "no-data", target


def test_a_list_of_modes_may_carry_its_items():
    motor = {"item": "motor", "quantity": 4, "rate": 5, "rate_unit": "FPMH", "share": 0.5}
    modes = [{"ref": "a"} | motor, {"ref": "b"} | motor]
    assert FMECA.run({"modes": modes})["total"]["mtbf"] == pytest.approx(50_000)
    with pytest.raises(InputError, match="two different rates"):
        FMECA.run({"modes": [modes[0], modes[1] | {"rate": 6}]})


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"door": {"parent": "motor"}}, "cycle"),
        ({"motor": {"rate_unit": None}}, "no rate_unit"),
        ({"motor": {"rate": -1}}, "row 3: rate"),
        ({"motor": {"quantity": 0}}, "total quantity"),
        ({"hums": {"share": 75}}, "row 2: share"),
        ({"hums": {"item": "fan"}}, "unknown item fan"),
        ({"hums": {"ref": "stalls"}}, "stalls twice"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(InputError, match=message):
        door(**changes)
