"""Requested against supplied, with the permitted deviation (Annex 13)."""

from dataclasses import dataclass, fields
from datetime import datetime

import numpy as np

from activation.rules.requested import STEPS_PER_MINUTE
from activation.rules.steps import WATTS_PER_MW, Mask, Watts
from afrr.market_time import TIME_STEP

DELAY = 2
"""Steps that a BSP has to reach what was requested (Annex 10.C)."""
STEPS_PER_HOUR = 60 * STEPS_PER_MINUTE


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
    counted: Mask
    """Those of them in which a miss counts. Annex 13.A caps it at the selected volume, even 0."""

    @property
    def outside(self) -> int:
        beyond = (self.supplied < self.low) | (self.supplied > self.high)
        return int((beyond & self.counted & self.present).sum())

    @property
    def gaps(self) -> int:
        return int((self.judged & ~self.present).sum())

    @property
    def outside_percent(self) -> float | None:
        compared = int((self.judged & self.present).sum())
        return 100 * self.outside / compared if compared else None

    @property
    def up_mwh(self) -> float:
        return _energy(np.maximum(self.requested, 0) * self.asked)

    @property
    def down_mwh(self) -> float:
        return _energy(np.maximum(-self.requested, 0) * self.asked)

    @property
    def last_requested(self) -> float | None:
        return _last(self.requested, self.asked)

    @property
    def last_supplied(self) -> float | None:
        return _last(self.supplied, self.present)

    def during(self, first: int, end: int) -> "Trace":
        arrays = (getattr(self, each.name)[first:end] for each in fields(self)[1:])
        return Trace(self.start + first * TIME_STEP, *arrays)


def _energy(power: Watts) -> float:
    return float(power.sum() / WATTS_PER_MW / STEPS_PER_HOUR)


def _last(power: Watts, known: Mask) -> float | None:
    """The latest value, unless it is over a minute old."""
    recent = power[-STEPS_PER_MINUTE:][known[-STEPS_PER_MINUTE:]]
    return int(recent[-1]) / WATTS_PER_MW if len(recent) else None


def tolerance(due: Watts, side: Watts | int, up: Watts, down: Watts) -> Watts:
    """That of the direction that is due or, where nothing is, of the sign of `side`."""
    return np.where(np.where(due != 0, due, side) >= 0, up, down)
