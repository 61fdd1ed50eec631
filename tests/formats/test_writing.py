import io
import unicodedata
from datetime import date

import openpyxl
import pytest
from hypothesis import example, given, seed, settings
from hypothesis import strategies as st

from ramscase.formats.errors import FormatError
from ramscase.formats.tables import write_csv, write_xlsx

from .builders import column, table_of

DANGEROUS = ["=1+1", "+420 123", "-25", "@SUM(A1)", "{=A1}", "1.10", "https://example.org", "TRUE"]


def test_xlsx_text_stays_text():
    data = write_xlsx("Spec", ["=Text"], [[text] for text in DANGEROUS])
    written = openpyxl.load_workbook(io.BytesIO(data)).active["A"]
    assert [cell.value for cell in written] == ["=Text", *DANGEROUS]
    assert {(cell.data_type, cell.hyperlink) for cell in written} == {("s", None)}


def test_xlsx_is_ready_to_work_in():
    rows = iter([["a", 1.5, date(2024, 4, 3), True, None]])
    data = write_xlsx("Doors: [all]/" + "x" * 40, list("ABCDE"), rows, widths=[30, 8, 8, 8, 8])
    sheet = openpyxl.load_workbook(io.BytesIO(data)).active
    assert [cell.data_type for cell in sheet[2][:4]] == ["s", "n", "d", "b"]
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("A2", "A1:E2")
    assert (sheet["A1"].font.bold, sheet["A2"].alignment.wrap_text) == (True, True)
    assert int(sheet.column_dimensions["A"].width) == 30


def test_xlsx_refuses_to_cut_a_text_short():
    with pytest.raises(FormatError, match="Cell A2 would hold 32,768 characters"):
        write_xlsx("Spec", ["Text"], [["x" * 32_768]])


def test_csv_protects_text_but_not_numbers():
    data = write_csv(["A", "B"], [["=1+1", -2.0], ["'quoted'", None], ['a,"b"', date(2024, 4, 3)]])
    assert data == b'\xef\xbb\xbfA,B\r\n\'=1+1,-2\r\n\'quoted\',\r\n"a,""b""",2024-04-03\r\n'


def test_csv_keeps_every_digit():
    assert column(table_of(write_csv(["Rate"], [[0.1 + 0.2]])), "rate") == [0.30000000000000004]


def test_a_single_column_is_not_split():
    assert column(table_of(write_csv(["Text"], [["a;b"], ["c;d"]])), "text") == ["a;b", "c;d"]


def tidy(text):
    return unicodedata.normalize("NFC", text).strip()


characters = st.characters(exclude_categories=["Cs", "Cc", "Cf", "Cn"])
texts = st.text(st.sampled_from("=+-@'\",;|\t\n #_x0") | characters, max_size=12).map(tidy)
# A spreadsheet keeps 15 digits of a number.
floats = st.floats(-1e300, 1e300).map(lambda number: float(f"{number:.15g}"))
numbers = floats | st.integers(-99_999, 99_999).map(lambda n: n / 1000)
records = st.tuples(
    texts, st.none() | numbers, st.none() | st.dates(), st.none() | st.booleans(), texts
)


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
@seed(1)
@settings(max_examples=120, deadline=None, database=None)
@given(st.lists(records, min_size=1, max_size=5))
@example([(text, 1.234, None, None, "'" + text) for text in DANGEROUS])
@example(
    [("<r>a</r>", 1e-9, date(1900, 1, 1), False, "_x000D_"), ("#N/A", 1e22, None, None, "''=")]
)
def test_what_is_written_is_read_back(kind, rows):
    headers = ["ID", "Text", "Rate", "Due", "Safety", "Own"]
    numbered = [(f"1.{number}0", *row) for number, row in enumerate(rows)]
    data = write_csv(headers, numbered) if kind == "csv" else write_xlsx("Spec", headers, numbered)
    table = table_of(data)
    read = [(*row.values.values(), row.extra["Own"]) for row in table.rows]
    assert (table.problems, table.questions, table.skipped) == ([], set(), [])
    assert read == numbered
