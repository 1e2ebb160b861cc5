"""Saying which days must be settled, for the first time or again."""

from datetime import date, datetime, timedelta

from django.db import transaction

from afrr import audit, clock
from afrr.actors import CONTRACT_MANAGERS, Actor
from afrr.market_time import DAY, QUARTER_HOUR, day_of, floor_quarter_hour
from afrr.models import Bsp
from settlement.models import DayToSettle
from settlement.queries.days import bidding_days
from settlement.rules.month import Month

_REACH = 3 * QUARTER_HOUR
"""A jump and a BSP set to 0 exclude steps of the quarter-hours that follow (Annex 13.A)."""
_TIME_TO_COMMIT = timedelta(minutes=1)
"""Closer to its time than this, an earlier mark might be handled before the change can be seen."""


def inputs_changed(bsp_id: int | None, start: datetime, end: datetime) -> None:
    """For one BSP or, with none, for all that bid then. Call it in the change's transaction."""
    now = clock.now()
    running = floor_quarter_hour(now)
    if start < running:
        last = day_of(min(end + _REACH, running) - QUARTER_HOUR)
        _mark(_days(bsp_id, day_of(start), max(last, day_of(start))), now)
    elif start < running + QUARTER_HOUR:
        # Telemetry comes every few seconds. Its quarter-hour is settled once, when it has ended.
        due_at = running + QUARTER_HOUR
        days = _days(bsp_id, day_of(start), day_of(start))
        if due_at - now > _TIME_TO_COMMIT:
            days -= set(DayToSettle.objects.filter(due_at=due_at).values_list("bsp_id", "day"))
        _mark(days, due_at)


def day_ended(day: date, now: datetime) -> None:
    _mark(bidding_days(day, day), now)


@transaction.atomic
def settle_again(*, actor: Actor, month: Month, bsp: Bsp | None) -> int:
    """Queue every day of the month that has begun, and give their number."""
    actor.require(CONTRACT_MANAGERS, to_write=True)
    now, bsp_id = clock.now(), bsp.pk if bsp else None
    days = bidding_days(month.first, min(month.last, day_of(now)), bsp_id)
    _mark(days, now)
    audit.record(actor, "settlement.requested", str(month), now=now, bsp_id=bsp_id)
    return len(days)


def _days(bsp_id: int | None, first: date, last: date) -> set[tuple[int, date]]:
    if bsp_id is None:
        return bidding_days(first, last)
    return {(bsp_id, first + number * DAY) for number in range((last - first).days + 1)}


def _mark(days: set[tuple[int, date]], due_at: datetime) -> None:
    DayToSettle.objects.bulk_create(
        DayToSettle(bsp_id=bsp_id, day=day, due_at=due_at) for bsp_id, day in sorted(days)
    )
