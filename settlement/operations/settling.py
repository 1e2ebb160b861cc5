"""Settling one BSP's day. Any number of workers share the days that wait."""

import hashlib
import logging
import time
from datetime import date, datetime, timedelta

from django.db import transaction
from django.utils import timezone

from afrr import clock
from afrr.locks import Space, key_of, lock, sole_runner
from afrr.market_time import DAY, at, floor_quarter_hour
from afrr.models import Bsp
from afrr.queries.parameters import load_parameters
from settlement.formats.records import encode
from settlement.models import DayToSettle, SettledDay
from settlement.queries.cases import DayInputs
from settlement.queries.days import due_marks
from settlement.rules.delivery import delivery
from settlement.rules.energy_day import DaySummary, settle

logger = logging.getLogger(__name__)

_TURN_SECONDS = 3
"""After this long a worker goes back to its queue, so that an auction never waits for a month."""
_CANDIDATES = 64
_RETRY_AFTER = timedelta(minutes=1)


def lock_statements(bsp_id: int) -> None:
    """Not the BSP's own lock: settlement must never hold up a bid."""
    lock(Space.JOB, [key_of(f"statements-{bsp_id}")])


def anything_waits() -> bool:
    return due_marks(clock.now()).exists()


def settle_waiting() -> None:
    ends = time.monotonic() + _TURN_SECONDS
    waiting = due_marks(clock.now()).values_list("day", "bsp_id").order_by("day", "bsp_id")
    for day, bsp_id in waiting.distinct()[:_CANDIDATES]:
        with sole_runner(f"settle-{bsp_id}-{day}") as alone:
            if alone:
                _settle_marked(bsp_id, day)
        if time.monotonic() > ends:
            return


def _settle_marked(bsp_id: int, day: date) -> None:
    now = clock.now()
    seen = list(due_marks(now).filter(bsp_id=bsp_id, day=day).values_list("pk", flat=True))
    if not seen:
        return
    marks = DayToSettle.objects.filter(pk__in=seen)
    try:
        with transaction.atomic():
            _store(_settled(Bsp.objects.get(pk=bsp_id), day, now))
            marks.delete()
    except Exception:
        # One day that fails must not hold up the others.
        logger.exception("Settling %s for BSP %s failed", day, bsp_id)
        marks.update(retry_at=timezone.now() + _RETRY_AFTER)


def _settled(bsp: Bsp, day: date, now: datetime) -> SettledDay:
    until = min(at(day + DAY), floor_quarter_hour(now))
    inputs = DayInputs(bsp, day, until, load_parameters())
    settled, deliveries = [], {}
    for start in inputs.starts:
        case = inputs.case(start)
        settled.append(settle(case))
        deliveries[start] = delivery(case.quarter_hour, inputs.maxima(start))
    parts = encode(settled), encode(deliveries)
    return SettledDay(
        bsp=bsp,
        day=day,
        until=until,
        digest=hashlib.sha256(b"".join(parts)).hexdigest(),
        summary=encode(DaySummary.of(settled)),
        quarter_hours=parts[0],
        deliveries=parts[1],
    )


def _store(settled: SettledDay) -> None:
    lock_statements(settled.bsp_id)
    known = SettledDay.objects.filter(bsp_id=settled.bsp_id, day=settled.day).order_by("pk")
    if known.values_list("digest", "until").last() != (settled.digest, settled.until):
        settled.save()
        known.filter(uses=None, pk__lt=settled.pk).only("pk").delete()
