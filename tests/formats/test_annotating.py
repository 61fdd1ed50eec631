import copy
import io
import re
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
from openpyxl.utils.escape import unescape
from PIL import Image

from ramscase.formats.annotating import ColumnEdits, SheetEdits, write_cells
from ramscase.formats.errors import FormatError
from ramscase.formats.tables import read_workbook

SAMPLES = Path(__file__).parents[1] / "samples"
OUTSIDE = Path(__file__).parents[3] / "shared" / "outside"
SHEET = "xl/worksheets/sheet1.xml"
MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"


def build(extra=lambda sheet: None):
    output, picture = io.BytesIO(), io.BytesIO()
    Image.new("RGB", (9, 9)).save(picture, "PNG")
    with xlsxwriter.Workbook(output) as book:
        sheet = book.add_worksheet("Our needs")
        body = book.add_format({"border": 1, "num_format": "0.0"})
        sheet.write_row("A1", ["Id", "Answer", "Cost"], book.add_format({"bold": True}))
        for row in range(1, 6):
            sheet.write_row(row, 0, [f"R{row}", "old", row], body)
        sheet.write_formula("C6", "=SUM(C2:C5)", body, 10)
        sheet.merge_range("B4:B5", "both", body)
        sheet.write_array_formula("A9:A10", "{=C2:C3}", None, 1)
        sheet.set_column("B:B", 20, book.add_format({"italic": True}))
        sheet.set_column("C:H", 12)
        sheet.autofilter("A1:C6")
        sheet.print_area("A1:C6")
        sheet.write_comment("A2", "Note")
        sheet.conditional_format("C2:C5", {"type": "data_bar"})
        sheet.insert_image("A12", "logo.png", {"image_data": picture})
        extra(sheet)
        other = book.add_worksheet("Other")
        other.add_table("A1:B3", {"data": [[1, 2], [3, 4]]})
        other.data_validation("B2:B3", {"validate": "list", "source": [2, 4]})
        chart = book.add_chart({"type": "bar"})
        chart.add_series({"values": "=Other!$A$2:$A$3"})
        other.insert_chart("C1", chart)
        book.add_worksheet("Hidden").hide()
    return with_part(output.getvalue(), "xl/vbaProject.bin", b"\0macros")


def parts(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def with_part(data, path, content):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for name, part in (parts(data) | {path: content}).items():
            archive.writestr(name, part)
    return output.getvalue()


def write(data, *columns, sheet="Our needs", header=1):
    return write_cells(data, "needs.xlsm", {sheet: SheetEdits(header, columns)})


def load(data):
    return openpyxl.load_workbook(io.BytesIO(data))


def ours(data, name="Our needs"):
    return next(sheet for sheet in read_workbook(data, "a.xlsx").sheets if sheet.name == name)


def changed_parts(before, after):
    old, new = parts(before), parts(after)
    assert list(old) == list(new)
    return {name for name in old if old[name] != new[name]}


def described(cell):
    value = getattr(cell.value, "text", cell.value)  # array formulas cannot be compared
    looks = cell.font, cell.fill, cell.border, cell.alignment, cell.protection
    return value, cell.number_format, *map(copy.copy, looks)


def changed_cells(before, after):
    old, new = (
        {
            (sheet.title, cell.coordinate): described(cell)
            for sheet in load(data)
            for row in sheet.iter_rows()
            for cell in row
            if cell.value is not None or cell.has_style
        }
        for data in (before, after)
    )
    return {key[1] for key in old | new if old.get(key) != new.get(key)}


def test_a_provided_column_is_filled_in_its_own_style():
    before = build()
    after = write(before, ColumnEdits("Ignored", "B", {2: "Yes", 3: "", 5: "Merged", 8: "Late"}))
    sheet = load(after).active
    expected = ["Answer", "Yes", None, "Merged", "Late"]
    assert [sheet.cell(row, 2).value for row in (1, 2, 3, 4, 8)] == expected
    assert ours(after).cell(7, 1) == "Late"
    assert sheet["B2"].style_id == sheet["B3"].style_id == sheet["B6"].style_id
    assert sheet["B8"].font.italic
    assert changed_cells(before, after) == {"B2", "B3", "B4", "B8"}
    assert changed_parts(before, after) == {SHEET}


def test_answers_that_meet_in_a_merged_cell_are_all_kept():
    after = write(build(), ColumnEdits("", "B", {5: "No", 4: "Yes"}))
    assert load(after).active["B4"].value == "Yes\nNo"


def test_new_columns_look_like_the_table_and_join_it():
    before = build()
    status = ColumnEdits("Status", None, {2: "Met"}, 18, ["Met", 'Not "met"'])
    after = write(before, status, ColumnEdits("Why", None, {3: "Test"}))
    sheet = load(after).active
    assert [row[3:] for row in ours(after).head(3)] == [
        ["Status", "Why"],
        ["Met", ""],
        ["", "Test"],
    ]
    assert sheet["E1"].font.bold
    assert sheet["D2"].alignment.wrap_text
    assert (sheet["D2"].border.left.style, sheet["D2"].number_format) == ("thin", "@")
    widths = [(c.min, c.max, int(c.width)) for c in sheet.column_dimensions.values()]
    assert sorted(widths)[-4:] == [(3, 3, 12), (4, 4, 18), (5, 5, 30), (6, 8, 12)]
    assert (sheet.auto_filter.ref, sheet.print_area) == ("A1:E6", "'Our needs'!$A$1:$E$6")
    (rule,) = sheet.data_validations.dataValidation
    assert (str(rule.sqref), rule.formula1) == ("D2:D10", '"Met,Not ""met"""')
    order = '<dimension ref="A1:E10".*</conditionalFormatting><dataValidations.*<pageMargins'
    assert re.search(order, parts(after)[SHEET].decode())
    assert {name[0] for name in changed_cells(before, after)} == {"D", "E"}
    assert changed_parts(before, after) == {SHEET, "xl/styles.xml", "xl/workbook.xml"}


def test_a_print_area_that_left_out_the_last_column_stays():
    after = write(build(lambda sheet: sheet.print_area("A1:B6")), ColumnEdits("New", None, {}))
    assert load(after).active.print_area == "'Our needs'!$A$1:$B$6"


def test_a_new_column_is_not_hidden_under_a_chart():
    column = ColumnEdits("New", None, {2: "Yes"}, choices=["Yes"])
    sheet = load(write(build(), column, sheet="Other"))["Other"]
    assert (sheet["K1"].value, sheet["K2"].value) == ("New", "Yes")
    assert sheet.data_validations.count == 2


@pytest.mark.parametrize(
    "text",
    ["=1+1", "+1", "-1", "@A1", "007", "_x0041_x0042_", " a\r\nb\n", "<&>\x01ř😀", "x" * 32_767],
    ids=lambda text: ascii(text[:15]),
)
def test_text_stays_text(text):
    after = write(build(), ColumnEdits("", "B", {2: text}))
    cell = load(after).active["B2"]
    assert (unescape(cell.value), cell.data_type) == (text, "s")
    assert ours(after).cell(1, 1) == text


def test_prefixes_implied_addresses_and_missing_rows():
    xml = (
        f'<x:worksheet xmlns:x="{MAIN}"><x:sheetData>'
        '<x:row><x:c><x:v>1</x:v></x:c><x:c r="C1"><x:v>2</x:v></x:c><x:c><x:v>3</x:v></x:c>'
        '</x:row><x:row r="3"/><x:row><x:c><x:v>4</x:v></x:c></x:row></x:sheetData></x:worksheet>'
    )
    before = with_part(build(), SHEET, xml)
    columns = ColumnEdits("", "B", {6: "f", 2: "b", 1: "a"}), ColumnEdits("No", None, {5: "e"})
    after = write(before, *columns, header=0)
    assert ["|".join(row) for row in ours(after).head(9)] == (
        ["1|a|2|3|", "|b|||", "||||", "4||||", "||||e", "|f|||"]
    )
    written = parts(after)[SHEET].decode()
    assert re.findall(r'<x:row r="(\d)"', written) == list("123456")
    assert re.findall(r'<x:c[^>]* r="(\w)1"', written) == list("ABCDE")
    assert "</x:cols><x:sheetData>" in written


@pytest.mark.parametrize(
    ("column", "options", "message"),
    [
        (ColumnEdits("", "C", {6: ""}), {}, 'needs.xlsm: Sheet "Our needs": Cell C6 holds a form'),
        (ColumnEdits("", "A", {10: "x"}), {}, "A10 holds a formula"),
        (ColumnEdits("", "A", {1: "x"}), {}, "A1 holds a header"),
        (ColumnEdits("", "B", {1: "x"}), {"sheet": "Other", "header": 0}, "B1 holds a header"),
        (ColumnEdits("", None, {1: "x"}), {}, "Row 1 is the header"),
        (ColumnEdits("", "B", {2: "x" * 32_768}), {}, "B2 is longer than the 32,767"),
        (ColumnEdits("", "B", {0: "x"}), {}, "no row 0"),
        (ColumnEdits("", "B2", {}), {}, 'no column "B2"'),
        (ColumnEdits("", None, {}, choices=["a, b"]), {}, "drop-down"),
        (ColumnEdits("", None, {}, choices=["a" * 256]), {}, "drop-down"),
        (ColumnEdits("", "B", {}), {"sheet": "Gone"}, 'no sheet "Gone"'),
    ],
)
def test_edits_that_are_refused(column, options, message):
    with pytest.raises(FormatError, match=message):
        write(build(), column, **options)


def test_files_that_are_refused():
    entity = f'<!DOCTYPE a [<!ENTITY e "x">]><worksheet xmlns="{MAIN}">&e;</worksheet>'
    for data, message in [
        (b"Id,Answer", "Only an xlsx or xlsm"),
        ((Path(__file__).parent / "excel-97.xls").read_bytes(), "Only an xlsx or xlsm"),
        (build()[:500], "damaged"),
        (with_part(build(), SHEET, "<worksheet>"), "damaged"),
        (with_part(build(), SHEET, entity), "entities"),
    ]:
        with pytest.raises(FormatError, match=message):
            write(data, ColumnEdits("", "B", {2: "x"}))


@pytest.mark.parametrize(
    ("path", "name", "header", "letter"),
    [
        (SAMPLES / "door-evidence-table.xlsx", "Evidence table", 4, "G"),
        (OUTSIDE / "requirements" / "nhs-gpconnect.xlsx", "Logical Data Model", 4, "K"),
    ],
)
def test_real_workbooks(path, name, header, letter):
    if OUTSIDE in path.parents and not path.exists():
        pytest.skip("other people's files are kept outside the repository, in ../shared/outside")
    before = path.read_bytes()
    columns = ColumnEdits("", "E", {7: "Filled"}), ColumnEdits("Status", None, {7: "Met"})
    after = write(before, *columns, sheet=name, header=header)
    sheet = load(after)[name]
    found = [sheet[cell].value for cell in ("E7", f"{letter}{header}", f"{letter}7")]
    assert found == ["Filled", "Status", "Met"]
    assert {"Filled", "Met"} <= set(ours(after, name).texts(6))
    assert {cell for cell in changed_cells(before, after) if cell[0] != letter} == {"E7"}
    assert len(changed_parts(before, after) - {"xl/styles.xml", "xl/workbook.xml"}) == 1
