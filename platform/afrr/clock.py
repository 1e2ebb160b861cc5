"""The market clock: the database's own, or in a sandbox one that can stop and jump forward."""

from dataclasses import dataclass
from datetime import UTC, datetime

from django.db import connection

from afrr.locks import Space, lock

# clock_timestamp(), as now() is the start of the transaction, from before any lock was waited for.
_READ = """
    SELECT coalesce(i.stopped_at, clock_timestamp() + coalesce(i.ahead_us, 0) * interval '1 us'),
           coalesce(i.sandbox, false), i.stopped_at IS NULL
    FROM (SELECT) AS one LEFT JOIN afrr_installation AS i ON true
"""


@dataclass(frozen=True)
class Reading:
    now: datetime
    sandbox: bool
    running: bool


def read() -> Reading:
    with connection.cursor() as cursor:
        cursor.execute(_READ)
        instant, sandbox, running = cursor.fetchone()
    return Reading(instant.astimezone(UTC), sandbox, running)


def now() -> datetime:
    return read().now


def hold() -> datetime:
    """The time, for a write that a deadline judges. A sandbox cannot jump until it commits."""
    lock(Space.CLOCK, shared=True)
    return now()
