import re
from datetime import date, datetime
from pathlib import Path

import pytest

from ramscase.formats.errors import FormatError
from ramscase.formats.tables import read_workbook

from .builders import SHEET_PART, column, edited, first_sheet, ods, ods_cell, table_of, xlsx

CZECH = "Č.;Požadavek\nH1;Dveře se nesmí otevřít, když vůz jede"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_unicode_needs_no_note(encoding):
    book = read_workbook(CZECH.encode(encoding), "a.csv")
    assert book.sheets[0].head(1) == [["Č.", "Požadavek"]]
    assert book.notes == []


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Dveře se nesmí otevřít, když vůz jede", "windows-1250"),
        ("Dveře se nesmí otevřít, když vůz jede", "iso-8859-2"),
        ("Dveře se nesmí otevřít, když vůz jede", "cp852"),
        ("Die Tür muss bei 45 °C schließen", "windows-1252"),
        ("La fenêtre doit être fermée à clé", "windows-1252"),
        ("Двери не должны открываться во время движения поезда", "cp1251"),
        ("Рого Горази", "cp1251"),
    ],
)
def test_a_code_page_is_found_and_named(text, encoding):
    book = read_workbook(f"ID;Text\n1;{text}".encode(encoding), "a.csv")
    assert book.sheets[0].head(2)[1] == ["1", text]
    assert encoding in book.notes[0]


def test_a_given_encoding_is_used():
    book = read_workbook(b"ID;Text\n1;\xe8", "a.csv", encoding="cp1250")
    assert (book.sheets[0].head(2)[1], book.notes) == (["1", "č"], [])
    with pytest.raises(FormatError, match="not a known encoding"):
        read_workbook(b"ID", "a.csv", encoding="klingon")


def test_damaged_utf8_is_refused_by_line():
    with pytest.raises(FormatError, match=r"a\.csv: Line 3 is not valid utf-8"):
        read_workbook(CZECH.encode() + b"\nH2;\xff", "a.csv")


@pytest.mark.parametrize(
    "text",
    [
        "ID;Text\n1;a, b, c\n",
        "ID\tText\r1\ta, b, c",
        "ID|Text\r\n1|a, b, c\r\n",
        'ID, Text\n1, "a, b, c"',
        "sep=~\nID~Text\n1~a, b, c",
    ],
)
def test_separators(text):
    assert first_sheet(text).head(9) == [["ID", "Text"], ["1", "a, b, c"]]


def test_pasted_cells_keep_their_own_quotes_and_line_breaks():
    sheet = first_sheet('1\t"Safe" means closed\n2\t"two\r\nlines"\n3\t5" wide', "pasted.tsv")
    assert [row[1] for row in sheet.head(9)] == ['"Safe" means closed', "two\nlines", '5" wide']


def test_a_pasted_single_column_is_not_split_at_commas():
    assert first_sheet("Text\nopen, then close", "pasted.tsv").head(9)[1] == ["open, then close"]


def test_an_unclosed_quote_does_not_swallow_later_rows():
    book = read_workbook(b'ID,Text\n1,"open\n2,shut\n', "a.csv")
    assert book.sheets[0].head(9)[1:] == [["1", '"open'], ["2", "shut"]]
    assert "Row 2" in book.notes[0]


def test_the_type_comes_from_the_content():
    assert read_workbook(xlsx([["a"]]), "a.csv").format == "xlsx"
    assert read_workbook(ods(["a"]), "a.xlsx").format == "ods"
    assert read_workbook(b"a,b", "a.xls").format == "csv"


def test_the_preview_starts_at_a1_and_shows_what_a_person_sees():
    row = [None, 3.0, 0.1 + 0.2, True, date(2024, 4, 3), datetime(2024, 4, 3, 8, 5), " e\u0301 "]
    assert first_sheet(xlsx([[], row, ["later"]])).head(2) == [
        [""] * 7,
        ["", "3", "0.3", "TRUE", "2024-04-03", "2024-04-03 08:05:00", "é"],
    ]


@pytest.mark.parametrize(
    ("value", "code", "shown"),
    [
        (1.1, "0.00", "1.10"),
        (7, "000", "007"),
        (7, '"REQ-"000', "REQ-007"),
        (0.8, "0%", "80%"),
        (0.125, "0.00", "0.13"),
        (1e-9, "0.00E+00", "1.00E-09"),
        (-1500, '#,##0.0" h";[Red]-#,##0.0" h"', "-1500.0 h"),
        (5, '0" %"', "5 %"),
    ],
)
def test_number_formats(value, code, shown):
    assert first_sheet(xlsx([[value]], formats={"A1": code})).head(1) == [[shown]]


def with_prefixes(xml):
    return re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x=")


@pytest.mark.parametrize(
    "respell",
    [
        lambda xml: xml + " ",
        with_prefixes,
        lambda xml: re.sub(r' r="\w+"', "", xml),
        lambda xml: xml.replace("><", ">\n <"),
        lambda xml: re.sub(r'<c (r="\w+") ([^>]*?)>', r"<c \2 \1>", xml).replace('"', "'"),
    ],
    ids=["usual", "prefixed", "no addresses", "indented", "reordered"],
)
def test_errors_and_uncalculated_formulas_are_named_however_the_xml_is_spelt(respell):
    rows = [
        ["ID", "Requirement", "Rate", "Safety"],
        [1.1, "#REF!", "=1/8", "=TRUE()"],
        ["2", "Close", "#DIV/0!", "=FALSE()"],
    ]
    table = table_of(edited(xlsx(rows, formats={"A2": "0.00"}), SHEET_PART, respell))
    assert column(table, "ref") == ["1.10", "2"]
    assert column(table, "safety") == [True, False]
    assert [problem.cell for problem in table.problems] == ["B2", "C2", "C3"]
    assert str(table.problems[1]).startswith("Spec, cell C2: The formula =1/8 has no stored value")
    assert "#DIV/0!" in table.problems[2].message


@pytest.mark.parametrize(("stored", "rate", "cells"), [("0.125", 0.125, []), ("0", None, ["C2"])])
def test_a_formula_gives_its_stored_value_but_not_a_placeholder(stored, rate, cells):
    data = xlsx([["ID", "Text", "Rate"], ["1", "Open", "=1/8"]])
    data = edited(data, SHEET_PART, lambda xml: re.sub("<v ?/>|<v></v>", f"<v>{stored}</v>", xml))
    table = table_of(data)
    assert (column(table, "rate"), [problem.cell for problem in table.problems]) == ([rate], cells)


@pytest.mark.parametrize(("stored", "cells"), [("<v></v>", []), ("", ["B2"])])
def test_an_empty_text_is_a_stored_value(stored, cells):
    cell = f'<c r="B2" t="str"><f>T(0)</f>{stored}</c>'
    data = xlsx([["ID", "Text"], ["1", "=T(0)"]])
    data = edited(data, SHEET_PART, lambda xml: re.sub('<c r="B2".*?</c>', cell, xml))
    assert [problem.cell for problem in table_of(data).problems] == cells


def test_a_million_empty_rows_are_not_read():
    claimed = xlsx([["ID", "Text"], ["1", "Open"]], formats={"XFD1048576": "0.00"})
    repeated = ods(
        ["ID", "Text"],
        ["1", "Open"],
        '<table:table-row table:number-rows-repeated="1048574">'
        '<table:table-cell table:number-columns-repeated="16384"/></table:table-row>',
    )
    exported = "ID,Text\n1,Open\n" + ",,,\n" * 1_048_574
    for data in (claimed, repeated, exported):
        assert first_sheet(data).rows == [["ID", "Text"], ["1", "Open"]]


def test_xls():
    data = (Path(__file__).parent / "excel-97.xls").read_bytes()
    book = read_workbook(data, "old.xls")
    assert (book.format, [sheet.hidden for sheet in book.sheets]) == ("xls", [False, True])
    table = table_of(data)
    assert table.rows[0].section == "Doors"
    assert table.rows[0].values == {
        "ref": "1.10",
        "text": "Dveře se zavřou.",
        "rate": 0.8,
        "due": date(2024, 4, 3),
        "safety": True,
    }
    assert table.rows[1].values["text"] == "Dveře se zavřou."
    assert [problem.cell for problem in table.problems] == ["C4"]


def test_ods():
    text = (
        '<table:table-cell table:number-rows-spanned="2">'
        "<office:annotation><text:p>a comment</text:p></office:annotation>"
        '<text:p>a<text:s text:c="2"/><text:span>b</text:span></text:p><text:p>c</text:p>'
        "</table:table-cell>"
    )
    table = table_of(
        ods(
            ["ID", "Text", "Rate", "Due"],
            [
                ods_cell("1.10", 'office:value-type="float" office:value="1.1"'),
                text,
                ods_cell("80 %", 'office:value-type="percentage" office:value="0.8"'),
                ods_cell("03/04/24", 'office:value-type="date" office:date-value="2024-04-03"'),
            ],
            [
                "2",
                "<table:covered-table-cell/>",
                ods_cell("#DIV/0!", 'table:formula="of:=1/0"'),
                '<table:table-cell table:formula="of:=TODAY()"/>',
            ],
        )
    )
    assert [row.values for row in table.rows] == [
        {"ref": "1.10", "text": "a  b\nc", "rate": 0.8, "due": date(2024, 4, 3)},
        {"ref": "2", "text": "a  b\nc", "rate": None, "due": None},
    ]
    assert [problem.cell for problem in table.problems] == ["C3", "D3"]
