"""The availability test (II.14, Annex 12)."""

from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal

import numpy as np

from activation.rules.figures import ActivationFigures
from activation.rules.steps import megawatts, watts
from activation.rules.trials import TEST_TIME, Delivery
from afrr.direction import Direction
from afrr.market_time import QUARTER_HOUR, STEPS_PER_QUARTER_HOUR, day_of, is_quarter_hour, label
from afrr.money import plain, scaled
from afrr.refusals import Rule, Violation
from bids.rules.bid import Bid, unavailable_reason

LENGTH = 3 * QUARTER_HOUR
JUDGED_STEPS = slice(STEPS_PER_QUARTER_HOUR, 2 * STEPS_PER_QUARTER_HOUR)
LONGEST_NOTICE = timedelta(hours=1)

BID = Rule("availability-bid", "II.14.3, Annex 12.B", "groups")
CAPACITY = Rule("availability-capacity", "II.14.2, Annex 12.B", "capacity")
LIMIT = Rule("availability-limit", "Annex 12.C")


@dataclass(frozen=True)
class Earlier:
    start: datetime
    judged_at: datetime | None
    passed: bool


@dataclass(frozen=True)
class Allowance:
    used: int
    limit: int


def allowance(tests: Sequence[Earlier], day: date, figures: ActivationFigures) -> Allowance:
    """In the twelve months that end with this one. A result counts from the month after it."""
    month = _month(day)
    used = sum(month - 12 < _month(day_of(test.start)) <= month for test in tests)
    known = [t for t in tests if t.judged_at is not None and _month(day_of(t.judged_at)) < month]
    last = sorted(known, key=lambda test: test.start)[-2:]
    if len(last) == 2 and all(test.passed for test in last):
        return Allowance(used, figures.availability_tests_after_passes)
    return Allowance(used, figures.availability_tests_a_year)


def _month(day: date) -> int:
    return day.year * 12 + day.month


def check_start(start: datetime, now: datetime, allowed: Allowance) -> Iterator[Violation]:
    if not is_quarter_hour(start) or not now < start <= now + LONGEST_NOTICE:
        yield TEST_TIME.broken("An availability test starts on a quarter-hour in the coming hour.")
    if allowed.used >= allowed.limit:
        yield LIMIT.broken(
            f"This BSP has had {allowed.used} tests in twelve months, and its limit is "
            f"{allowed.limit}."
        )


def check_bids(
    groups: Mapping[str, Sequence[Bid]], start: datetime, capacity: Decimal, obligation: int
) -> Iterator[Violation]:
    """`groups` holds each named group's bids of that direction in the three quarter-hours."""
    second, offered = start + QUARTER_HOUR, 0
    for name, bids in groups.items():
        tested = next((bid for bid in bids if bid.start == second), None)
        if tested is None or not tested.contracted:
            yield BID.broken(f"{name} has no contracted bid in that direction at {label(second)}.")
        elif held := next((bid for bid in bids if bid.holds), None):
            reason = unavailable_reason(held.holds)
            yield BID.broken(f"The bid of {name} at {label(held.start)} is unavailable: {reason}.")
        offered += tested.listed_volume if tested else 0
    if capacity <= 0 or scaled(capacity, 1) is None:
        yield CAPACITY.broken("Request at least 0.1 MW, in steps of 0.1 MW.")
    elif capacity > min(offered, obligation):
        yield CAPACITY.broken(
            f"{plain(capacity)} MW is more than can be tested at {label(second)}: these bids offer "
            f"{offered} MW, and the obligation is {obligation} MW."
        )


def check_points_are_free(points: Set[str], busy: Set[str]) -> Iterator[Violation]:
    """A point serves only its test (II.14.5), or only its redispatching (II.19.8)."""
    for ean in sorted(points & busy):
        yield BID.broken(f"{ean} serves another availability test or a redispatching then.")


@dataclass(frozen=True)
class AvailabilityVerdict:
    passed: bool
    short_steps: int
    gaps: int
    missing_mw: Decimal


def judge(
    supplied: Delivery, direction: Direction, capacity: Decimal, figures: ActivationFigures
) -> AvailabilityVerdict:
    """The second quarter-hour. A gap proves no delivery, so it is short, but by no known amount."""
    deviations = np.sort(watts(capacity) - direction.sign * supplied.power[supplied.present])
    gaps = len(supplied.present) - len(deviations)
    short = int((deviations > 0).sum()) + gaps
    if short <= figures.availability_short_steps:
        return AvailabilityVerdict(True, short, gaps, Decimal(0))
    if gaps > figures.availability_short_steps or len(deviations) < 3:
        # The communication failed (II.14.8), and nothing of the capacity is proven.
        return AvailabilityVerdict(False, short, gaps, capacity)
    return AvailabilityVerdict(False, short, gaps, megawatts(max(deviations[-3], 0)))
