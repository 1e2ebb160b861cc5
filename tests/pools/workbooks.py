"""An Annex 4 list in the contract's template, saved by programs other than ours."""

import csv
import io
from datetime import date

import openpyxl
import xlwt
from odf import opendocument, table, text

from tests.support.pools import ean

VOLUMES = [f"DP_aFRR_{what},{way} (MW)" for what in ("max", "cb") for way in ("up", "down")]
START = ["Delivery Point name", "Delivery Point EAN", "Access Point EAN (if different )"]
END = ["Last, prequalification test (dd/mm/yyyy)", "Use of real-time baseline (Yes/No)"]
GROUP = "aFRR Low-Voltage Delivery Point Group"


def sheets():
    tested, until = date(2026, 9, 15), date(2029, 12, 3)
    return {
        "4.A": [
            ["4.A BSP Pool attributes"],
            ["BSP name", "Alder Example Energy"],
            ["Contract reference", "aFRR-alder"],
            ["Request for update (dd/mm/yyyy)", date(2027, 2, 24)],
            ["Go Live of the update (dd/mm/yyyy)", date(2027, 3, 2)],
            ["aFRR_max,up [MW]", 65.5],
            ["aFRR_max,down [MW]", -4],
        ],
        "4.B": [
            ["4.B List of delivery points DP_SU"],
            [*START, *VOLUMES, *END],
            ["=Turbine", ean(1), "", 70, "N/A", 60, "N.v.t.", tested, "No"],
        ],
        "4.C": [
            ["4.C List of delivery points DP_PG"],
            [*START, "Grid User name", "GUD Valid until (dd/mm/yyyy)", *VOLUMES, *END],
            ["Électrolyseur", ean(2), ean(9), "Example User", until, 6.5, -4, 5.5, 4, "N/A", "Yes"],
        ],
        "4.D": [
            ["4.D List of aFRR LV delivery point providing group"],
            [f"{GROUP} name", f"{GROUP} EAN"],
            ["Home batteries", ean(3)],
        ],
    }


def typed(cell):
    """As a person in Belgium types it."""
    if isinstance(cell, date):
        return f"{cell.day}/{cell:%m/%Y}"
    return cell if isinstance(cell, str) else str(cell).replace(".", ",").replace("-", "−")


def xlsx(book):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in book.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f"):
            cell.data_type = "s"
    return _saved(workbook)


def xls(book):
    workbook, day = xlwt.Workbook(), xlwt.easyxf(num_format_str="DD/MM/YYYY")
    for name, rows in book.items():
        sheet = workbook.add_sheet(name)
        for number, row in enumerate(rows):
            for position, cell in enumerate(row):
                sheet.write(number, position, cell, *([day] if isinstance(cell, date) else []))
    return _saved(workbook)


def ods(book):
    document = opendocument.OpenDocumentSpreadsheet()
    for name, rows in book.items():
        document.spreadsheet.addElement(sheet := table.Table(name=name))
        for row in rows:
            sheet.addElement(line := table.TableRow())
            for cell in row:
                line.addElement(box := table.TableCell(valuetype="string"))
                box.addElement(text.P(text=typed(cell)))
    return _saved(document)


def stacked_csv(book):
    content = io.StringIO()
    rows = (map(typed, row) for rows in book.values() for row in [*rows, []])
    csv.writer(content, delimiter=";").writerows(rows)
    return content.getvalue().encode("utf-16")


def _saved(workbook):
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()
