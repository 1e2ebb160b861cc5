"""Rate limits. They are counted in PostgreSQL, so they hold across servers and without Redis."""

import math

from django.conf import settings
from django.db import connection
from django.http import HttpRequest
from rest_framework.exceptions import Throttled

from afrr.actors import Actor
from afrr.callers import address_of
from afrr.rules.addresses import neighbourhood

# A count is not worth a wait for the disk. The setting ends with this statement's transaction.
_COUNT = """
    INSERT INTO afrr_requestcount AS kept (caller, since, count) VALUES (%s, clock_timestamp(), 1)
    ON CONFLICT (caller) DO UPDATE SET
        count = CASE WHEN kept.since > excluded.since - interval '1 minute'
                     THEN kept.count + 1 ELSE 1 END,
        since = CASE WHEN kept.since > excluded.since - interval '1 minute'
                     THEN kept.since ELSE excluded.since END
    RETURNING count, extract(epoch FROM since + interval '1 minute' - clock_timestamp()),
              CASE WHEN %s THEN set_config('synchronous_commit', 'off', true) END
"""


def caller_of(actor: Actor) -> str:
    return f"person:{actor.user_id}" if actor.token_id is None else f"token:{actor.token_id}"


def count_request(request: HttpRequest, actor: Actor | None) -> dict[str, str]:
    """Count a request against its caller's minute, and give the headers that say what is left."""
    if actor is None:
        caller = f"address:{neighbourhood(address_of(request))}"
        limit = settings.AFRR_PUBLIC_RATE_LIMIT
    else:
        caller, limit = caller_of(actor), settings.AFRR_RATE_LIMIT
    with connection.cursor() as cursor:
        cursor.execute(_COUNT, [caller, not connection.in_atomic_block])
        count, seconds_left, _ = cursor.fetchone()
    if count > limit:
        raise Throttled(max(math.ceil(seconds_left), 1), f"The limit is {limit} requests a minute.")
    return {"X-RateLimit-Limit": str(limit), "X-RateLimit-Remaining": str(limit - count)}
