"""Founding a database, and moving a sandbox's clock."""

from datetime import datetime, timedelta

from django.db import connection, transaction

from afrr import audit, clock
from afrr.actors import Actor
from afrr.locks import Space, lock
from afrr.market_time import rfc3339
from afrr.models import Installation
from afrr.refusals import Conflict


@transaction.atomic
def found(*, sandbox: bool, stopped_at: datetime | None = None) -> tuple[Installation, bool]:
    """The installation, and whether it is new. One that exists is left as it is."""
    lock(Space.CLOCK)
    new = {"sandbox": sandbox, "stopped_at": stopped_at, "began_at": stopped_at or clock.now()}
    return Installation.objects.get_or_create(pk=1, defaults=new)


@transaction.atomic
def move_clock(*, actor: Actor, to: datetime | None, running: bool | None) -> clock.Reading:
    """Jump forward, stop or run. It waits for every write that has read the clock."""
    lock(Space.CLOCK)
    before = clock.read()
    if not before.sandbox:
        raise Conflict("Only a sandbox's clock can be moved.")
    if to is not None and to < before.now:
        raise Conflict(f"The clock never goes backward. It stands at {rfc3339(before.now)}.")
    after = clock.Reading(to or before.now, True, before.running if running is None else running)
    with connection.cursor() as cursor:
        cursor.execute("SELECT clock_timestamp()")
        (real,) = cursor.fetchone()
    Installation.objects.update(
        stopped_at=None if after.running else after.now,
        ahead_us=(after.now - real) // timedelta(microseconds=1),
    )
    audit.record(
        actor,
        "clock.moved",
        "sandbox clock",
        now=after.now,
        before={"now": before.now, "running": before.running},
        after={"now": after.now, "running": after.running},
    )
    return after
