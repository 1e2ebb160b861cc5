import io
from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

import xlsxwriter
from django.http import HttpResponse

from afrr.tables import XLSX, Column, attachment
from pools.formats.annex4 import template
from pools.formats.annex4.template import heading_of
from pools.rules.drafts import Draft

_DAYS = ("declaration_until", "last_prequalification", "requested_on", "go_live")
_Styles = Mapping[str, Any]


def annex4_download(draft: Draft, code: str, requested_on: date) -> HttpResponse:
    """Under the file name that the contract gives it."""
    name = f"Annex4_{code}_{requested_on:%d%m%Y}.xlsx"
    return attachment(name, write_annex4(draft, requested_on), XLSX)


def write_annex4(draft: Draft, requested_on: date) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        styles = {
            "title": workbook.add_format({"bold": True}),
            "heading": workbook.add_format({"bold": True, "text_wrap": True, "bottom": 1}),
            "text": workbook.add_format({"num_format": "@"}),
            "day": workbook.add_format({"num_format": "dd/mm/yyyy"}),
        }
        _write_attributes(workbook.add_worksheet("4.A"), draft, requested_on, styles)
        for part, layout in template.POINT_SHEETS.items():
            sheet = workbook.add_worksheet(part)
            _write_headings(sheet, layout.title, layout.columns, styles)
            for row, point in enumerate((p for p in draft.points if p.kind is layout.kind), 2):
                for position, column in enumerate(layout.columns):
                    _write(sheet, row, position, column, getattr(point, column.name), styles)
    return content.getvalue()


def _write_attributes(sheet: Any, draft: Draft, requested_on: date, styles: _Styles) -> None:
    sheet.set_column(0, 1, 38)
    sheet.write_string(0, 0, template.ATTRIBUTES_TITLE, styles["title"])
    for row, column in enumerate(template.ATTRIBUTES, 1):
        value = requested_on if column is template.REQUESTED else getattr(draft, column.name)
        sheet.write_string(row, 0, heading_of(column))
        _write(sheet, row, 1, column, value, styles)


def _write_headings(sheet: Any, title: str, columns: Sequence[Column], styles: _Styles) -> None:
    sheet.write_string(0, 0, title, styles["title"])
    sheet.freeze_panes(2, 0)
    for position, column in enumerate(columns):
        # Empty cells are formatted as Text too, so that an EAN typed there keeps its 18 digits.
        style = None if column.unit else styles["day" if column.name in _DAYS else "text"]
        sheet.set_column(position, position, 24, style)
        sheet.write_string(1, position, heading_of(column), styles["heading"])


def _write(
    sheet: Any, row: int, position: int, column: Column, value: Any, styles: _Styles
) -> None:
    if isinstance(value, bool):
        sheet.write_string(row, position, "Yes" if value else "No")
    elif isinstance(value, date):
        sheet.write_datetime(row, position, value, styles["day"])
    elif isinstance(value, Decimal) and value:
        sheet.write_number(row, position, -value if column.name.endswith("down") else value)
    elif column.unit or column is template.LAST_TEST:
        sheet.write_string(row, position, "N/A")
    elif value:
        sheet.write_string(row, position, value, styles["text"])
