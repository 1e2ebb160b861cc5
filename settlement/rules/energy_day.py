"""One BSP's day of energy: what is kept of each quarter-hour, and its sums."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from fractions import Fraction

import numpy as np

from activation.rules.steps import Mask
from afrr.direction import Direction
from settlement.rules.baseline import BaselineSums, baseline_sums
from settlement.rules.discrepancy import HUNDREDTHS, Control, control, selected_volume, supplying
from settlement.rules.energy_pay import BidPay, euros_of, pay_bid
from settlement.rules.exclusions import Exclusion, Ground
from settlement.rules.prices import MISSING, Prices
from settlement.rules.steps import QuarterHour, megawatt_hours


@dataclass(frozen=True)
class Sums:
    """Whole numbers in the units of the steps, so that adding them up loses nothing."""

    pay_units: int = 0
    redispatch_pay_units: int = 0
    requested_units: int = 0
    discrepancy_units: int = 0
    excluded_steps: int = 0
    baseline: BaselineSums = field(default_factory=BaselineSums)

    @classmethod
    def of(cls, parts: Iterable["Sums"]) -> "Sums":
        parts = list(parts)
        return cls(
            sum(part.pay_units for part in parts),
            sum(part.redispatch_pay_units for part in parts),
            sum(part.requested_units for part in parts),
            sum(part.discrepancy_units for part in parts),
            sum(part.excluded_steps for part in parts),
            sum((part.baseline for part in parts), BaselineSums()),
        )

    @property
    def pay(self) -> Fraction:
        return euros_of(self.pay_units)

    @property
    def redispatch_pay(self) -> Fraction:
        return euros_of(self.redispatch_pay_units)

    @property
    def requested(self) -> Fraction:
        return megawatt_hours(self.requested_units)

    @property
    def discrepancy(self) -> Fraction:
        return megawatt_hours(self.discrepancy_units) / HUNDREDTHS


@dataclass(frozen=True)
class Settled:
    """One quarter-hour."""

    start: datetime
    sums: Sums
    bids: tuple[BidPay, ...]
    selected_up: int
    selected_down: int
    permitted_percent: int
    grounds: tuple[Ground, ...]
    fallback_steps: int
    recalculated: bool
    lacks_activation: bool
    lacks_prices: bool
    lacks_telemetry: bool


@dataclass(frozen=True)
class DaySummary:
    sums: Sums
    without_activation: tuple[datetime, ...]
    without_prices: tuple[datetime, ...]
    without_telemetry: tuple[datetime, ...]

    @classmethod
    def of(cls, settled: Sequence[Settled]) -> "DaySummary":
        return cls(
            Sums.of(each.sums for each in settled),
            tuple(each.start for each in settled if each.lacks_activation),
            tuple(each.start for each in settled if each.lacks_prices),
            tuple(each.start for each in settled if each.lacks_telemetry),
        )


@dataclass(frozen=True, eq=False)
class Case:
    """A quarter-hour with all that it is judged by."""

    quarter_hour: QuarterHour
    prices: Prices
    exclusions: Sequence[Exclusion]
    permitted_percent: int

    def control(self) -> Control:
        return control(self.quarter_hour, self.exclusions, self.permitted_percent)


def settle(case: Case) -> Settled:
    quarter_hour, prices = case.quarter_hour, case.prices
    requests = sorted(quarter_hour.requests, key=lambda each: (each.bid.place, each.redispatch))
    bids = tuple(pay_bid(request, prices) for request in requests)
    steps = case.control()
    sums = Sums(
        pay_units=sum(bid.watt_step_cents for bid in bids if not bid.redispatch),
        redispatch_pay_units=sum(bid.watt_step_cents for bid in bids if bid.redispatch),
        requested_units=steps.counted_request,
        discrepancy_units=int(steps.discrepancy.sum()),
        excluded_steps=int(steps.excluded.sum()),
        baseline=baseline_sums(quarter_hour),
    )
    return Settled(
        quarter_hour.start,
        sums,
        bids,
        selected_volume(quarter_hour, Direction.UP),
        selected_volume(quarter_hour, Direction.DOWN),
        case.permitted_percent,
        grounds=tuple(sorted({exclusion.ground for exclusion in case.exclusions})),
        fallback_steps=int(prices.fallback.sum()),
        recalculated=quarter_hour.sent is not None,
        lacks_activation=quarter_hour.lacks_activation,
        lacks_prices=_lacks_prices(quarter_hour, prices),
        lacks_telemetry=_lacks_telemetry(quarter_hour, steps.due != 0),
    )


def _lacks_prices(quarter_hour: QuarterHour, prices: Prices) -> bool:
    if quarter_hour.lacks_activation:
        # Nobody can tell yet which steps will need a price.
        return bool((prices.up == MISSING).any() or (prices.down == MISSING).any())
    return any(
        request.watts[prices.of(request.bid.direction) == MISSING].any()
        for request in quarter_hour.requests
    )


def _lacks_telemetry(quarter_hour: QuarterHour, asked: Mask) -> bool:
    heard = np.any([reading.present for reading in supplying(quarter_hour)], axis=0)
    return bool((asked & ~heard).any())
