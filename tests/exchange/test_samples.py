import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from django.core.files.base import ContentFile

from apps.core.dependencies import wrongly_stored
from apps.records.tables import all_tables
from tests.exchange.files import SAMPLES, counts, load, objects, outside, position


def test_door_requirements(case):
    assert counts(load(case, "requirements", SAMPLES / "door-requirements.csv")) == (16, 0, 0)
    found = {one["ref"]: one for one in objects(case, "requirements")}
    assert found["1.1"]["text"] != found["1.10"]["text"]
    assert "\n" in found["2.5"]["text"]


def test_door_evidence_table(case):
    plan = load(case, "evidence-table", SAMPLES / "door-evidence-table.xlsx")
    assert plan.summary()["created_by_kind"] == {"requirements": 16, "claims": 14, "evidence": 11}
    found = objects(case, "requirements")
    sections = list(dict.fromkeys(one["section"] for one in found))
    assert sections == ["General", "Safety", "Reliability", "Maintainability"]
    assert all(one["extra"]["Work package"] for one in found)
    assert wrongly_stored(case.project) == []


def test_fleet_items(case):
    load(case, "items", SAMPLES / "fleet-items.csv")
    found = {one["ref"]: one for one in objects(case, "items")}
    assert (found["FAN"]["parent"], found["FAN"]["quantity"]) == ("CONV", 2)


@pytest.mark.parametrize(
    ("table", "name"),
    [
        ("requirements", "door-requirements.csv"),
        ("evidence-table", "door-evidence-table.xlsx"),
        ("items", "fleet-items.csv"),
    ],
)
def test_a_second_import_changes_nothing(case, table, name):
    load(case, table, SAMPLES / name)
    before = position(case)
    assert counts(load(case, table, SAMPLES / name))[:2] == (0, 0)
    assert position(case) == before


@pytest.mark.parametrize("table", ["requirements", "evidence-table"])
def test_a_real_catalogue_on_five_sheets(case, table):
    assert counts(load(case, table, outside("nhs-gpconnect.xlsx"))) == (43, 0, 0)
    found = objects(case, "requirements")
    assert len({one["section"] for one in found}) == 5
    assert any(one["extra"].get("Source") for one in found)
    assert counts(load(case, table, outside("nhs-gpconnect.xlsx"))) == (0, 0, 43)


def test_a_real_sheet_without_headers(case):
    file, mapping = outside("openetcs-d2.6.ods"), [["B", "ref"], ["C", "text"]]
    assert counts(load(case, "requirements", file, mapping=mapping)) == (46, 0, 0)
    assert len({one["section"] for one in objects(case, "requirements")}) == 4
    assert counts(load(case, "requirements", file, mapping=mapping)) == (0, 0, 46)


@pytest.mark.parametrize("table", [name for name, t in all_tables().items() if t.takes_rows])
def test_the_example_workbook_imports(case, table):
    def example(name):
        response = case.browser("engineer").get(f"{case.pages}{name}/example/")
        return ContentFile(response.getvalue(), "example.xlsx")

    if table in ("claims", "cbc"):
        load(case, "requirements", example("requirements"))
    if table == "item-rates":
        load(case, "items", example("items"))
    plan = load(case, table, example(table))
    assert len(plan.created) >= len(all_tables()[table].example) > 0
    assert (plan.warnings, plan.skipped, case.project.own_columns) == ([], [], {})


def test_the_command(tmp_path):
    def run(*arguments):
        command = [Path(sys.executable).with_name("ramscase"), *arguments]
        environment = {k: v for k, v in os.environ.items() if not k.startswith(("DJANGO", "DATAB"))}
        environment["RAMSCASE_HOME"] = str(tmp_path / "home")
        return subprocess.run(command, capture_output=True, text=True, env=environment)

    file = tmp_path / "rows.csv"
    file.write_text("Nr,Wortlaut\n1.10,Ten\n1.2,Two\n")
    run("project", "create", "P")
    importing = ["import", "requirements", file, "--project", "P", "--json"]
    refused = run(*importing, "--map", "Wortlaut=txet")
    assert refused.returncode
    assert "txet" in refused.stderr
    assert "Traceback" not in refused.stderr
    assert json.loads(run(*importing, "--map", "Wortlaut=text").stdout)["created"] == 2
    exported = json.loads(run("export", "requirements", "--project", "P").stdout)
    assert [(one["ref"], one["text"]) for one in exported] == [("1.2", "Two"), ("1.10", "Ten")]
