from collections.abc import Iterable

from django.db import connection

from afrr.direction import Direction
from afrr.market_time import QUARTER_HOUR
from bids.models import DocumentSeries
from bids.rules.documents import Place
from bids.rules.mrids import KnownSeries


def known_series(bsp_id: int, mrids: Iterable[str]) -> dict[str, KnownSeries]:
    rows = DocumentSeries.objects.filter(bsp_id=bsp_id, mrid__in=set(mrids)).values_list(
        "mrid", "group", "direction", "start", "end", "document", "created_at"
    )
    return {
        mrid: KnownSeries(Place(group, Direction(direction), start, end), document, created_at)
        for mrid, group, direction, start, end, document, created_at in rows
    }


def holders_of(bid_ids: Iterable[int]) -> dict[int, str]:
    """The mRID of each of these bids that stands and has one."""
    with connection.cursor() as cursor:
        cursor.execute(
            """SELECT bid_id, mrid FROM bids_bidholder JOIN bids_energybid ON id = bid_id
               WHERE bid_id = ANY(%s::bigint[]) AND mrid <> '' AND volume > 0""",
            [list(bid_ids)],
        )
        return dict(cursor.fetchall())


def own_mrids(bsp_id: int, bid_ids: Iterable[int]) -> dict[int, str]:
    """The mRIDs that stand for just one of these bids."""
    holders = holders_of(bid_ids)
    known = known_series(bsp_id, holders.values())
    single = {
        mrid for mrid, one in known.items() if one.place.end - one.place.start == QUARTER_HOUR
    }
    return {bid_id: mrid for bid_id, mrid in holders.items() if mrid in single}
