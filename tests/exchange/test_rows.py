from io import BytesIO

import pytest
import xlsxwriter
from django.core.files.base import ContentFile

from ramscase.formats.tables import write_xlsx
from tests.exchange.files import counts, load, objects, position, refusal

CLAIMS = "ID,Requirement,Claim,Evidence\n"


@pytest.mark.parametrize(
    ("header", "good", "bad", "cause"),
    [
        ("Due", "2030-01-02", "soon", "date"),
        ("Target value", "5", "5 or 6", "number"),
        ("Attribute", "Safety", "Colour", "not one of"),
        ("Parent", "", "9", "no requirement with the ID “9”"),
    ],
)
def test_a_bad_cell_is_named_once(case, header, good, bad, cause):
    rows = [["1", "One", good, "MTBF", "h"], ["2", "Two", bad, "MTBF", "h"]]
    data = write_xlsx("Doors", ["ID", "Requirement", header, "Indicator", "Unit"], rows)
    problems = refusal(case, "requirements", ContentFile(data, "a.xlsx"))
    (problem,) = [one for one in problems if "3" in one]
    assert "Doors" in problem
    assert "C3" in problem
    assert cause in problem


@pytest.mark.parametrize("cell", ["A3", "B3"])
def test_an_unreadable_cell_is_not_also_called_empty(case, cell):
    data = BytesIO()
    with xlsxwriter.Workbook(data) as workbook:
        sheet = workbook.add_worksheet()
        for n, row in enumerate([["ID", "Requirement"], ["1", "One"], ["2", "Two"], ["3", "Six"]]):
            sheet.write_row(n, 0, row)
        sheet.write_formula(cell, "=Z1", None, "#REF!")
    (problem,) = refusal(case, "requirements", ContentFile(data.getvalue(), "a.xlsx"))
    assert cell in problem
    assert "#REF!" in problem


@pytest.mark.parametrize("table", ["requirements", "evidence-table"])
@pytest.mark.parametrize("second", ["One", "Other"])
def test_a_duplicate_id_names_both_cells(case, table, second):
    (problem,) = refusal(case, table, f"ID,Requirement\n1,One\n2,Two\n1,{second}\n")
    assert "A4" in problem
    assert "A2" in problem
    assert "twice" in problem


def test_a_missing_id(case):
    text = "ID,Requirement,Owner\n1,One,QA\n,The door shall close.,QA\n3,Three,QA\n"
    (problem,) = refusal(case, "requirements", text)
    assert "A3" in problem
    assert "missing" in problem


def test_a_missing_column_is_named_once(case):
    (problem,) = refusal(case, "requirements", "ID,Owner\n1,QA\n2,QA\n")
    assert "no column was recognised as “Requirement”" in problem


def test_a_parent_later_in_the_file(case):
    load(case, "requirements", "ID,Requirement,Parent\n1,Child,2\n2,Parent,\n")
    assert case.get("requirements", "1").parent.ref == "2"


def test_the_children_of_a_bad_row_are_not_blamed(case):
    (problem,) = refusal(case, "items", "ID,Name,Part of,Qty\nA1,,,1\nA2,Fan,A1,2\nA3,Lock,A1,1\n")
    assert "B2" in problem


def test_the_rows_of_one_requirement_must_agree(case):
    (problem,) = refusal(case, "evidence-table", f"{CLAIMS}1,One,First,T-1\n1,Uno,Second,T-2\n")
    assert "A3" in problem
    assert "must agree" in problem


def test_a_parent_cycle_is_named(case):
    (problem,) = refusal(case, "requirements", "ID,Requirement,Parent\nA,a,B\nB,b,C\nC,c,A\n")
    assert "C2" in problem
    assert "A → B → C → A" in problem


@pytest.mark.parametrize("again", ["1,One", "1,", ","])
def test_several_claims_for_one_requirement(case, again):
    text = f"{CLAIMS}1,One,First,T-1\n{again},Second,T-1; T-2\n2,Two,,\n"
    load(case, "evidence-table", text)
    found = [(c["requirement"], c["statement"], c["evidence"]) for c in objects(case, "claims")]
    assert found == [("1", "First", ["T-1"]), ("1", "Second", ["T-1", "T-2"])]
    assert counts(load(case, "evidence-table", text))[:2] == (0, 0)


def test_claims_are_matched_by_text_before_order(case):
    load(case, "evidence-table", f"{CLAIMS}1,One,First,T-1\n1,One,Second,T-2\n")
    plan = load(case, "evidence-table", f"{CLAIMS}1,One,Second,T-2\n1,One,Reworded,T-1\n")
    assert [(d.before["statement"], d.values["statement"]) for d in plan.updated] == [
        ("First", "Reworded")
    ]


def test_a_dry_run_writes_nothing(case):
    before = position(case)
    plan = load(case, "requirements", "ID,Requirement,Lot\n1,One,A\n", dry_run=True)
    case.project.refresh_from_db()
    assert (counts(plan), position(case), case.project.own_columns) == ((1, 0, 0), before, {})


def test_a_state_column_approves_nothing(case):
    plan = load(case, "evidence-table", "ID,Requirement,Claim,State\n1,One,Met,approved\n")
    assert case.get("claims", "C-001").state == "draft"
    assert "State" in plan.warnings[0]


def test_columns_that_the_file_lacks_are_left_alone(case):
    case.add("requirements", ref="1", text="One", owner="QA", extra={"Lot": "A"})
    load(case, "requirements", "ID,Requirement,Bay\n1,New,7\n")
    found = case.get("requirements", "1")
    assert (found.text, found.owner, found.extra) == ("New", "QA", {"Lot": "A", "Bay": "7"})


def test_a_column_of_foreign_choices_is_kept_with_a_warning(case):
    plan = load(case, "requirements", "ID,Requirement,Type\n1,One,Must\n2,Two,Should\n")
    assert case.get("requirements", "1").extra == {"Type": "Must"}
    assert "Type" in plan.warnings[0]


def test_a_row_for_an_archived_record_is_pointed_out(case):
    case.edit(case.add("requirements", ref="1", text="One"), archived=True)
    plan = load(case, "requirements", "ID,Requirement\n1,One\n")
    assert "archived" in plan.warnings[0]
    assert case.get("requirements", "1").archived


@pytest.mark.parametrize("header", ["Work package", "2024", 'Lot "A".b'])
def test_filter_and_sort_by_own_columns(case, header):
    rows = [["1", "One", "Drive"], ["2", "Two", ""], ["3", "Three", "Control"]]
    data = write_xlsx("Rows", ["ID", "Requirement", header], rows)
    load(case, "requirements", ContentFile(data, "a.xlsx"))

    def refs(query):
        return [one["ref"] for one in objects(case, "evidence-table", query)]

    assert refs(f"extra.{header}=contr") == ["3"]
    assert refs(f"extra.{header}=-") == ["2"]
    assert refs(f"sort=extra.{header}") == ["3", "1", "2"]
    assert refs(f"sort=-extra.{header}") == ["1", "3", "2"]
