"""Who may take a prequalification test, and when (II.8, Annexes 6.A, 6.B and 9.D)."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal

from activation.rules.figures import ActivationFigures
from activation.rules.trials import TEST_TIME
from afrr.direction import Direction
from afrr.market_time import BRUSSELS, add_working_days, at, is_quarter_hour, label
from afrr.money import plain, scaled
from afrr.refusals import Rule, Violation
from pools.rules.points import Kind, Point

BOTH = "both"
DIRECTIONS = {"up": (Direction.UP,), "down": (Direction.DOWN,), BOTH: tuple(Direction)}
SMALLEST = Decimal("0.1")

BASELINE_MISSING = Rule("baseline-test-missing", "II.7.1, II.8.2", "delivery_points")
SU_ALONE = Rule("prequalification-su-alone", "Annex 6.B", "delivery_points")
OVER_100 = Rule("prequalification-over-100", "Annex 6.B", "volume")
VOLUME_STEP = Rule("volume-step", "Annex 9.D", "volume")
OVER_POINTS = Rule("volume-over-points", "Annex 9.D", "volume")
LOW_VOLTAGE_SIZE = Rule("low-voltage-size", "II.8.8", "delivery_points")
PRICE = Rule("prequalification-price", "Annex 9.D", "price")
LATE = Rule("prequalification-bid-late", "Annex 6.A")
IN_USE = Rule("point-in-use", "II.8.9, Annex 9.E")


def check_request(points: Sequence[Point], baselined: Collection[str]) -> Iterator[Violation]:
    """A point that has a contribution or a prequalification has had its baseline test."""
    for point in points:
        earlier = point.last_prequalification or point.cb_up or point.cb_down
        if point.ean not in baselined and not earlier:
            yield BASELINE_MISSING.broken(
                f"{point.name} ({point.ean}) needs a baseline test first."
            )
        if point.kind is Kind.SU and len(points) > 1:
            yield SU_ALONE.broken(f"{point.name} ({point.ean}) is an su point: test it alone.")


def check_volume(
    points: Sequence[Point], direction: str, volume: Decimal, figures: ActivationFigures
) -> Iterator[Violation]:
    if volume < SMALLEST or scaled(volume, 1) is None:
        yield VOLUME_STEP.broken("The volume must be at least 0.1 MW, in steps of 0.1 MW.")
    most = figures.prequalification_most_mw
    if volume > most and any(point.kind is not Kind.SU for point in points):
        yield OVER_100.broken(f"A test on pg points is of {most} MW at most. Split the points.")
    for each in DIRECTIONS[direction]:
        if volume > (maximum := sum((point.maximum(each) for point in points), Decimal(0))):
            yield OVER_POINTS.broken(
                f"{plain(volume)} MW {each} is more than the {plain(maximum)} MW that its delivery "
                "points can give."
            )
        for point in points:
            if point.kind is Kind.LV_GROUP and point.maximum(each) < SMALLEST:
                yield LOW_VOLTAGE_SIZE.broken(f"{point.name} is smaller than 0.1 MW {each}.")


def bids_due(window_start: datetime) -> datetime:
    """The same time of day, one working day before the window."""
    local = window_start.astimezone(BRUSSELS)
    return at(add_working_days(local.date(), -1), local.hour, local.minute)


def check_window(start: datetime, now: datetime) -> Iterator[Violation]:
    if not is_quarter_hour(start):
        yield TEST_TIME.broken("The window starts on a quarter-hour.")
    elif now >= (due := bids_due(start)):
        yield TEST_TIME.broken(f"The BSP's bids were due at {label(due)}. Choose a later window.")


def check_bids(
    price: Decimal, due: datetime, now: datetime, uses: Mapping[str, str]
) -> Iterator[Violation]:
    """`uses` says, per point that is used within the window, where."""
    if price:
        yield PRICE.broken("The price of a prequalification bid is 0 €/MWh.")
    if now >= due:
        yield LATE.broken(f"The bids were due at {label(due)}. Request a new test.")
    for ean, use in uses.items():
        yield IN_USE.broken(f"{ean} is in {use}. Take it out of that for the whole window.")


def expiry(passed_on: date, figures: ActivationFigures) -> date:
    """The day by which a point must have been tested again (II.8.10)."""
    day = 28 if (passed_on.month, passed_on.day) == (2, 29) else passed_on.day
    return date(passed_on.year + figures.prequalification_years, passed_on.month, day)
