"""A draft with what it left out filled in, and how it stands to the stored bid."""

from datetime import datetime
from decimal import Decimal
from functools import cache

import msgspec

from afrr.direction import Direction
from afrr.market_time import label
from afrr.money import euros, plain
from bids.rules.bid import Bid, Points
from bids.rules.circumstances import Quarter
from bids.rules.drafts import Draft


class Group(msgspec.Struct, frozen=True):
    id: int
    name: str
    providing_group: str
    points: Points
    retired: bool = False


class Offer(msgspec.Struct, frozen=True, gc=False):
    start: datetime
    direction: Direction
    volume: Decimal
    price: Decimal | None
    contracted: bool
    points: Points
    fat_activation: Decimal
    fat_deactivation: Decimal

    def __str__(self) -> str:
        return f"{shown(self.volume)} MW {self.direction} at {label(self.start)}"


def shown(number: Decimal) -> str:
    return plain(number)[:40]


@cache
def _minutes(tenths: int) -> Decimal:
    return Decimal(tenths).scaleb(-1)


def complete(draft: Draft, stored: Bid | None, group: Group | None, quarter: Quarter) -> Offer:
    price = draft.price
    if stored is None:
        contracted, points = False, group.points if group else ()
        activation = deactivation = quarter.limits.fat_minutes
    else:
        contracted, points = stored.contracted, stored.points
        activation, deactivation = (
            _minutes(stored.fat_activation),
            _minutes(stored.fat_deactivation),
        )
        price = euros(stored.price) if price is None else price
    return Offer(
        draft.start,
        draft.direction,
        draft.volume,
        price,
        contracted if draft.contracted is None else draft.contracted,
        points if draft.points is None else draft.points,
        activation if draft.fat_activation is None else draft.fat_activation,
        deactivation if draft.fat_deactivation is None else draft.fat_deactivation,
    )


def has_same_terms(offer: Offer, stored: Bid) -> bool:
    """Whether they differ in nothing but volume."""
    return (
        offer.price == euros(stored.price)
        and offer.contracted == stored.contracted
        and offer.points == stored.points
        and offer.fat_activation == _minutes(stored.fat_activation)
        and offer.fat_deactivation == _minutes(stored.fat_deactivation)
    )


def repeats(draft: Draft, stored: Bid, quarter: Quarter) -> bool:
    """Whether a draft with the stored bid's terms changes nothing. Traders resend whole days."""
    if quarter.closed:
        return draft.volume in (stored.volume, stored.gate_volume, stored.listed_volume)
    return draft.volume == stored.volume and draft.note in (None, stored.note)
