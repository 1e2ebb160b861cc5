"""What settlement reads of one BSP in one quarter-hour.

Arrays hold whole numbers, one per time step, so every sum is exact: power in watts, with up and
offtake positive, and prices in cents per MWh.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from activation.rules.steps import WATTS_PER_MW, Mask
from afrr.direction import Direction
from afrr.market_time import STEPS_PER_QUARTER_HOUR

Whole = NDArray[np.int64]
Place = tuple[str, Direction]
"""A bid group and a direction: what names a bid within a quarter-hour."""

STEPS_PER_HOUR = 900


def megawatt_hours(watt_steps: int | Fraction) -> Fraction:
    return Fraction(watt_steps) / (WATTS_PER_MW * STEPS_PER_HOUR)


def summed(arrays: Iterable[Whole]) -> Whole:
    return sum(arrays, np.zeros(STEPS_PER_QUARTER_HOUR, dtype=np.int64))


@dataclass(frozen=True, slots=True)
class Bid:
    group: str
    direction: Direction
    volume: int
    price_cents: int
    fat_activation: Decimal
    fat_deactivation: Decimal
    points: Sequence[str] = ()
    filtered: bool = False
    """Unavailable for congestion, throughout its quarter-hour."""

    @property
    def place(self) -> Place:
        return self.group, self.direction


@dataclass(frozen=True, eq=False)
class Request:
    """aFRR Requested of one bid (Annex 10.B), or its aFRR Requested RD (Annex 11.B)."""

    bid: Bid
    watts: Whole
    selected: bool = True
    redispatch: bool = False


@dataclass(frozen=True, eq=False)
class Reading:
    """A point's telemetry (Annex 9.G). `point` is what bids name: its own EAN, or its group's."""

    ean: str
    point: str
    measured: Whole
    baseline: Whole
    taking_part: Mask
    present: Mask

    @cached_property
    def supplied(self) -> Whole:
        """Annex 13.D. A step that lacks a value supplies nothing (Annex 13.C)."""
        return (self.baseline - self.measured) * (self.taking_part & self.present)


@dataclass(frozen=True)
class AvailabilityCall:
    """A quarter-hour of an availability test. `volume` is 0 in the two that only ramp."""

    points: frozenset[str]
    volume: Decimal


@dataclass(frozen=True, eq=False)
class QuarterHour:
    start: datetime
    bids: Sequence[Bid] = ()
    requests: Sequence[Request] = ()
    earlier: Sequence[Request] = ()
    """The requests of the quarter-hour before, as they were sent."""
    readings: Sequence[Reading] = ()
    supporting: frozenset[str] = frozenset()
    congested: Mapping[Direction, frozenset[str]] = field(default_factory=dict)
    """The points in a zone with a medium or high CRI throughout."""
    tests: Sequence[AvailabilityCall] = ()
    fcr_correction: Whole | None = None
    sent: Sequence[Request] | None = None
    """What was really sent, where a stale list made `requests` a recalculation (BR 12.7)."""
    lacks_activation: bool = False

    @cached_property
    def barred(self) -> dict[Direction, frozenset[str]]:
        """The points that congestion keeps from delivering in a direction (II.12.6)."""
        barred = {}
        for direction, points in self.congested.items():
            bids = [bid for bid in self.bids if bid.direction is direction]
            named = self.supporting.union(*(bid.points for bid in bids))
            barred[direction] = (points & named).difference(
                *(bid.points for bid in bids if not bid.filtered)
            )
        return barred

    @cached_property
    def offered_points(self) -> frozenset[str]:
        return self.supporting.union(*(bid.points for bid in self.bids))

    @cached_property
    def tested_points(self) -> frozenset[str]:
        return frozenset().union(*(test.points for test in self.tests))
