"""The monthly monitoring report to the regulator (BR 21 to 23), as far as it concerns aFRR."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime
from fractions import Fraction

from django.db.models import F, Max, Min, QuerySet, Sum
from django.db.models.fields import BigIntegerField
from django.db.models.functions import Cast

from afrr.direction import Direction
from afrr.market_time import floor_quarter_hour, quarter_hours_between
from afrr.models import Bsp
from afrr.money import euros
from afrr.tables import Value, xlsx_bytes
from bids.models import EnergyBid
from bids.queries.cover import covers
from bids.rules.bid import first_id
from settlement.reports.rows import volume
from settlement.rules.capacity import Awarded, Block, WeightedPrice
from settlement.rules.month import Month
from settlement.rules.rounding import rounded
from transfers.models import Award, Transfer

Rows = Iterator[Sequence[Value]]
_MONTHS_BACK = 12


def regulator_workbook(month: Month, now: datetime) -> bytes:
    """A month that is still running is counted as far as it has come."""
    until = max(month.start, min(month.end, floor_quarter_hour(now)))
    months = [each for back in range(_MONTHS_BACK) if (each := month - back).start < until][::-1]
    books = {each: _bids(each, until) for each in months}
    awards, moved = _awards(month), _transferred(month)
    return xlsx_bytes(
        {
            "Capacity": _capacity(awards),
            "Capacity by CCTU": _capacity_by_cctu(awards),
            "Transfers": _transfers(moved),
            "Transfers by quarter-hour": _transfers_by_quarter_hour(moved),
            "Obligations": _obligations(month, until),
            "Availability": _availability(books, until),
            "Prices": _prices(books),
            "Concentration": _concentration(books),
        }
    )


def _awards(month: Month) -> dict[tuple[str, Direction], list[Awarded]]:
    found = defaultdict(list)
    for each in Award.objects.filter(day__range=(month.first, month.last)).select_related("bsp"):
        block = Block(each.day, each.cctu, Direction(each.direction))
        found[each.bsp.name, block.direction].append(Awarded(block, each.volume, each.price))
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
    for each in accepted.select_related("giver", "taker"):
        for start in quarter_hours_between(max(each.start, month.start), min(each.end, month.end)):
            moved[each.giver.name, each.taker.name, each.direction, start] += each.volume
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
    for bsp in Bsp.objects.all():
        found = covers(month.start, until, bsp.pk)
        for direction in Direction:
            own = [cover for cover in found if cover.direction is direction]
            if owed := sum(cover.obligation for cover in own):
                given = sum(cover.made_available for cover in own)
                yield bsp.name, direction, owed / 4, given / 4, _percent(given, owed)


Books = dict[Month, QuerySet[EnergyBid]]


def _bids(month: Month, until: datetime) -> QuerySet[EnergyBid]:
    ids = {"id__gte": first_id(month.start), "id__lt": first_id(min(month.end, until))}
    return EnergyBid.objects.filter(volume__gt=0, **ids)


def _availability(books: Books, until: datetime) -> Rows:
    yield "month", "direction", "lowest_mw", "average_mw", "highest_mw"
    for month, bids in books.items():
        sums = bids.filter(holds=0).values_list("direction", "start").annotate(Sum("volume"))
        offered = {(direction, start): mw for direction, start, mw in sums}
        starts = quarter_hours_between(month.start, min(month.end, until))
        for direction in Direction if offered else ():
            mws = [offered.get((direction, start), 0) for start in starts]
            yield str(month), direction, min(mws), volume(Fraction(sum(mws), len(mws))), max(mws)


def _prices(books: Books) -> Rows:
    yield "month", "direction", "lowest_price", "average_price", "highest_price"
    cost = Sum(Cast("price", BigIntegerField()) * F("volume"))
    for month, bids in books.items():
        sums = bids.values_list("direction").annotate(
            low=Min("price"), high=Max("price"), cents=cost, mw=Sum("volume")
        )
        for direction, low, high, cents, mw in sums.order_by("-direction"):
            yield (
                str(month),
                direction,
                euros(low),
                rounded(Fraction(cents) / mw / 100),
                euros(high),
            )


def _concentration(books: Books) -> Rows:
    yield "month", "bsp", "offered_mw_hours", "share_percent", "herfindahl_index_of_the_month"
    names = dict(Bsp.objects.values_list("pk", "name"))
    for month, bids in books.items():
        offered = dict(bids.values_list("bsp_id").annotate(Sum("volume")))
        total = sum(offered.values())
        index = round(sum(Fraction(100 * mw, total) ** 2 for mw in offered.values()))
        for name, mw in sorted((names[bsp_id], mw) for bsp_id, mw in offered.items()):
            yield str(month), name, mw / 4, _percent(mw, total), index


def _percent(part: int, whole: int) -> float:
    return float(rounded(Fraction(100 * part, whole)))
