from pathlib import Path

import pytest
from django.core.files.base import ContentFile

from apps.breakdown.models import Item
from apps.fmea import scales, services
from apps.fmea.kinds import MODES
from apps.fmea.models import ItemRate
from tests.exchange.files import counts, load, refusal

OUTSIDE = Path(__file__).parents[3] / "shared" / "outside" / "fmea"
TABLE = "failure-modes"


def outside(name):
    if not (OUTSIDE / name).exists():
        pytest.skip(f"shared/outside/fmea/{name} is absent")
    return OUTSIDE / name


def modes(case, *names):
    return list(MODES.live(case.project).values_list(*names))


def exported(case, format):
    response = case.browser("viewer").get(f"{case.pages}{TABLE}/export.{format}")
    return ContentFile(response.getvalue(), f"modes.{format}")


def assert_nothing_changes(case, *files):
    for file in (*files, exported(case, "xlsx"), exported(case, "csv")):
        assert counts(load(case, TABLE, file))[:2] == (0, 0)


def test_datacentre(case):
    file = outside("datacentre-cooling.xlsx")
    assert load(case, TABLE, file).summary()["created_by_kind"] == {"items": 8, TABLE: 18}
    found = modes(case, "item__name", "function", "mode", "rpn", "standing")
    assert found[3][:3] == (
        "Temperature and humidity sensor",
        "Measuring humidity",
        "Erroneous indication",
    )
    assert {row[3:] for row in found} == {(None, "unrated")}
    assert all(map(all, modes(case, "item", "local_effect", "system_effect", "detected_by")))
    assert_nothing_changes(case, file)


def test_ventilator(case):
    file = outside("openventilator.xlsx")
    plan = load(case, TABLE, file)
    assert counts(plan) == (35, 0, 0)
    assert "FMEA scales 0–100" in plan.warnings[0]
    (told,) = (warning for warning in plan.warnings if "MkII model" in warning)
    assert "disagrees" in told
    assert "“Detection” turned round" in told
    assert modes(case, "rpn", "standing")[0] == (100 * 80 * 100, "no-limit")
    turned = scales.scale(0, 100) | {"reversed": True}
    services.set_scales(case.project, case.actor("engineer"), {"detection": turned}, 1)
    for rpn, own in modes(case, "rpn", "extra"):
        assert rpn == 10_000 * float(own["MkII model Risk priority (RPN)"])
    assert_nothing_changes(case, file)


def test_a_sheet_with_rates_measures_and_its_own_rpn(case):
    sheet = (
        "Component,Function,Failure mode,S,O,D,RPN,Recommended actions,"
        "Failure rate (FIT),Share,Repair time (min)\n"
        "Motor,Drive,Stalls,4,3,2,24,Add a fuse,500,25 %,90\n"
        ",,Hums,1,2,3,7,Add a fuse,,75 %,30\n"
        "Lamp,,Dark,,,,,-,20,100 %,6\n"
    )
    warnings = [w for w in load(case, TABLE, sheet).warnings if "RPN" in w]
    assert len(warnings) == 1
    assert "G3: The sheet's RPN is 7, but S × O × D is 6" in warnings[0]
    assert modes(case, "function", "repair_time", "criticality", "measures__title") == [
        ("Drive", 1.5, 0.125, "Add a fuse"),
        ("Drive", 0.5, 0.375, "Add a fuse"),
        ("", 0.1, 0.02, None),
    ]
    # In an export, a blank item is not the one above.
    case.add(TABLE, mode="Loose")
    assert_nothing_changes(case, sheet)
    assert counts(load(case, TABLE, sheet.replace("500", "600").replace(",30", ",60")))[:2] == (
        0,
        2,
    )
    assert (Item.objects.count(), ItemRate.objects.count()) == (2, 2)


@pytest.mark.parametrize(
    ("sheet", "message"),
    [
        (
            "Failure mode,S\nJams,7",
            "cell B2 (S): “7” is not on the scale: use a whole number from 1 to 4",
        ),
        ("Failure mode,O\nJams,often", "cell B2 (O): “often” is not on the scale"),
        ("Item,Failure mode,Failure rate\nFan,Jams,3", "needs its unit"),
        ("Item,Failure mode,Failure rate (FIT)\nFan,Jams,3\nFan,Hums,4", "disagree"),
        ("Item,Failure mode,Failure rate (1e-6),Rate unit\nFan,Jams,3,/h", "units disagree"),
        ("Failure mode,Repair time (days)\nJams,3", "must be in h or min"),
        ("ID,Failure mode\n1,Jams\n1,Hums", "used twice"),
    ],
)
def test_bad_sheets(case, sheet, message):
    case.add(TABLE, mode="Rated", severity=1)
    assert message in str(refusal(case, TABLE, sheet))


def test_detection_in_words_says_how(case):
    load(case, TABLE, "Failure mode,Detection\nJams,By the driver")
    assert modes(case, "detected_by", "detection") == [("By the driver", None)]
