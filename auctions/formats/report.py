"""An award as JSON, for the record, the API and the command."""

from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import Any

from afrr.direction import Direction
from afrr.market_time import CCTUS, cctu_hours
from afrr.money import plain, price_text
from auctions.rules.award import Lot, Outcome, cost_cap, price_limit, reference_cost
from auctions.rules.bids import Bid, SingleCctuBid
from auctions.rules.figures import AuctionFigures
from auctions.rules.selection import Selection

Json = dict[str, Any]
FACTORS = ("rc_factor_up", "rc_factor_down", "tdc_factor")


def lot_json(lot: Lot, day: date) -> Json:
    return {
        "bsp": lot.bsp,
        "cctu": lot.cctu,
        "direction": lot.direction.value,
        "volume": lot.volume,
        "price": price_text(lot.price),
        "hours": cctu_hours(day, lot.cctu),
        "pay": price_text(lot.pay(day)),
    }


def bid_json(bid: Bid) -> Json:
    if isinstance(bid, SingleCctuBid):
        place = {"cctu": bid.cctu, "direction": bid.direction.value}
        return {**place, "volume": bid.volume, "price": price_text(bid.price)}
    return {
        "up": bid.up,
        "down": bid.down,
        "price_up": price_text(bid.price_up),
        "price_down": price_text(bid.price_down),
        "total_cost": price_text(bid.cost),
    }


def factors_json(figures: AuctionFigures) -> Json:
    return {name: plain(getattr(figures, name)) for name in FACTORS}


def report_of(outcome: Outcome) -> Json:
    """Costs are € per hour, prices € per MW and hour."""
    step5 = outcome.step5 and {
        **_selection(outcome.step5),
        "removed": outcome.step3.beyond(outcome.step5.virtual).as_json(),
    }
    return {
        "need": outcome.need.as_json(),
        "factors": factors_json(outcome.figures),
        "step1": {side.value: _virtual_bids(outcome, side) for side in Direction},
        "step2": _selection(outcome.step2),
        "step3": {side.value: _merit_order(outcome, side) for side in Direction},
        "step4": _selection(outcome.step4),
        "cap": price_text(cost_cap(outcome.step2, outcome.figures)),
        "step5": step5,
        "step6": _selection(outcome.final),
        "topped_up": sum(outcome.topped_up.values()),
        "missing": {side.value: [outcome.missing(c, side) for c in CCTUS] for side in Direction},
    }


def _virtual_bids(outcome: Outcome, direction: Direction) -> list[Json]:
    prices = groupby(bid.price for bid in outcome.supply.virtual[direction])
    return [{"price": price_text(price), "volume": len(list(run))} for price, run in prices]


def _merit_order(outcome: Outcome, direction: Direction) -> Json:
    exact = reference_cost(outcome.step2, direction)
    limit = price_limit(outcome.step2, direction, outcome.figures)
    reference = None if exact is None else Decimal(exact.numerator) / exact.denominator / 100
    return {
        "reference_cost": None if reference is None else f"{reference:.4f}",
        "price_limit": None if limit is None else price_text(limit),
        "selected": outcome.step3.of(direction) - outcome.step2.virtual.of(direction),
    }


def _selection(selection: Selection) -> Json:
    return {
        "all_cctu": [{"bsp": bid.bsp, **bid_json(bid)} for bid in selection.all_cctu],
        "virtual": selection.virtual.as_json(),
        "volume": selection.volumes.as_json(),
        "cost": price_text(selection.cost),
    }
