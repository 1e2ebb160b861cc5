"""What a failed availability test costs (II.17.3 to II.17.5, Annex 15.B)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction

from afrr.direction import Direction
from afrr.figures import Schedule
from afrr.market_time import day_of
from settlement.rules.capacity import Awarded, WeightedPrice, Window
from settlement.rules.figures import SettlementFigures

CCTU_HOURS = 4


@dataclass(frozen=True)
class Outcome:
    start: datetime
    direction: Direction
    requested: Decimal
    passed: bool
    missing_mw: Decimal


@dataclass(frozen=True)
class JudgedTest:
    outcome: Outcome
    factor: Decimal
    price: WeightedPrice
    awarded_cctus: int
    lowers_max_by: Decimal | None
    """Set where the test before it, in that direction, failed too."""

    @property
    def amount(self) -> Fraction:
        if self.outcome.passed:
            return Fraction(0)
        weighted = Fraction(self.factor) * Fraction(self.outcome.missing_mw)
        return weighted * self.price.value * self.awarded_cctus * CCTU_HOURS


def judge_tests(
    outcomes: Iterable[Outcome],
    awards: Sequence[Awarded],
    figures: Schedule[SettlementFigures],
    since: date,
) -> list[JudgedTest]:
    """The tests from `since` on. Earlier ones only tell whether a failure is a second one."""
    judged = []
    latest: dict[Direction, Outcome] = {}
    for outcome in sorted(outcomes, key=lambda each: each.start):
        if day_of(outcome.start) >= since:
            before = latest.get(outcome.direction)
            judged.append(_judge(outcome, before, awards, figures.at(outcome.start)))
        latest[outcome.direction] = outcome
    return judged


def _judge(
    outcome: Outcome, before: Outcome | None, awards: Sequence[Awarded], figures: SettlementFigures
) -> JudgedTest:
    window = Window.ending(day_of(outcome.start), outcome.direction, figures.incentive_window_days)
    own = window.awards(awards)
    factor, lowers_max_by = figures.missing_mw_factor, None
    if before is not None and not before.passed and not outcome.passed:
        factor = figures.repeated_missing_mw_factor
        lowers_max_by = min(before.missing_mw, outcome.missing_mw)
    blocks = {award.block for award in own}
    return JudgedTest(outcome, factor, WeightedPrice.of(own), len(blocks), lowers_max_by)
