"""Capacity bids as one table, in which each row is of one kind or the other."""

from collections.abc import Sequence
from decimal import Decimal

from afrr.direction import Direction
from afrr.market_time import CCTUS
from afrr.money import euros
from afrr.refusals import Unreadable
from afrr.tables import Column, Table, Value, read_table
from afrr.uploads import Upload
from auctions.formats.entries import MAX_MW, Entry, check_count, is_in_range
from auctions.rules.bids import AllCctuBid, Bid
from auctions.rules.drafts import AllCctuDraft, Draft, SingleCctuDraft

_PRICE = "€/MW/h"
_COLUMNS = [
    Column("cctu", "block", "blok", "bloc"),
    Column("direction", "richting", "sens"),
    Column("volume", unit="MW"),
    Column("price", "prijs", "prix", unit=_PRICE),
    Column("up", "volume up", "up volume", unit="MW"),
    Column("down", "volume down", "down volume", unit="MW"),
    Column("price_up", "up price", "prijs up", "prix up", unit=_PRICE),
    Column("price_down", "down price", "prijs down", "prix down", unit=_PRICE),
    Column("bsp"),
    Column("day", "date", "dag", "datum", "jour"),
    Column("order", unit=""),
    Column("rule"),
]
HEADINGS = [column.name for column in _COLUMNS[:8]]

_ALL = 0
_CCTUS = dict.fromkeys(("all", "alle", "tous", "all-cctu"), _ALL) | {
    spelling: cctu for cctu in CCTUS for spelling in (str(cctu), f"cctu {cctu}", f"cctu{cctu}")
}
_ALL_CCTU = ("up", "down", "price_up", "price_down")
_VOLUMES = ("up", "down", "volume")


def read_rows(upload: Upload) -> list[Entry]:
    table = read_table(upload, _COLUMNS)
    check_count(len(table))
    if not table:
        raise Unreadable("The file has headings but no bids, so nothing was changed.")
    numbers = {name: table.numbers(name) for name in (*_ALL_CCTU, "volume", "price")}
    cctus = table.choices("cctu", _CCTUS, "1 to 6, or all")
    directions = table.directions("direction")
    about = table.texts("bsp"), table.integers("order"), table.texts("rule"), table.days("day")
    entries = []
    for index, (bsp, order, rule, day) in enumerate(zip(*about, strict=True)):
        given = {name: cell for name in numbers if (cell := numbers[name][index]) is not None}
        if index not in table.failed and (
            draft := _draft(table, index, cctus[index], directions[index], given)
        ):
            entries.append(Entry(draft, bsp, order, rule, day))
    table.check()
    return entries


def cells_of(bid: Bid) -> Sequence[Value]:
    """A bid under `HEADINGS`."""
    if isinstance(bid, AllCctuBid):
        prices = euros(bid.price_up), euros(bid.price_down)
        return ["all", None, None, None, bid.up, bid.down, *prices]
    return [bid.cctu, bid.direction.value, bid.volume, euros(bid.price), None, None, None, None]


def _draft(
    table: Table,
    index: int,
    cctu: int | None,
    direction: Direction | None,
    given: dict[str, Decimal],
) -> Draft | None:
    whole_day = cctu == _ALL or not given.keys().isdisjoint(_ALL_CCTU)
    single = {"cctu": cctu or None, "direction": direction}
    present = {*given, *(name for name, value in single.items() if value)}
    if whole_day:
        needed = [f"price_{side}" for side in Direction if given.get(side)]
        needed += [] if present & {"up", "down"} else ["up"]
    else:
        needed = ["cctu", "direction", "volume", "price"]
    kind = "an all-CCTU bid" if whole_day else "a single-CCTU bid"
    for name in (name for name in needed if name not in present):
        table.fail(index, name, f"{name}: {kind} needs a value here.")
    for name in sorted(present.difference(_ALL_CCTU)) if whole_day else ():
        table.fail(index, name, f"{name}: {kind} has only up, down and their prices.")
    for name, number in given.items():
        if not is_in_range(number, volume=name in _VOLUMES):
            table.fail(index, name, f"{name}: this is out of range (at most {MAX_MW:,} MW).")
    if index in table.failed:
        return None
    if cctu and direction:
        terms = given["volume"], given["price"]
        return SingleCctuDraft(cctu, direction, *terms, index, table.rows[index])
    up, down, price_up, price_down = (given.get(name, Decimal(0)) for name in _ALL_CCTU)
    return AllCctuDraft(up, down, price_up, price_down, index, table.rows[index])
