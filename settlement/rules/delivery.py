"""The energy that each point delivered in a quarter-hour (DN 22.4)."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np

from activation.rules.steps import WATTS_PER_MW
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
    supplied = {each: supplied_by(each, quarter_hour) for each in supplying(quarter_hour)}
    for each in quarter_hour.readings:
        if each.point in quarter_hour.tested_points:
            supplied[each] = (each.baseline - each.measured) * each.present
    requested_up, up = _toward(Direction.UP, quarter_hour, supplied, maxima)
    requested_down, down = _toward(Direction.DOWN, quarter_hour, supplied, maxima)
    points = (
        PointDelivery(each.ean, each.point, up[each.ean], down[each.ean], _measured(each))
        for each in supplied
        if up[each.ean] or down[each.ean]
    )
    return Delivery(requested_up, requested_down, tuple(points))


def _toward(
    direction: Direction,
    quarter_hour: QuarterHour,
    supplied: Mapping[Reading, Whole],
    maxima: Maxima,
) -> tuple[int, Counter[str]]:
    """What was requested in one direction, and what each meter delivered to that."""
    orders = _orders(quarter_hour, supplied.keys(), direction)
    delivered: Counter[str] = Counter()
    if orders and supplied:
        limits = np.array([maxima.get(each.point, (0, 0)) for each in supplied])
        most = limits[:, :1] if direction is Direction.UP else limits[:, 1:]
        sizes = np.clip(direction.sign * np.array([*supplied.values()]), 0, most).sum(axis=1)
        eans = [each.ean for each in supplied]
        for parts in attribute(
            orders, dict(zip(eans, (direction.sign * sizes).tolist(), strict=True))
        ):
            delivered.update(parts)
    return sum(order.volume for order in orders), delivered


def _orders(
    quarter_hour: QuarterHour, readings: Collection[Reading], direction: Direction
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
        Order(volume, frozenset(each.ean for each in readings if each.point in points))
        for volume, points in wanted
        if volume
    ]


def _measured(reading: Reading) -> int:
    return int(reading.measured[reading.present].sum())
