"""Marginal prices from a table, and as they are stored."""

from decimal import Decimal

import numpy as np

from afrr.market_time import QUARTER_HOUR
from afrr.refusals import Unreadable
from afrr.tables import TIME_COLUMNS, Cell, Column, Table, read_periods, read_table
from afrr.tables.cells import is_not_applicable
from afrr.uploads import Upload
from settlement.rules.price_import import PriceDraft
from settlement.rules.steps import Whole

_STORED = "<i4"
_INVALID = {"invalid", "ongeldig", "invalide", "nan", "null"}
_UP = Column("up", "cbmp up", "price up", "upward", "opwaarts", "hausse", unit="€/MWh")
_DOWN = Column("down", "cbmp down", "price down", "downward", "neerwaarts", "baisse", unit="€/MWh")


def read_prices(upload: Upload) -> list[PriceDraft]:
    table = read_table(upload, [*TIME_COLUMNS, _UP, _DOWN])
    if absent := [name for name in ("up", "down") if not table.has(name)]:
        raise Unreadable(f"The file has no column {absent[0]}. It needs start, up and down.")
    table.assumed_mark = "."
    starts, ends = read_periods(table)
    ups, downs = _prices(table, "up"), _prices(table, "down")
    table.check()
    if table.has("quarter_hour"):
        ends = [
            end or (start and start + QUARTER_HOUR) for start, end in zip(starts, ends, strict=True)
        ]
    rows = zip(starts, ends, ups, downs, table.rows, strict=True)
    return [
        PriceDraft(start, end, up, down, index, row)
        for index, (start, end, up, down, row) in enumerate(rows)
        if start is not None
    ]


def _prices(table: Table, name: str) -> list[Decimal | None]:
    def price(cell: Cell) -> Decimal | None:
        if is_not_applicable(cell) or str(cell).lower() in _INVALID:
            return None
        return table.number(name, cell)

    return table.read(name, price)


def pack(cents: Whole) -> bytes:
    return cents.astype(_STORED).tobytes()


def unpack(stored: bytes | memoryview) -> Whole:
    return np.frombuffer(stored, dtype=_STORED).astype(np.int64)
