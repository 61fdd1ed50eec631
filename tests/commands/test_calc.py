import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from ramscase.cli import main

CASES = json.loads(Path(__file__).with_name("calc-cases.json").read_text())


@pytest.mark.parametrize("known", CASES, ids=lambda known: known["name"])
def test_reference_figures(known):
    done = CliRunner().invoke(main, ["calc", known["method"]], json.dumps(known["input"]))
    found = json.loads(done.stdout)
    for name, figure in known["expected"].items():
        assert found[name] == (None if figure is None else pytest.approx(figure, rel=1e-4))


def test_needs_no_database_and_makes_no_data_folder(empty):
    empty.settings["DATABASE_URL"] = "nonsense"
    (empty.home / "in.json").write_text('{"exposure": 1000, "failures": 4, "confidence": 0.8}')
    done = empty.run("calc", "mtbf", "in.json")
    assert (json.loads(done.stdout)["point"], done.stderr) == (250, "")
    assert [path.name for path in empty.home.iterdir()] == ["in.json"]


@pytest.mark.parametrize(
    ("arguments", "given", "cause"),
    [
        (["mtbf"], "", "not valid JSON"),
        (["mtbf"], "{exposure: 1}", "not valid JSON"),
        (["mtbf"], b"\xff\xfe\xfd", "not valid JSON"),
        (["mtbf"], "[1]", "object"),
        (["mtbf"], '{"exposure": -1, "failures": 1, "confidence": 0.8}', "exposure"),
        (["mtbf"], '{"exposure": NaN, "failures": 1, "confidence": 0.8}', "exposure"),
        (["mtbf"], '{"exposure": 1, "failures": 1, "confidence": 80}', "confidence"),
        (["test-duration"], '{"confidence": 0.8}', "target"),
        (["mtbf", "absent.json"], "", "absent.json"),
        (["mtfb"], "", "mtbf"),
    ],
)
def test_bad_input_names_its_cause(arguments, given, cause):
    done = CliRunner().invoke(main, ["calc", *arguments], given)
    assert (done.exit_code, done.stdout) == (2, "")
    assert cause in done.stderr
