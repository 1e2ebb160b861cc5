"""Telemetry (Annexes 9.G and 10.C), and the power that it shows to be supplied (Annex 13)."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime

import numpy as np
from numpy.typing import NDArray

from activation.rules.steps import GAP, Mask, Watts

CHANNELS = ("measured", "baseline", "taking_part", "supplied")
TOTAL_CHANNELS = ("supplied", "fcr_correction")
MEASURED, BASELINE, TAKING_PART, SUPPLIED = range(len(CHANNELS))
COHERENT_WITHIN_WATTS = 1000

Values = NDArray[np.int32]
"""Channels by steps: watts, or 0 and 1 for taking part, and GAP where nothing came."""


@dataclass(frozen=True, eq=False)
class Telemetry:
    """One meter over a run of steps. Offtake is positive."""

    ean: str
    point: str
    """What is bid: the EAN itself, or that of its low-voltage group."""
    start: datetime
    values: Values

    @property
    def measured(self) -> Watts:
        return np.asarray(self.values[MEASURED], dtype=np.int64)

    @property
    def baseline(self) -> Watts:
        return np.asarray(self.values[BASELINE], dtype=np.int64)

    @property
    def taking_part(self) -> Mask:
        return np.asarray(self.values[TAKING_PART] == 1)

    @property
    def complete(self) -> Mask:
        """The steps for which all four values came. Any other leaves the point out (13.C)."""
        return np.asarray((self.values != GAP).all(axis=0))

    @property
    def delivered(self) -> Watts:
        """Annex 13.D. A step that is not complete adds nothing."""
        return (self.baseline - self.measured) * (self.complete & self.taking_part)


def declared(values: Values) -> tuple[Watts, Mask]:
    """One meter's term in the sum of Annex 10.C, and the steps in which that is known."""
    part, power = values[TAKING_PART], values[SUPPLIED].astype(np.int64)
    known = (part == 0) | ((part == 1) & (power != GAP))
    return power * (known & (part == 1)), known


def incoherent(total: Values, by_points: Watts) -> tuple[Mask, Mask]:
    """The steps in which the BSP's total differs from its points' sum, and those that have both."""
    compared = (total != GAP) & (by_points != GAP)
    return compared & (np.abs(total - by_points) > COHERENT_WITHIN_WATTS), compared


def supplied(
    meters: Iterable[Telemetry], eligible: Mapping[str, Mask], steps: int
) -> tuple[Watts, Mask]:
    """The sum of Annex 13.C before the FCR correction, and the steps in which any point spoke.

    `eligible` gives, per point, the steps in which it is in a bid or the supporting group.
    """
    total, present = np.zeros(steps, dtype=np.int64), np.zeros(steps, dtype=bool)
    for meter in meters:
        if (counts := eligible.get(meter.point)) is not None:
            total += meter.delivered * counts
            present |= meter.complete & counts
    return total, present
