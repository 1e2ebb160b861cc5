"""Requested against supplied, with the permitted deviation (Annex 13)."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np

from activation.rules.steps import WATTS_PER_MW, Mask, Watts

DELAY = 2
"""Steps that a BSP has to reach what was requested (Annex 10.C)."""
_STEPS_PER_HOUR = 900


@dataclass(frozen=True, eq=False)
class Trace:
    """What was asked and what came, per step from `start`, each with the steps that have it."""

    start: datetime
    requested: Watts
    asked: Mask
    supplied: Watts
    present: Mask
    low: Watts
    high: Watts
    judged: Mask
    """The steps in which `supplied` should lie from `low` to `high`."""

    @property
    def outside(self) -> int:
        beyond = (self.supplied < self.low) | (self.supplied > self.high)
        return int((beyond & self.judged & self.present).sum())

    @property
    def gaps(self) -> int:
        return int((self.judged & ~self.present).sum())

    def requested_mwh(self, sign: int) -> float:
        return float(np.maximum(sign * self.requested, 0).sum() / WATTS_PER_MW / _STEPS_PER_HOUR)


def tolerance(due: Watts, supplied: Watts, up: Watts, down: Watts) -> Watts:
    """That of the direction that is due, or where nothing is, of the one that is supplied."""
    return np.where(np.where(due != 0, due, supplied) >= 0, up, down)
