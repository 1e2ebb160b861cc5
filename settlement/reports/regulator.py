"""The monthly monitoring report to the regulator (BR 21 to 23), as far as it concerns aFRR."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime
from fractions import Fraction

from afrr.direction import Direction
from afrr.market_time import floor_quarter_hour, quarter_hours_between
from afrr.tables import Value, xlsx_bytes
from bids.queries.cover import covers
from settlement.reports.parties import bsp_names
from settlement.reports.rows import percent
from settlement.reports.trends import draw_trends, twelve_months
from settlement.rules.capacity import Awarded, Block, WeightedPrice
from settlement.rules.month import Month
from settlement.rules.rounding import rounded
from transfers.models import Award, Transfer

Rows = Iterator[Sequence[Value]]


def regulator_workbook(month: Month, now: datetime) -> bytes:
    """A month that is still running is counted as far as it has come."""
    until = max(month.start, min(month.end, floor_quarter_hour(now)))
    trends = twelve_months(month, until)
    awards, moved = _awards(month), _transferred(month)
    return xlsx_bytes(
        {
            "Capacity": _capacity(awards),
            "Capacity by CCTU": _capacity_by_cctu(awards),
            "Transfers": _transfers(moved),
            "Transfers by quarter-hour": _transfers_by_quarter_hour(moved),
            "Obligations": _obligations(month, until),
            **trends,
        },
        finish=lambda workbook: draw_trends(workbook, trends),
    )


def _awards(month: Month) -> dict[tuple[str, Direction], list[Awarded]]:
    found, names = defaultdict(list), bsp_names()
    for each in Award.objects.filter(day__range=(month.first, month.last)):
        block = Block(each.day, each.cctu, Direction(each.direction))
        found[names[each.bsp_id], block.direction].append(Awarded(block, each.volume, each.price))
    return dict(sorted(found.items()))


def _capacity(awards: dict[tuple[str, Direction], list[Awarded]]) -> Rows:
    yield "bsp", "direction", "contracted_mw_hours", "average_price", "pay"
    for key, own in awards.items():
        mw_hours = sum(award.volume * award.hours for award in own)
        pay = sum((award.pay for award in own), Fraction(0))
        yield *key, mw_hours, rounded(pay / mw_hours), rounded(pay)


def _capacity_by_cctu(awards: dict[tuple[str, Direction], list[Awarded]]) -> Rows:
    yield "day", "cctu", "direction", "bsp", "contracted_mw", "average_price"
    blocks = defaultdict(list)
    for (bsp, direction), own in awards.items():
        for award in own:
            blocks[award.block.day, award.block.cctu, direction, bsp].append(award)
    for key in sorted(blocks):
        price = WeightedPrice.of(blocks[key])
        yield *key, price.volume, rounded(price.value)


Moved = Counter[tuple[str, str, str, datetime]]


def _transferred(month: Month) -> Moved:
    accepted = Transfer.objects.filter(
        status=Transfer.Status.ACCEPTED, start__lt=month.end, end__gt=month.start
    )
    moved: Moved = Counter()
    names = bsp_names()
    for each in accepted:
        for start in quarter_hours_between(max(each.start, month.start), min(each.end, month.end)):
            moved[names[each.giver_id], names[each.taker_id], each.direction, start] += each.volume
    return moved


def _transfers(moved: Moved) -> Rows:
    yield "giver", "taker", "direction", "quarter_hours", "mw_hours"
    pairs = defaultdict(list)
    for key, mw in sorted(moved.items()):
        pairs[key[:3]].append(mw)
    for pair, volumes in pairs.items():
        yield *pair, len(volumes), sum(volumes) / 4


def _transfers_by_quarter_hour(moved: Moved) -> Rows:
    yield "giver", "taker", "direction", "start", "mw"
    yield from ((*key, mw) for key, mw in sorted(moved.items()))


def _obligations(month: Month, until: datetime) -> Rows:
    yield "bsp", "direction", "obligation_mw_hours", "made_available_mw_hours", "percent"
    for bsp_id, name in bsp_names().items():
        found = covers(month.start, until, bsp_id)
        for direction in Direction:
            own = [cover for cover in found if cover.direction is direction]
            if owed := sum(cover.obligation for cover in own):
                given = sum(cover.made_available for cover in own)
                yield name, direction, owed / 4, given / 4, percent(given, owed)
