from datetime import date
from pathlib import Path

import pytest

from ramscase.formats.tables import Wanted, choose_sheets, extract, read_workbook, recognise

from .builders import FIELDS, column

SAMPLES = Path(__file__).parents[1] / "samples"
OUTSIDE = Path(__file__).parents[3] / "shared" / "outside"

HAZARDS = [
    Wanted("ref", ("Hazard ID", "Hazard number", "Č."), "ref", required=True),
    Wanted("title", ("Hazard name", "Hazardous event", "Nebezpečí"), required=True),
    Wanted("description", ("Hazard description",)),
    Wanted("asil", ("ASIL determination",)),
    Wanted("exposure", ("Exposure",)),
    Wanted("avoidance", ("Zamezení",), "number"),
]
MODES = [
    Wanted("item", ("Component",), fill_down=True),
    Wanted("mode", ("Failure mode", "Problem"), required=True),
    Wanted("severity", ("Severity",), "number"),
    Wanted("detection", ("Detection",), "number"),
]


def tables(path, wanted, **options):
    if OUTSIDE in path.parents and not path.exists():
        pytest.skip("other people's files are kept outside the repository, in ../shared/outside")
    sheets = read_workbook(path.read_bytes(), path.name).sheets
    layouts = [recognise(sheet, wanted, **options) for sheet in sheets]
    found = {
        sheet.name: extract(sheet, layout, wanted)
        for sheet, layout in zip(sheets, layouts, strict=True)
        if sheet.name in choose_sheets(layouts)
    }
    assert [problem for table in found.values() for problem in table.problems] == []
    return found


def only_table(path, wanted, **options):
    (table,) = tables(path, wanted, **options).values()
    return table


def test_door_requirements():
    table = only_table(SAMPLES / "door-requirements.csv", FIELDS)
    texts = dict(zip(column(table, "ref"), column(table, "text"), strict=True))
    assert len(texts) == 16
    assert texts["1.1"] != texts["1.10"]
    assert "power,\nusing" in texts["2.5"]


def test_door_evidence_table():
    table = only_table(SAMPLES / "door-evidence-table.xlsx", FIELDS)
    assert len(table.rows) == 16
    assert [skipped.row for skipped in table.skipped] == [5, 12, 19, 24]
    last = table.rows[-1]
    assert (last.section, last.extra["Work package"]) == ("Maintainability", "WP4")


def test_czech_hazards():
    table = only_table(SAMPLES / "bus-door-hazards-cs.csv", HAZARDS)
    assert column(table, "title")[0] == "Dveře se otevřou za jízdy"
    assert column(table, "avoidance") == [1, 1, 1.7, 1, 1, 1, 1]


def test_fleet_units():
    table = only_table(SAMPLES / "fleet-units.csv", [FIELDS[0], Wanted("in_service", (), "date")])
    assert table.rows[-1].values == {"ref": "B10", "in_service": date(2024, 4, 24)}


def test_nhs_requirements():
    found = tables(OUTSIDE / "requirements/nhs-gpconnect.xlsx", FIELDS)
    assert [len(table.rows) for table in found.values()] == [5, 12, 3, 13, 10]
    assert all(name.startswith("User Stories") for name in found)


def test_openetcs_requirements():
    path = OUTSIDE / "requirements/openetcs-d2.6.ods"
    assert tables(path, FIELDS) == {}
    table = only_table(path, FIELDS, mapping={"B": "ref", "C": "text"})
    assert (len(table.rows), len({row.section for row in table.rows})) == (46, 4)


def test_nhs_hazard_log():
    table = only_table(OUTSIDE / "hazard-logs/nhs-gpconnect.xlsx", HAZARDS)
    assert len(table.rows) == 53
    assert "61" in column(table, "ref")
    assert [skipped.row for skipped in table.skipped] == list(range(506, 518))


def test_lane_assistance_hazards():
    table = only_table(OUTSIDE / "hazard-logs/hara-lane-assistance.xlsx", HAZARDS)
    assert column(table, "asil") == ["C", "B", "QM", "B"]
    assert column(table, "exposure")[0] == "E3 – Medium probability"


def test_datacentre_failure_modes():
    table = only_table(OUTSIDE / "fmea/datacentre-cooling.xlsx", MODES)
    assert len(table.rows) == 18
    assert len(set(column(table, "item")) - {""}) == 8
    assert all(column(table, "item"))


def test_ventilator_failure_modes():
    table = only_table(OUTSIDE / "fmea/openventilator.xlsx", MODES)
    assert (len(table.rows), table.rows[0].number) == (35, 6)
