"""Forced outages (II.11.14, II.11.19)."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from msgspec.structs import replace

from afrr.direction import Direction
from afrr.market_time import QUARTER_HOUR
from bids.rules.across import by_quarter_hour
from bids.rules.bid import Bid, Points
from bids.rules.changes import Change
from bids.rules.circumstances import Circumstances
from bids.rules.sharing import deliverable
from pools.rules.points import Pool


@dataclass(frozen=True)
class Outage:
    points: Points
    start: datetime
    end: datetime
    since: datetime
    """Its first declaration, from which the grace runs."""


def outages_declared(
    changes: Iterable[Change], earlier: Sequence[Outage], now: datetime
) -> dict[Points, Outage]:
    """One that shares a point with an earlier one, and touches its period, continues that one."""
    starts: dict[Points, list[datetime]] = defaultdict(list)
    for change in changes:
        if change.before is not None and change.declares_outage:
            starts[change.before.points].append(change.after.start)
    declared = {}
    for points, found in starts.items():
        start, end = min(found), max(found) + QUARTER_HOUR
        continued = [
            outage.since
            for outage in earlier
            if outage.start <= end and start <= outage.end and set(points) & set(outage.points)
        ]
        declared[points] = Outage(points, start, end, min(continued, default=now))
    return declared


def dated(change: Change, declared: dict[Points, Outage]) -> Change:
    """The change, with the instant from which its outage's grace runs."""
    if change.before is None or not change.declares_outage or change.after.outage_since:
        return change
    since = declared[change.before.points].since
    return replace(change, after=replace(change.after, outage_since=since))


def lowerings(
    bids: Iterable[Bid], ean: str, remaining: Decimal, circumstances: Circumstances
) -> Iterator[tuple[Bid, int]]:
    """The bids that must come down when a point can give only `remaining` MW, and to what."""
    for start, found in by_quarter_hour(bids).items():
        pool = circumstances.quarter(start).pool
        for direction in Direction:
            same_way = [bid for bid in found.values() if bid.direction is direction]
            yield from _lower(same_way, ean, remaining, direction, pool)


def _lower(
    bids: list[Bid], ean: str, remaining: Decimal, direction: Direction, pool: Pool
) -> Iterator[tuple[Bid, int]]:
    """What is left goes to contracted bids first, and then in merit order."""
    maxima = {each: point.maximum(direction) for each, point in pool.points.items()}
    maxima[ean] = min(remaining, maxima.get(ean, Decimal(0)))
    bids.sort(key=lambda b: (ean in b.points, not b.contracted, direction.sign * b.price, b.turn))
    volumes = deliverable([(bid.points, bid.listed_volume) for bid in bids], maxima)
    for bid, volume in zip(bids, volumes, strict=True):
        if ean in bid.points and volume < bid.listed_volume:
            yield bid, int(volume)
