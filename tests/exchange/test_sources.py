import pytest
from django.core.files.base import ContentFile

from apps.core.errors import Refused
from apps.requirements.sources import places_in_file
from tests.exchange.files import (
    SAMPLES,
    counts,
    export,
    load,
    objects,
    outside,
    position,
    refusal,
    specification,
)
from tests.support.case import Case, states

DOOR = {
    "1": "The door shall open within 3 s of the command.",
    "2": "A closed leaf shall withstand a force of 1,000 N.",
    "3": "Obstacles of 30 mm shall be detected.",
    "4": "The supplier shall deliver a maintenance plan.",
}
BRAKE = {"1": "Pads last a year.", "2": "No asbestos.", "3": "Stop in 900 m from 160 km/h."}
NEW = "Every button is lit while it can be used."
# A clause is inserted after the first, and the third is reworded.
SHIFTED = {"1": DOOR["1"], "2": NEW, "3": DOOR["2"], "4": DOOR["3"].replace("30", "20")}
SHIFTED["5"] = DOOR["4"]


@pytest.fixture
def door(case):
    assert counts(load(case, "requirements", specification(DOOR, "door-a.csv"), issue="A"))[0] == 4
    return case


def revise(case, clauses, **options):
    return load(case, "requirements", specification(clauses, "door-b.csv"), **options)


def documents(case):
    return [(one["ref"], one["file"]["name"]) for one in objects(case, "sources")]


def texts(case):
    return {one["ref"]: one["text"] for one in objects(case, "requirements")}


def test_a_file_becomes_a_document_and_the_next_its_revision(door):
    assert counts(revise(door, DOOR | {"5": NEW}, issue="B")) == (1, 0, 4)
    assert documents(door) == [("SPEC-001", "door-b.csv")]
    assert {one["source"] for one in objects(door, "requirements")} == {"SPEC-001"}
    page = door.browser("engineer").get(door.url(door.get("sources", "SPEC-001")))
    files = [(one["file"]["name"], one["issue"]) for one in page.context["files"]]
    assert files == [("door-b.csv", "B"), ("door-a.csv", "A")]
    assert NEW in page.text


def test_the_same_file_under_another_name_changes_nothing(door):
    before = position(door)
    assert counts(revise(door, DOOR)) == (0, 0, 4)
    assert position(door) == before


@pytest.mark.parametrize("rows", [{"1": DOOR["1"] + " Always.", "9": NEW}, {"9": NEW}])
def test_a_few_rows_are_no_revision(door, rows):
    revise(door, rows, archive_removed=True)
    assert documents(door)[0] == ("SPEC-001", "door-a.csv")
    assert texts(door) == DOOR | rows


def test_our_claims_do_not_replace_the_customers_file(door):
    rows = "".join(f'{ref},"{text}",Met\n' for ref, text in DOOR.items())
    assert counts(load(door, "evidence-table", "ID,Requirement,Claim\n" + rows)) == (4, 0, 4)
    assert documents(door) == [("SPEC-001", "door-a.csv")]


def test_pasted_cells_make_no_document(case):
    load(case, "requirements", specification(DOOR), pasted=True)
    assert documents(case) == []


def test_the_ids_of_another_document_need_a_prefix(door):
    (problem,) = refusal(door, "requirements", specification(BRAKE))
    assert "belong to the source document SPEC-001: 1, 2, 3" in problem
    load(door, "requirements", specification(BRAKE), prefix="B-")
    assert counts(revise(door, BRAKE | {"2": "No asbestos at all."})) == (0, 1, 2)
    assert (texts(door)["2"], texts(door)["B-2"]) == (DOOR["2"], "No asbestos at all.")


def test_a_parent_in_another_document(door):
    load(door, "requirements", "ID,Requirement,Parent\n1,Sub,4\n2,Lower,1\n", prefix="S-")
    parents = {one["ref"]: one["parent"] for one in objects(door, "requirements")}
    assert (parents["S-1"], parents["S-2"]) == ("4", "S-1")


def test_an_unknown_document_is_refused(door):
    with pytest.raises(Refused, match="new, none, SPEC-001"):
        revise(door, DOOR, document="SPEC-9")


def test_a_foreign_column_named_like_our_source_is_kept(case):
    load(case, "requirements", "ID,Requirement,Source document\n1,One,EN 14752\n")
    assert list(objects(case, "requirements")[0]["extra"].values()) == ["EN 14752"]


def test_an_export_brings_its_documents_to_another_project(door):
    other = Case("COPY")
    assert counts(load(other, "requirements", export(door, "requirements", "xlsx"))) == (4, 0, 0)
    assert objects(other, "requirements") == objects(door, "requirements")


def test_only_the_reworded_clause_of_a_shifted_revision_goes_stale(door):
    claims = [door.claim(requirement=ref) for ref in DOOR]
    door.approve(*claims)
    assert revise(door, SHIFTED, renumber=True, dry_run=True).unsettled == [claims[2]]
    plan = revise(door, SHIFTED, renumber=True)
    assert plan.summary()["renumbered"] == {"2": "3", "3": "4", "4": "5"}
    assert states(*claims) == ["approved", "approved", "stale", "approved"]
    assert texts(door) == SHIFTED


def test_without_the_flag_matches_are_only_listed(door):
    second = door.get("requirements", "2").id
    assert "2 seems to have become 3" in revise(door, SHIFTED).summary()["warnings"][0]
    assert door.get("requirements", "2").id == second


@pytest.mark.parametrize("archive", [False, True])
def test_a_removed_clause_whose_number_is_taken(door, archive):
    removed = door.get("requirements", "2")
    rest = {"1": DOOR["1"], "2": DOOR["3"], "3": DOOR["4"]}
    plan = revise(door, rest, renumber=True, archive_removed=archive)
    assert (counts(plan), plan.summary()["removed"]) == ((0, 2, 1), ["2"])
    removed.refresh_from_db()
    assert (removed.ref, removed.archived) == ("2 (removed)", archive)


def test_the_number_of_an_archived_clause_can_be_used_again(door):
    door.edit(door.get("requirements", "4"), archived=True)
    assert counts(revise(door, DOOR | {"4": NEW})) == (1, 0, 3)
    assert texts(door)["4"] == NEW


@pytest.mark.parametrize("table", ["requirements", "evidence-table"])
def test_the_stored_file_is_read_again_as_it_was_imported(case, table):
    file = ContentFile(b"Doors,\nx,y\nOne,1\nTwo,2\n", "a.csv")
    how = {"mapping": [["A", "text"], ["B", "ref"]], "header_rows": {"": 2}, "prefix": "D-"}
    load(case, table, file, **how)
    _layouts, places = places_in_file(case.get("sources", "SPEC-001"))
    assert places[case.get("requirements", "D-2").id].number == 4


def test_a_clause_with_several_claims_stands_in_its_first_row(case):
    load(case, "evidence-table", SAMPLES / "door-evidence-table.xlsx")
    _layouts, places = places_in_file(case.get("sources", "SPEC-001"))
    assert len(places) == 16


def test_the_mapping_of_a_real_sheet_is_remembered(case):
    file = outside("openetcs-d2.6.ods")
    load(case, "requirements", file, mapping=[["B", "ref"], ["C", "text"]])
    assert counts(load(case, "requirements", file)) == (0, 0, 46)
