import pytest

from ramscase.formats.errors import FormatError
from ramscase.formats.tables import IGNORE, KEEP, Sheet, Wanted, choose_sheets, recognise

from .builders import FIELDS, column, layout_of, table_of, xlsx


def fields(layout):
    return {column.header: column.field for column in layout.columns}


def test_headers_match_however_they_are_spelt():
    layout = layout_of("c;POZADAVEK:;Rate [1/h];DUE *;parent\n1;Open;1;;")
    assert [column.field for column in layout.columns] == ["ref", "text", "rate", "due", "parent"]


def test_the_earlier_alias_wins_and_the_other_column_is_kept():
    layout = layout_of("Description,ID,Requirement (EN)\na,1,b")
    assert fields(layout) == {"Description": KEEP, "ID": "ref", "Requirement (EN)": "text"}


def test_a_remark_that_belongs_to_an_alias_is_not_dropped():
    wanted = [Wanted("initial", ("Risk",)), Wanted("residual", ("Left", "Risk (residual)"))]
    assert fields(layout_of("Risk (residual),ID\nlow,1", wanted))["Risk (residual)"] == "residual"


def test_blank_and_repeated_headers_get_names_of_their_own():
    layout = layout_of("ID,Note,,Note,\n1,a,b,c,\n2,d,,,\n3,e,,,\n4,f,,,")
    assert list(fields(layout)) == ["ID", "Note", "Column C", "Note (D)"]
    assert layout.columns[1].samples == ["a", "d", "e"]
    assert layout.missing == ["text"]


def test_a_title_block_that_uses_a_known_word_is_not_the_header():
    layout = layout_of("Title:,Doors\nDescription:,Issue B\n\nID,Text\n1,Open")
    assert (layout.header_row, layout.first_row) == (4, 5)


@pytest.mark.parametrize("header_row", [None, 1, 2])
def test_a_header_of_two_rows(header_row):
    rows = [
        ["ID", "Initial", None, "Residual", None],
        [None, "Severity", "Frequency", "Severity", "Frequency"],
        ["H1", 4, 3, 2, 1],
    ]
    wanted = [FIELDS[0], Wanted("left", ("Residual severity",)), Wanted("first", ("Severity",))]
    layout = layout_of(
        xlsx(rows, merges=["A1:A2", "B1:C1", "D1:E1"]), wanted, header_row=header_row
    )
    assert layout.first_row == 3
    assert fields(layout) == {
        "ID": "ref",
        "Initial / Severity": "first",
        "Initial / Frequency": KEEP,
        "Residual / Severity": "left",
        "Residual / Frequency": KEEP,
    }


def test_a_row_of_units_belongs_to_the_header():
    assert column(table_of("ID,Text,Rate\n,,[1/h]\n1,Open,2"), "rate") == [2]


def test_a_first_record_without_its_id_is_not_a_second_header_row():
    assert column(table_of("ID,Text,\n,Open,soon\n2,Shut,"), "text") == ["Open", "Shut"]


def test_a_mapping_finds_the_header_and_overrides_recognition():
    mapping = {"numer": "ref", "Treść": "text", "Title": IGNORE, "Gone": "due", "Q": KEEP}
    layout = layout_of("Projekt,Drzwi,B,C\n\nNumer,Treść,Title,Text\n1,a,b,c", mapping=mapping)
    assert layout.header_row == 3
    assert fields(layout) == {"Numer": "ref", "Treść": "text", "Title": IGNORE, "Text": KEEP}
    assert layout.unused_mapping == ["Gone", "Q"]


def test_a_key_that_is_both_a_letter_and_a_header_follows_the_other_keys():
    data = "ID,C,Text\n1,2,Open"
    assert fields(layout_of(data, mapping={"ID": "ref", "C": "cost"}))["C"] == "cost"
    assert fields(layout_of(data, mapping={"A": "ref", "C": "title"}))["Text"] == "title"


def test_a_mapping_to_an_unknown_field_is_refused():
    with pytest.raises(FormatError, match='"colour", which is not a field'):
        layout_of("ID,Text", mapping={"B": "colour"})


@pytest.mark.parametrize("header_row", [None, 0])
def test_without_a_header_the_first_row_is_a_record(header_row):
    table = table_of("R-1,Open\nR-2,Shut", header_row=header_row, mapping={"A": "ref", "B": "text"})
    assert column(table, "ref") == ["R-1", "R-2"]


def test_records_above_the_header_are_pointed_out():
    table = table_of("R-1,Open\nID,Text\nR-2,Shut")
    assert "row 1 looks like a record" in table.warnings[0]


def test_sheets_of_the_best_shape_are_chosen():
    rows = [["ID", "Text", "Title", "Owner"], ["1", "Open", "Door", "Eva"]]
    sheets = [
        Sheet("Blank", []),
        Sheet("Terms", [["ID", "Description", "Source"], ["1", "A door", "EN 14752"]]),
        Sheet("Old", rows, hidden=True),
        Sheet("Template", rows[:1]),
        Sheet("Doors", rows),
        Sheet("Steps", [row[:3] for row in rows]),
    ]
    layouts = [recognise(sheet, FIELDS) for sheet in sheets]
    assert choose_sheets(layouts) == ["Doors", "Steps"]
    assert choose_sheets(layouts[:1]) == []
