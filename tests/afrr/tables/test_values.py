from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from afrr.tables.numbers import read_number
from tests.afrr.tables.reading import column_of, messages, table_of

EAN = "541000000000001012"


@pytest.mark.parametrize(
    ("text", "number"),
    {
        "85,50": "85.5",
        "1.250,75": "1250.75",
        "1,250.75": "1250.75",
        "1\u202f250,75": "1250.75",
        "1 250": "1250",
        "1'250.5": "1250.5",
        "1.250.000": "1250000",
        "0,125": "0.125",
        "1250,125": "1250.125",
        "−15": "-15",
        "15,5-": "-15.5",
        "(15,5)": "-15.5",
        "+3": "3",
        "€ -3,10": "-3.1",
        "-€3.10": "-3.1",
        "12 EUR/MWh": "12",
        "1,5E+02": "150",
        ",5": "0.5",
        "85.49999999999999": "85.5",
        "85.4999": "85.4999",
    }.items(),
)
def test_a_number_is_read_however_it_is_written(text, number):
    assert column_of("price", text).numbers("price") == [Decimal(number)]


@pytest.mark.parametrize(
    "text",
    [
        "1,2,3",
        "12 5",
        "1.25,0.0",
        "--1",
        "1-2",
        "NaN",
        "inf",
        "1e99",
        "12 MW",
        "$12",
        "5%",
        "1k",
        "#N/A",
    ],
)
def test_what_is_not_a_price_is_refused(text):
    table = column_of("price", text)
    assert table.numbers("price") == [None]
    assert f"“{text}”" in messages(table)


@pytest.mark.parametrize(
    ("others", "number"),
    [(["85,5"], "1.25"), (["85.5"], "1250"), (["1.000.000"], "1.25"), (["2,000.10", "7"], "1250")],
)
def test_the_rest_of_the_file_settles_a_number_that_can_be_read_two_ways(others, number):
    assert column_of("price", "1,250", *others).numbers("price")[0] == Decimal(number)


def test_another_column_of_numbers_settles_it_too():
    assert table_of("name;volume;price\na;10,0;1.250\n").numbers("price") == [1250]


@pytest.mark.parametrize("others", [[], ["7"], ["2,500"], ["85,5", "85.5"]])
def test_a_number_that_the_file_does_not_settle_is_refused(others):
    table = column_of("price", "1,250", *others)
    assert table.numbers("price")[0] is None
    assert "Write 1250 or 1,25" in messages(table)


@given(st.integers(-1_500_000, 1_500_000), st.sampled_from([",.", ".,", " ,", "'."]))
def test_any_price_reads_back_from_text_and_from_a_noisy_float(cents, marks):
    price = Decimal(cents) / 100
    assert read_number(f"{price:,.2f}".translate(str.maketrans(",.", marks))) == price
    assert read_number((cents / 100 + 1000.1) - 1000.1) == price


def test_yes_no_up_and_down_are_read_in_three_languages():
    flags = column_of("contracted", "Yes", "JA", "oui", "WAAR", "1", "no", "Nee", "FAUX", "0", "")
    assert flags.flags("contracted") == [True] * 5 + [False] * 4 + [None]
    ways = column_of("direction", "UP", "Opwaarts", "à la hausse", "down", "neer", "Baisse")
    assert ways.directions("direction") == ["up"] * 3 + ["down"] * 3


@pytest.mark.parametrize("text", ["maybe", "-1", "0.1", "yes?", "?no"])
def test_a_doubtful_yes_or_no_is_refused(text):
    table = column_of("contracted", text)
    assert (table.flags("contracted"), table.failed) == ([None], {0})


@pytest.mark.parametrize("text", [EAN, f"'{EAN}", f'="{EAN}"', "5410 0000 0000 0010 12"])
def test_an_ean_that_was_kept_as_text_is_read(text):
    assert column_of("ean", text).eans("ean") == [EAN]
    assert column_of("ean", text).ean_lists("ean") == [(EAN,)]


@pytest.mark.parametrize("text", ["5,41E+17", "5.41000000000001e17", "541000000000001000"])
def test_an_ean_that_a_spreadsheet_rounded_is_never_guessed(text):
    table = column_of("ean", text)
    assert table.ean_lists("ean") == [None]
    assert "Format the column as Text" in messages(table)
