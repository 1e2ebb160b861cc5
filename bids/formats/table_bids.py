"""Bids from a table: a row per bid (long), or a row per quarter-hour as in the grid (wide)."""

import re
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from afrr.direction import Direction
from afrr.refusals import Unreadable, unreadable
from afrr.tables import TIME_COLUMNS, BadCell, Book, Cell, Table, find_table, read_periods
from afrr.tables.cells import FLAGS, is_not_applicable, read_eans, read_text
from afrr.tables.finding import describe, fitting_sheets, several_sheets
from bids.formats import columns, wide_layout
from bids.formats.table_units import refuse_other_units
from bids.rules.bid import Points
from bids.rules.drafts import (
    MAX_NOTE,
    QUARTER_HOUR_RULE,
    Draft,
    end_fault,
    points_of,
    refuse_too_many,
    starts_until,
)

LONG_COLUMNS = (
    *TIME_COLUMNS,
    *(columns.GROUP, columns.DIRECTION, columns.VOLUME, columns.PRICE, columns.CONTRACTED),
    *(columns.POINTS, columns.FAT_ACTIVATION, columns.FAT_DEACTIVATION),
    *(columns.REASON, columns.NOTE, *columns.UNITS),
)
_CONTRACTED = (
    FLAGS
    | dict.fromkeys(("contracted", "gecontracteerd", "contracté"), True)
    | dict.fromkeys(("non-contracted", "niet-gecontracteerd", "non contracté"), False)
)
_SPLIT_PRICE = re.compile(r"[-−]?[0-9]+,[0-9]{1,2}")
_THIRD_DECIMAL = re.compile(r"-?[0-9]{1,3}\.[0-9]{2}[1-9]")


@dataclass(frozen=True)
class _Offers:
    """One bid in each row, where it is filled in. The wide layout has several side by side."""

    groups: Sequence[str | None]
    directions: Sequence[Direction | None]
    volumes: Sequence[Decimal | None]
    prices: Sequence[Decimal | None]
    contracted: Sequence[bool | None]


def read_bid_table(book: Book, default_group: str = "") -> tuple[list[Draft], Table]:
    """The drafts, and the table, which holds the errors and how it was read."""
    long_sheets = fitting_sheets(book, LONG_COLUMNS)
    headers = [wide_layout.find_header(sheet) for sheet in book.sheets if sheet not in long_sheets]
    wide = [header for header in headers if header]
    if len(sheets := long_sheets + [header.sheet for header in wide]) > 1:
        raise several_sheets(sheets)
    if wide:
        table, sides = wide_layout.open_table(wide[0], describe(book, wide[0].sheet))
        offers = _wide_offers(table, sides, default_group)
    else:
        table = find_table(book, LONG_COLUMNS)
        offers = [_long_offers(table, default_group)]
    refuse_other_units(table)
    series: list[Hashable] = list(zip(offers[0].groups, offers[0].directions, strict=True))
    drafts = _drafts(table, offers, *read_periods(table, series))
    if not drafts and not table.errors:
        raise Unreadable("The file holds no bids. Fill in a volume and a price below the headings.")
    return drafts, table


def _long_offers(table: Table, default_group: str) -> _Offers:
    table.note("One row for each bid")
    volumes, prices = _volumes_and_prices(table, "volume", "price")
    if not table.has("price") and not table.has("reason") and any(volumes):
        raise _missing_column("price", "Only a withdrawal or a reduction goes without one.")
    _fail_cents_in_notes(table)
    groups, directions = _groups(table, default_group), table.directions("direction")
    return _Offers(groups, directions, volumes, prices, _contracted(table, "contracted"))


def _fail_cents_in_notes(table: Table) -> None:
    """An unquoted 85,50 in a row that leaves its note out would be 85 with the note "50"."""
    price, note = table.places.get("price"), table.places.get("note")
    if table.sheet.delimiter == "," and price and note and note.position == price.position + 1:
        for index, cells in enumerate(zip(table.cells("price"), table.cells("note"), strict=True)):
            if _SPLIT_PRICE.fullmatch(text := "{},{}".format(*cells)):
                message = f"“{text}” may be one price, or a price and a note. Use a decimal point."
                table.fail(index, "price", message)


def _wide_offers(
    table: Table, sides: Sequence[wide_layout.Side], default_group: str
) -> list[_Offers]:
    table.note("One row for each quarter-hour, with the bids side by side")
    by_row = [] if all(side.group for side in sides) else _groups(table, default_group)
    flags = {name: _contracted(table, name) for name in sorted({s.contracted for s in sides})}
    return [
        _Offers(
            [side.group] * len(table) if side.group else by_row,
            [side.direction] * len(table),
            *_volumes_and_prices(table, side.volume, side.price),
            flags[side.contracted],
        )
        for side in sides
    ]


def _contracted(table: Table, name: str) -> list[bool | None]:
    return table.choices(name, _CONTRACTED, "yes or no")


def _groups(table: Table, default_group: str) -> list[str | None]:
    if not table.has("group") and not default_group:
        raise _missing_column("group", "Add it, or name the bid group with ?group=.")
    names = table.read("group", _read_name, required=not default_group)
    return [name or default_group for name in names]


def _missing_column(name: str, advice: str) -> Unreadable:
    message = f"There is no column “{name}”. {advice}"
    return Unreadable(f"The headings cannot be read. {message}", [unreadable(message, field=name)])


def _volumes_and_prices(
    table: Table, volume: str, price: str
) -> tuple[list[Decimal | None], list[Decimal | None]]:
    def read_price(cell: Cell) -> Decimal | None:
        try:
            return None if is_not_applicable(cell) else table.number(price, cell)
        except BadCell:
            # Whatever was meant, this is refused, and price-decimals tells a program best why.
            if table.sheet.delimiter == "," and _THIRD_DECIMAL.fullmatch(str(cell)):
                return Decimal(str(cell))
            raise

    known = len(table.errors)
    volumes = table.numbers(volume, required=False)
    unread = {error.index for error in table.errors[known:]}
    prices = table.read(price, read_price)
    for index, (megawatts, amount) in enumerate(zip(volumes, prices, strict=True)):
        if megawatts is None and amount is not None and index not in unread:
            heading = table.places[volume].heading.text
            table.fail(index, volume, f"{heading}: this price has no volume. 0 withdraws a bid.")
    return volumes, prices


def _drafts(
    table: Table,
    offers: Sequence[_Offers],
    starts: Sequence[datetime | None],
    ends: Sequence[datetime | None],
) -> list[Draft]:
    details = list(_details(table))
    drafts: list[Draft] = []
    blank, wide = 0, len(offers) > 1
    for index, (row, start, end) in enumerate(zip(table.rows, starts, ends, strict=True)):
        if start and end and (fault := end_fault(start, end)):
            table.reject(index, QUARTER_HOUR_RULE.broken(fault, field="end"))
        if start is None or index in table.failed:
            continue
        before = len(drafts)
        for side in offers:
            group, direction, volume = (
                side.groups[index],
                side.directions[index],
                side.volumes[index],
            )
            if group and direction and volume is not None:
                rest = (
                    direction,
                    volume,
                    side.prices[index],
                    side.contracted[index],
                    *details[index],
                )
                for each in starts_until(start, end, so_far=len(drafts)) if end else (start,):
                    drafts.append(Draft(index, row, group, each, *rest, shares_row=wide))
        refuse_too_many(len(drafts))
        blank += len(drafts) == before
    if blank:
        table.note(f"Rows with neither a volume nor a price change nothing: {blank:,}")
    return drafts


def _details(
    table: Table,
) -> Iterator[tuple[Points | None, Decimal | None, Decimal | None, str, str | None]]:
    return zip(
        table.read("delivery_points", read_points),
        table.numbers("fat_activation"),
        table.numbers("fat_deactivation"),
        (reason or "" for reason in table.read("reason", _read_reason)),
        _notes(table),
        strict=True,
    )


def read_points(cell: Cell) -> Points | None:
    return None if is_not_applicable(cell) else points_of(read_eans(cell))


def _read_name(cell: Cell) -> str:
    if len(name := read_text(cell)) > 200:
        raise BadCell("is far too long for the name of a bid group.")
    return name


def _read_reason(cell: Cell) -> str:
    return "-".join(read_text(cell).lower().replace("_", " ").split())[:100]


def _notes(table: Table) -> list[str | None]:
    """Any text is a note, even one that reads like a formula's error."""
    notes = [read_text(cell) or None for cell in table.cells("note")]
    for index, note in enumerate(notes):
        if note and len(note) > MAX_NOTE:
            table.fail(index, "note", f"The note is longer than {MAX_NOTE} characters.")
    return notes
