"""Merit order lists: as the book stands, and as they were frozen."""

from collections import defaultdict
from collections.abc import Collection
from datetime import datetime

import msgspec
from django.db.models import QuerySet

from afrr.admission import Moment
from afrr.direction import Direction
from afrr.market_time import QUARTER_HOUR
from afrr.models import Installation
from afrr.refusals import NotFound
from bids.models import ListRevision
from bids.queries.book import bids_between
from bids.queries.groups import group_names
from bids.rules.bid import Bid
from bids.rules.ranking import ListedBid, MeritOrder, rank

Place = tuple[datetime, Direction]
_LISTED = msgspec.json.Decoder(list[ListedBid])


def next_to_freeze(moment: Moment) -> datetime:
    """The first quarter-hour without a frozen list. Gates begin at the database's creation."""
    last = ListRevision.objects.order_by("-start").values_list("start", flat=True).first()
    if last is not None:
        return last + QUARTER_HOUR
    began_at = Installation.objects.values_list("began_at", flat=True).first()
    return moment.gates.first_open(began_at or moment.now)


def latest_revisions(start: datetime, end: datetime) -> QuerySet[ListRevision]:
    rows = ListRevision.objects.filter(start__gte=start, start__lt=end)
    return rows.order_by("start", "-direction", "-revision").distinct("start", "direction")


def as_list(row: ListRevision) -> MeritOrder:
    bids = _LISTED.decode(row.content)
    return MeritOrder(row.start, Direction(row.direction), True, row.revision, row.seal, bids)


def frozen_lists(start: datetime, end: datetime) -> list[MeritOrder]:
    return [as_list(row) for row in latest_revisions(start, end)]


def frozen_list(start: datetime, direction: Direction, revision: int) -> MeritOrder:
    row = ListRevision.objects.filter(start=start, direction=direction, revision=revision).first()
    if row is None:
        raise NotFound("That list has no such revision.")
    return as_list(row)


def lists_from_book(places: Collection[Place], now: datetime) -> list[MeritOrder]:
    """Provisional lists: the book as it stands."""
    if not places:
        return []
    bids: dict[datetime, list[Bid]] = defaultdict(list)
    for bid in bids_between(min(places)[0], max(places)[0] + QUARTER_HOUR):
        bids[bid.start].append(bid.as_at(now))
    names = group_names()
    return [
        MeritOrder(start, direction, False, None, None, rank(bids[start], direction, names))
        for start, direction in places
    ]


def merit_order(start: datetime, direction: Direction, moment: Moment) -> MeritOrder:
    """The list as it stands. It is firm by the clock, and has a seal once the freeze caught up."""
    (current,) = lists_from_book([(start, direction)], moment.now)
    for frozen in frozen_lists(start, start + QUARTER_HOUR):
        if frozen.direction is direction and frozen.bids == current.bids:
            return frozen
    return msgspec.structs.replace(current, firm=moment.gates.is_closed(start, moment.now))
