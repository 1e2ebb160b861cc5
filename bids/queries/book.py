"""Reading bids as values, fast enough for a whole day of the largest market."""

from collections.abc import Collection, Iterable, Sequence
from datetime import datetime
from functools import lru_cache
from typing import Any

from django.db import connection

from afrr.direction import Direction
from afrr.market_time import quarter_hour_at, quarter_hour_index
from bids.rules.bid import Bid, Points, first_id

_DIRECTIONS = (Direction.UP, Direction.DOWN)
# The rest of a bid's place is read from its id, which is much cheaper than parsing it.
_COLUMNS = """
    version, bsp_id, array_to_string(points, ' '), volume, price, contracted, providing_group,
    fat_activation, fat_deactivation, turn, note, reason, holds, locked, gate_volume,
    reduction_volume, reduction_status, outage_volume, outage_since
"""
_OFFERED = "(volume > 0 OR reduction_volume IS NOT NULL)"
LAST_ID = 2**62

_start_at = lru_cache(maxsize=8192)(quarter_hour_at)


def bids_between(
    start: datetime,
    end: datetime | None,
    bsp_id: int | None = None,
    *,
    as_of: datetime | None = None,
    withdrawn: bool = False,
    contracted: bool | None = None,
) -> list[Bid]:
    """The bids of a period, by quarter-hour. With no end, all from `start` on."""
    ids = range(first_id(start), LAST_ID if end is None else first_id(end))
    return bids_in(ids, bsp_id, as_of=as_of, withdrawn=withdrawn, contracted=contracted)


def bids_in(
    ids: range,
    bsp_id: int | None = None,
    *,
    as_of: datetime | None = None,
    withdrawn: bool = False,
    contracted: bool | None = None,
    direction: Direction | None = None,
    group_ids: Collection[int] | None = None,
    limit: int | None = None,
) -> list[Bid]:
    """The bids in a range of ids, in the order of their ids."""
    where = """
        {id} >= %(first)s AND {id} < %(last)s
        AND (%(bsp)s::bigint IS NULL OR bsp_id = %(bsp)s)
        AND (%(direction)s::text IS NULL OR direction = %(direction)s)
        AND (%(groups)s::int[] IS NULL OR group_id = ANY(%(groups)s::int[]))
    """
    if as_of is None:
        rows = f"SELECT * FROM bids_energybid WHERE {where.format(id='id')}"
    else:
        rows = _latest_versions(f"{where.format(id='bid_id')} AND effective_at <= %(as_of)s")
    return _select(
        f"""FROM ({rows}) AS bid WHERE (%(withdrawn)s OR {_OFFERED})
            AND (%(contracted)s::bool IS NULL OR contracted = %(contracted)s)
            ORDER BY id LIMIT %(limit)s""",
        contracted=contracted,
        first=ids.start,
        last=ids.stop,
        bsp=bsp_id,
        direction=direction and direction.value,
        groups=None if group_ids is None else list(group_ids),
        as_of=as_of,
        withdrawn=withdrawn,
        limit=limit,
    )


def book_of(bsp_id: int, starts: Iterable[datetime]) -> list[Bid]:
    """A BSP's bids in those quarter-hours, withdrawn ones included."""
    indexes = sorted(map(quarter_hour_index, starts)) or [0]
    return _select(
        """FROM bids_energybid WHERE bsp_id = %(bsp)s AND id >= %(first)s AND id < %(last)s
           AND id >> 32 = ANY(%(indexes)s::bigint[])""",
        bsp=bsp_id,
        first=indexes[0] << 32,
        last=indexes[-1] + 1 << 32,
        indexes=indexes,
    )


def bids_by_id(ids: Iterable[int]) -> list[Bid]:
    return _select("FROM bids_energybid WHERE id = ANY(%(ids)s::bigint[]) ORDER BY id", ids=[*ids])


def bids_at_the_gate(start: datetime, closed_at: datetime, applied: Sequence[int]) -> list[Bid]:
    """A quarter-hour's bids from history: as of GCT, plus those submissions after it."""
    rows = _latest_versions(
        """bid_id >= %(first)s AND bid_id < %(first)s + (1::bigint << 32)
           AND (effective_at < %(closed_at)s OR submission_id = ANY(%(applied)s::bigint[]))"""
    )
    return _select(
        f"FROM ({rows}) AS bid", first=first_id(start), closed_at=closed_at, applied=list(applied)
    )


def quarter_hours_with_bids(start: datetime, end: datetime) -> set[datetime]:
    with connection.cursor() as cursor:
        cursor.execute(
            """SELECT index FROM generate_series(%s::bigint, %s::bigint - 1) AS index, LATERAL (
                   SELECT FROM bids_energybid WHERE id >= index << 32 AND id < index + 1 << 32
                   ORDER BY id LIMIT 1
               ) AS bid""",
            [quarter_hour_index(start), quarter_hour_index(end)],
        )
        return {_start_at(index) for (index,) in cursor.fetchall()}


def versions_of(bid_id: int) -> list[Bid]:
    rows = "SELECT bid_id AS id, * FROM bids_bidversion WHERE bid_id = %(id)s"
    return _select(f"FROM ({rows}) AS bid ORDER BY version", id=bid_id)


def _latest_versions(where: str) -> str:
    return f"""
        SELECT DISTINCT ON (bid_id) bid_id AS id, * FROM bids_bidversion WHERE {where}
        ORDER BY bid_id, version DESC
    """


@lru_cache(maxsize=8192)
def _points(text: str) -> Points:
    return tuple(text.split())


def _select(source: str, **values: Any) -> list[Bid]:
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT id, {_COLUMNS} {source}", values)
        rows = cursor.fetchall()
    return [
        Bid(
            row[0],
            row[1],
            row[2],
            (row[0] & 0xFFFFFFFF) >> 1,
            _start_at(row[0] >> 32),
            _DIRECTIONS[row[0] & 1],
            row[4],
            row[5],
            row[6],
            _points(row[3]),
            *row[7:],
        )
        for row in rows
    ]
