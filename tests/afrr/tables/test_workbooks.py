import io
from datetime import date, datetime, time
from decimal import Decimal

import openpyxl
import pytest
import xlsxwriter

from afrr.refusals import Unreadable
from afrr.tables import csv_bytes, read_periods, read_starts, xlsx_bytes
from tests.afrr.tables.reading import messages, table_of
from tests.support.files import as_ods, as_xls, as_xlsx
from tests.support.market import utc

TEXTS = ["=1+1", "+32", "-x", "@home", "'=kept", "'plain", 'a "b", c;\nd', "Liège", "007"]


@pytest.mark.parametrize("save", [as_xlsx, as_xls, as_ods])
def test_a_workbook_gives_its_own_dates_times_numbers_and_booleans(save):
    rows = [
        [],
        [None, "Bids"],
        [None, "name", "day", "time", "price", "contracted", "ean"],
        [None, 7, date(2027, 3, 2), time(10, 15), 85.49999999999999, True, "541000000000001012"],
        [],
        [None, "b", 46448, 0.42708333333, "1,25", False, 5.41000000000001e17],
        [None, "c", datetime(2027, 3, 2, 10, 15), None, 1.25],  # noqa: DTZ001
    ]
    table = table_of(save({"Notes": [["Call the desk"]], "Bids": rows}))
    assert table.rows == [4, 6, 7]
    assert read_starts(table) == [utc("2027-03-02T09:15")] * 3
    assert table.texts("name") == ["7", "b", "c"]
    assert table.numbers("price") == [Decimal("85.5"), Decimal("1.25"), Decimal("1.25")]
    assert table.flags("contracted") == [True, False, None]
    assert table.eans("ean") == ["541000000000001012", None, None]
    assert [(error.row, error.field) for error in table.errors] == [(6, "ean")]
    assert "15 of an EAN's 18 digits" in messages(table)


def test_a_spreadsheets_24_00_ends_the_day():
    def as_time(book):
        book.active["D2"].number_format = "hh:mm"

    rows = [["name", "day", "time", "end"], ["a", date(2027, 3, 2), time(23)]]
    ods_24 = {"valuetype": "time", "timevalue": "PT24H00M00S"}
    for content in (
        as_xlsx([rows[0], [*rows[1], 1]], as_time),
        as_ods([rows[0], [*rows[1], ods_24]]),
    ):
        assert read_periods(table_of(content))[1] == [utc("2027-03-02T23:00")]


def uncalculated():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["name", "volume"])
        sheet.write_row(1, 0, ["a", "=5+5"])
    return content.getvalue()


@pytest.mark.parametrize(
    "make",
    [
        lambda: as_xlsx([["name", "volume"], ["a", "#N/A"]]),
        lambda: as_xlsx([["name", "volume"], ["a", "=5+5"]]),
        uncalculated,
        lambda: as_xls(
            [["name", "volume"], ["a"]], lambda book: book.get_sheet(0).row(1).set_cell_error(1, 42)
        ),
        lambda: as_ods(
            [
                ["name", "volume"],
                ["a", {"formula": "of:=1/0", "valuetype": "float", "value": 0, "text": "#DIV/0!"}],
            ]
        ),
    ],
)
def test_a_formula_without_a_result_is_neither_an_empty_cell_nor_zero(make):
    table = table_of(make())
    assert table.numbers("volume") == [None]
    assert "formula without a result" in messages(table)


def test_a_merged_cell_stands_in_each_of_its_rows():
    rows = [["name", "contracted"], ["a", "yes"], ["b"], ["c"]]
    spanned = {"valuetype": "string", "numberrowsspanned": 2, "text": "yes"}
    for content in (
        as_xlsx(rows, lambda book: book.active.merge_cells("B2:B3")),
        as_xls(rows, lambda book: book.get_sheet(0).write_merge(1, 2, 1, 1, "yes")),
        as_ods([rows[0], ["a", spanned], *rows[2:]]),
    ):
        assert table_of(content).flags("contracted") == [True, True, None]


def test_two_sheets_with_the_table_are_refused_unless_one_is_hidden():
    sheets = {"Old": [["name", "price"], ["a", 1]], "New": [["name", "price"], ["a", 2]]}
    with pytest.raises(Unreadable, match="“Old”, “New”"):
        table_of(as_xlsx(sheets))
    hidden = as_xlsx(sheets, lambda book: setattr(book["Old"], "sheet_state", "hidden"))
    assert table_of(hidden).numbers("price") == [2]


@pytest.mark.parametrize("write", [csv_bytes, lambda rows: xlsx_bytes({"Sheet": rows})])
def test_what_is_written_reads_back_unchanged(write):
    start = utc("2027-10-31T01:15")
    rows = [[text, Decimal("-1.125"), start, True] for text in TEXTS]
    table = table_of(write([["name", "price", "start", "contracted"], *rows]))
    read = (
        table.texts("name"),
        table.numbers("price"),
        read_starts(table),
        table.flags("contracted"),
    )
    assert [list(row) for row in zip(*read, strict=True)] == rows


def test_text_that_looks_like_a_formula_is_written_as_text():
    assert csv_bytes([["=1+1", "+1", "-1", "@a", -1]]) == b"'=1+1,'+1,'-1,'@a,-1\r\n"
    sheet = openpyxl.load_workbook(io.BytesIO(xlsx_bytes({"Sheet": [TEXTS, TEXTS]}))).active
    assert {cell.data_type for row in sheet for cell in row} == {"s"}
