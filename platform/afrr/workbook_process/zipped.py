"""xlsx and ods, by calamine.

It gives a formula that failed, or was never calculated, as an empty cell or as 0. Such cells are
first turned into the text that a spreadsheet would show, which the column readers refuse.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from python_calamine import (
    CalamineError,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from afrr.workbook_process.grids import Budget, Declined, Grid, Merge

_XLSX_ERROR = re.compile(rb"""(<(?:\w+:)?c [^<>]*?\bt=["'])e(["'])""")
_XLSX_FORMULA = rb"<c\b([^<>]*)><f\b[^<>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v>%b</v>)?</c>"
_ODS_CELL = re.compile(
    rb"<table:table-cell\b(?=[^<>]*table:formula|(?![^<>]*office:value-type))([^<>]*)(?<!/)>"
    rb"(?=\s*<text:p\b[^<>]*>([^<]{0,20})|)"
)
_ODS_VALUE = re.compile(rb' office:(?:value-type|value|string-value)="[^"]*"')
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


def grids(content: bytes, budget: Budget) -> Iterator[Grid]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        ods = "content.xml" in archive.namelist()
        if ods and b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise Declined("password")
        source = _with_failures_shown(archive) or io.BytesIO(content)
        spans = _ods_merges(archive.read("content.xml")) if ods else {}
        repeats = ods and re.search(rb'-repeated="\d{4}', archive.read("content.xml"))
    try:
        workbook = CalamineWorkbook.from_filelike(source)
    except PasswordError:
        raise Declined("password") from None
    except CalamineError:
        # It lays an ods out on opening, and then reports its own limit on cells as a wrong format.
        raise Declined("cells" if repeats else "damaged") from None
    for about in workbook.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet and about.visible == SheetVisibleEnum.Visible:
            sheet = workbook.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (0, 0)
            budget.spend(cells=(last_row + 1) * (last_column + 1))
            ranges = sheet.merged_cell_ranges or ()
            merges = [Merge(left, top, bottom) for (top, left), (bottom, _) in ranges]
            cells = sheet.to_python(skip_empty_area=False)
            yield Grid(about.name, cells, spans.get(about.name, merges))


def _with_failures_shown(archive: zipfile.ZipFile) -> io.BytesIO | None:
    """A mended copy, or None where nothing needs it."""
    names = archive.namelist()
    # Libraries that write formulas store 0 as the result, and ask for a calculation on opening.
    stale = "xl/workbook.xml" in names and b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
    mended = {}
    for name in names:
        part = archive.read(name)
        if b"<!ENTITY" in part[:100_000]:
            raise Declined("damaged")
        if name == "content.xml":
            shown = _ODS_CELL.sub(_shown_ods_cell, part)
        else:
            shown = _shown_xlsx(part, stale) if "worksheets/" in name else part
        if shown != part:
            mended[name] = shown
    if not mended:
        return None
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target:
        for name in names:
            target.writestr(name, mended.get(name) or archive.read(name))
    copy.seek(0)
    return copy


def _shown_xlsx(sheet: bytes, stale: bool) -> bytes:
    if b't="e"' in sheet or b"t='e'" in sheet:
        sheet = _XLSX_ERROR.sub(rb"\1str\2", sheet)
    if b"<f" in sheet:
        sheet = re.sub(_XLSX_FORMULA % (b"0?" if stale else b""), _shown_xlsx_formula, sheet)
    return sheet


def _shown_xlsx_formula(cell: re.Match[bytes]) -> bytes:
    if b't="str"' in cell[1] or b't="b"' in cell[1]:
        return cell[0]  # It was calculated, and gave "" or FALSE.
    return b'<c%b t="str"><v>#FORMULA!</v></c>' % re.sub(rb' t="\w+"', b"", cell[1])


def _shown_ods_cell(cell: re.Match[bytes]) -> bytes:
    attributes, text = cell[1], cell[2] or b""
    untyped = b"office:value-type" not in attributes
    failed = b'value-type="error"' in attributes or text.startswith((b"#", b"Err:"))
    if b"table:formula" in attributes and (failed or (untyped and cell[2] is None)):
        error = b' office:value-type="string" office:string-value="#FORMULA!"'
        return b"<table:table-cell%b%b>" % (_ODS_VALUE.sub(b"", attributes), error)
    if untyped and text:
        return b'<table:table-cell%b office:value-type="string">' % attributes
    return cell[0]


def _ods_merges(content: bytes) -> dict[str, list[Merge]]:
    if not re.search(rb'number-rows-spanned="(?!1")', content):
        return {}
    by_sheet: dict[str, list[Merge]] = {}
    merges: list[Merge] = []
    row = 0
    for _, element in ElementTree.iterparse(io.BytesIO(content)):
        if element.tag == f"{_TABLE}table-row":
            column = 0
            for cell in element:
                if (spanned := int(cell.get(f"{_TABLE}number-rows-spanned", 1))) > 1:
                    merges.append(Merge(column, row, row + spanned - 1))
                column += int(cell.get(f"{_TABLE}number-columns-repeated", 1))
            row += int(element.get(f"{_TABLE}number-rows-repeated", 1))
            element.clear()
        elif element.tag == f"{_TABLE}table":
            by_sheet[element.get(f"{_TABLE}name", "")], merges, row = merges, [], 0
    return by_sheet
