from datetime import date

import pytest

from ramscase.formats.tables import IGNORE, Row, Wanted

from .builders import column, table_of, xlsx

TOP = "ID;Text;Rate;Owner\nR-1;Open the door.;1;Eva\nR-2;Shut the door.;2;Jan\n"
GAP = "\n" * 30


def reasons(table):
    return {skipped.row: skipped.reason for skipped in table.skipped}


def cells(table):
    return [problem.cell for problem in table.problems]


def test_every_mapped_and_kept_column_has_a_key():
    table = table_of("ID;Text;Rate;Due;Safety;Owner;Old\n\nR-1;;;;;;x", mapping={"Old": IGNORE})
    values = {"ref": "R-1", "text": "", "rate": None, "due": None, "safety": None}
    assert table.rows == [Row(3, "", values, {"Owner": ""})]


def test_headings_repeated_headers_and_footers_are_listed():
    table = table_of(
        TOP + "2 Emergency use\nID;Text;Rate;Owner\nR-3;Release.;3;\n;3.1 Steps\nR-4;Extend.;4;\n"
        "---;---\nTotal;;10\n\nPrepared by:;Eva\nValues are provisional"
    )
    assert [(row.number, row.section) for row in table.rows] == [
        (2, ""),
        (3, ""),
        (6, "2 Emergency use"),
        (8, "3.1 Steps"),
    ]
    assert reasons(table) == {
        4: 'a section heading: "2 Emergency use"',
        5: "the header, repeated",
        7: 'a section heading: "3.1 Steps"',
        9: "only a dividing line",
        10: "a total under the table",
        12: "a note under the table",
        13: "a note under the table",
    }


@pytest.mark.parametrize("before", ["", GAP], ids=["adjoining", "far below"])
@pytest.mark.parametrize("after", ["", "\nR-9;Lock.;9;Eva"], ids=["last", "inside"])
@pytest.mark.parametrize(
    "rows",
    [
        "R-3",
        "R-3\nR-4",
        "REQ-A",
        ";Lock the door",
        ";2 Doors shall lock",
        ";Lock the door.\n;Unlock the door.",
        ";;5",
        "R-3;;;Eva",
    ],
)
def test_an_incomplete_record_is_handed_over(before, rows, after):
    table = table_of(TOP + before + rows + after)
    assert len(table.rows) == 2 + len((rows + after).splitlines())


@pytest.mark.parametrize("entries", ["Yes\nNo", ";;;Eva\n;;;Jan", "Open;Low\nClosed;High"])
def test_a_helper_list_is_skipped(entries):
    table = table_of(TOP + GAP + entries)
    assert len(table.rows) == 2
    assert reasons(table) == dict.fromkeys([34, 35], "a helper list far below the table")


def test_cells_merged_downwards_repeat():
    rows = [["ID", "Text", "Owner"], ["1", "Open", "Eva"], [None, "Note: slowly"]]
    table = table_of(xlsx(rows, merges=["A2:A3", "C2:C3"]))
    assert table.rows[1] == Row(3, "", {"ref": "1", "text": "Note: slowly"}, {"Owner": "Eva"})


def test_only_a_field_that_asks_for_it_is_filled_down():
    wanted = [Wanted("item", (), fill_down=True), Wanted("mode", ()), Wanted("effect", ())]
    table = table_of("Item,Mode,Effect\nFan,Stops,Heat\n,Rattles,\nPump,Leaks,", wanted)
    assert column(table, "item") == ["Fan", "Fan", "Pump"]
    assert column(table, "effect") == ["Heat", "", ""]


def test_ids_are_read_as_shown():
    rows = [
        ["ID", "Text"],
        [1.1, "a"],
        [1.2, "b"],
        [7, "c"],
        ["61\n", "d"],
        [date(2024, 1, 2), "e"],
    ]
    table = table_of(xlsx(rows, formats={"A2": "0.00"}))
    assert column(table, "ref") == ["1.10", "1.2", "7", "61", ""]
    assert [warning[:21] for warning in table.warnings] == [
        'Spec, cell A2: "1.10"',
        'Spec, cell A3: "1.2" ',
    ]
    assert cells(table) == ["A6"]


def test_a_number_keeps_its_digits_and_text_names_those_it_loses():
    rows = [["ID", "Text", "Rate", "Cost"], ["1", 0.126, 0.126, "80 %"]]
    table = table_of(xlsx(rows, formats={"B2": "0.0", "C2": "0%"}))
    assert table.rows[0].values == {"ref": "1", "text": "0.1", "rate": 0.126, "cost": 0.8}
    assert "B2" in table.warnings[0]


@pytest.mark.parametrize(
    ("data", "answer", "rate"),
    [
        ("ID;Rate\n1;1,234\n2;0,5", None, 1.234),
        ("ID;Rate\n1;1,234\n2;0.5", None, 1234),
        ("ID;Rate\n1;1.234\n2;0,5", None, 1234),
        ("ID;Rate;Cost\n1;1,234;0,5", None, 1.234),
        ("ID;Rate;Cost\n1;1,234;0,5\n2;0.5;", None, 1234),
        ("ID,Rate\n1,1.234", None, 1.234),
        ("ID;Rate\n1;1,234", ",", 1.234),
        ("ID;Rate\n1;1,234", ".", 1234),
    ],
)
def test_what_settles_the_decimal_mark(data, answer, rate):
    table = table_of(data, decimal=answer)
    assert (table.rows[0].values["rate"], table.questions, table.problems) == (rate, set(), [])


@pytest.mark.parametrize(
    "data",
    [
        "ID;Rate\n1.5;1,234",
        "ID;Rate\n1;1.234",
        'ID,Rate\n1,"1,234"',
        "ID;Rate\n1;1,234\n2;0,5\n3;0.5",
    ],
)
def test_an_unsettled_decimal_mark_is_asked_about(data):
    table = table_of(data)
    assert (table.rows[0].values["rate"], table.questions) == (None, {"decimal"})
    assert cells(table) == ["B2"]


@pytest.mark.parametrize(
    ("rest", "answer", "due"),
    [
        ("\n2,13/04/2024", None, date(2024, 4, 3)),
        ("\n2,04/13/2024", None, date(2024, 3, 4)),
        (",04/13/2024", None, date(2024, 3, 4)),
        ("", "mdy", date(2024, 3, 4)),
        ("", "dmy", date(2024, 4, 3)),
        ("\n2,2024-04-13", None, None),
        ("\n2,13/04/2024\n3,04/13/2024", None, None),
    ],
)
def test_what_settles_the_order_of_a_date(rest, answer, due):
    table = table_of(f"ID,Due,Start\n1,03/04/2024{rest}", date_order=answer)
    assert table.rows[0].values["due"] == due
    assert (table.questions, cells(table)) == ((set(), []) if due else ({"date_order"}, ["B2"]))


def test_a_date_that_lost_its_format_is_read_with_a_warning():
    table = table_of(xlsx([["ID", "Due"], ["1", 45385], ["2", "45385"], ["3", 2024]]))
    assert column(table, "due") == [date(2024, 4, 3), date(2024, 4, 3), None]
    assert ("B2" in table.warnings[0], cells(table)) == (True, ["B4"])


def test_every_bad_cell_is_named_in_row_order():
    rows = [
        ["ID", "Rate", "Due", "Safety"],
        ["1", True, "soon", "perhaps"],
        ["2", date(2024, 5, 1)],
    ]
    assert cells(table_of(xlsx(rows))) == ["B2", "C2", "D2", "B3"]


def test_an_unquoted_separator_does_not_cut_a_text_in_silence():
    assert cells(table_of("ID,Text\n1,Open\n2,Open, then shut\n3,Shut,")) == ["C3"]
