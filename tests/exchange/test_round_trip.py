import pytest

from apps.phases.models import Deferrable
from apps.records.tables import all_tables
from tests.exchange.files import counts, edited, export, load, objects, refusal
from tests.hazards.support import GRAVE, REDUCED, SLIGHT
from tests.support.case import Case

FORMATS = pytest.mark.parametrize("format", ["csv", "xlsx"])
AWKWARD = ["=1+1", "+5 V", "-40 °C", "@all", "'=quoted", 'Dveře; "λ",\n≤ 10⁻⁹', "007", "#N/A", "-"]


def fill(case):
    case.add("items", ref="DOOR", name="=Door", quantity=1234, extra={"Code": "1,234"})
    case.add("items", ref="1.10", name="Lock", parent="DOOR")
    case.add("evidence", ref="A-1,B", issue="01", date="2024-03-04", expires="2099-01-02")
    case.add("evidence", ref="Plan; part 2", planned=True, type="direct", extra={"Rev": "1.0"})
    pieces = [case.get("evidence", ref) for ref in ("A-1,B", "Plan; part 2")]
    for n, text in enumerate(AWKWARD, 5):
        own = {"Note": text, "Req No": f"X{n}", "Claim": "Ours", "Owner": "Them", "2024": "1.50"}
        case.add("requirements", ref=f"1.{n}", text=text, section="Doors", extra=own)
        case.add("claims", requirement=f"1.{n}", statement=text, evidence=pieces[: n % 3])
    case.add("claims", requirement="1.5", parent="C-001", assumptions="Dry", due="2030-04-03")
    case.add("requirements", ref="-1", text="Heading", kind="heading")
    case.add("requirements", ref="2", text="Item", parent="1.10", item="1.10", due="2030-03-04")


def add_targets(case):
    for ref, indicator, value, unit in [("3", "mtbf", 1.234, "h"), ("4", "other", 1e-9, "mm")]:
        target = {"indicator": indicator, "value": value, "unit": unit, "comparison": "at-least"}
        case.add("requirements", ref=ref, text="Target", confidence=0.875, **target)


def add_modes(case):
    case.add("item-rates", item="1.10", rate=1.234e-7, unit="/h", source="=Sheet")
    for share in (0.005, 0.995):
        case.add("failure-modes", item="1.10", mode="Jams", share=share, severity=2, repair_time=0)
    case.add("failure-modes", mode="Has no item")


def add_hazards(case):
    measures = [
        case.add("measures", ref=ref, title=AWKWARD[5], type="technical", due="2030-04-03")
        for ref in ("M-1,B", "007")
    ]
    case.edit(measures[0], requirement="1.5", effect="prevents", party="@all")
    rated = GRAVE | REDUCED | {"tolerable_rate": 1e-9, "principles": "Code of practice"}
    case.add("hazards", ref="1.10", title="=Opens", item="1.10", measures=measures, **rated)
    case.add("hazards", title="Traps", task="-40 °C", mode="Depot", extra={"Rev": "1.0"})
    case.add("hazards", title="Falls", origin="O&SHA", measures=measures[:1], **SLIGHT)
    case.add("conditions", title="+5 V", hazard="1.10", receiver="Operator", due="2030-03-04")
    case.add("conditions", title="Has no hazard")


def add_life_cycle(case):
    case.add("phases", ref="1.10", title="=Design", criteria=Deferrable.values[:2])
    case.add("phases", ref="2", title="Trial", description=AWKWARD[5])
    done = {"document": case.get("evidence", "A-1,B"), "done": "2024-03-04", "due": "2024-04-03"}
    case.add("activities", title="+Plan", phase="1.10", deliverable="007", owner="@all", **done)
    case.add("activities", title="Has no phase")
    case.add("responsibilities", title="Safety manager", person="Dvořák", duties=AWKWARD[5])


def add_answer(case):
    add_targets(case)
    case.add("cbc", requirement="1.5", status="partly comply", comment="=Late", claims="C-001")


# For a table: what adds its rows, and the tables that another project needs, in order.
CLAIMS = ["requirements", "claims"]
HAZARDS = ["requirements", "hazards", "measures"]
NEEDS = {
    "evidence-table": (add_targets, ["evidence-table"]),
    "cbc": (add_answer, [*CLAIMS, "cbc"]),
    **{name: (add_modes, [name]) for name in ("failure-modes", "item-rates")},
    **{name: (add_hazards, [name]) for name in ("hazards", "pha", "osha")},
    "measures": (add_hazards, HAZARDS),
    "conditions": (add_hazards, [*HAZARDS, "conditions"]),
    "activities": (add_life_cycle, ["phases", "activities"]),
    **{name: (add_life_cycle, [name]) for name in ("phases", "responsibilities")},
}


@FORMATS
@pytest.mark.parametrize("table", [name for name, t in all_tables().items() if t.takes_rows])
def test_an_export_imports_unchanged_here_and_equal_elsewhere(case, table, format):
    add_rows, rest = NEEDS.get(table, (add_targets, CLAIMS))
    fill(case)
    add_rows(case)
    plan = load(case, table, export(case, table, format))
    assert counts(plan)[:2] == (0, 0)
    assert plan.unchanged
    assert plan.skipped == []
    assert all("#N/A" in warning for warning in plan.warnings)
    other = Case("COPY")
    for name in ["items", "evidence", *rest]:
        load(other, name, export(case, name, format))
    assert objects(other, table) == objects(case, table)


@pytest.fixture
def approved(case):
    case.add("evidence", ref="T-1", reference="T-1", issue="A")
    for ref in "1234":
        case.add("requirements", ref=ref, text=f"Text {ref}")
    case.approve(
        *(case.add("claims", requirement=r, statement="Met", evidence="T-1") for r in "123")
    )
    return case


def states(case):
    return [claim["state"] for claim in objects(case, "claims")]


@FORMATS
@pytest.mark.parametrize(
    ("table", "query", "cell", "after"),
    [
        ("requirements", "ref=1&ref=2&ref=3", ("2", "Requirement"), (0, 1, 2)),
        ("claims", "", ("C-002", "Claim"), (0, 1, 2)),
        ("evidence-table", "ref=1&ref=2&ref=3", ("2", "Claim"), (0, 1, 5)),
    ],
)
def test_one_edited_row_of_three(approved, table, query, cell, after, format):
    file = edited(export(approved, table, format, query), {cell: "Reworded"})
    assert counts(load(approved, table, file)) == after
    assert states(approved) == ["approved", "stale", "approved"]


@FORMATS
@pytest.mark.parametrize("table", ["requirements", "evidence-table"])
def test_a_row_changed_on_both_sides_is_a_conflict(approved, table, format):
    file = edited(export(approved, table, format), {("2", "Requirement"): "Theirs"})
    approved.edit(approved.get("requirements", "2"), text="Ours", title="Kept")
    (problem,) = refusal(approved, table, file)
    assert "Conflict: 2" in problem
    for choice, text in [("ramscase", "Ours"), ("file", "Theirs")]:
        load(approved, table, edited(file, {}), conflicts=choice)
        found = approved.get("requirements", "2")
        assert (found.text, found.title) == (text, "Kept")


def test_an_untouched_row_does_not_undo_a_later_edit(approved):
    file = export(approved, "evidence-table", "csv")
    approved.edit(approved.get("claims", "C-002"), statement="Ours", evidence="")
    plan = load(approved, "evidence-table", file)
    assert counts(plan)[:2] == (0, 0)
    assert "C-002" in plan.warnings[0]


def test_an_edited_export_can_be_imported_twice(approved):
    changes = {("2", "Requirement"): "Theirs", ("4", "Claim"): "New"}
    file = edited(export(approved, "evidence-table", "csv"), changes)
    assert counts(load(approved, "evidence-table", file))[:2] == (1, 1)
    assert counts(load(approved, "evidence-table", edited(file, {})))[:2] == (0, 0)


def test_a_claim_added_since_the_export_is_not_overwritten(approved):
    file = edited(export(approved, "evidence-table", "csv"), {("4", "Claim"): "Theirs"})
    approved.add("claims", requirement="4", statement="Ours")
    load(approved, "evidence-table", file)
    assert [c["statement"] for c in objects(approved, "claims")[3:]] == ["Ours", "Theirs"]


@pytest.mark.parametrize(("kind", "ref"), [("requirements", "2"), ("claims", "C-002")])
def test_a_record_renamed_since_the_export_is_not_created_again(approved, kind, ref):
    file = export(approved, "evidence-table", "csv")
    approved.edit(approved.get(kind, ref), ref="NEW")
    (problem,) = refusal(approved, "evidence-table", file)
    assert f"{ref} was renamed to NEW" in problem


def test_an_exported_row_given_another_id_is_a_new_record(approved):
    file = edited(export(approved, "requirements", "csv"), {("4", "ID"): "5"})
    assert counts(load(approved, "requirements", file)) == (1, 0, 3)


def test_a_mistyped_choice_in_an_export_is_a_bad_cell(approved):
    file = edited(export(approved, "requirements", "xlsx"), {("2", "Attribute"): "Safty"})
    (problem,) = refusal(approved, "requirements", file)
    assert "Safty" in problem


def test_an_export_carries_no_approval(approved):
    other = Case("COPY")
    load(other, "evidence-table", export(approved, "evidence-table", "xlsx"))
    assert states(other) == ["draft"] * 3
