"""A BSP's month: its lines, the cap on incentives (II.17.8) and the invoice lines (Annex 16)."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from functools import cached_property

from settlement.rules.baseline import monthly_quality
from settlement.rules.capacity import Awarded, Block
from settlement.rules.discrepancy import DiscrepancyIncentive
from settlement.rules.energy_day import DaySummary, Sums
from settlement.rules.made_available import ShortBlock, Shortfall
from settlement.rules.missing_mw import JudgedTest
from settlement.rules.month import Month
from settlement.rules.rounding import rounded

NOTHING = Decimal("0.00")


class Line(StrEnum):
    CAPACITY = "capacity"
    REQUESTED = "requested"
    REDISPATCHING = "redispatching"
    MADE_AVAILABLE = "made-available"
    MISSING_MW = "missing-mw"
    DISCREPANCY = "discrepancy"


PAY = (Line.CAPACITY, Line.REQUESTED, Line.REDISPATCHING)
INCENTIVES = (Line.MADE_AVAILABLE, Line.MISSING_MW, Line.DISCREPANCY)


@dataclass(frozen=True)
class Credit:
    """What Elia granted on a line in settling a dispute (II.18.3)."""

    line: Line
    amount: Decimal
    reason: str


@dataclass(frozen=True)
class Reckoning:
    """Everything that a statement's amounts follow from."""

    month: Month
    awards: tuple[Awarded, ...]
    other_awards: tuple[Awarded, ...]
    """Not paid here, but weighed in the price of an incentive."""
    short_blocks: tuple[ShortBlock, ...]
    earlier_short_blocks: tuple[Block, ...]
    excused: tuple[Shortfall, ...]
    """Shortfalls that the grace of a forced outage covers in full."""
    tests: tuple[JudgedTest, ...]
    days: Mapping[date, DaySummary]
    discrepancy_factor: Decimal
    least_baseline_quality: Decimal
    credits: tuple[Credit, ...] = ()

    @cached_property
    def sums(self) -> Sums:
        return Sums.of(day.sums for day in self.days.values())

    @cached_property
    def capacity_pay(self) -> Fraction:
        return sum((award.pay for award in self.awards), Fraction(0))

    @property
    def discrepancy(self) -> DiscrepancyIncentive:
        sums = self.sums
        return DiscrepancyIncentive(
            self.discrepancy_factor,
            sums.discrepancy,
            sums.requested,
            self.capacity_pay,
            sums.pay + sums.redispatch_pay,
        )

    @property
    def baseline_quality(self) -> Decimal | None:
        return monthly_quality(day.sums.baseline for day in self.days.values())

    @property
    def baseline_percent(self) -> Decimal | None:
        quality = self.baseline_quality
        return None if quality is None else rounded(Fraction(quality) * 100, 4)

    @property
    def baseline_conforms(self) -> bool | None:
        quality = self.baseline_quality
        return None if quality is None else quality >= self.least_baseline_quality

    def amounts(self) -> "Amounts":
        """The one place where money is rounded."""
        exact = {
            Line.CAPACITY: self.capacity_pay,
            Line.REQUESTED: self.sums.pay,
            Line.REDISPATCHING: self.sums.redispatch_pay,
            Line.MADE_AVAILABLE: sum((each.amount for each in self.short_blocks), Fraction(0)),
            Line.MISSING_MW: sum((each.amount for each in self.tests), Fraction(0)),
            Line.DISCREPANCY: self.discrepancy.amount,
        }
        lines = {line: rounded(amount) for line, amount in exact.items()}
        for credit in self.credits:
            if credit.line in PAY:
                lines[credit.line] += credit.amount
            else:
                lines[credit.line] = max(lines[credit.line] - credit.amount, NOTHING)
        return Amounts(lines)


@dataclass(frozen=True)
class Amounts:
    """Pay is positive where Elia pays. Incentives are positive, and the BSP pays them."""

    lines: Mapping[Line, Decimal]

    @property
    def capacity_pay(self) -> Decimal:
        return self.lines[Line.CAPACITY]

    @property
    def energy_pay(self) -> Decimal:
        return self.lines[Line.REQUESTED] + self.lines[Line.REDISPATCHING]

    @property
    def pay(self) -> Decimal:
        return self.capacity_pay + self.energy_pay

    @property
    def incentives(self) -> Decimal:
        return sum((self.lines[line] for line in INCENTIVES), NOTHING)

    @property
    def cap(self) -> Decimal:
        return max(self.pay, NOTHING)

    @property
    def incentives_capped(self) -> Decimal:
        return min(self.incentives, self.cap)

    @property
    def waived(self) -> Decimal:
        return self.incentives - self.incentives_capped

    @property
    def total(self) -> Decimal:
        return self.pay - self.incentives_capped

    def charged(self) -> dict[Line, Decimal]:
        """Each incentive after the cap. They bear it pro rata, and still add up to the cent."""
        if not self.waived:
            return {line: self.lines[line] for line in INCENTIVES}
        scale = Fraction(self.incentives_capped) / Fraction(self.incentives)
        charged: dict[Line, Decimal] = {}
        running = Fraction(0)
        for line in INCENTIVES:
            running += Fraction(self.lines[line]) * scale
            charged[line] = rounded(running) - sum(charged.values(), NOTHING)
        return charged
