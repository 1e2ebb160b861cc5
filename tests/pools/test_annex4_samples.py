"""The sample workbooks, saved in the ways in which people save them, give the same pools."""

import openpyxl
import pytest

from tests.pools.workbooks import stacked_csv, typed
from tests.support.files import as_csv, as_ods, as_xls, as_xlsx
from tests.support.shared import shared


def as_typed(book):
    return {name: [[typed(cell) for cell in row] for row in rows] for name, rows in book.items()}


def one_below_another(book):
    return [row for rows in as_typed(book).values() for row in [*rows, []]]


WAYS = {
    "xls": as_xls,
    "ods": as_ods,
    "xlsx, all text": lambda book: as_xlsx(as_typed(book)),
    "utf-16": stacked_csv,
    "tabs": lambda book: as_csv(one_below_another(book), "\t", "utf-8-sig"),
    "commas": lambda book: as_csv(one_below_another(book)),
}


@pytest.mark.parametrize("code", ["alder", "birch", "cedar"])
def test_a_sample_workbook_gives_the_same_pool_however_it_is_saved(market, code):
    path, api = shared("samples", f"Annex4_{code}_24022027.xlsx"), market.api(market.bsp(code))
    book = {
        sheet.title: [["" if cell is None else cell for cell in row] for row in sheet.values]
        for sheet in openpyxl.load_workbook(path)
    }

    def changes(content):
        response = api.post("/pool-updates", content, content_type="application/octet-stream")
        assert response.status_code == 201, response.json()
        return response.json()["changes"]

    expected = changes(path.read_bytes())
    assert len(expected["added"]) == sum(len(book[name]) - 2 for name in ("4.B", "4.C", "4.D"))
    assert {way: changes(save(book)) for way, save in WAYS.items()} == dict.fromkeys(WAYS, expected)
