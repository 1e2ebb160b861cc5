from dataclasses import dataclass, replace
from typing import Any

from afrr.refusals import TooLarge, Unreadable, Violation, unreadable
from afrr.tables import BadCell, Cell, Column, Row, Sheet, Table, heading_key, read_book, table_in
from afrr.tables.cells import is_not_applicable, read_text
from afrr.uploads import Upload
from pools.formats.annex4 import template
from pools.formats.annex4.sections import sections_of
from pools.formats.annex4.template import PointSheet, heading_of
from pools.rules.drafts import MAX_POINTS, Draft
from pools.rules.points import Point

_LONGEST_TEXT = 200


@dataclass(frozen=True)
class Reading:
    draft: Draft
    description: list[str]


def read_annex4(upload: Upload) -> Reading:
    book = read_book(upload)
    sections = sections_of(book)
    attributes, errors = _read_attributes(sections["4.A"])
    points: list[Point] = []
    rows: list[int] = []
    description = [book.description]
    for part, layout in template.POINT_SHEETS.items():
        if not sections[part].rows:
            continue
        table = _table(part, sections[part], layout)
        if len(rows) + len(table) > MAX_POINTS:
            raise TooLarge(f"A pool has at most {MAX_POINTS:,} delivery points.")
        points += _read_points(table, layout)
        errors += _on_sheet(part, table.errors, first_index=len(rows))
        rows += table.rows
        description.append(f"{part}: {'. '.join(table.description)}")
    if errors:
        raise Unreadable("The workbook cannot be read; nothing was saved", errors)
    return Reading(Draft(tuple(points), rows=tuple(rows), **attributes), description)


def _table(part: str, sheet: Sheet, layout: PointSheet) -> Table:
    table = table_in(replace(sheet, name=sheet.name or part), layout.columns)
    for column in layout.columns:
        if column in template.VOLUMES and not table.has(column.name):
            message = f"Sheet {part} has no column “{heading_of(column)}”."
            raise Unreadable(message, [unreadable(message, field=column.name)])
    return table


def _read_points(table: Table, layout: PointSheet) -> list[Point]:
    columns: dict[str, list[Any]] = {
        "name": table.read("name", _short_text),
        "ean": table.eans("ean"),
        "access_point": table.eans("access_point"),
        "grid_user": table.read("grid_user", _optional_text),
        "declaration_until": table.days("declaration_until"),
        "last_prequalification": table.days("last_prequalification"),
        "realtime_baseline": table.flags("realtime_baseline"),
        **{column.name: table.numbers(column.name) for column in template.VOLUMES},
    }
    return [
        Point(
            kind=layout.kind,
            **{name: cells[index] for name, cells in columns.items() if cells[index] is not None},
        )
        for index in range(len(table))
        if index not in table.failed
    ]


def _read_attributes(sheet: Sheet) -> tuple[dict[str, Any], list[Violation]]:
    """Each line is a label and a value, read as a table of one cell."""
    values: dict[str, Any] = {}
    errors: list[Violation] = []
    for row in sheet.rows:
        if (line := _labelled(row)) is None:
            continue
        column, label, rest = line
        lines = [Row(row.number, [label]), Row(row.number, rest[:1] or [""])]
        table = table_in(Sheet("4.A", lines), [column])
        if not len(table):
            continue
        if column.name in values:
            table.fail(0, column.name, f"“{heading_of(column)}” is given twice. Keep one.")
        if column.unit and sheet.delimiter == "," and rest[1:] and read_text(rest[1]).isdigit():
            table.fail(0, column.name, "Put quotation marks around a number with a decimal comma.")
        values[column.name] = _attribute(table, column.name)
        errors += [replace(error, index=None) for error in _on_sheet("4.A", table.errors)]
    for column in (template.AFRR_MAX_UP, template.AFRR_MAX_DOWN):
        if column.name not in values:
            message = f"Sheet 4.A has no line “{heading_of(column)}”."
            errors.append(unreadable(message, field=column.name))
    return {name: value for name, value in values.items() if value is not None}, errors


def _labelled(row: Row) -> tuple[Column, Cell, list[Cell]] | None:
    """A line's attribute, its label, and what stands after that label, or else before it."""
    filled = [cell for cell in row.cells if cell != ""]
    for at, cell in enumerate(filled[:2]):
        for column in template.ATTRIBUTES:
            if column is not template.REQUESTED and heading_key(cell) in column.keys:
                return column, cell, filled[at + 1 :] or filled[:at]
    return None


def _attribute(table: Table, name: str) -> object:
    if name == "go_live":
        return table.days(name)[0]
    if name.startswith("afrr_max"):
        return table.numbers(name)[0]
    return table.read(name, _optional_text)[0]


def _on_sheet(part: str, errors: list[Violation], first_index: int = 0) -> list[Violation]:
    return [
        replace(e, message=f"Sheet {part}, {e.message}", index=first_index + (e.index or 0))
        for e in sorted(errors, key=lambda error: error.index or 0)
    ]


def _short_text(cell: Cell) -> str:
    if len(text := read_text(cell)) > _LONGEST_TEXT:
        raise BadCell(f"is longer than {_LONGEST_TEXT} characters.")
    return text


def _optional_text(cell: Cell) -> str | None:
    return None if is_not_applicable(cell) else _short_text(cell)
