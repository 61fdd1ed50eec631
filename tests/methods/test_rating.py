"""The schemes' tables, typed in here apart from the formulae that the product uses."""

import json
from itertools import product

import pytest
from click.testing import CliRunner

from ramscase.cli import main
from ramscase.methods.catalogue import METHODS
from ramscase.methods.integrity import ASILS, asam_band, may_decompose, reaches
from ramscase.methods.method import InputError
from ramscase.methods.schemes import rate, usual_definition

MATRIX = {
    "frequent": "undesirable intolerable intolerable intolerable",
    "probable": "tolerable undesirable intolerable intolerable",
    "occasional": "tolerable undesirable undesirable intolerable",
    "remote": "negligible tolerable undesirable undesirable",
    "improbable": "negligible negligible tolerable tolerable",
    "incredible": "negligible negligible negligible negligible",
}
# By severity, then E1 to E4, then C1 to C3.
ASIL = {
    1: ["QM QM QM", "QM QM QM", "QM QM A", "QM A B"],
    2: ["QM QM QM", "QM QM A", "QM A B", "A B C"],
    3: ["QM QM A", "QM A B", "A B C", "B C D"],
}
# The digits of C, F and P, and the outcomes for W3, W2 and W1.
GRAPH = {
    "111 112 121 122": "a--",
    "211": "1a-",
    "212 221 311": "21a",
    "222 312 321 411": "321",
    "322 412 421": "432",
    "422": "b43",
}
ASAM_INPUTS = ("people", "injury", "likelihood", "exposure", "avoidance")


def test_the_whole_matrix():
    usual, severities = usual_definition("matrix"), "insignificant marginal critical catastrophic"
    for frequency, row in MATRIX.items():
        risks = [rate(usual, {"frequency": frequency, "severity": s}) for s in severities.split()]
        assert [risk.key for risk in risks] == row.split()


def test_every_asil():
    usual = usual_definition("iso26262")
    for s, e, c in product(range(4), range(5), range(4)):
        expected = ASIL[s][e - 1].split()[c - 1] if s and e and c else "QM"
        ratings = {"severity": f"S{s}", "exposure": f"E{e}", "controllability": f"C{c}"}
        assert rate(usual, ratings).level == expected
        assert METHODS["asil"].run(dict(zip(ratings, (s, e, c), strict=True)))["asil"] == expected


def test_every_path_of_the_risk_graph():
    usual = usual_definition("risk-graph")
    for paths, outcomes in GRAPH.items():
        for (c, f, p), (w, sign) in product(paths.split(), zip("321", outcomes, strict=True)):
            expected = f"SIL{sign}" if sign.isdigit() else sign
            given = {"consequence": c, "exposure": f, "avoidance": p, "demand": w}
            run = METHODS["risk-graph"].run({name: int(digit) for name, digit in given.items()})
            ratings = {"severity": f"C{c}", "exposure": f"F{f}", "avoidance": f"P{p}"}
            risk = rate(usual, ratings | {"frequency": f"W{w}"})
            assert (run["outcome"], risk.outcome) == (expected, expected)
            assert risk.level == {"-": "QM", "a": "QM", "b": ""}.get(sign, expected)
            assert risk.acceptable == (sign != "b")


@pytest.mark.parametrize(
    ("ratings", "index", "level"),
    [
        ((5, 9, 1.7, 1.3, 1), 99, "C"),
        ((5, 2, 1.7, 1, 1), 17, "QM"),
        ((5, 9, 1.7, 1.3, 1.7), 59, "B"),
        ((3, 9, 1.7, 1, 1), 46, "B"),
        ((5, 9, 1, 1.3, 1.7), 34, "A"),
        ((8.0, 9, 3, 1.3, 1), 281, "D"),
    ],
)
def test_asam_by_command(ratings, index, level):
    given = json.dumps(dict(zip(ASAM_INPUTS, ratings, strict=True)))
    found = json.loads(CliRunner().invoke(main, ["calc", "asam"], given).stdout)
    assert (found["index"], found["asil"]) == (index, level)


def test_both_ends_of_each_asam_band():
    levels = [asam_band(index)[0] for index in (21, 22, 35, 36, 72, 73, 122, 123)]
    assert levels == ["QM", "A", "A", "B", "B", "C", "C", "D"]


def test_a_value_outside_its_scale_names_the_allowed_ones():
    with pytest.raises(InputError, match="people: must be one of 3, 5, 8"):
        METHODS["asam"].run(dict(zip(ASAM_INPUTS, (4, 9, 1, 1, 1), strict=True)))
    with pytest.raises(InputError, match="severity: must be one of 0, 1, 2, 3"):
        METHODS["asil"].run({"severity": 4, "exposure": 1, "controllability": 1})


@pytest.mark.parametrize(
    ("type", "ratings"),
    [
        ("matrix", {"frequency": "incredible"}),
        ("iso26262", {"severity": "S1", "exposure": "E1"}),
        ("risk-graph", {"severity": "C2", "frequency": "W1"}),
        ("asam", {"people": "3"}),
    ],
)
def test_a_missing_rating_gives_no_class(type, ratings):
    assert rate(usual_definition(type), ratings) is None


def test_decomposition_refuses_every_pair_below_the_allowed_ones():
    too_low = {
        "D": {"QM+QM", "QM+A", "QM+B", "QM+C", "A+A", "A+B"},
        "C": {"QM+QM", "QM+A", "QM+B", "A+A"},
        "B": {"QM+QM", "QM+A"},
        "A": {"QM+QM"},
    }
    for level, pair in product(too_low, product(ASILS, repeat=2)):
        named = "+".join(sorted(pair, key=ASILS.index))
        assert may_decompose(level, list(pair)) == (named not in too_low[level])
    assert not may_decompose("B", ["A", "A", "A"])
    assert not may_decompose("B", ["B", ""])
    assert not may_decompose("SIL2", ["SIL1", "SIL1"])
    assert not reaches("D", "SIL1")
