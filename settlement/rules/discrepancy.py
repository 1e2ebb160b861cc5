"""The activation control (II.15, Annex 13) and its incentive (Annex 15.C)."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

import numpy as np

from activation.rules.steps import WATTS_PER_MW, Mask
from afrr.direction import Direction
from settlement.rules.exclusions import Exclusion
from settlement.rules.steps import QuarterHour, Reading, Whole, summed

DELAY = 2
"""Steps that a BSP has to reach what was requested (Annex 10.C)."""
HUNDREDTHS = 100
"""A tolerance in whole percents stays exact in hundredths of a watt."""


@dataclass(frozen=True, eq=False)
class Control:
    """Every step of one quarter-hour's control."""

    requested: Whole
    due: Whole
    """Requested two steps earlier."""
    supplied: Whole
    selected_volume: Whole
    """V(QH), in MW, of the direction that the step is judged in."""
    discrepancy: Whole
    """In hundredths of a watt, and 0 where the step is excluded."""
    excluded: Mask

    @property
    def counted_request(self) -> int:
        return int(np.abs(self.requested[~self.excluded]).sum())


def control(
    quarter_hour: QuarterHour, exclusions: Sequence[Exclusion], permitted_percent: int
) -> Control:
    requested = summed(request.watts for request in quarter_hour.requests)
    earlier = summed(request.watts for request in quarter_hour.earlier)
    due = np.concatenate((earlier[-DELAY:], requested[:-DELAY]))
    supplied = _supplied(quarter_hour)
    volume = np.where(
        np.where(due != 0, due, supplied) >= 0,
        selected_volume(quarter_hour, Direction.UP),
        selected_volume(quarter_hour, Direction.DOWN),
    )
    limit = volume * WATTS_PER_MW
    beyond = np.abs(due - supplied) * HUNDREDTHS - limit * permitted_percent
    excluded = np.zeros(len(requested), dtype=bool)
    for exclusion in exclusions:
        excluded |= exclusion.steps(quarter_hour.start)
    discrepancy = np.clip(beyond, 0, limit * HUNDREDTHS) * ~excluded
    return Control(requested, due, supplied, volume, discrepancy, excluded)


def selected_volume(quarter_hour: QuarterHour, direction: Direction) -> int:
    bids = {each.bid.place: each.bid for each in quarter_hour.requests if each.selected}
    return sum(bid.volume for bid in bids.values() if bid.direction is direction)


def supplying(quarter_hour: QuarterHour) -> list[Reading]:
    """Points in a bid or the supporting group, less those that serve a test (II.14.5)."""
    points = quarter_hour.offered_points - quarter_hour.tested_points
    return [reading for reading in quarter_hour.readings if reading.point in points]


def supplied_by(reading: Reading, quarter_hour: QuarterHour) -> Whole:
    supplied = reading.supplied
    for direction, points in quarter_hour.barred.items():
        if reading.point in points:
            supplied = supplied * (direction.sign * supplied < 0)
    return supplied


def _supplied(quarter_hour: QuarterHour) -> Whole:
    total = summed(supplied_by(reading, quarter_hour) for reading in supplying(quarter_hour))
    return total if quarter_hour.fcr_correction is None else total - quarter_hour.fcr_correction


@dataclass(frozen=True)
class DiscrepancyIncentive:
    """One month's. Energies are in MWh, over the steps that count."""

    factor: Decimal
    discrepancy: Fraction
    requested: Fraction
    capacity_pay: Fraction
    energy_pay: Fraction

    @property
    def remuneration(self) -> Fraction:
        return self.capacity_pay + abs(self.energy_pay)

    @property
    def per_mwh(self) -> Fraction:
        if not self.requested:
            return Fraction(0)
        return Fraction(self.factor) * self.remuneration / self.requested

    @property
    def amount(self) -> Fraction:
        return self.per_mwh * self.discrepancy
