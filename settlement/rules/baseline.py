"""The monthly baseline control (II.13, Annex 5.C)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from activation.rules.steps import WATTS_PER_MW
from settlement.rules.steps import QuarterHour, summed


@dataclass(frozen=True)
class BaselineSums:
    """Over the steps in which some offered point stood idle, in watts."""

    steps: int = 0
    baseline: int = 0
    squared_deviation: int = 0

    def __add__(self, other: "BaselineSums") -> "BaselineSums":
        return BaselineSums(
            self.steps + other.steps,
            self.baseline + other.baseline,
            self.squared_deviation + other.squared_deviation,
        )

    @property
    def reference(self) -> Decimal:
        return Decimal(self.baseline) / self.steps / WATTS_PER_MW

    @property
    def deviation(self) -> Decimal:
        """The root of the mean square, in MW."""
        return (Decimal(self.squared_deviation) / self.steps).sqrt() / WATTS_PER_MW

    @property
    def quality(self) -> Decimal:
        return 1 - self.deviation / max(self.reference, Decimal(1))


def baseline_sums(quarter_hour: QuarterHour) -> BaselineSums:
    # A point under test reports that it takes no part, yet is meant to leave its baseline.
    points = quarter_hour.offered_points - quarter_hour.tested_points
    idle = [
        (reading, reading.present & ~reading.taking_part)
        for reading in quarter_hour.readings
        if reading.point in points
    ]
    if not idle:
        return BaselineSums()
    baseline = summed(reading.baseline * steps for reading, steps in idle)
    measured = summed(reading.measured * steps for reading, steps in idle)
    return BaselineSums(
        steps=int(np.any([steps for _, steps in idle], axis=0).sum()),
        baseline=int(np.abs(baseline).sum()),
        squared_deviation=sum(watts * watts for watts in (baseline - measured).tolist()),
    )


def monthly_quality(days: Iterable[BaselineSums]) -> Decimal | None:
    """The mean over the days that had anything to judge."""
    qualities = [day.quality for day in days if day.steps]
    return sum(qualities, Decimal(0)) / len(qualities) if qualities else None


def suspends(conforming: Sequence[bool | None], months: int) -> bool:
    """Whether the last `months` controls all failed (II.17.1). None is a month without one."""
    held = [verdict for verdict in conforming if verdict is not None]
    return conforming[-1] is False and len(held) >= months and not any(held[-months:])
