"""Loading what the rules need, in a number of queries that does not grow with the bids."""

from collections.abc import Collection
from datetime import datetime

from afrr.admission import Moment
from afrr.market_time import QUARTER_HOUR, day_of, day_period
from afrr.queries.standing import standing_of
from bids.models import EnergyBid, PointUnderTest
from bids.queries.congestion import congestion_between
from bids.rules.across import Use
from bids.rules.bid import first_id
from bids.rules.circumstances import Circumstances, TestWindow
from bids.rules.limits import Limits
from pools.queries.history import pool_history
from pools.rules.history import PoolHistory


def span(starts: Collection[datetime], moment: Moment) -> tuple[datetime, datetime]:
    return min(starts, default=moment.now), max(starts, default=moment.now) + QUARTER_HOUR


def circumstances_of(
    bsp_id: int, starts: Collection[datetime], moment: Moment, pools: PoolHistory | None = None
) -> Circumstances:
    """For judging those quarter-hours; with `pools`, as if that were the pool's history."""
    start, end = span(starts, moment)
    tests = PointUnderTest.objects.filter(bsp_id=bsp_id, start__lt=end, end__gt=start)
    return Circumstances(
        bsp_id=bsp_id,
        now=moment.now,
        gates=moment.gates,
        limits=moment.parameters.of(Limits),
        standing=standing_of(bsp_id),
        pools=pools or pool_history(bsp_id, since=day_period(day_of(start))[0]),
        congestion=congestion_between(start, end),
        tests=[TestWindow(*row) for row in tests.values_list("ean", "start", "end")],
    )


def uses_elsewhere(circumstances: Circumstances, starts: Collection[datetime]) -> list[Use]:
    """The points in the BSP's open bids outside those quarter-hours."""
    if not circumstances.has_several_facilities(starts):
        return []
    first_open = circumstances.gates.first_open(circumstances.now)
    bids = EnergyBid.objects.filter(
        bsp_id=circumstances.bsp_id, volume__gt=0, id__gte=first_id(first_open)
    )
    rows = bids.exclude(start__in=starts).values_list("providing_group", "points").distinct()
    return [(providing_group, tuple(points)) for providing_group, points in rows]
