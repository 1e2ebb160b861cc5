"""Settled days, and those that still wait."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime

from django.db import connection
from django.db.models import Q, QuerySet
from django.utils import timezone

from afrr.market_time import DAY, at, day_of
from bids.models import EnergyBid, SupportingVersion
from bids.rules.bid import first_id
from settlement.formats.records import decode
from settlement.models import DayToSettle, SettledDay
from settlement.rules.energy_day import Settled
from settlement.rules.month import Month

_BIDDING = """
    SELECT bsp.id, days.day
    FROM afrr_bsp AS bsp,
         unnest(%(days)s::date[], %(starts)s::timestamptz[], %(ends)s::timestamptz[],
                %(firsts)s::bigint[], %(lasts)s::bigint[]) AS days(day, start, until, first, last)
    WHERE (%(bsp)s::bigint IS NULL OR bsp.id = %(bsp)s)
      AND coalesce(
        (SELECT true FROM bids_energybid AS bid
         WHERE bid.bsp_id = bsp.id AND bid.id >= days.first AND bid.id < days.last
           AND bid.volume > 0 LIMIT 1),
        (SELECT true FROM bids_supportingversion AS supporting
         WHERE supporting.bsp_id = bsp.id AND supporting.start >= days.start
           AND supporting.start < days.until LIMIT 1))
"""


def bidding_days(first: date, last: date, bsp_id: int | None = None) -> set[tuple[int, date]]:
    """Each BSP and day with a bid or a supporting group: no other has energy to settle."""
    days = [first + number * DAY for number in range((last - first).days + 1)]
    starts, ends = [at(day) for day in days], [at(day + DAY) for day in days]
    ids = {"firsts": [*map(first_id, starts)], "lasts": [*map(first_id, ends)]}
    with connection.cursor() as cursor:
        cursor.execute(
            _BIDDING, {"days": days, "starts": starts, "ends": ends, "bsp": bsp_id, **ids}
        )
        return set(cursor.fetchall())


def first_bidding_day(since: date, latest: date) -> date:
    """The first day from `since` on with a bid or a supporting group, or else `latest`."""
    bids = EnergyBid.objects.filter(id__gte=first_id(at(since))).order_by("id")
    supporting = SupportingVersion.objects.filter(start__gte=at(since)).order_by("start")
    starts = (rows.values_list("start", flat=True).first() for rows in (bids, supporting))
    return min([latest, *(day_of(start) for start in starts if start)])


def due_marks(now: datetime) -> QuerySet[DayToSettle]:
    ready = Q(retry_at=None) | Q(retry_at__lte=timezone.now())
    return DayToSettle.objects.filter(ready, due_at__lte=now)


def latest_days(month: Month, bsp_id: int | None = None) -> QuerySet[SettledDay]:
    rows = SettledDay.objects.filter(day__range=(month.first, month.last))
    rows = rows if bsp_id is None else rows.filter(bsp_id=bsp_id)
    return rows.order_by("day", "bsp_id", "-id").distinct("day", "bsp_id")


def quarter_hours_of(settled_ids: Iterable[int]) -> list[Settled]:
    rows = SettledDay.objects.filter(pk__in=list(settled_ids)).order_by("day")
    stored = rows.values_list("quarter_hours", flat=True)
    return [settled for content in stored for settled in decode(content, list[Settled])]


@dataclass(frozen=True)
class Progress:
    """In days of one BSP."""

    settled: int
    waiting: int
    failed: int

    @property
    def total(self) -> int:
        return self.settled + self.waiting


def progress(month: Month, now: datetime, bsp_id: int | None = None) -> Progress:
    marks = DayToSettle.objects.filter(day__range=(month.first, month.last), due_at__lte=now)
    marks = marks if bsp_id is None else marks.filter(bsp_id=bsp_id)
    marked = list(marks.values_list("bsp_id", "day", "retry_at").distinct())
    reached = latest_days(month, bsp_id).values_list("bsp_id", "day", "until")
    settled = {(bsp, day): until for bsp, day, until in reached}
    ended = bidding_days(month.first, min(month.last, day_of(now) - DAY), bsp_id)
    waiting = {(bsp, day) for bsp, day, _ in marked}
    waiting |= {(bsp, day) for bsp, day in ended if settled.get((bsp, day)) != at(day + DAY)}
    failed = {(bsp, day) for bsp, day, retry_at in marked if retry_at}
    return Progress(len(settled.keys() - waiting), len(waiting), len(failed))
