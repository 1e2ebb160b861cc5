"""Bids and congestion as they stood while a quarter-hour ran, whatever Elia decided later."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime

from django.db.models import F

from afrr.direction import Direction
from afrr.market_time import QUARTER_HOUR, TIME_STEP, quarter_hours_between
from bids.models import BidVersion, CriEntry, EnergyBid
from bids.queries.book import bids_between
from bids.rules.bid import Bid, first_id
from bids.rules.drafts import Level

Book = dict[int, list[Bid]]
"""A quarter-hour's bids, by the time step from which they stood so. The first key is 0."""


def books_between(
    start: datetime, end: datetime, bsp_id: int | None = None
) -> dict[datetime, Book]:
    books: dict[datetime, Book] = defaultdict(lambda: {0: []})
    for bid in bids_between(start, end, bsp_id):
        books[bid.start][0].append(bid)
    for begins, step in sorted(set(_changes(start, end, bsp_id))):
        as_of = begins + step * TIME_STEP
        books[begins][step] = bids_between(begins, begins + QUARTER_HOUR, bsp_id, as_of=as_of)
    return dict(books)


def _changes(start: datetime, end: datetime, bsp_id: int | None) -> Iterator[tuple[datetime, int]]:
    """Where a bid changed in its own quarter-hour: step 0, and the first step after the change."""
    bids = EnergyBid.objects.filter(id__gte=first_id(start), id__lt=first_id(end))
    bids = bids if bsp_id is None else bids.filter(bsp_id=bsp_id)
    versions = BidVersion.objects.filter(
        bid_id__in=list(bids.filter(effective_at__gt=F("start")).values_list("id", flat=True)),
        effective_at__gt=F("start"),
        effective_at__lte=F("start") + QUARTER_HOUR,
    )
    for begins, changed in versions.values_list("start", "effective_at").distinct():
        yield begins, 0
        if changed <= begins + QUARTER_HOUR - TIME_STEP:
            yield begins, -((begins - changed) // TIME_STEP)


def congested_zones(start: datetime, end: datetime) -> dict[tuple[datetime, Direction], set[str]]:
    """The zones whose CRI was medium or high when a quarter-hour began, and until it ended."""
    zones: dict[tuple[datetime, Direction], set[str]] = defaultdict(set)
    for entry in CriEntry.objects.filter(start__lt=end, end__gt=start).order_by("pk"):
        for begins in quarter_hours_between(max(entry.start, start), min(entry.end, end)):
            raised = zones[begins, Direction(entry.direction)]
            if entry.level != Level.LOW and entry.entered_at <= begins:
                raised.add(entry.zone)
            elif entry.level == Level.LOW and entry.entered_at < begins + QUARTER_HOUR:
                raised.discard(entry.zone)
    return zones
