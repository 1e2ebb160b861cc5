"""The energy that each point delivered in a quarter-hour (DN 22.4)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from activation.rules.steps import WATTS_PER_MW, Mask
from afrr.direction import Direction
from afrr.market_time import STEPS_PER_QUARTER_HOUR
from settlement.rules.discrepancy import supplied_by, supplying
from settlement.rules.perimeters import Order, attribute
from settlement.rules.steps import QuarterHour, Reading, Whole, summed

Maxima = Mapping[str, tuple[int, int]]
"""Per point, the most that it may deliver up and down, in watts."""


@dataclass(frozen=True)
class PointDelivery:
    """In watt-steps, down negative, after scaling down to what was requested."""

    ean: str
    point: str
    up: int
    down: int
    measured: int


@dataclass(frozen=True)
class Delivery:
    requested_up: int
    requested_down: int
    points: tuple[PointDelivery, ...]


def delivery(quarter_hour: QuarterHour, maxima: Maxima) -> Delivery:
    readings = supplying(quarter_hour)
    supplied = {each.ean: supplied_by(each, quarter_hour) for each in readings}
    tested = [each for each in quarter_hour.readings if each.point in quarter_hour.tested_points]
    supplied |= {each.ean: (each.baseline - each.measured) * each.present for each in tested}
    readings += tested

    requested, parts = {}, {}
    for direction in Direction:
        orders = _orders(quarter_hour, readings, direction)
        requested[direction] = round(sum(order.volume for order in orders))
        served = {ean for order in orders for ean in order.points}
        delivered = {
            each.ean: _delivered(supplied[each.ean], maxima.get(each.point), direction)
            for each in readings
            if each.ean in served
        }
        parts[direction] = attribute(orders, delivered)

    def total(ean: str, direction: Direction) -> int:
        return round(sum(order.get(ean, 0) for order in parts[direction]))

    points = (
        PointDelivery(
            each.ean,
            each.point,
            total(each.ean, Direction.UP),
            total(each.ean, Direction.DOWN),
            _measured(each.measured, each.present),
        )
        for each in readings
    )
    return Delivery(
        requested[Direction.UP],
        requested[Direction.DOWN],
        tuple(point for point in points if point.up or point.down),
    )


def _orders(
    quarter_hour: QuarterHour, readings: Sequence[Reading], direction: Direction
) -> list[Order]:
    """A test (II.14.9) and redispatching (II.19.7) have their own points, and aFRR the rest."""
    requests = [each for each in quarter_hour.requests if each.bid.direction is direction]
    wanted = [
        (int(test.volume * WATTS_PER_MW) * STEPS_PER_QUARTER_HOUR, test.points)
        for test in quarter_hour.tests
        if test.volume * direction.sign > 0
    ]
    wanted += [(int(r.watts.sum()), frozenset(r.bid.points)) for r in requests if r.redispatch]
    reserved = quarter_hour.tested_points.union(
        *(each.bid.points for each in quarter_hour.requests if each.redispatch)
    )
    balancing = summed(each.watts for each in requests if not each.redispatch)
    wanted.append((int(balancing.sum()), quarter_hour.offered_points - reserved))
    return [
        Order(Fraction(volume), frozenset(each.ean for each in readings if each.point in points))
        for volume, points in wanted
        if volume
    ]


def _delivered(supplied: Whole, maxima: tuple[int, int] | None, direction: Direction) -> Fraction:
    up, down = maxima or (0, 0)
    low, high = (0, up) if direction is Direction.UP else (-down, 0)
    return Fraction(int(np.minimum(np.maximum(supplied, low), high).sum()))


def _measured(watts: Whole, present: Mask) -> int:
    return int((watts * present).sum())
