"""What settlement needs of the whole market: prices, fallbacks and stale lists."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from functools import cached_property

from activation.queries.control import activations, controls, zeroed
from activation.rules.records import Activated, carry_of
from activation.rules.requested import Offer
from afrr.market_time import QUARTER_HOUR, TIME_STEP, floor_quarter_hour
from bids.queries.groups import group_names
from bids.rules.bid import Bid
from bids.rules.ranking import GroupName
from settlement.queries.books import books_between
from settlement.queries.prices import prices_between
from settlement.rules.prices import Prices
from settlement.rules.rerun import Lists, local_marginal_prices, rerun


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
        local = local_marginal_prices(control, self._lists[start])
        return prices.in_fallback(control.fallback, control.target, local)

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
            redone[start] = rerun(
                self._controls[start], self._lists[start], carry_of(earlier), zeroed_from
            )
        return redone

    @cached_property
    def _lists(self) -> dict[datetime, Lists]:
        return lists_in([*self._stale, *self._fallback])


def _sent(start: datetime) -> Iterable[Activated]:
    return activations(start, start + QUARTER_HOUR).get(start, ())


def lists_in(starts: Sequence[datetime]) -> dict[datetime, Lists]:
    books, names = books_between(min(starts), max(starts) + QUARTER_HOUR), group_names()
    return {
        start: {
            step: [_offer(bid, names) for bid in bids]
            for step, bids in books.get(start, {0: []}).items()
        }
        for start in starts
    }


def _offer(bid: Bid, names: Mapping[int, GroupName]) -> Offer:
    name = names[bid.group_id]
    return Offer(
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
