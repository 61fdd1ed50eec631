import contextlib
import random
from pathlib import Path

import pytest

from ramscase.formats.errors import FormatError
from ramscase.formats.tables import limits, read_workbook, write_xlsx

from .builders import SHEET_PART, edited, ods, ods_cell, table_of, xlsx, zipped

COMPOUND_FILE = bytes.fromhex("d0cf11e0a1b11ae1") + bytes(504)
ENTITY = '<!DOCTYPE x [<!ENTITY a "aaaa">]>'
TABLE = [["ID", "Text"], ["1", "Open"]]


def with_entity(part):
    return edited(
        write_xlsx("Spec", ["ID"], []), part, lambda xml: xml.replace("?>", "?>" + ENTITY)
    )


def repeated(rows, columns):
    cell = ods_cell("x", f'table:number-columns-repeated="{columns}"')
    return ods(f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>')


REFUSED = {
    "empty": (lambda: b" \n", "empty"),
    "pdf": (lambda: b"%PDF-1.7", "a PDF"),
    "word": (lambda: zipped({"word/document.xml": ""}), "Word document"),
    "xlsb": (lambda: zipped({"xl/workbook.bin": ""}), "xlsb"),
    "xml": (lambda: b'<?xml version="1.0"?><REQ-IF/>', "XML"),
    "binary": (lambda: bytes(range(256)) * 8, "not a spreadsheet"),
    "cut short": (lambda: xlsx(TABLE)[:900], "damaged"),
    "damaged xls": (lambda: COMPOUND_FILE, "damaged"),
    "locked xlsx": (lambda: COMPOUND_FILE + "EncryptedPackage\0".encode("utf-16-le"), "password"),
    "locked ods": (lambda: ods(manifest="<manifest:encryption-data/>"), "password"),
    "entity in a sheet": (lambda: with_entity(SHEET_PART), "entities"),
    "entity in strings": (lambda: with_entity("xl/sharedStrings.xml"), "entities"),
    "entity in ods": (lambda: ods(["&a;"], prolog=ENTITY), "entities"),
    "stray cell": (lambda: xlsx(TABLE, cells={"XFD1048576": 1}), "row 1048576 and column XFD"),
    "two stray cells": (lambda: xlsx(TABLE, cells={"A90000": 1, "ZZ1": 1}), "10,000,000 cells"),
    "repeated rows": (lambda: repeated(10**9, 1), "500,000 rows"),
    "repeated columns": (lambda: repeated(1, 10**9), "1,000 columns"),
    "csv rows": (lambda: b"a,b" + b"\n" * 500_000 + b"1,2", "500,000 rows"),
    "csv columns": (lambda: b"a," * 1001, "1,000 columns"),
    "csv cell": (lambda: b"a,b\n1," + b"x" * 100_001, "Cell B2"),
    "csv cell past the csv module": (lambda: b"a,b\n1," + b"x" * 300_000, "Cell B2"),
    "ods spaces": (lambda: ods(['a<text:s text:c="9999999999"/>']), "Cell A1"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_a_refusal_names_the_file_and_the_cause(case):
    build, cause = REFUSED[case]
    with pytest.raises(FormatError, match=rf"^upload\.bin: .*{cause}"):
        read_workbook(build(), "upload.bin")


def test_file_size(monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", limits.MEGABYTE)
    with pytest.raises(FormatError, match="larger than 1 MB"):
        read_workbook(b"a,b\n" * 300_000, "a.csv")


def test_unpacked_size_counts_padding_and_each_use_of_a_shared_text(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", limits.MEGABYTE)
    padded = edited(xlsx(TABLE), SHEET_PART, lambda xml: xml + " " * 2_000_000)
    shared = write_xlsx("Spec", ["Text"], [["x" * 30_000]] * 40)
    for data in (padded, shared):
        with pytest.raises(FormatError, match="unpacks to more than 1 MB"):
            read_workbook(data, "a.xlsx")


def test_a_wide_sheet_is_read():
    assert table_of(xlsx(TABLE, cells={"ZZ1": "Rate", "ZZ2": 5})).rows[0].values["rate"] == 5


def test_100000_rows_are_read():
    table = table_of("ID,Text\n" + "".join(f"R{n},Open\n" for n in range(100_000)))
    assert (len(table.rows), table.rows[-1].number) == (100_000, 100_001)


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods", "csv"])
def test_damage_raises_nothing_but_format_errors(kind):
    chance = random.Random(1)

    def damage(text):
        at = chance.randrange(len(text))
        return text[:at] + chance.choice('<>"/09Z-\0\xff;') * 2 + text[at + 3 :]

    workbook = xlsx([*TABLE, [1.5, "=A1"]], formats={"A3": "0.00"}, merges=["B1:C1"])
    old = (Path(__file__).parent / "excel-97.xls").read_bytes().decode("latin-1")
    build = {
        "xlsx": lambda: edited(workbook, chance.choice([SHEET_PART, "xl/workbook.xml"]), damage),
        "xls": lambda: damage(old).encode("latin-1"),
        "ods": lambda: edited(ods(*TABLE), "content.xml", damage),
        "csv": lambda: damage('ID;Text;Rate\n1;"a\nb";1,5\n2;c;2').encode("latin-1"),
    }[kind]
    for _ in range(150):
        with contextlib.suppress(FormatError):
            table_of(build())
