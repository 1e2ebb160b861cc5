"""Time steps, and power as whole watts so that sums and thresholds are exact."""

from datetime import UTC, datetime
from decimal import Decimal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from afrr.market_time import TIME_STEP

Watts = NDArray[np.int64]
Mask = NDArray[np.bool_]

WATTS_PER_MW = 1_000_000
FAT_STEPS = 75
GAP = -(2**31)
"""Stands where no value came. It is far from any power, so that using it by mistake shows."""

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def step_index(instant: datetime) -> int:
    """Time steps since 1970, of the step that is running at that instant."""
    return (instant - _EPOCH) // TIME_STEP


def first_step_from(instant: datetime) -> int:
    """The first step that starts at or after that instant."""
    return -((_EPOCH - instant) // TIME_STEP)


def step_at(index: int) -> datetime:
    return _EPOCH + index * TIME_STEP


def to_watts(mw: ArrayLike) -> Watts:
    return np.asarray(np.rint(np.multiply(mw, WATTS_PER_MW)), dtype=np.int64)


def watts(mw: Decimal) -> int:
    return round(mw * WATTS_PER_MW)


def megawatts(power: int) -> Decimal:
    return Decimal(int(power)) / WATTS_PER_MW
