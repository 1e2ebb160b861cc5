"""Merit order (BR 9, DN 9.2)."""

from collections.abc import Iterable, Mapping
from datetime import datetime

import msgspec

from afrr.direction import Direction
from afrr.money import price_text
from bids.rules.bid import Bid, unavailable_reason


class GroupName(msgspec.Struct, frozen=True):
    bsp: str
    group: str


class ListedBid(msgspec.Struct, frozen=True, gc=False):
    """A bid as the controller gets it."""

    id: str
    rank: int
    bsp: str
    group: str
    volume: int
    price: str
    contracted: bool
    fat_activation: int | float
    fat_deactivation: int | float
    available: bool
    unavailable_reason: str | None


class MeritOrder(msgspec.Struct, frozen=True):
    start: datetime
    direction: Direction
    firm: bool
    revision: int | None
    seal: str | None
    bids: list[ListedBid]


def minutes(tenths: int) -> int | float:
    return tenths / 10 if tenths % 10 else tenths // 10


def rank(
    bids: Iterable[Bid], direction: Direction, names: Mapping[int, GroupName]
) -> list[ListedBid]:
    """Cheapest first for the grid. Equal prices share a rank, in the order of their last change."""
    sign = direction.sign
    offered = [bid for bid in bids if bid.direction is direction and not bid.is_withdrawn]
    listed = []
    place, last_price, price = 0, None, ""
    for bid in sorted(offered, key=lambda bid: (sign * bid.price, bid.turn)):
        if bid.price != last_price:
            place, last_price, price = place + 1, bid.price, price_text(bid.price)
        name = names[bid.group_id]
        listed.append(
            ListedBid(
                str(bid.id),
                place,
                name.bsp,
                name.group,
                bid.listed_volume,
                price,
                bid.contracted,
                minutes(bid.fat_activation),
                minutes(bid.fat_deactivation),
                not bid.holds,
                unavailable_reason(bid.holds),
            )
        )
    return listed
