"""Energy bids and activations for anyone to read (BR 20).

No row names a BSP, a group or a point, and rows are sorted by nothing but what they show.
"""

from collections import defaultdict
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from activation.queries.control import activations, controls
from afrr.direction import Direction
from afrr.market_time import DAY, QUARTER_HOUR, at, day_period, floor_quarter_hour
from afrr.money import euros
from bids.queries.book import bids_between
from settlement.reports.rows import volume
from settlement.rules.rounding import rounded
from settlement.rules.steps import megawatt_hours


def bids_published_at(day: date, now: datetime) -> datetime | None:
    """The full hour whose book is on show: the first is at the start of the day before."""
    hour = now.replace(minute=0, second=0, microsecond=0)
    return min(hour, at(day + DAY)) if hour >= at(day - DAY) else None


class EnergyBidRow(NamedTuple):
    start: datetime
    direction: Direction
    volume: int
    price: Decimal
    contracted: bool


def energy_bid_rows(day: date, now: datetime) -> list[EnergyBidRow]:
    """In merit order. A bid that is unavailable is not on offer, and is left out."""
    if (as_of := bids_published_at(day, now)) is None:
        return []
    start, end = day_period(day)
    shown = sorted(
        (bid.start, -bid.direction.sign, bid.direction.sign * bid.price, bid.volume, bid.contracted)
        for bid in bids_between(start, end, as_of=None if as_of >= end else as_of)
        if bid.volume and not bid.holds
    )
    return [
        EnergyBidRow(
            begins, Direction.UP if order < 0 else Direction.DOWN, mw, euros(-order * cost), tied
        )
        for begins, order, cost, mw, tied in shown
    ]


class EnergyBidSumRow(NamedTuple):
    start: datetime
    direction: Direction
    volume: int
    contracted_volume: int
    lowest_price: Decimal
    average_price: Decimal
    highest_price: Decimal


def energy_bid_sum_rows(day: date, now: datetime) -> list[EnergyBidSumRow]:
    return summed_bids(energy_bid_rows(day, now))


def summed_bids(bids: list[EnergyBidRow]) -> list[EnergyBidSumRow]:
    rows = []
    for (start, direction), found in groupby(bids, key=lambda bid: (bid.start, bid.direction)):
        listed = list(found)
        total, prices = sum(bid.volume for bid in listed), [bid.price for bid in listed]
        average = Fraction(sum(bid.volume * bid.price for bid in listed)) / total
        contracted = sum(bid.volume for bid in listed if bid.contracted)
        rows.append(
            EnergyBidSumRow(
                start, direction, total, contracted, min(prices), rounded(average), max(prices)
            )
        )
    return rows


class ActivatedRow(NamedTuple):
    start: datetime
    direction: Direction
    requested_mwh: float


def activated_rows(day: date, now: datetime) -> list[ActivatedRow]:
    """From 15 minutes after each quarter-hour, as the controller reported it."""
    start, end = day_period(day)
    end = min(end, floor_quarter_hour(now) - QUARTER_HOUR)
    sums: dict[tuple[datetime, Direction], int] = defaultdict(int)
    for begins, bids in activations(start, end).items():
        for bid in bids:
            sums[begins, bid.offer.direction] += abs(int(bid.requested.sum()))
    return [
        ActivatedRow(begins, direction, volume(megawatt_hours(sums[begins, direction])))
        for begins in controls(start, end)
        for direction in Direction
    ]
