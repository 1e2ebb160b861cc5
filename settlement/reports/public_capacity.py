"""Capacity bids and results for anyone to read (BR 20.1), sorted by nothing but what they show."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple

from afrr.direction import Direction
from afrr.money import euros
from auctions.queries.offers import JudgedBid
from auctions.queries.results import cleared_rounds
from auctions.rules.bids import SingleCctuBid
from settlement.queries.capacity import awards_between
from settlement.rules.capacity import Awarded, Block, WeightedPrice
from settlement.rules.rounding import rounded


class CapacityBidRow(NamedTuple):
    """An all-CCTU bid has no `cctu`, and a row for each of its directions."""

    round: int
    cctu: int | None
    direction: Direction
    volume: int
    price: Decimal
    awarded: int


def capacity_bid_rows(day: date, now: datetime) -> list[CapacityBidRow]:
    """The valid bids, won or lost. Until the award they are sealed."""
    rows = [
        row
        for cleared in cleared_rounds(day)
        for offer in cleared.offers
        for judged in offer.bids
        if judged.valid
        for row in _rows(cleared.round.number, judged)
    ]
    return sorted(
        rows, key=lambda r: (r.round, r.cctu or 0, -r.direction.sign, r.price, r.volume, r.awarded)
    )


def _rows(number: int, judged: JudgedBid) -> Iterator[CapacityBidRow]:
    bid, won = judged.bid, judged.awarded or 0
    if isinstance(bid, SingleCctuBid):
        yield CapacityBidRow(number, bid.cctu, bid.direction, bid.volume, euros(bid.price), won)
        return
    for direction in Direction:
        if mw := bid.volume_in(direction):
            price = euros(bid.price_in(direction))
            yield CapacityBidRow(number, None, direction, mw, price, mw if won else 0)


class CapacityResultRow(NamedTuple):
    cctu: int
    direction: Direction
    awarded: int
    average_price: Decimal
    highest_price: Decimal


def capacity_result_rows(day: date, now: datetime) -> list[CapacityResultRow]:
    by_block: dict[Block, list[Awarded]] = defaultdict(list)
    for award in awards_between(day, day):
        by_block[award.block].append(award)
    rows = []
    for block in sorted(by_block, key=lambda block: (block.cctu, -block.direction.sign)):
        price, highest = WeightedPrice.of(by_block[block]), max(a.price for a in by_block[block])
        rows.append(
            CapacityResultRow(
                block.cctu, block.direction, price.volume, rounded(price.value), highest
            )
        )
    return rows
