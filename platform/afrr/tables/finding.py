"""Finding a table's headings, wherever they stand and however they are spelled."""

import re
from collections.abc import Sequence
from dataclasses import replace
from difflib import get_close_matches

from afrr.refusals import Unreadable, unreadable
from afrr.tables import limits
from afrr.tables.books import read_book
from afrr.tables.cells import quoted, read_text
from afrr.tables.headings import Column, Heading, read_heading
from afrr.tables.sheets import Book, Row, Sheet
from afrr.tables.table import Place, Table
from afrr.tables.units import fits, unit_of
from afrr.uploads import Upload

_SEARCHED_COLUMNS = 100
_UNSPLIT = (
    "Each row stands in a single cell, as when a spreadsheet opens a CSV with another delimiter. "
    "Send that CSV itself, or split the column with Text to Columns."
)


def read_table(upload: Upload, columns: Sequence[Column]) -> Table:
    return find_table(read_book(upload), columns)


def find_table(book: Book, columns: Sequence[Column]) -> Table:
    """The table on the one sheet that has these columns."""
    sheet = choose_sheet(book, columns)
    return table_in(sheet, columns, describe(book, sheet))


def choose_sheet(book: Book, columns: Sequence[Column]) -> Sheet:
    if len(fitting := fitting_sheets(book, columns)) > 1:
        raise several_sheets(fitting)
    if not (filled := [sheet for sheet in book.sheets if sheet.rows]):
        raise Unreadable("The file holds no rows.")
    return max(fitting or filled, key=lambda sheet: _best_header(sheet, columns)[0])


def fitting_sheets(book: Book, columns: Sequence[Column]) -> list[Sheet]:
    """The sheets with every required heading, and rows below."""
    needed = sum(column.required for column in columns)
    scored = [(sheet, *_best_header(sheet, columns)) for sheet in book.sheets]
    return [
        sheet
        for sheet, (required, named), at in scored
        if required == needed and named > 1 and len(sheet.rows) > at + 1
    ]


def several_sheets(sheets: Sequence[Sheet]) -> Unreadable:
    names = ", ".join(quoted(sheet.name) for sheet in sheets[:10])
    return Unreadable(
        f"Several sheets hold such a table: {names}. Put all rows on one sheet, or hide or "
        "delete the sheets that are not meant."
    )


def describe(book: Book, sheet: Sheet) -> list[str]:
    notes = [book.description + (f", sheet {quoted(sheet.name)}" if sheet.name else "")]
    if others := [quoted(other.name) for other in book.sheets if other is not sheet and other.rows]:
        notes.append(f"Sheets not read: {', '.join(others[:10])}")
    return notes


def table_in(sheet: Sheet, columns: Sequence[Column], notes: Sequence[str] = ()) -> Table:
    """The table on this sheet. It may have headings and no rows."""
    _, at = _best_header(sheet, columns)
    header = sheet.rows[at] if sheet.rows else Row(1, [])
    headings = [read_heading(cell) for cell in header.cells]
    named = [heading.column_among(columns) for heading in headings]
    return table_under(sheet, at, headings, named, columns, notes)


def table_under(
    sheet: Sheet,
    at: int,
    headings: Sequence[Heading],
    named: Sequence[Column | None],
    expected: Sequence[Column],
    notes: Sequence[str],
) -> Table:
    """The table below `sheet.rows[at]`, whose headings are known to name these columns."""
    header = sheet.rows[at] if sheet.rows else Row(1, [])
    rows = [row for row in sheet.rows[at + 1 :] if row.cells != header.cells]
    if rows and (units := _units_in(rows[0])):
        del rows[0]
        headings = [replace(h, unit=units.get(place, h.unit)) for place, h in enumerate(headings)]
    found = [
        Place(column, position, headings[position])
        for position, column in enumerate(named)
        if column
    ]
    others = [h for h, column in zip(headings, named, strict=True) if h.text and not column]
    if faults := _header_faults(found, others, expected):
        if _is_unsplit(sheet):
            faults = [(faults[0][0], _UNSPLIT)]
        where = f" on the sheet {quoted(sheet.name)}" if sheet.name else ""
        errors = [unreadable(message, row=header.number, field=name) for name, message in faults]
        raise Unreadable(f"The headings{where} cannot be read. {faults[0][1]}", errors)
    if len(rows) > limits.MAX_ROWS:
        raise limits.too_many_rows()
    if len(rows) * len(found) > limits.MAX_CELLS:
        raise limits.too_many_cells()
    table = Table(sheet, rows, {place.column.name: place for place in found}, notes)
    table.title = sheet.rows[:at]
    below = "1 row" if len(rows) == 1 else f"{len(rows):,} rows"
    table.note(f"Headings in row {header.number}, and {below} below them")
    if others:
        table.note(f"Columns not read: {', '.join(quoted(other.text) for other in others[:20])}")
    if sheet.delimiter:
        _fail_overlong_rows(table, rows, len(headings))
    return table


def _is_unsplit(sheet: Sheet) -> bool:
    rows = [[cell for cell in row.cells if cell != ""] for row in sheet.rows[: limits.HEADER_ROWS]]
    single = bool(rows) and all(len(cells) == 1 for cells in rows)
    return single and len(re.findall(r"[,;\t]", read_text(rows[-1][0]))) > 1


def _units_in(row: Row) -> dict[int, str | None]:
    """By position, where a row holds units and nothing else."""
    units = {place: unit_of(read_text(cell)) for place, cell in enumerate(row.cells) if cell != ""}
    return units if all(units.values()) else {}


def _best_header(sheet: Sheet, columns: Sequence[Column]) -> tuple[tuple[int, int], int]:
    """How many required columns, and how many in all, the likeliest row names; and its place."""
    best = (0, 0), 0
    for at, row in enumerate(sheet.rows[: limits.HEADER_ROWS]):
        words = [cell for cell in row.cells if cell and isinstance(cell, str)][:_SEARCHED_COLUMNS]
        named = {column for word in words if (column := read_heading(word).column_among(columns))}
        score = sum(column.required for column in named), len(named)
        if score > best[0]:
            best = score, at
    return best


def _header_faults(
    found: Sequence[Place], others: Sequence[Heading], expected: Sequence[Column]
) -> list[tuple[str, str]]:
    faults = []
    seen: dict[str, Place] = {}
    for place in found:
        name, unit, heading = place.column.name, place.column.unit, place.heading
        if (first := seen.setdefault(name, place)) is not place:
            both = f"{quoted(first.heading.text)} and {quoted(heading.text)}"
            faults.append((name, f"The columns {both} both give the {name}. Keep one."))
        if unit and heading.unit and not fits(heading.unit, unit):
            faults.append((name, f"{quoted(heading.text)} is in {heading.unit}. Give {unit}."))
    unknown = {other.keys[-1]: other.text for other in others[:_SEARCHED_COLUMNS]}
    for column in expected:
        if column.name in seen:
            continue
        # Passing over a mistyped optional heading would silently drop what stands under it.
        near = [key for known in column.keys for key in get_close_matches(known, unknown, 1, 0.88)]
        if near:
            text = quoted(unknown[min(near)])
            faults.append((column.name, f"Is {text} the column {column.name}? Rename it."))
        elif column.required:
            faults.append((column.name, f"There is no column “{column.name}”."))
    return faults


def _fail_overlong_rows(table: Table, rows: Sequence[Row], width: int) -> None:
    """A delimiter inside a value moves every later cell into the wrong column."""
    for index, row in enumerate(rows):
        if len(row.cells) > width and (any(row.cells[width:]) or _splits_a_number(table, row)):
            message = (
                f"This row has {len(row.cells)} cells under {width} headings. Put quotation marks "
                f"around a value that holds “{table.sheet.delimiter}”, such as a decimal comma."
            )
            table.fail(index, None, message)


def _splits_a_number(table: Table, row: Row) -> bool:
    numeric = {p.position for p in table.places.values() if p.column.unit is not None}
    return table.sheet.delimiter == "," and any(
        re.fullmatch(r"-?\d+,\d+(\.\d+)?", f"{row.cells[position]},{row.cells[position + 1]}")
        for position in numeric
        if position + 1 not in numeric
    )
