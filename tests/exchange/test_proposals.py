"""Settings that a file suggests, on each way into a project."""

import pytest
from click.testing import CliRunner

from apps.exchange import views
from apps.fmea.kinds import SCALES
from apps.hazards.ratings import definition_of
from ramscase.cli import main
from tests.exchange.files import load, objects
from tests.exchange.test_pages import Wizard

RATED = {
    "hazards": "ID,Hazard,Severity,Exposure,Controllability\n1,Glare,S3,E4,C3\n",
    "failure-modes": "ID,Failure mode,S,O,D\n1,Jams,9,2,3\n",
}
TABLES = pytest.mark.parametrize("table", list(RATED))


def adopted(case):
    return definition_of(case.project)["type"] == "iso26262" or SCALES.of(case.project).exists()


@TABLES
def test_the_worker_proposes_and_adopts(case, table, monkeypatch):
    monkeypatch.setattr(views, "INLINE_ROWS", 0)
    monkeypatch.setattr(views, "INLINE_PREVIEW_ROWS", 0)
    wizard = Wizard(case, RATED[table], table)
    case.work()
    text = wizard.browser.get(wizard.page.url, follow=True).text
    assert "The file suggests" in text
    wizard.post(confirm=text.split('name="confirm" value="')[1][:64])
    assert not adopted(case)
    case.work()
    assert adopted(case)
    assert len(objects(case, table)) == 1


@TABLES
def test_a_remembered_mapping_counts_in_the_proposal(case, table):
    head, row = RATED[table].splitlines()
    ref, title, _severity, *others = head.split(",")
    head = ",".join([ref, title, "Alpha", *others])
    load(case, table, f"{head}\n0,Unrated,,,\n", mapping=[["Alpha", "severity"]])
    assert not adopted(case)
    plan = load(case, table, f"{head}\n{row}\n")
    assert plan.warnings[0].startswith("The project takes")
    assert objects(case, table)[1]["severity"] in ("S3", 9)
    assert adopted(case)


@TABLES
def test_the_command_can_decline(case, table, tmp_path):
    (file := tmp_path / "rated.csv").write_text(RATED[table])
    line = ["import", table, str(file), "--project", "DOOR"]
    declined = CliRunner().invoke(main, [*line, "--no-adopt"])
    assert "Nothing was imported" in declined.output
    assert not adopted(case)
    assert CliRunner().invoke(main, line).exit_code == 0
    assert adopted(case)
