"""What settlement needs of the whole market: prices, fallbacks and stale lists."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import datetime
from functools import cached_property

import numpy as np

from activation.queries.control import activations, controls, zeroed
from activation.rules.records import Activated, carry_of, recalculate
from activation.rules.requested import Offer, marginal_price_cents
from activation.rules.steps import WATTS_PER_MW
from afrr.market_time import QUARTER_HOUR, TIME_STEP, floor_quarter_hour
from bids.queries.book import bids_between
from bids.queries.groups import group_names
from settlement.queries.prices import prices_between
from settlement.rules.prices import INVALID, Prices


class MarketPeriod:
    """The whole market from `start` to `end`. Others' bids are read only where they are needed."""

    def __init__(self, start: datetime, end: datetime) -> None:
        self._controls = controls(start, end)
        self._prices = prices_between(start, end)
        self._stale = [at for at, control in self._controls.items() if control.stale]
        self._fallback = [at for at, control in self._controls.items() if control.fallback.any()]
        self.zeroed = zeroed(start - 2 * QUARTER_HOUR, end)

    def is_reported(self, start: datetime) -> bool:
        return start in self._controls and all(self._controls[start].settings)

    def prices(self, start: datetime) -> Prices:
        prices = self._prices.get(start) or Prices()
        if start not in self._fallback:
            return prices
        control = self._controls[start]
        local = np.full(len(control.target), np.nan)
        for regime, steps in control.regimes():
            targets = control.target[steps] / WATTS_PER_MW
            local[steps] = marginal_price_cents(self._offers[start], targets, regime)
        cents = np.nan_to_num(local, nan=INVALID).astype(np.int64)
        return prices.in_fallback(control.fallback, control.target, cents)

    @cached_property
    def recalculated(self) -> dict[datetime, list[Activated]]:
        """Each stale quarter-hour, run again on the bids as submitted (BR 12.7)."""
        redone: dict[datetime, list[Activated]] = {}
        for start in self._stale:
            before = start - QUARTER_HOUR
            earlier = redone[before] if before in redone else _sent(before)
            zeroed_from = {
                code: (since - start) // TIME_STEP
                for code, since in self.zeroed
                if floor_quarter_hour(since) == start
            }
            redone[start] = recalculate(
                self._controls[start], self._offers[start], carry_of(earlier), zeroed_from
            )
        return redone

    @cached_property
    def _offers(self) -> dict[datetime, list[Offer]]:
        return offers_in([*self._stale, *self._fallback])


def _sent(start: datetime) -> Iterable[Activated]:
    return activations(start, start + QUARTER_HOUR).get(start, ())


def offers_in(starts: Sequence[datetime]) -> dict[datetime, list[Offer]]:
    wanted = set(starts)
    bids = bids_between(min(starts), max(starts) + QUARTER_HOUR)
    names = group_names()
    offers: dict[datetime, list[Offer]] = defaultdict(list)
    for bid in bids:
        if bid.start in wanted:
            name = names[bid.group_id]
            offers[bid.start].append(
                Offer(
                    str(bid.id),
                    name.bsp,
                    name.group,
                    bid.direction,
                    bid.volume,
                    bid.price,
                    bid.fat_activation / 10,
                    bid.fat_deactivation / 10,
                    available=not bid.holds,
                )
            )
    return offers
