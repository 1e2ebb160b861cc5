"""Tables saved as people save them, by libraries other than the platform's own."""

import csv
import io
import zipfile
from datetime import date, datetime, time

import openpyxl
import xlwt
from odf import opendocument, table, text


def as_csv(rows, delimiter=",", encoding="utf-8", newline="\r\n", prefix=""):
    content = io.StringIO()
    csv.writer(content, delimiter=delimiter, lineterminator=newline).writerows(rows)
    return (prefix + content.getvalue()).encode(encoding)


def as_xlsx(sheets, change=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in _named(sheets):
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(list(row))
    if change:
        change(book)
    return _saved(book)


def as_xls(sheets, change=None):
    book = xlwt.Workbook()
    formats = {datetime: "dd/mm/yyyy hh:mm", date: "dd/mm/yyyy", time: "hh:mm"}
    styles = {kind: xlwt.easyxf(num_format_str=pattern) for kind, pattern in formats.items()}
    for name, rows in _named(sheets):
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        for number, row in enumerate(rows):
            for position, cell in enumerate(row):
                if cell is not None:
                    style = styles.get(type(cell), xlwt.Style.default_style)
                    sheet.write(number, position, cell, style)
    if change:
        change(book)
    return _saved(book)


def as_ods(sheets):
    """A cell that is a dict gives the attributes of the cell, and its `text`."""
    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in _named(sheets):
        sheet = table.Table(name=name)
        for row in rows:
            line = table.TableRow()
            for cell in row or [None]:
                line.addElement(_ods_cell(cell))
            sheet.addElement(line)
        book.spreadsheet.addElement(sheet)
    return _saved(book)


def repacked(content, part, change):
    """A copy of an xlsx or ods in which `change` has rewritten one part."""
    copy = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(content)) as source,
        zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target,
    ):
        for name in source.namelist():
            target.writestr(name, change(source.read(name)) if name == part else source.read(name))
    return copy.getvalue()


def _ods_cell(value):
    if value is None:
        return table.TableCell()
    if isinstance(value, dict):
        attributes = dict(value)
        value = attributes.pop("text", "")
    elif isinstance(value, bool):
        attributes = {"valuetype": "boolean", "booleanvalue": str(value).lower()}
    elif isinstance(value, int | float):
        attributes = {"valuetype": "float", "value": value}
    elif isinstance(value, date):
        attributes = {"valuetype": "date", "datevalue": value.isoformat()}
    elif isinstance(value, time):
        attributes = {"valuetype": "time", "timevalue": f"{value:PT%HH%MM%SS}"}
    else:
        attributes = {"valuetype": "string"}
    cell = table.TableCell(**attributes)
    cell.addElement(text.P(text=str(value)))
    return cell


def _named(sheets):
    return sheets.items() if isinstance(sheets, dict) else [("Sheet1", sheets)]


def _saved(book):
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
