"""Bids as rows that read back unchanged. With no bids, the same rows are a template."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date, datetime
from functools import lru_cache

from afrr.direction import Direction
from afrr.market_time import QUARTER_HOUR, at, day_of, quarter_hours, time_label
from afrr.money import euros
from afrr.tables import Value
from bids.rules.bid import Bid, Points
from bids.rules.ranking import GroupName, minutes

TEXT_COLUMNS = ("time", "group", "delivery_points", "note")
_WHEN = ("day", "quarter_hour", "time")
_LONG = (*_WHEN, "group", "direction", "volume", "price", "contracted")
_DETAILS = ("delivery_points", "fat_activation", "fat_deactivation", "note")
_WIDE = ("volume (MW)", "price (EUR/MWh)", "contracted")

Rows = Iterator[Sequence[Value]]


def long_rows(bids: Iterable[Bid], names: Mapping[int, GroupName], *, with_bsp: bool) -> Rows:
    yield (*_LONG, *_DETAILS, *["bsp"] * with_bsp)
    for bid in sorted(bids, key=lambda bid: _order(bid, names[bid.group_id])):
        name = names[bid.group_id]
        yield (
            *(*_when(bid.start), name.group, bid.direction.value, *_offer(bid)),
            *(" ".join(bid.points), minutes(bid.fat_activation), minutes(bid.fat_deactivation)),
            *(bid.note, *[name.bsp] * with_bsp),
        )


def long_template(day: date, groups: Sequence[str]) -> Rows:
    yield (*_LONG, *_DETAILS)
    blanks = [None] * (3 + len(_DETAILS))
    for group in groups:
        for direction in Direction:
            for start in quarter_hours(day):
                yield (*_when(start), group, direction.value, *blanks)


def wide_rows(day: date, groups: Mapping[int, str], bids: Iterable[Bid] = ()) -> Rows:
    sides = [(group_id, direction) for group_id in groups for direction in Direction]
    yield (*_WHEN, *(f"{groups[key]} {way} {measure}" for key, way in sides for measure in _WIDE))
    offers = {(bid.start, bid.group_id, bid.direction): _offer(bid) for bid in bids}
    for start in quarter_hours(day):
        cells = (cell for side in sides for cell in offers.get((start, *side), [None] * len(_WIDE)))
        yield (*_when(start), *cells)


def supporting_rows(day: date, points: Mapping[datetime, Points]) -> Rows:
    yield (*_WHEN, "delivery_points")
    for start in quarter_hours(day):
        yield (*_when(start), " ".join(points.get(start, ())))


def _order(bid: Bid, name: GroupName) -> tuple[datetime, str, str, int]:
    return bid.start, name.bsp, name.group, -bid.direction.sign


def _offer(bid: Bid) -> Sequence[Value]:
    return bid.volume, euros(bid.price), bid.contracted


@lru_cache(maxsize=1024)
def _when(start: datetime) -> tuple[date, int, str]:
    day = day_of(start)
    return day, (start - at(day)) // QUARTER_HOUR + 1, time_label(start)
