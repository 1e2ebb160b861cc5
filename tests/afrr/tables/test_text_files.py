from decimal import Decimal

import pytest

from afrr.refusals import Unreadable
from tests.afrr.tables.reading import messages, table_of
from tests.support.files import as_csv

ROWS = [["name", "price (€/MWh)"], ["Liège; Süd, 2", "85,5"], ["b", "-3,10"]]


@pytest.mark.parametrize("delimiter", ",;\t|")
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_every_encoding_and_delimiter_gives_the_same_values(encoding, delimiter):
    table = table_of(as_csv(ROWS, delimiter, encoding))
    assert table.texts("name") == ["Liège; Süd, 2", "b"]
    assert table.numbers("price") == [Decimal("85.5"), Decimal("-3.1")]


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", "\r\r\n"])
def test_rows_are_numbered_as_the_lines_that_a_person_sees(newline):
    lines = ["sep=;", "Bids, for Tuesday, v2", "", "name;price", 'a;"1', '"', ";", "b;2", ""]
    table = table_of(newline.join(lines))
    assert table.rows == [5, 8]
    assert table.numbers("price") == [1, 2]


def test_commas_in_a_title_a_list_and_decimals_do_not_make_a_comma_file():
    table = table_of("Alder, bids\nMade by desk, today\nname;ean;price\na;1,2,3,4,5,6;7,5\n")
    assert table.ean_lists("ean") == [("1", "2", "3", "4", "5", "6")]


def test_a_row_of_units_below_the_headings_is_no_data():
    assert table_of("name,volume,price\n,[MW],€/MWh\na,1,2\n").rows == [3]


def test_headings_match_in_any_case_order_and_language_and_others_are_named():
    table = table_of(" PRIX en €/MWh ;Trader;;Naam:\n12;me;;a\n PRIX en €/MWh ;Trader;;Naam:\n")
    assert (table.texts("name"), table.numbers("price")) == (["a"], [12])
    assert "Columns not read: “Trader”" in table.description


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("price,volume\n1,2\n", "no column “name”"),
        ("name,price,prijs\na,1,2\n", "“price” and “prijs”"),
        ("name,volume (kW)\na,1\n", "is in kW"),
        ("name,volume\n,kW\na,1\n", "is in kW"),
        ("name,volume_kw\na,1\n", "is in kW"),
        ("name,price [ct/kWh]\na,1\n", "is in cents"),
        ("name,contractd\na,yes\n", "Is “contractd” the column contracted"),
        ('name,price\n"a,1\nb,2\n', "Line 2 has a quotation mark"),
        ("name,price\na,1\nb\0,2\n", "Line 3 holds binary data"),
        ("name,price,volume\na,1,2\nb,1,2\nc,1", "Line 4 stops before its last column"),
        (b"name\nLi\xc3\xa8ge\nLi\xe8ge\n", "Line 3 is not valid UTF-8"),
        (b"%PDF-1.7", "a PDF"),
        (b"PK\x03\x04broken", "damaged"),
        (";;\n;;\n", "no rows"),
    ],
)
def test_a_file_that_cannot_be_read_is_refused_with_its_cause(content, cause):
    with pytest.raises(Unreadable) as refusal:
        table_of(content)
    assert cause in refusal.value.title


@pytest.mark.parametrize("content", ["name,price\na,72,69\n", "name,price,ean\na,72,69,\n"])
def test_a_bare_decimal_comma_in_a_comma_file_is_not_read_as_two_cells(content):
    table = table_of(content)
    assert table.failed == {0}
    assert "decimal comma" in messages(table)


def test_a_refusal_lists_every_cell_by_row_and_column():
    table = table_of("name,price,direction\na,x,up\n\n,1,left\n")
    table.numbers("price"), table.directions("direction"), table.texts("name")
    with pytest.raises(Unreadable) as refusal:
        table.check()
    found = [(error.index, error.row, error.field) for error in refusal.value.errors]
    assert found == [(0, 2, "price"), (1, 4, "direction"), (1, 4, "name")]
