"""Plain values for the tests of the rules. Power is given in MW, and prices in €/MWh."""

from datetime import timedelta
from decimal import Decimal

import numpy as np

from afrr.direction import Direction
from settlement.rules.energy_day import Case, settle
from settlement.rules.exclusions import exclusions_in
from settlement.rules.prices import INVALID, Prices
from settlement.rules.steps import Bid, QuarterHour, Reading, Request
from tests.support.market import utc

START = utc("2027-03-02T09:00")
FAT = timedelta(minutes=5)


def steps(values, scale=1_000_000):
    return np.rint(np.broadcast_to(np.asarray(values, float), 225) * scale).astype(np.int64)


def bid(direction="up", volume=10, price=0, group="battery", fat=5, points=("A",), **more):
    cents = int(Decimal(str(price)) * 100)
    return Bid(
        group, Direction(direction), volume, cents, Decimal(fat), Decimal(fat), points, **more
    )


def request(mw, of=None, **more):
    return Request(of or bid(), steps(mw), **more)


def reading(measured, baseline=0, taking_part=True, present=True, ean="A"):
    flags = (np.broadcast_to(np.asarray(each, bool), 225) for each in (taking_part, present))
    return Reading(ean, ean, steps(measured), steps(baseline), *flags)


def prices(up=None, down=None):
    return Prices(*(steps(INVALID, 1) if each is None else steps(each, 100) for each in (up, down)))


def quarter_hour(*requests, start=START, **more):
    """Unless told otherwise, the quarter-hour before ended as this one goes on."""
    more.setdefault("bids", [each.bid for each in requests])
    more.setdefault(
        "earlier",
        [request(each.watts[8] / 1e6, each.bid, redispatch=each.redispatch) for each in requests],
    )
    return QuarterHour(start, requests=requests, **more)


def settled(held, at=None, periods=()):
    return settle(Case(held, at or prices(), exclusions_in(held, periods, FAT), 15))
