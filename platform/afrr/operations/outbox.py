"""What mail and webhooks share: each attempt is logged, and a failed one is tried again later."""

from datetime import timedelta

from django.utils import timezone

from afrr.market_time import rfc3339
from afrr.models import Delivery, Mail

RETRY_SECONDS = (5, 30, 120, 600, 1800, 3600, 3 * 3600, 6 * 3600, 12 * 3600)
TURN_SECONDS = 15
"""How long one run of a sending job may keep a worker from the other slow jobs."""


def log_attempt(
    item: Delivery | Mail, outcome: str, *, delivered: bool, retry: bool = True
) -> None:
    now = timezone.now()
    item.attempts.append({"at": rfc3339(now), "outcome": outcome[:300]})
    if not delivered and retry and len(item.attempts) <= len(RETRY_SECONDS):
        item.due_at = now + timedelta(seconds=RETRY_SECONDS[len(item.attempts) - 1])
    else:
        item.due_at = None
        item.status = item.Status.DELIVERED if delivered else item.Status.FAILED
    # Not save(), which would fail on a row that was deleted while it was being sent.
    stored = type(item).objects.filter(pk=item.pk)
    stored.update(status=item.status, due_at=item.due_at, attempts=item.attempts)
