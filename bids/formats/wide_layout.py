"""The headings of the wide layout: "battery up volume" in one row, or spread over two or three."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice

from afrr.direction import Direction
from afrr.refusals import Unreadable, unreadable
from afrr.tables import TIME_COLUMNS, Cell, Column, Row, Sheet, Table, limits
from afrr.tables.cells import quoted, read_text
from afrr.tables.finding import table_under
from afrr.tables.headings import read_heading
from bids.formats import columns
from bids.formats.wide_titles import column_name, read_title, regrouped

_SHARED = (
    *TIME_COLUMNS,
    *(columns.GROUP, columns.CONTRACTED, columns.REASON, columns.NOTE),
    *(columns.POINTS, columns.FAT_ACTIVATION, columns.FAT_DEACTIVATION),
    *columns.UNITS,
)
_DEEPEST = 3


@dataclass(frozen=True)
class Side:
    """The names of the columns of one group and direction."""

    group: str
    direction: Direction
    volume: str
    price: str
    contracted: str


@dataclass(frozen=True)
class Header:
    sheet: Sheet
    at: int
    texts: list[str]


def find_header(sheet: Sheet) -> Header | None:
    """The lowest row of headings is the last one without a figure, above the first with one."""
    top = sheet.rows[: limits.HEADER_ROWS]
    timed = (at for at, row in enumerate(top) if any(map(_time_column, row.cells[:100])))
    for first in islice(timed, _DEEPEST):
        at = first
        while at + 1 < min(len(top), first + _DEEPEST) and _goes_on(top[at + 1]):
            at += 1
        if texts := _fullest(top[max(0, at + 1 - _DEEPEST) : at + 1], at - first + 1):
            return Header(sheet, at, texts)
    return None


def open_table(header: Header, notes: Sequence[str]) -> tuple[Table, list[Side]]:
    titles = [read_title(text) for text in header.texts]
    offered = [title for title in titles if title and title.measure is not columns.CONTRACTED]
    groups = {title.group for title in offered}
    titles = [
        regrouped(title, text, groups) for title, text in zip(titles, header.texts, strict=True)
    ]
    headings = [read_heading(text) for text in header.texts]
    named: list[Column | None] = []
    for position, title in enumerate(titles):
        if title:
            headings[position] = replace(headings[position], unit=title.unit)
            named.append(Column(title.name, unit=title.measure.unit))
        else:
            named.append(headings[position].column_among(_SHARED))
    table = table_under(header.sheet, header.at, headings, named, _SHARED, notes)
    places = {(title.group, title.direction): None for title in offered}
    sides = [_side(table, group, direction) for group, direction in places if direction]
    _refuse_strays(header, table, sides, named)
    return table, sides


def _side(table: Table, group: str, direction: Direction) -> Side:
    wider = [(group, direction), (group, None), ("", direction), ("", None)]
    flags = [column_name(*scope, columns.CONTRACTED) for scope in wider]
    volume, price = (
        column_name(group, direction, each) for each in (columns.VOLUME, columns.PRICE)
    )
    return Side(group, direction, volume, price, next(filter(table.has, flags), flags[0]))


def _refuse_strays(
    header: Header, table: Table, sides: Sequence[Side], named: Sequence[Column | None]
) -> None:
    """Half a bid, or a group's column that is not understood, must not be passed over."""
    pairs = [name for side in sides for name in (side.volume, side.price)]
    faults = [f"There is no column “{name}”." for name in pairs if not table.has(name)]
    used = {*pairs, *(side.contracted for side in sides), *(column.name for column in _SHARED)}
    prefixes = tuple({f"{side.group}{gap}" for side in sides if side.group for gap in " _"})
    faults += [
        f"{quoted(text)} is not the volume, the price or contracted of a group's bids."
        for text, column in zip(header.texts, named, strict=True)
        if (column.name not in used if column else text.startswith(prefixes))
    ]
    if faults:
        errors = [unreadable(fault, row=header.sheet.rows[header.at].number) for fault in faults]
        raise Unreadable(f"The headings cannot be read. {faults[0]}", errors)


def _time_column(cell: Cell) -> Column | None:
    return read_heading(cell).column_among(TIME_COLUMNS) if cell else None


def _goes_on(row: Row) -> bool:
    words = [read_text(cell) for cell in row.cells if cell != ""]
    return all(_time_column(word) or not re.search(r"\d", word) for word in words)


def _fullest(rows: Sequence[Row], least: int) -> list[str] | None:
    """The headings from the fewest rows that tell every column apart: a title above is left out."""
    found = None
    for depth in range(least, len(rows) + 1):
        texts = _stacked(rows[-depth:])
        titles = [title for text in texts if (title := read_title(text))]
        if not any(title.measure is columns.VOLUME for title in titles):
            continue
        found = found or texts
        grouped = any(read_heading(text).column_among([columns.GROUP]) for text in texts)
        if grouped or any(title.group for title in titles):
            return texts
    return found


def _stacked(rows: Sequence[Row]) -> list[str]:
    """An upper heading holds for the columns to its right, as it would in merged cells."""
    texts = []
    carried = [""] * len(rows)
    for position in range(max(len(row.cells) for row in rows)):
        own = [read_text(row.cells[position]) if position < len(row.cells) else "" for row in rows]
        if (shared := _shared_heading(own)) or not any(own):
            carried = [""] * len(rows)
            texts.append(shared)
            continue
        level = next(level for level, text in enumerate(own) if text)
        carried[level:] = own[level:]
        texts.append(_joined(carried))
    return texts


def _joined(texts: Sequence[str]) -> str:
    """A cell that is merged downward gives its text in each row."""
    return " ".join(dict.fromkeys(filter(None, texts)))


def _shared_heading(texts: Sequence[str]) -> str:
    for level in range(len(texts)):
        column = read_heading(text := _joined(texts[level:])).column_among(_SHARED)
        if column and column is not columns.CONTRACTED:
            return text
    return ""
