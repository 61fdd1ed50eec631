from datetime import date

import pytest

from ramscase.formats.errors import FormatError
from ramscase.formats.tables import fold, parse_date, parse_flag, parse_number


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("42", 42),
        (" 1,5 ", 1.5),
        (".5", 0.5),
        ("1.234", 1.234),
        ("0,125", 0.125),
        ("1234,567", 1234.567),
        ("50 000", 50_000),
        ("1\u202f234,5", 1234.5),
        ("1\u00a0234,567", 1234.567),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1,234,567", 1_234_567),
        ("1.234.567", 1_234_567),
        ("1'234.5", 1234.5),
        ("−25", -25),
        ("1e-9", 1e-9),
        ("1,234E-06", 1.234e-6),
        ("1×10⁻⁹", 1e-9),
        ("2,5 · 10^-7", 2.5e-7),
        ("10⁻⁹", 1e-9),
        ("80 %", 0.8),
        ("99,7%", 0.997),
    ],
)
def test_numbers(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize(
    "text", ["", "-", ".", "nan", "inf", "1e999", "1_000", "1 2", "1.2.3", "1,23,4", "5 h", "2³"]
)
def test_what_is_not_a_finite_number_is_refused(text):
    with pytest.raises(FormatError, match="number"):
        parse_number(text)


def test_an_ambiguous_comma_is_refused_with_both_meanings():
    with pytest.raises(FormatError, match=r"could mean 1\.234 or 1234\."):
        parse_number("1,234")


@pytest.mark.parametrize(
    "text",
    [
        "2024-04-03",
        "2024/4/3",
        "20240403",
        "2024-04-03T10:15:00+02:00",
        "3.4.2024",
        "3. 4. 2024 8:05",
        "03.04.24",
        "3 April 2024",
        "03-Apr-24",
        "April 3rd, 2024",
        "Wednesday, 3 April 2024",
        "3. dubna 2024",
    ],
)
def test_dates(text):
    assert parse_date(text) == date(2024, 4, 3)


@pytest.mark.parametrize("text", ["13/03/2024", "3/13/2024", "13. März 2024", "13. března 2024"])
def test_a_day_over_twelve_needs_no_order(text):
    assert parse_date(text) == date(2024, 3, 13)


def test_an_ambiguous_date_is_refused_with_both_meanings():
    with pytest.raises(FormatError, match="2024-04-03 or 2024-03-04"):
        parse_date("03/04/2024")
    assert parse_date("04/04/2024") == date(2024, 4, 4)


@pytest.mark.parametrize(
    "text", ["", "2023-02-29", "4.13.2024", "April 2024", "3 Foo 2024", "45385"]
)
def test_what_is_not_a_date_is_refused(text):
    with pytest.raises(FormatError, match="not a date"):
        parse_date(text)


def test_flags():
    assert all(map(parse_flag, ["Yes", "x", "ANO", "ja", "1", "=TRUE()", "PRAVDA"]))
    assert not any(map(parse_flag, ["no", "Ne", "nein", "0", "FALSE", "Falsch"]))
    with pytest.raises(FormatError, match='"maybe" is neither'):
        parse_flag("maybe")


def test_fold_drops_spelling_and_keeps_meaning():
    assert fold(" Příčina_poruchy:\n") == fold("PRICINA PORUCHY") == "pricinaporuchy"
    assert fold("Maßnahme") == "massnahme"
    assert fold("Comply (partly)") != fold("Comply")
    assert fold("#") != fold("%")
