"""Running a controller through time, cut wherever its lists or its orders change."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from activation.rules.records import ListUsed, Setting, Stretch
from activation.rules.requested import NORMAL, Carry, Offer, Regime, run
from activation.rules.steps import first_step_from, step_at
from activation.rules.targets import Targets
from afrr.direction import Direction
from afrr.market_time import STEPS_PER_QUARTER_HOUR

Lists = Callable[[datetime, Direction], tuple[ListUsed | None, Sequence[Offer]]]
"""The list to run a quarter-hour on: its own, or the last one before it (BR 12.6)."""


@dataclass(frozen=True)
class Order:
    start: datetime
    end: datetime | None

    def holds(self, instant: datetime) -> bool:
        return self.start <= instant and (self.end is None or instant < self.end)


@dataclass(frozen=True)
class Orders:
    """What Elia's dispatchers ordered: fallbacks, and BSPs to set to 0."""

    fallbacks: Mapping[Order, Regime]
    zeroed: Sequence[tuple[Order, str]] = ()

    def regime_at(self, instant: datetime) -> Regime:
        holding = (regime for order, regime in self.fallbacks.items() if order.holds(instant))
        return next(holding, NORMAL)

    def zeroed_at(self, instant: datetime) -> set[str]:
        return {bsp for order, bsp in self.zeroed if order.holds(instant)}

    def edges(self) -> set[int]:
        orders = [*self.fallbacks, *(order for order, _ in self.zeroed)]
        return {first_step_from(at) for order in orders for at in (order.start, order.end) if at}


NO_ORDERS = Orders({})


def stretches(
    steps: range, lists: Lists, targets: Targets, orders: Orders, carry: Carry
) -> Iterator[Stretch]:
    edges, first = orders.edges(), steps.start
    while first < steps.stop:
        into = first % STEPS_PER_QUARTER_HOUR
        start, now = step_at(first - into), step_at(first)
        end = min(
            first - into + STEPS_PER_QUARTER_HOUR, steps.stop, *(e for e in edges if e > first)
        )
        (up, up_offers), (down, down_offers) = (lists(start, each) for each in Direction)
        setting = Setting(up, down, orders.regime_at(now))
        wanted = targets(np.arange(first, end))
        offers = [*up_offers, *down_offers]
        found = run(offers, wanted, carry, setting.regime, orders.zeroed_at(now))
        yield Stretch(start, into, setting, wanted, found)
        first, carry = end, found.carry
