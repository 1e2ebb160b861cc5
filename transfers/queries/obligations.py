from collections import Counter
from datetime import datetime

from django.db.models import Q, Sum

from afrr.direction import Direction
from afrr.market_time import cctu_period, day_of, quarter_hours_between
from transfers.models import Award, Transfer
from transfers.rules.obligations import Obligation

Place = tuple[int, datetime, Direction]


def obligations(
    start: datetime, end: datetime, bsp_id: int | None = None, as_of: datetime | None = None
) -> dict[Place, Obligation]:
    """By BSP, quarter-hour and direction, wherever something was awarded or transferred."""
    awarded = _awarded(start, end, bsp_id, as_of)
    transferred = _transferred(start, end, bsp_id, as_of)
    return {
        place: Obligation(awarded[place], transferred[place])
        for place in sorted(awarded.keys() | transferred.keys())
        if bsp_id in (None, place[0])
    }


def _awarded(
    start: datetime, end: datetime, bsp_id: int | None, as_of: datetime | None
) -> Counter[Place]:
    awards = Award.objects.filter(day__range=(day_of(start), day_of(end)))
    if bsp_id is not None:
        awards = awards.filter(bsp_id=bsp_id)
    if as_of is not None:
        # An auction that is caught up late still counts from its own hour.
        awards = awards.exclude(source=Award.Source.ENTERED, awarded_at__gt=as_of)
    sums = awards.values_list("bsp_id", "day", "cctu", "direction").annotate(Sum("volume"))
    found: Counter[Place] = Counter()
    for bsp, day, cctu, direction, volume in sums:
        for each in _overlap(*cctu_period(day, cctu), start, end):
            found[bsp, each, Direction(direction)] = volume
    return found


def _transferred(
    start: datetime, end: datetime, bsp_id: int | None, as_of: datetime | None
) -> Counter[Place]:
    accepted = Transfer.objects.filter(
        status=Transfer.Status.ACCEPTED, start__lt=end, end__gt=start
    )
    if bsp_id is not None:
        accepted = accepted.filter(Q(giver_id=bsp_id) | Q(taker_id=bsp_id))
    if as_of is not None:
        accepted = accepted.filter(decided_at__lte=as_of)
    found: Counter[Place] = Counter()
    for transfer in accepted:
        direction = Direction(transfer.direction)
        for each in _overlap(transfer.start, transfer.end, start, end):
            found[transfer.giver_id, each, direction] -= transfer.volume
            found[transfer.taker_id, each, direction] += transfer.volume
    return found


def _overlap(first: datetime, last: datetime, start: datetime, end: datetime) -> list[datetime]:
    return quarter_hours_between(max(first, start), min(last, end))
