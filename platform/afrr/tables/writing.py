"""Writing CSV and xlsx in which text stays text, and which read back unchanged."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Any

import xlsxwriter
from django.http import HttpResponse
from django.utils.http import content_disposition_header

from afrr.market_time import BRUSSELS

CSV = "text/csv; charset=utf-8"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

Value = str | int | float | Decimal | bool | date | datetime | None
Rows = Iterable[Sequence[Value]]

_FORMULA = re.compile(r"'*[-=+@\t\r]")
_LIKE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")


def csv_bytes(rows: Rows) -> bytes:
    """Pass numbers as numbers: text that starts with a minus gets a guarding apostrophe."""
    text = io.StringIO()
    csv.writer(text).writerows([_csv_cell(value) for value in row] for row in rows)
    content = text.getvalue()
    # Excel needs the mark to see UTF-8; programs are spared it where it makes no difference.
    return content.encode("ascii" if content.isascii() else "utf-8-sig")


def xlsx_bytes(
    sheets: Mapping[str, Rows],
    *,
    heading_rows: int = 1,
    text_columns: Sequence[str] = (),
    finish: Callable[[xlsxwriter.Workbook], None] | None = None,
) -> bytes:
    """Columns headed by one of `text_columns` are formatted as Text, so a typed EAN stays whole.

    `finish` gets the filled workbook, to add what is not a table.
    """
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        styles = {
            "heading": workbook.add_format({"bold": True, "num_format": "@"}),
            "text": workbook.add_format({"num_format": "@"}),
            "day": workbook.add_format({"num_format": "dd/mm/yyyy"}),
            "cents": workbook.add_format({"num_format": "0.00"}),
        }
        for name, rows in sheets.items():
            sheet = workbook.add_worksheet(name)
            sheet.freeze_panes(heading_rows, 0)
            for number, row in enumerate(rows):
                for position, value in enumerate(row):
                    if number < heading_rows and isinstance(value, str):
                        style = styles["text"] if value in text_columns else None
                        sheet.set_column(position, position, max(len(value) + 3, 21), style)
                        sheet.write_string(number, position, value, styles["heading"])
                    elif value is not None:
                        _write_cell(sheet, number, position, value, styles)
        if finish:
            finish(workbook)
    return content.getvalue()


def download(name: str, kind: str, rows: Rows, *, text_columns: Sequence[str] = ()) -> HttpResponse:
    """One table as the file `name.kind`, where `kind` is csv or xlsx."""
    if kind == "xlsx":
        content = xlsx_bytes({"Sheet1": rows}, text_columns=text_columns)
        return attachment(f"{name}.xlsx", content, XLSX)
    return attachment(f"{name}.csv", csv_bytes(rows), CSV)


def attachment(filename: str, content: bytes, content_type: str) -> HttpResponse:
    disposition = content_disposition_header(True, filename) or "attachment"
    return HttpResponse(content, content_type, headers={"Content-Disposition": disposition})


def _csv_cell(value: Value) -> str:
    if isinstance(value, str):
        return f"'{value}" if _FORMULA.match(value) else value
    if isinstance(value, Decimal | float):
        text = f"{value:f}" if isinstance(value, Decimal) else repr(value)
        return f"{text}0" if _LIKE_THOUSANDS.fullmatch(text) else text
    return _as_text(value)


def _as_text(value: Value) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, datetime):
        return value.astimezone(BRUSSELS).isoformat()
    return "" if value is None else str(value)


def _write_cell(sheet: Any, row: int, column: int, value: Value, styles: Mapping[str, Any]) -> None:
    if isinstance(value, str | bool | datetime):
        sheet.write_string(row, column, _as_text(value), styles["text"])
    elif isinstance(value, date):
        sheet.write_datetime(row, column, value, styles["day"])
    else:
        in_cents = isinstance(value, Decimal) and value.as_tuple().exponent == -2
        sheet.write_number(row, column, value, styles["cents"] if in_cents else None)
