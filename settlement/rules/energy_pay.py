"""Pay for requested energy (II.16.6 to II.16.9) and for redispatching (II.19.9)."""

from dataclasses import dataclass
from fractions import Fraction
from operator import mul

from afrr.direction import Direction
from settlement.rules.prices import Prices
from settlement.rules.steps import Request, megawatt_hours


def euros_of(watt_step_cents: int) -> Fraction:
    return megawatt_hours(watt_step_cents) / 100


@dataclass(frozen=True)
class BidPay:
    """One bid in one quarter-hour. Down is negative, and so is what the BSP pays."""

    group: str
    direction: Direction
    volume: int
    price_cents: int
    selected: bool
    redispatch: bool
    watt_steps: int
    watt_step_cents: int

    @property
    def energy(self) -> Fraction:
        return megawatt_hours(self.watt_steps)

    @property
    def pay(self) -> Fraction:
        return euros_of(self.watt_step_cents)


def pay_bid(request: Request, prices: Prices) -> BidPay:
    bid = request.bid
    # Python's integers, as a large bid at an extreme price would overflow 64 bits.
    watts = request.watts.tolist()
    return BidPay(
        bid.group,
        bid.direction,
        bid.volume,
        bid.price_cents,
        request.selected,
        request.redispatch,
        watt_steps=sum(watts),
        watt_step_cents=sum(map(mul, watts, prices.applicable(bid).tolist())),
    )
