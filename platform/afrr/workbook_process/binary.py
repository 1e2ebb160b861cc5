"""xls, by xlrd: calamine gives a cell that shows #N/A as an empty one."""

import io
from collections.abc import Iterator
from datetime import timedelta
from typing import Any

import xlrd

from afrr.workbook_process.grids import Budget, Declined, Grid, Merge

_ENCRYPTED_XLSX = "EncryptedPackage".encode("utf-16-le")


def grids(content: bytes, budget: Budget) -> Iterator[Grid]:
    try:
        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, on_demand=True, logfile=io.StringIO()
        )
    except xlrd.XLRDError as error:
        locked = "encrypted" in str(error) or _ENCRYPTED_XLSX in content
        raise Declined("password" if locked else "damaged") from None
    for sheet in book:
        if sheet.visibility == 0:
            budget.spend(cells=sheet.nrows * sheet.ncols)
            cells = [[_value(cell, book.datemode) for cell in row] for row in sheet.get_rows()]
            merges = [Merge(left, top, below - 1) for top, below, left, _ in sheet.merged_cells]
            yield Grid(sheet.name, cells, merges)


def _value(cell: Any, date_mode: int) -> Any:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#N/A")
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value <= 1:
        return timedelta(days=cell.value)
    if cell.ctype == xlrd.XL_CELL_DATE and 1 < cell.value < 2_000_000:
        return xlrd.xldate_as_datetime(cell.value, date_mode)
    return cell.value
