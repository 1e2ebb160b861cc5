"""Awards, shortfalls and tests. They are cheap to read, so a statement never has a stale copy."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import date, datetime
from decimal import Decimal

from activation.models import AvailabilityTest
from activation.models.trials import JUDGED, Status
from afrr.direction import Direction
from afrr.figures import Schedule
from afrr.market_time import DAY, at
from afrr.money import scaled
from afrr.queries.parameters import load_parameters
from bids.queries.cover import covers
from settlement.rules.capacity import Awarded, Block, WeightedPrice
from settlement.rules.figures import SettlementFigures
from settlement.rules.made_available import ShortBlock, Shortfall, short_blocks
from settlement.rules.missing_mw import Outcome
from settlement.rules.rounding import rounded
from transfers.models import Award


def look_back(first: date, last: date, figures: Schedule[SettlementFigures]) -> date:
    """The earliest day that an incentive of those days looks at."""
    days = (first + number * DAY for number in range((last - first).days + 1))
    return min(day - (figures.on(day).incentive_window_days - 1) * DAY for day in days)


def awards_between(first: date, last: date, bsp_id: int | None = None) -> list[Awarded]:
    rows = Award.objects.filter(day__range=(first, last))
    rows = rows if bsp_id is None else rows.filter(bsp_id=bsp_id)
    columns = ("day", "cctu", "direction", "price", "volume")
    return [
        Awarded(Block(day, cctu, Direction(direction)), volume, price)
        for day, cctu, direction, price, volume in rows.order_by(*columns).values_list(*columns)
    ]


def shortfalls_between(bsp_id: int, start: datetime, end: datetime) -> list[Shortfall]:
    found = [
        Shortfall(each.start, each.direction, each.obligation, each.made_available, each.excused)
        for each in (covers(start, end, bsp_id) if start < end else ())
        if each.shortfall
    ]
    return sorted(found, key=lambda each: (each.start, each.direction))


def priced_blocks(
    shortfalls: Sequence[Shortfall],
    awards: Sequence[Awarded],
    figures: Schedule[SettlementFigures],
    since: date,
) -> list[ShortBlock]:
    blocks = short_blocks(shortfalls, awards, {}, figures, since)
    if unpriced := [each.block for each in blocks if not each.own_price]:
        return short_blocks(shortfalls, awards, _auction_prices(unpriced), figures, since)
    return blocks


def _auction_prices(blocks: Collection[Block]) -> dict[Block, WeightedPrice]:
    days = [block.day for block in blocks]
    by_block: dict[Block, list[Awarded]] = defaultdict(list)
    for award in awards_between(min(days), max(days)):
        by_block[award.block].append(award)
    return {block: WeightedPrice.of(by_block[block]) for block in blocks}


def short_blocks_of_day(bsp_id: int, day: date) -> list[ShortBlock]:
    """As the book stands now, also in quarter-hours that are still open."""
    if not (shortfalls := shortfalls_between(bsp_id, at(day), at(day + DAY))):
        return []
    figures = load_parameters().of(SettlementFigures)
    first = look_back(day, day, figures)
    shortfalls += shortfalls_between(bsp_id, at(first), at(day))
    return priced_blocks(shortfalls, awards_between(first, day, bsp_id), figures, day)


def shortfall_cents(bsp_id: int, day: date) -> dict[tuple[datetime, Direction], int]:
    return {
        (shortfall.start, shortfall.direction): scaled(rounded(block.share(shortfall)), 2) or 0
        for block in short_blocks_of_day(bsp_id, day)
        for shortfall in block.shortfalls
    }


def outcomes_before(bsp_id: int, end: datetime) -> list[Outcome]:
    tests = AvailabilityTest.objects.filter(bsp_id=bsp_id, status__in=JUDGED, start__lt=end)
    return [
        Outcome(
            test.start,
            Direction(test.direction),
            test.capacity,
            passed=test.status == Status.PASSED,
            missing_mw=test.missing_mw or Decimal(0),
        )
        for test in tests
        if test.start is not None
    ]


def unjudged_tests(bsp_id: int, start: datetime, end: datetime) -> int:
    return AvailabilityTest.objects.filter(
        bsp_id=bsp_id, status=Status.STARTED, start__gte=start, start__lt=end
    ).count()
