"""The price that a bid is paid in each time step (II.16.7, Annex 14)."""

from dataclasses import dataclass, field
from decimal import Decimal

import numpy as np

from activation.rules.steps import Mask
from afrr.direction import Direction
from afrr.market_time import STEPS_PER_QUARTER_HOUR
from afrr.money import euros
from settlement.rules.steps import Bid, Whole

MISSING = -(2**31)
"""No price was imported for the step."""
INVALID = MISSING + 1
"""The European platform gave the step no valid price in that direction."""


def price_or_none(cents: int) -> Decimal | None:
    return euros(int(cents)) if cents > INVALID else None


def _all_missing() -> Whole:
    return np.full(STEPS_PER_QUARTER_HOUR, MISSING, dtype=np.int64)


@dataclass(frozen=True, eq=False)
class Prices:
    """The marginal prices of one quarter-hour, in cents per MWh."""

    up: Whole = field(default_factory=_all_missing)
    down: Whole = field(default_factory=_all_missing)
    fallback: Mask = field(default_factory=lambda: np.zeros(STEPS_PER_QUARTER_HOUR, dtype=bool))

    def of(self, direction: Direction) -> Whole:
        return self.up if direction is Direction.UP else self.down

    def applicable(self, bid: Bid) -> Whole:
        """A step with no price yet is paid as bid, which is the least that it can come to."""
        marginal = self.of(bid.direction)
        better = np.maximum if bid.direction is Direction.UP else np.minimum
        return np.where(marginal > INVALID, better(marginal, bid.price_cents), bid.price_cents)

    def in_fallback(self, steps: Mask, target: Whole, local: Whole) -> "Prices":
        """The local marginal price holds in the target's direction; the other one is invalid."""
        return Prices(
            np.where(steps, np.where(target > 0, local, INVALID), self.up),
            np.where(steps, np.where(target < 0, local, INVALID), self.down),
            self.fallback | steps,
        )
